// Package depth estimates the depth and rate of chest compressions from
// acceleration alone, in the three ways of Ruiz de Gauna et al., "Feedback on
// the Rate and Depth of Chest Compressions during Cardiopulmonary Resuscitation
// Using Only Accelerometers" (2016).
//
// The paper does not say how it tells compressions from pauses. Here
// compression.Count says where they are, and each algorithm measures them.
package depth

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/internal/stage"
	"github.com/roscope/roscope/dsp/signal"
)

// Algorithm is one of the paper's three.
type Algorithm int

// The algorithms.
const (
	// Spectral (SA) gives the mean of each window from the acceleration's harmonics.
	Spectral Algorithm = iota
	// LinearFilter (LF) integrates twice with a band-pass and measures each peak.
	LinearFilter
	// ZeroCrossing (ZCV) integrates once and takes the area of each downward movement.
	ZeroCrossing
)

// Params are the constants of the algorithms. Start from DefaultParams.
type Params struct {
	Algorithm Algorithm
	// Scale is one unit of the channels in m/s². With 0 it follows from their unit.
	Scale float64
	// HighPassHz and HighPassOrder give the Butterworth filter HHP that steadies each integration.
	HighPassHz    float64
	HighPassOrder int
	// WindowSec is Tw, and Harmonics N of equations 5 and 6.
	WindowSec float64
	Harmonics int
	Count     compression.CountParams
}

// DefaultParams returns the paper's values. It gives no high-pass, only that its
// integrator is true above 0.6 Hz, as this one is to 1 %.
func DefaultParams() Params {
	return Params{HighPassHz: 0.2, HighPassOrder: 2, WindowSec: 2, Harmonics: 3, Count: compression.DefaultCountParams()}
}

func (p Params) check() error {
	switch {
	case p.Algorithm < Spectral || p.Algorithm > ZeroCrossing:
		return fmt.Errorf("there is no algorithm %d", p.Algorithm)
	case !(p.Scale >= 0) || math.IsInf(p.Scale, 0):
		return fmt.Errorf("the scale, %g, must be a positive number or 0", p.Scale)
	case !(p.WindowSec >= 0.5 && p.WindowSec <= 600):
		return fmt.Errorf("the window, %g s, must be from 0.5 to 600 s", p.WindowSec)
	case p.Harmonics < 1:
		return errors.New("there must be at least one harmonic")
	}
	return nil
}

// Estimate is one compression or, for Spectral, the mean of a window.
type Estimate struct {
	// TimeSec is when the chest was deepest, or the end of the window. The
	// estimate holds from FromSec to ToSec.
	TimeSec, FromSec, ToSec float64
	// DepthMM is NaN if the scale is unknown.
	DepthMM, RatePerMin float64
}

// Result is one run. Its signals are at 100 Hz, and have no unit if the scale is unknown.
type Result struct {
	Estimates []Estimate
	// Series are in order of time, and hold all the estimates.
	Series []Series
	// Acceleration is along the compressions and Velocity is band-passed, both upwards.
	Acceleration, Velocity signal.Channel
	// Displacement is downwards, as the algorithm has it: for Spectral each
	// window's cycle (equation 6), and else that of the band-pass.
	Displacement signal.Channel
	// Drift is the plain double integral (equations 3 and 4), downwards, from rest at the start of each series.
	Drift signal.Channel
	// Scale is the one used, or NaN.
	Scale    float64
	Warnings []string
}

// Analyzer runs the algorithms on one recording, and keeps the stages that the
// next run may reuse. It is not for concurrent use.
type Analyzer struct {
	axes      []signal.Channel
	reference []Estimate

	motion     stage.Memo[motionKey, motion]
	integrated stage.Memo[integratedKey, integrated]
}

type motionKey struct {
	scale float64
	count compression.CountParams
}

type integratedKey struct {
	*motion
	hz    float64
	order int
}

// NewAnalyzer takes one to three axes of an accelerometer, at any rate and with
// or without gravity. The reference, which may be nil, serves only to find the
// scale of axes whose unit is unknown.
func NewAnalyzer(axes []signal.Channel, reference []Estimate) *Analyzer {
	return &Analyzer{axes: axes, reference: reference}
}

// Run estimates the depths and rates.
func (a *Analyzer) Run(ctx context.Context, p Params) (*Result, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	m, err := a.motion.Get(ctx, motionKey{p.Scale, p.Count}, func() (*motion, error) { return a.newMotion(ctx, p) })
	if err != nil {
		return nil, err
	}
	in, err := a.integrated.Get(ctx, integratedKey{m, p.HighPassHz, p.HighPassOrder}, func() (*integrated, error) { return m.integrate(p) })
	if err != nil {
		return nil, err
	}
	r := &Result{Acceleration: m.Channel, Velocity: in.velocity, Displacement: in.displacement, Drift: in.drift, Scale: m.scale, Warnings: m.warnings}
	switch p.Algorithm {
	case Spectral:
		r.Estimates, r.Displacement.Samples, err = m.spectral(ctx, p)
	case LinearFilter:
		r.Estimates = perCompression(m.series, peakToPeak(in.displacement))
	case ZeroCrossing:
		r.Estimates = perCompression(m.series, in.downwardArea)
	}
	if math.IsNaN(m.scale) {
		for i := range r.Estimates {
			r.Estimates[i].DepthMM = math.NaN()
		}
	}
	if err != nil {
		return nil, err
	}
	r.Series = m.checkSeries(r.Estimates)
	return r, nil
}
