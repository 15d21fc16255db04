// Package smi measures displacement by self-mixing interferometry, from the
// monitor diode of a modulated laser, and uses it to take motion artefacts out of
// a photoplethysmogram (PPG). It follows Wijshoff et al., J. Biomed. Opt. 17(11),
// 2012, with the equation numbers of chapter 2 of Wijshoff's thesis.
package smi

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/internal/stage"
	"github.com/roscope/roscope/dsp/signal"
)

// RateHz is the rate of the displacement and of the canceller.
const RateHz = 250

// Params are the constants of the algorithm. Start from DefaultParams.
type Params struct {
	Doppler DopplerParams
	// MinCoherence, from 0 to 1, is the steadiness of the Doppler frequency below
	// which the phase is not unwrapped sample by sample, but advanced by the spectral
	// peak. With 0 it always is, as in the thesis.
	MinCoherence float64
	// WavelengthNM is λ0, and AngleDeg is θ, between the beam and the motion.
	WavelengthNM, AngleDeg float64
	Band                   BandParams
	// Mu is the step size μ of equation 2.38, per sample at 250 Hz.
	Mu float64
}

// DopplerParams give the demodulation (equations 2.15 and 2.16).
type DopplerParams struct {
	// ModulationHz is the frequency of the laser current's modulation.
	ModulationHz float64
	// MinHz and MaxHz bound the Doppler frequency, and so the speed.
	MinHz, MaxHz float64
}

// BandParams give the band of both the displacement and the PPG.
type BandParams struct{ LowHz, HighHz float64 }

// DefaultParams returns the thesis's values.
func DefaultParams() Params {
	return Params{
		Doppler:      DopplerParams{ModulationHz: 40e3, MinHz: 10, MaxHz: 15e3},
		MinCoherence: 0.9, WavelengthNM: 850, AngleDeg: 60,
		Band: BandParams{LowHz: 0.3, HighHz: 30}, Mu: 0.01,
	}
}

// CycleUM returns the displacement, in µm, that makes one Doppler cycle.
func (p Params) CycleUM() float64 {
	return p.WavelengthNM / 1000 / (2 * math.Cos(p.AngleDeg*math.Pi/180))
}

// Result holds the signals of one run. Results share memory and must not be changed.
type Result struct {
	// DopplerY and DopplerX are vy and vx; Y and X are their normalised forms.
	DopplerY, DopplerX, Y, X signal.Channel
	// CarrierPhase is φm, in radians, over time.
	CarrierPhase signal.Channel
	// Coherence is near 1 while there is a clear Doppler signal, and near 0 in noise.
	Coherence signal.Channel
	// LostShare is the share of the time in which not even a spectral peak was found.
	LostShare float64
	// Displacement is ΔLsmi in µm.
	Displacement signal.Channel
	// Filtered is ppg_ac, Clean is ppg_ar and Coefficient is h0, at the times of
	// Displacement. They are empty without a PPG.
	Filtered, Clean, Coefficient signal.Channel
	Warnings                     []string

	band BandParams
}

// Analyzer runs the algorithm on one recording, again and again, and repeats
// only the stages that a changed parameter concerns. It is not for concurrent use.
type Analyzer struct {
	monitor, ppg signal.Channel

	doppler stage.Memo[DopplerParams, doppler]
	phase   stage.Memo[phaseKey, phase]
	// ppgInput is kept by the displacement's length, which the Doppler band can change by a sample.
	ppgInput stage.Memo[int, signal.Channel]
}

type phaseKey struct {
	doppler      *doppler
	minCoherence float64
}

// NewAnalyzer returns an analyzer of a monitor diode's signal and a PPG, at any
// rate, on the same time axis. The PPG may be the zero Channel.
func NewAnalyzer(monitor, ppg signal.Channel) *Analyzer {
	return &Analyzer{monitor: monitor, ppg: ppg}
}

// Run analyses the recording.
func (a *Analyzer) Run(ctx context.Context, p Params) (*Result, error) {
	if cycle := p.CycleUM(); !(cycle > 0 && p.AngleDeg >= 0 && p.AngleDeg < 90) {
		return nil, fmt.Errorf("the wavelength, %g nm, must be positive, and the angle, %g°, from 0 to below 90°", p.WavelengthNM, p.AngleDeg)
	}
	d, err := a.doppler.Get(ctx, p.Doppler, func() (*doppler, error) { return demodulate(ctx, a.monitor, p.Doppler) })
	if err != nil {
		return nil, err
	}
	tracked, err := a.phase.Get(ctx, phaseKey{d, p.MinCoherence}, func() (*phase, error) { return unwrap(ctx, d, p.MinCoherence) })
	if err != nil {
		return nil, err
	}
	r := &Result{
		DopplerY: d.vy, DopplerX: d.vx, Y: d.y, X: d.x, CarrierPhase: d.carrierPhase,
		Coherence: tracked.coherence, LostShare: tracked.lostShare, Warnings: tracked.cautions(p), band: p.Band,
	}
	if r.Displacement, err = bandLimit(tracked.cycles, p.Band); err != nil {
		return nil, err
	}
	r.Displacement.Unit = "µm"
	floats.Scale(p.CycleUM(), r.Displacement.Samples) // equation 2.21
	if a.ppg.RateHz == 0 {
		return r, nil
	}
	ppg, err := a.ppgInput.Get(ctx, len(r.Displacement.Samples), func() (*signal.Channel, error) {
		ppg, err := series.Onto(a.ppg, r.Displacement)
		return &ppg, err
	})
	if err != nil {
		return nil, err
	}
	if r.Filtered, err = bandLimit(*ppg, p.Band); err != nil {
		return nil, err
	}
	if err := r.cancel(p.Mu); err != nil {
		return nil, err
	}
	return r, nil
}

// bandLimit is the band-pass at the end of figure 2.4, for a channel at RateHz.
func bandLimit(c signal.Channel, p BandParams) (signal.Channel, error) {
	low, lowErr := filter.LowPass(4, p.HighHz, RateHz)
	high, highErr := newHighPass(p.LowHz, RateHz)
	if err := errors.Join(lowErr, highErr); err != nil {
		return c, fmt.Errorf("band of the displacement: %w", err)
	}
	if p.LowHz >= p.HighHz {
		return c, fmt.Errorf("the band's lower edge, %g Hz, must be below its upper edge, %g Hz", p.LowHz, p.HighHz)
	}
	c.Samples = series.PerStretch(c.Samples, func(x []float64) []float64 {
		return high.apply(series.ZeroPhase(low, x, int(3*RateHz/p.HighHz)))
	})
	return c, nil
}
