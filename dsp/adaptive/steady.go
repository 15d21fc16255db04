package adaptive

import (
	"math/cmplx"

	"github.com/roscope/roscope/dsp/internal/kernel"
)

// While the envelope is 1 and the phase advances by a constant step, the LMS is
// a time-invariant filter. Its state is z_k = (a_k − j·b_k)·exp(jkφ) for each
// harmonic, and with r_k = exp(jk·step) equations 11 to 14 become
//
//	clean = x − Σ Re z_k        z_k ← (z_k + 2μ·clean)·r_k
//
// So a block of output is a fixed matrix times the state and the block of input,
// and the next state follows from another. That is the same recursion, not the
// approximation called block LMS, but no sample waits for the one before it.
type spanCanceller struct {
	canceller
	blocks map[float64]*block // by step
	// in is the real and imaginary part of each z_k, and then a block of input.
	in, next []float64
	// phase and envelope are for the spans that are not steady.
	phase, envelope []float64
}

const (
	blockLen  = 16
	maxBlocks = 1024
)

type block struct {
	// output has a column of blockLen values for each value of spanCanceller.in.
	output []float64
	// Column i of update is 2μ·r^(blockLen−i): what an output adds to the state after the block.
	update []float64
	// turns[i] is r^i.
	turns [blockLen + 1][]complex128
}

func newSpanCanceller(f HarmonicLMS) *spanCanceller {
	return &spanCanceller{
		canceller: canceller{mu: f.Mu, terms: make([]term, f.Harmonics)}, blocks: map[float64]*block{},
		in: make([]float64, 2*f.Harmonics+blockLen), next: make([]float64, kernel.Padded(2*f.Harmonics)),
	}
}

// runSteady turns the amplitudes into the state, cancels a span in place and turns them back.
func (c *spanCanceller) runSteady(x []float64, span Span) {
	b, states := c.blockFor(span.Step), 2*len(c.terms)
	z, next := c.in[:states], c.next
	first, turn := cmplx.Rect(1, span.Phase), complex(1, 0)
	for k, t := range c.terms {
		turn *= first
		v := complex(t.a+c.update*t.cos, -t.b-c.update*t.sin) * turn
		z[2*k], z[2*k+1] = real(v), imag(v)
	}
	for from := 0; from < len(x); from += blockLen {
		n := copy(c.in[states:], x[from:])
		for k, r := range b.turns[n] {
			v := complex(z[2*k], z[2*k+1]) * r
			next[2*k], next[2*k+1] = real(v), imag(v)
		}
		var out [blockLen]float64
		kernel.MulAdd(out[:], b.output, blockLen, c.in[:states+n])
		kernel.MulAdd(next, b.update[(blockLen-n)*len(next):], len(next), out[:n])
		copy(z, next)
		copy(x[from:], out[:n])
	}
	back, turn := cmplx.Rect(1, -span.Phase-span.Step*float64(len(x))), 1
	for k := range c.terms {
		turn *= back
		v := complex(z[2*k], z[2*k+1]) * turn
		c.terms[k] = term{a: real(v), b: -imag(v)}
	}
}

func (c *spanCanceller) blockFor(step float64) *block {
	if c.blocks[step] == nil {
		if len(c.blocks) == maxBlocks {
			clear(c.blocks)
		}
		c.blocks[step] = newBlock(HarmonicLMS{c.mu, len(c.terms)}, step)
	}
	return c.blocks[step]
}

func newBlock(f HarmonicLMS, step float64) *block {
	states, height := 2*f.Harmonics, kernel.Padded(2*f.Harmonics)
	b := &block{output: make([]float64, (states+blockLen)*blockLen), update: make([]float64, blockLen*height)}
	// echo[i] is what an output adds to the estimate i samples later, and free is
	// the output that each state gives without that feedback.
	var echo [blockLen + 1]float64
	free := make([][blockLen + 1]float64, states)
	for i := range b.turns {
		b.turns[i] = make([]complex128, f.Harmonics)
		first, r := cmplx.Rect(1, step*float64(i)), complex(1, 0)
		for k := range f.Harmonics {
			r *= first
			b.turns[i][k], free[2*k][i], free[2*k+1][i] = r, -real(r), imag(r)
			echo[i] += 2 * f.Mu * real(r)
			if i > 0 {
				column := b.update[(blockLen-i)*height:]
				column[2*k], column[2*k+1] = 2*f.Mu*real(r), 2*f.Mu*imag(r)
			}
		}
	}
	impulse := [blockLen]float64{1}
	for i := range impulse {
		for delay := 1; delay <= i; delay++ {
			impulse[i] -= echo[delay] * impulse[i-delay]
		}
	}
	ofInput := b.output[states*blockLen:]
	for i := range blockLen {
		copy(ofInput[i*blockLen+i:(i+1)*blockLen], impulse[:])
	}
	for i := range free {
		kernel.MulAdd(b.output[i*blockLen:][:blockLen], ofInput, blockLen, free[i][:blockLen])
	}
	return b
}
