package motion

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/dsp/window"
	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/internal/stage"
	"github.com/roscope/roscope/dsp/internal/track"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	// taperShare of a window is tapered. The rate to be found is the window's mean,
	// so most of it has the same weight.
	taperShare = 0.3
	// TrackParams state the drift for steps of driftSec, which also count as one
	// observation each.
	driftSec   = 2
	jumpChance = 1e-6
	// The rate is the mean of the belief within peakReach /min of its maximum.
	peakReach = 4
)

// Track is the pulse rate over time.
type Track struct {
	// RatePerMin has a sample at the end of each window. It is NaN if the PPG is
	// flat, it or the reference has missing samples, or there are compressions.
	RatePerMin signal.Channel
	// Quality is the share of the window's spectrum, from 0 to 1, that lies within
	// one resolution (60/WindowSec /min) of that rate. White noise gives about 0.15.
	Quality signal.Channel
	// MotionPerMin is the rate of the strongest reference's rhythm in each window, or NaN if it has none.
	MotionPerMin signal.Channel
	// Verdicts says of each window whether its rate can be taken for a pulse.
	Verdicts []Verdict
	// Spectra has each window's spectrum once the references are fitted out, with a
	// mean of 1, or nil. Bin i is at FirstPerMin + i.
	Spectra     [][]float64
	FirstPerMin int
}

func (p TrackParams) check() error {
	switch {
	case !(p.MinPerMin >= 1 && p.MinPerMin < p.MaxPerMin && p.MaxPerMin <= 30*trackRateHz):
		return fmt.Errorf("the pulse rates, %g to %g /min, must ascend and lie from 1 to %g /min", p.MinPerMin, p.MaxPerMin, 30*trackRateHz)
	case !(p.WindowSec >= 1 && p.WindowSec <= 600 && p.HopSec >= 0.1 && p.MarginSec >= 0 && p.MarginSec <= 600 && p.Floor > 0 && p.LookAheadSec >= 0):
		return fmt.Errorf("the pulse-rate track's times or floor are out of range: %+v", p)
	}
	return nil
}

// trackRate follows the pulse through the spectra of band-passed PPGs, all on one grid.
func trackRate(ctx context.Context, b *bands, compressionsSec []float64, p TrackParams) (*Track, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	grid := b.ppgs[0]
	rows := max(0, int(math.Floor((grid.EndSec()-grid.StartSec-p.WindowSec)/p.HopSec+1e-9))+1)
	perWindow := func(unit string) signal.Channel {
		return signal.Channel{Name: grid.Name, Unit: unit, RateHz: 1 / p.HopSec, StartSec: grid.StartSec + p.WindowSec, Samples: series.Missing(rows)}
	}
	t := &Track{
		RatePerMin: perWindow("/min"), Quality: perWindow(""), MotionPerMin: perWindow("/min"),
		Spectra: make([][]float64, rows), FirstPerMin: int(p.MinPerMin),
	}
	bins := int(p.MaxPerMin) - t.FirstPerMin + 1
	if err := t.estimateSpectra(ctx, b, bins, p); err != nil {
		return nil, err
	}
	steps := p.HopSec / driftSec
	evidence := make([][]float64, rows)
	for row, spectrum := range t.Spectra {
		for _, power := range spectrum {
			evidence[row] = append(evidence[row], min(steps, p.WindowSec/driftSec)*math.Log(power+p.Floor))
		}
	}
	model := track.Model{DriftBins: p.DriftPerMin * math.Sqrt(steps), Jump: jumpChance, Lag: int(min(p.LookAheadSec/p.HopSec, math.MaxInt32))}
	beliefs, err := model.Follow(ctx, evidence, bins)
	if err != nil {
		return nil, err
	}
	for row, spectrum := range t.Spectra {
		if spectrum != nil {
			bin, _ := beliefs[row].Peak(peakReach)
			t.RatePerMin.Samples[row] = float64(t.FirstPerMin) + bin
			t.Quality.Samples[row] = floats.Sum(series.Around(spectrum, int(math.Round(bin)), int(60/p.WindowSec))) / float64(bins)
		}
	}
	t.judge(compressionsSec, b.hasMotionReference(), p)
	return t, nil
}

// estimateSpectra fills Spectra and MotionPerMin.
func (t *Track) estimateSpectra(ctx context.Context, b *bands, bins int, p TrackParams) error {
	var (
		pulses  []levelled
		motions [][]float64
	)
	for _, c := range b.ppgs {
		pulses = append(pulses, level(thin(c)))
	}
	for _, c := range b.references {
		motions = append(motions, thin(c))
	}
	length, margin := int(p.WindowSec*trackRateHz), int(p.MarginSec*trackRateHz)
	cosines, sines := taperedWaves(length, t.FirstPerMin, bins)
	return stage.Each(ctx, len(t.Spectra), func() (func(int), error) {
		fit, left, power := newFitter(motions), make([]float64, length), make([]float64, bins)
		fillPower := func(x []float64) {
			for k := range power {
				inPhase, quadrature := floats.Dot(x, cosines[k]), floats.Dot(x, sines[k])
				power[k] = inPhase*inPhase + quadrature*quadrature
			}
		}
		return func(row int) {
			start := min(int(math.Round(float64(row)*p.HopSec*trackRateHz)), len(pulses[0].samples)-length)
			if len(motions) > 0 && !slices.ContainsFunc(motions, func(x []float64) bool { return !floats.HasNaN(x[start:][:length]) }) {
				return
			}
			if len(motions) > 0 {
				fillPower(motions[b.strongest][start:][:length])
				t.MotionPerMin.Samples[row] = t.rhythmOf(power, p.WindowSec)
			}
			sum := make([]float64, bins)
			for _, ppg := range pulses {
				fit.residual(left, ppg, start, margin)
				fillPower(left)
				if total := floats.Sum(power); total > 0 {
					floats.AddScaled(sum, 1/total, power)
				}
			}
			if total := floats.Sum(sum); total > 0 {
				floats.Scale(float64(bins)/total, sum)
				t.Spectra[row] = sum
			}
		}, nil
	})
}

// taperedWaves returns the basis of the Fourier transform at whole rates per minute.
func taperedWaves(length, firstPerMin, bins int) (cosines, sines [][]float64) {
	taper := window.NewValues(window.Tukey{Alpha: taperShare}.Transform, length)
	for k := range bins {
		cos, sin := make([]float64, length), make([]float64, length)
		for n := range length {
			sin[n], cos[n] = math.Sincos(2 * math.Pi * float64((firstPerMin+k)*n) / 60 / trackRateHz)
		}
		cosines, sines = append(cosines, taper.Transform(cos)), append(sines, taper.Transform(sin))
	}
	return cosines, sines
}
