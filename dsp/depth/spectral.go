package depth

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/window"
	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/internal/kernel"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	// A peak is sought at searchSteps rates, within searchShare of the fundamental.
	searchShare, searchSteps = 0.25, 11
	// A window may reach this far beyond its series, where the taper leaves little of it.
	overhangShare = 0.05
	cycleSamples  = 128
)

// spectral returns an estimate for each window that lies within a series, and the cycles of those windows.
func (m *motion) spectral(ctx context.Context, p Params) (estimates []Estimate, displacement []float64, err error) {
	displacement = series.Missing(len(m.Samples))
	for _, s := range m.series {
		first := math.Ceil(max(0, (s.StartSec-m.StartSec)/p.WindowSec-overhangShare))
		for k := first; ctx.Err() == nil; k++ {
			fromSec, toSec := m.StartSec+k*p.WindowSec, m.StartSec+(k+1)*p.WindowSec
			if toSec > min(s.EndSec+overhangShare*p.WindowSec, m.EndSec()+0.5/m.RateHz) {
				break
			}
			part := m.Slice(fromSec, toSec)
			if !kernel.AllFinite(part.Samples) {
				continue
			}
			c := fitCycle(part, countedHz(s, (fromSec+toSec)/2), p.Harmonics)
			estimates = append(estimates, Estimate{TimeSec: toSec, FromSec: fromSec, ToSec: toSec, DepthMM: c.depthMM(), RatePerMin: 60 * c.hz}) // equation 8
			for i := range part.Samples {
				displacement[m.Index(fromSec)+i] = c.at(float64(i) / m.RateHz)
			}
		}
	}
	return estimates, displacement, ctx.Err()
}

// countedHz returns the median rate of the compressions around a time.
func countedHz(s compression.Period, sec float64) float64 {
	i, _ := slices.BinarySearchFunc(s.Compressions, sec, func(c compression.Compression, sec float64) int { return int(math.Copysign(1, c.TimeSec-sec)) })
	var rates []float64
	for _, c := range series.Around(s.Compressions, i, 2) {
		rates = append(rates, c.RatePerMin/60)
	}
	return series.Median(rates)
}

// cycle is the periodic displacement of equation 6, downwards.
type cycle struct {
	hz float64
	// harmonics holds Sk·exp(iφk) in mm.
	harmonics []complex128
}

// fitCycle reads the harmonics off the spectrum of the tapered acceleration. It
// evaluates the transform at just the rates that it needs, which is the paper's
// zero padding taken to its limit.
func fitCycle(acceleration signal.Channel, nearHz float64, harmonics int) cycle {
	x := slices.Clone(acceleration.Samples)
	taper := window.Hamming(slices.Repeat([]float64{1}, len(x)))
	weight := floats.Sum(taper)
	floats.AddConst(-floats.Dot(x, taper)/weight, x)
	floats.Mul(x, taper)
	// amplitude is Ak·exp(iθk) of equation 5.
	amplitude := func(hz float64) (sum complex128) {
		turn := cmplx.Rect(1, -2*math.Pi*hz/acceleration.RateHz)
		for _, v := range slices.Backward(x) {
			sum = sum*turn + complex(v, 0)
		}
		return sum * complex(2/weight, 0)
	}
	c := cycle{hz: peakNear(nearHz, searchShare*nearHz, amplitude)}
	for k := 1; k <= harmonics && float64(k)*c.hz < acceleration.RateHz/2; k++ {
		hz := float64(k) * c.hz
		peakHz := peakNear(hz, searchShare*c.hz, amplitude)
		// A peak beside the multiple has the right phase at the middle of the window.
		harmonic := amplitude(peakHz) * cmplx.Rect(1, math.Pi*(peakHz-hz)*float64(len(x)-1)/acceleration.RateHz)
		// Equation 7. Its π falls away, as the displacement is downwards and the acceleration upwards.
		omega := 2 * math.Pi * hz
		c.harmonics = append(c.harmonics, harmonic*complex(mmPerMetre/(omega*omega), 0))
	}
	return c
}

// peakNear returns the highest peak of a spectrum within reach of a rate, or that rate if there is none.
func peakNear(nearHz, reachHz float64, amplitude func(hz float64) complex128) float64 {
	var rates, sizes [searchSteps]float64
	for i, hz := range floats.Span(rates[:], nearHz-reachHz, nearHz+reachHz) {
		sizes[i] = cmplx.Abs(amplitude(hz))
	}
	peakHz, highest := nearHz, 0.0
	for i := 1; i+1 < searchSteps; i++ {
		if sizes[i] > max(highest, sizes[i-1]) && sizes[i] >= sizes[i+1] {
			offset, _ := series.Vertex(sizes[i-1], sizes[i], sizes[i+1])
			peakHz, highest = rates[i]+offset*(rates[1]-rates[0]), sizes[i]
		}
	}
	return peakHz
}

// at returns the displacement at a time from the window's first sample.
func (c cycle) at(sec float64) float64 {
	var sum complex128
	turn := cmplx.Rect(1, 2*math.Pi*c.hz*sec)
	for _, harmonic := range slices.Backward(c.harmonics) {
		sum = (sum + harmonic) * turn
	}
	return real(sum)
}

// depthMM is equation 9.
func (c cycle) depthMM() float64 {
	s := make([]float64, cycleSamples)
	for i := range s {
		s[i] = c.at(float64(i) / cycleSamples / c.hz)
	}
	return floats.Max(s) - floats.Min(s)
}
