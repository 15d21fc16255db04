// Package emd is the empirical mode decomposition of Huang et al. (1998).
package emd

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// maxModes ends a decomposition that makes no headway. Each mode is about half
// as fast as the one before, so no signal of ours has this many.
const maxModes = 16

// Decompose splits x into intrinsic mode functions, the fastest first, and a
// residue; together they add up to x. Each mode is sifted that many times. It
// stops when the residue's median half-wave is longer than slowHalfWave samples.
func Decompose(x []float64, sifts int, slowHalfWave float64) (modes [][]float64, residue []float64) {
	residue = slices.Clone(x)
	var s sifter
	for len(modes) < maxModes && s.findExtrema(residue) && s.medianHalfWave() <= slowHalfWave {
		mode := slices.Clone(residue)
		for range sifts {
			s.subtractEnvelope(mode, &s.maxima)
			s.subtractEnvelope(mode, &s.minima)
			if !s.findExtrema(mode) {
				break
			}
		}
		floats.Sub(residue, mode)
		modes = append(modes, mode)
	}
	return modes, residue
}

// knots are the points that an envelope passes through.
type knots struct{ at, value []float64 }

func (k *knots) add(at, value float64) { k.at, k.value = append(k.at, at), append(k.value, value) }

// A sifter owns the scratch space of the sifting.
type sifter struct {
	maxima, minima   knots
	curvature, upper []float64
}

// findExtrema reports whether x has at least two maxima and two minima. The
// extremum of a plateau is its middle. Each set gets one more knot beyond each end
// of x: its outermost, mirrored about that end.
func (s *sifter) findExtrema(x []float64) bool {
	both := [...]*knots{&s.maxima, &s.minima}
	for _, k := range both {
		k.at, k.value = append(k.at[:0], 0), append(k.value[:0], 0)
	}
	var slope float64
	plateau := 0
	for i := 1; i < len(x); i++ {
		step := x[i] - x[i-1]
		switch {
		case step == 0:
			continue
		case slope > 0 && step < 0:
			s.maxima.add(float64(plateau+i-1)/2, x[i-1])
		case slope < 0 && step > 0:
			s.minima.add(float64(plateau+i-1)/2, x[i-1])
		}
		slope, plateau = step, i
	}
	for _, k := range both {
		last := len(k.at) - 1
		if last < 2 {
			return false
		}
		k.at[0], k.value[0] = -k.at[1], k.value[1]
		k.add(2*float64(len(x)-1)-k.at[last], k.value[last])
	}
	return true
}

func (s *sifter) medianHalfWave() float64 {
	at := s.maxima.at[1 : len(s.maxima.at)-1]
	periods := floats.SubTo(make([]float64, len(at)-1), at[1:], at[:len(at)-1])
	slices.Sort(periods)
	return periods[len(periods)/2] / 2
}

// subtractEnvelope takes half of the natural cubic spline through k from x. The
// splines of gonum solve a dense system, which is too slow for sifting.
func (s *sifter) subtractEnvelope(x []float64, k *knots) {
	n := len(k.at)
	s.curvature, s.upper = slices.Grow(s.curvature[:0], n)[:n], slices.Grow(s.upper[:0], n)[:n]
	m, upper := s.curvature, s.upper // a sixth of the second derivatives, and the eliminated system
	m[0], upper[0], m[n-1] = 0, 0, 0
	for i := 1; i < n-1; i++ {
		before, after := k.at[i]-k.at[i-1], k.at[i+1]-k.at[i]
		bend := (k.value[i+1]-k.value[i])/after - (k.value[i]-k.value[i-1])/before
		pivot := 2*(before+after) - before*upper[i-1]
		upper[i], m[i] = after/pivot, (bend-before*m[i-1])/pivot
	}
	for i := n - 2; i > 0; i-- {
		m[i] -= upper[i] * m[i+1]
	}
	t := 0
	for i := range n - 1 {
		width := k.at[i+1] - k.at[i]
		slope, cubic := (k.value[i+1]-k.value[i])/width-width*(2*m[i]+m[i+1]), (m[i+1]-m[i])/width
		for ; t < len(x) && float64(t) < k.at[i+1]; t++ {
			d := float64(t) - k.at[i]
			x[t] -= (k.value[i] + d*(slope+d*(3*m[i]+d*cubic))) / 2
		}
	}
}
