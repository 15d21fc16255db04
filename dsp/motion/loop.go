package motion

import (
	"context"
	"fmt"
	"math"

	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/spectrum"
)

const (
	// The coarse spectrum takes one sample in spectrumStride, which holds 12.5 Hz.
	spectrumStride = 10
	// maxLoopHz keeps the integrators of equation 3.9 near the ideal.
	maxLoopHz = 6
)

// Loop is the output of the frequency-locked loop, at the times of its reference.
type Loop struct {
	// RatePerMin is ωFLL.
	RatePerMin signal.Channel
	// InPhase and Quadrature are mi and mq: the reference's component at that
	// rate, and the same a quarter of a period later.
	InPhase, Quadrature signal.Channel
	// Drift is dfFLL in Hz/s (equation 3.15), and Gate is G (equation 3.17).
	Drift, Gate signal.Channel
}

func (p LoopParams) check() error {
	switch {
	case !(p.MinHz > 0 && p.MinHz < p.MaxHz && p.MaxHz <= maxLoopHz):
		return fmt.Errorf("the loop's range, %g to %g Hz, must ascend and lie between 0 and %d Hz", p.MinHz, p.MaxHz, maxLoopHz)
	case !(p.OpenHzPerSec <= p.CloseHzPerSec):
		return fmt.Errorf("the gate must open, at %g Hz/s, no higher than it closes, at %g Hz/s", p.OpenHzPerSec, p.CloseHzPerSec)
	case !(p.SOGISec >= 0.02 && p.CutoffHz > 0 && p.GateSec > 0 && p.StartHz > 0 && p.StartHz <= maxLoopHz && p.SpectrumSec >= 1 && p.SpectrumSec <= 600):
		return fmt.Errorf("the loop's times and frequencies are out of range: %+v", p)
	}
	return nil
}

// Follow tracks the fundamental of a band-passed reference at RateHz, with a
// second-order generalised integrator (SOGI) and a frequency-locked loop (figure
// 3.3). Where the reference is missing or exactly 0, the frequency is held and the
// gate closes.
func Follow(ctx context.Context, reference signal.Channel, p LoopParams) (*Loop, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	if reference.RateHz != RateHz {
		return nil, fmt.Errorf("the loop runs at %d Hz, and %s is at %g Hz", RateHz, reference.Name, reference.RateHz)
	}
	peaks, err := newPeakSearch(p)
	if err != nil {
		return nil, err
	}
	output := func(unit string) signal.Channel {
		return series.Like(reference, unit, series.Missing(len(reference.Samples)))
	}
	out := &Loop{RatePerMin: output("/min"), InPhase: output(reference.Unit), Quadrature: output(reference.Unit), Drift: output("Hz/s"), Gate: output("")}
	gain := -math.Expm1(-2 * math.Pi * p.CutoffHz / RateHz) // Γ, equation 3.11
	omega := 2 * math.Pi * p.StartHz
	for from, to := range series.Stretches(reference.Samples) {
		var inPhase, quadrature integrator
		g, peakHz := newGate(p), math.NaN()
		for n := from; n < to; n++ {
			if (n-from)%RateHz == 0 {
				if err := ctx.Err(); err != nil {
					return nil, err
				}
				peakHz = peaks.largest(reference.Samples[from:n])
			}
			m, mi, mq := reference.Samples[n], inPhase.value, omega*quadrature.value
			e := 2 * (m - mi) / p.SOGISec
			inPhase.step(e - omega*mq)
			quadrature.step(mi)
			before, driftHzPerSec := omega, 2*p.CloseHzPerSec
			if correction := gain * e * mq / (mi*mi + mq*mq); m != 0 && series.Finite(correction) {
				// Noise may not take the loop far from the range that it is meant for.
				omega = max(math.Pi*p.MinHz, min(omega-correction, 2*math.Pi*maxLoopHz))
				if math.Abs(omega/(2*math.Pi)-peakHz) > p.RelockHz {
					omega = 2 * math.Pi * peakHz
				}
				driftHzPerSec = max(math.Abs(omega-before), math.Abs(correction)) * RateHz / (2 * math.Pi)
			}
			g.step(driftHzPerSec)
			out.RatePerMin.Samples[n], out.InPhase.Samples[n], out.Quadrature.Samples[n] = 60*before/(2*math.Pi), mi, mq
			out.Drift.Samples[n], out.Gate.Samples[n] = g.drift, g.value
		}
	}
	return out, nil
}

// negligible ends a decay before it reaches the subnormal numbers, which are slow.
func negligible(v float64) float64 {
	if math.Abs(v) < 1e-150 {
		return 0
	}
	return v
}

// An integrator is equation 3.9.
type integrator struct{ value, lastInput float64 }

func (i *integrator) step(input float64) {
	i.value = negligible(i.value + (3*input-i.lastInput)/(2*RateHz))
	i.lastInput = input
}

// A gate is equations 3.15 to 3.18. It starts closed.
type gate struct {
	opensAt, closesAt, share float64
	drift, open, value       float64
}

func newGate(p LoopParams) gate {
	return gate{opensAt: p.OpenHzPerSec, closesAt: p.CloseHzPerSec, share: -math.Expm1(-1 / (p.GateSec * RateHz)), drift: p.CloseHzPerSec}
}

func (g *gate) step(driftHzPerSec float64) {
	g.drift += g.share * (driftHzPerSec - g.drift)
	if g.drift < g.opensAt {
		g.open = 1
	} else if g.drift > g.closesAt {
		g.open = 0
	}
	g.value = negligible(g.value + g.share*(g.open-g.value))
}

// A peakSearch finds fmax in the coarse spectrum.
type peakSearch struct {
	periodogram     *spectrum.Periodogram
	window, density []float64
	binHz           float64
	first           int
}

func newPeakSearch(p LoopParams) (peakSearch, error) {
	const rateHz, slack = RateHz / spectrumStride, 1e-9
	length := int(math.Round(p.SpectrumSec * rateHz))
	s := peakSearch{window: make([]float64, length), binHz: rateHz / float64(length)}
	s.first, s.density = max(1, int(math.Ceil(p.MinHz/s.binHz-slack))), make([]float64, int(p.MaxHz/s.binHz+slack)+2)
	var err error
	s.periodogram, err = spectrum.NewPeriodogram(length, length, rateHz)
	return s, err
}

// largest returns the frequency of the largest local maximum of the spectrum of
// the end of x, or NaN if there is none or x is too short.
func (s peakSearch) largest(x []float64) float64 {
	hz, from := math.NaN(), len(x)-len(s.window)*spectrumStride
	if from < 0 {
		return hz
	}
	for i := range s.window {
		s.window[i] = x[from+i*spectrumStride]
	}
	s.periodogram.Density(s.density, s.window)
	var most float64
	for k := s.first; k < len(s.density)-1; k++ {
		if d := s.density[k]; d > most && d > s.density[k-1] && d >= s.density[k+1] {
			hz, most = float64(k)*s.binHz, d
		}
	}
	return hz
}
