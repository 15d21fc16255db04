package smi

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"
)

// carrierPeriods of the modulation, 10 ms at 40 kHz, give one value of its phase.
// The change of the phase over one of nudgesPerBlock parts checks the frequency.
const carrierPeriods, nudgesPerBlock = 400, 40

// A carrier is the modulation sin(ωm·n·Ts + φm) in one stretch of the monitor
// signal. The thesis has one φm, as its laser and its converter shared a clock.
// Here φm is found block by block, so that the two clocks may differ.
type carrier struct {
	radPerSample float64
	blockLen     int
	// phases holds φm at the middle of each block, unwrapped. There are at least two.
	phases []float64
	// steadiness is near 1 if φm changes evenly, and near 0 in noise.
	steadiness float64
}

func carrierBlockLen(modulationHz, rateHz float64) int {
	return int(math.Round(carrierPeriods * rateHz / modulationHz))
}

// findCarrier correlates x, of three blocks or more, with the modulation.
func findCarrier(x []float64, modulationHz, rateHz float64) carrier {
	c := carrier{radPerSample: 2 * math.Pi * modulationHz / rateHz, blockLen: carrierBlockLen(modulationHz, rateHz)}
	sines, cosines := make([]float64, c.blockLen), make([]float64, c.blockLen)
	for n := range sines {
		hann := 1 - math.Cos(2*math.Pi*(float64(n)+0.5)/float64(c.blockLen))
		sin, cos := math.Sincos(c.radPerSample * float64(n))
		sines[n], cosines[n] = hann*sin, hann*cos
	}
	var (
		phase, inPhase float64
		turns, slips   complex128
	)
	correlate := func(from int) complex128 {
		block := x[from : from+c.blockLen]
		return complex(floats.Dot(block, sines), floats.Dot(block, cosines)) * cmplx.Rect(1, -c.radPerSample*float64(from))
	}
	nudge := c.blockLen / nudgesPerBlock
	for from := 0; from+nudge+c.blockLen <= len(x); from += c.blockLen {
		here := correlate(from)
		slips += correlate(from+nudge) * cmplx.Conj(here)
		size, angle := cmplx.Polar(here)
		// A slow Doppler signal adds to the carrier and may reverse it, so the phase
		// is followed modulo π and the sign is settled at the end.
		turn := math.Remainder(angle-phase, math.Pi)
		phase += turn
		inPhase += size * math.Cos(angle-phase)
		if c.phases = append(c.phases, phase); from > 0 && size > 0 {
			turns += cmplx.Rect(1, 2*turn)
		}
	}
	if inPhase < 0 {
		floats.AddConst(math.Pi, c.phases)
	}
	// A frequency so far off that φm turns a quarter within a block could pass for another.
	if math.Abs(cmplx.Phase(slips))*nudgesPerBlock < math.Pi/2 {
		c.steadiness = cmplx.Abs(turns) / float64(len(c.phases)-1)
	}
	return c
}

// phaseAt returns φm at a sample, and its change to the next.
func (c carrier) phaseAt(n int) (phase, slope float64) {
	at := (float64(n)+0.5)/float64(c.blockLen) - 0.5
	block := max(0, min(int(at), len(c.phases)-2))
	change := c.phases[block+1] - c.phases[block]
	return c.phases[block] + (at-float64(block))*change, change / float64(c.blockLen)
}

// mix returns samples from to to of x, times 2·sin θ and times 2·cos 2θ, where θ is
// the carrier's argument (equations 2.15 and 2.16).
func (c carrier) mix(x []float64, from, to int) (y, xs []float64) {
	const exactEvery = 256 // in between, θ is advanced by rotation
	y, xs = make([]float64, to-from), make([]float64, to-from)
	var turn, step complex128
	for i, v := range x[from:to] {
		if i%exactEvery == 0 {
			phase, slope := c.phaseAt(from + i)
			turn, step = cmplx.Rect(1, c.radPerSample*float64(from+i)+phase), cmplx.Rect(1, c.radPerSample+slope)
		}
		v -= x[0]
		sin := imag(turn)
		y[i], xs[i] = 2*v*sin, 2*v*(1-2*sin*sin)
		turn *= step
	}
	return y, xs
}
