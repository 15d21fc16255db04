package pulse

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/internal/kernel"
	"github.com/roscope/roscope/dsp/internal/stage"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/spectrum"
)

// estimateSpectra fits an AR model to each window (equations 18 and 19) and
// keeps what the search needs of its spectrum.
func estimateSpectra(ctx context.Context, ppg signal.Channel, clean *decimated, r rows, p SpectrumParams) (*[]Spectrum, error) {
	grid, err := spectrum.NewARGrid(p.Order, p.StepPerMin/60, DecimatedRateHz)
	if err != nil {
		return nil, err
	}
	slowBins := min(grid.Bins(), max(0, int(math.Ceil(p.SlowPerMin/p.StepPerMin))))
	spectra := make([]Spectrum, r.count)
	return &spectra, stage.Each(ctx, r.count, func() (func(int), error) {
		fitter, err := spectrum.NewARFitter(p.Order, r.windowLen)
		density := make([]float64, grid.Bins())
		return func(row int) {
			clean.growing.Await(max(r.last(row)+1, r.windowLen))
			s, window := &spectra[row], r.window(clean.Channel, row, r.windowLen)
			s.ErrorShare, s.SlowShare = math.NaN(), math.NaN()
			// What the filters make of a constant is their own ringing and
			// rounding, which an AR model would predict perfectly.
			if s.missing = math.IsNaN(floats.Sum(window)); s.missing || isConstant(ppg.Slice(r.span(row)).Samples) {
				return
			}
			var fitted bool
			if s.Model, fitted = fitter.Fit(window); !fitted {
				return
			}
			grid.Density(density, s.Model)
			s.ErrorShare = s.Model.ErrorPower / s.Model.SignalPower
			s.SlowShare = floats.Sum(density[:slowBins]) / floats.Sum(density)
			s.Peaks = findPeaks(density, p)
		}, err
	})
}

func isConstant(x []float64) bool {
	return !slices.ContainsFunc(x, func(v float64) bool { return v != x[0] })
}

func findPeaks(density []float64, p SpectrumParams) []Peak {
	peaks := make([]Peak, 0, p.Order/2)
	for bin := 0; bin < len(density)-1; {
		top := kernel.Climb(density, bin)
		end := kernel.Descend(density, top)
		if bin < top && top < end {
			peak, place := Peak{PerMin: float64(top) * p.StepPerMin, Density: density[top]}, len(peaks)
			for peaks = append(peaks, peak); place > 0 && peaks[place-1].Density < peak.Density; place-- {
				peaks[place-1], peaks[place] = peak, peaks[place-1]
			}
		}
		bin = max(end, bin+1)
	}
	return peaks
}
