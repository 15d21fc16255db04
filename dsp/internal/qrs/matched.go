package qrs

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A Learner searches the windows of one lead, in order of time, with a filter that
// is matched to the mean complex so far and weighs down the frequencies that are noisy.
// The zero value is ready.
type Learner struct {
	Searcher
	template [shapeLen]float64
	output   []float64
	peaks    []peak
	searches int
}

const (
	// The template keeps this share of itself from one window to the next.
	keptTemplate = 0.7
	// This share of the window's power is taken to be white noise, which keeps the filter from needing an exact shape.
	whiteShare = 0.05
	// One search in so many also tries a fresh template, in case the old one has settled on noise.
	restartEvery = 3
)

// Refine returns the rhythm that the matched filter finds between two samples.
// The rhythm that Search found there seeds the template, and at times challenges it.
func (m *Learner) Refine(l *Lead, from, to int, seed Rhythm) Rhythm {
	from, to = max(from, shapeReach+mostShift), min(to, len(l.wide)-shapeReach-peakReach)
	if len(seed.At) == 0 || to-from < slowestLen {
		return Rhythm{}
	}
	var covariance [shapeLen]float64
	for lag := range covariance {
		covariance[lag] = floats.Dot(l.wide[from:to-lag], l.wide[from+lag:to])
	}
	covariance[0] *= 1 + whiteShare
	r := m.match(l, from, to, &covariance, &m.template)
	if m.searches++; r.At == nil || m.searches%restartEvery == 0 {
		fresh := l.wide.meanShape(seed.At, true)
		if other := m.match(l, from, to, &covariance, &fresh); other.gain > r.gain {
			r, m.template = other, fresh
		}
	}
	m.describe(&r, l)
	if r.At != nil {
		mean := l.wide.meanShape(r.At, false)
		floats.Scale(keptTemplate, m.template[:])
		floats.AddScaled(m.template[:], 1-keptTemplate, mean[:])
	}
	return r
}

func (m *Learner) match(l *Lead, from, to int, covariance, template *[shapeLen]float64) Rhythm {
	if *template == [shapeLen]float64{} {
		return Rhythm{}
	}
	taps := solveToeplitz(covariance, template)
	m.output = append(m.output[:0], make([]float64, to+peakReach-from)...)
	for i, tap := range taps {
		floats.AddScaled(m.output, tap, l.wide[from-shapeReach+i:][:len(m.output)])
	}
	m.peaks = appendPeaks(m.peaks[:0], m.output, from)
	return m.rhythmAmong(m.peaks, from, to)
}

// meanShape returns the mean of the complexes, each scaled to a norm of 1. With
// align, each is first shifted to fit the one that is most like the others.
func (t trace) meanShape(positions []int, align bool) (mean [shapeLen]float64) {
	var model []float64
	if align {
		most := math.Inf(-1)
		for i, at := range positions {
			var sum float64
			for step := 1; step <= 3; step++ {
				sum += t.likeness(at, positions[(i+step)%len(positions)])
			}
			if sum > most {
				most, model = sum, t.shape(at)
			}
		}
	}
	for _, at := range positions {
		shape := t.shape(at)
		for shift := -mostShift; model != nil && shift <= mostShift; shift++ {
			if other := t.shape(at + shift); floats.Dot(other, model) > floats.Dot(shape, model) {
				shape = other
			}
		}
		floats.AddScaled(mean[:], 1/(math.Sqrt(floats.Dot(shape, shape))*float64(len(positions))+1e-150), shape)
	}
	return mean
}

// solveToeplitz returns x with T·x = y, where T[i][j] = t[|i−j|] is positive definite (Levinson's recursion).
func solveToeplitz(t, y *[shapeLen]float64) (x [shapeLen]float64) {
	predictor, remainder := [shapeLen]float64{1}, t[0]
	x[0] = y[0] / t[0]
	for n := 1; n < shapeLen; n++ {
		var mispredicted, reached float64
		for i := range n {
			mispredicted += predictor[i] * t[n-i]
			reached += x[i] * t[n-i]
		}
		reflection, old := -mispredicted/remainder, predictor
		remainder *= 1 - reflection*reflection
		for i := range n + 1 {
			predictor[i] += reflection * old[n-i]
		}
		step := (y[n] - reached) / remainder
		for i := range n + 1 {
			x[i] += step * predictor[n-i]
		}
	}
	return x
}
