package pulse

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/app/internal/catalog/internal/charts"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/dsp/pulse"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/spectrum"
)

var errNoModel = errors.New("there is no AR model at the cursor")

// spectrumChart shows the AR spectrum of a window with its peaks, and the FFT behind it.
func (a analysis) spectrumChart(w window) figure.Chart {
	topPerMin := 400.0
	if !math.IsNaN(w.TentativePerMin) {
		topPerMin = max(topPerMin, 50*math.Ceil(2.2*w.TentativePerMin/50))
	}
	stepPerMin := a.spectra.StepPerMin
	ar := make([]float64, min(a.spectra.Bins, int(topPerMin/stepPerMin)+1))
	a.spectra.NewWorker()(w.row, ar)
	// 0 dB is the same as in the list of peaks, so that the figures agree.
	reference := floats.Max(ar)
	if len(w.spectrum.Peaks) > 0 {
		reference = w.spectrum.Peaks[0].Density
	}
	decibels := func(density float64) float64 { return 10 * math.Log10(density/reference) }
	topDB := 12 + decibels(floats.Max(ar))
	chart := figure.Chart{
		X:      figure.Axis{Label: "/min", High: topPerMin},
		Y:      figure.Axis{Label: "dB", Low: topDB - 70, High: topDB},
		Series: []figure.Series{w.guardSpans()},
	}
	if fft, ok := a.periodogram(w); ok {
		axes := charts.SpectrumAxes{Step: 1, Top: topPerMin, Height: decibels}
		chart.Series = append(chart.Series, axes.Curve("FFT", figure.Muted, fft))
	}
	axes := charts.SpectrumAxes{Step: stepPerMin, Top: math.Inf(1), Height: decibels} // ar ends at the top already
	chart.Series = append(chart.Series, axes.Curve("AR", figure.Teal, ar))
	chart.Series = append(chart.Series, w.peakPoints(decibels)...)
	return chart
}

// periodogram returns the FFT's power density of a window at steps of 1 /min,
// and reports whether it could be had.
func (a analysis) periodogram(w window) ([]float64, bool) {
	const paddedLen = 60 * pulse.DecimatedRateHz
	samples := a.Decimated.Slice(w.FromSec, w.ToSec+0.5/pulse.DecimatedRateHz).Samples
	periodogram, err := spectrum.NewPeriodogram(len(samples), paddedLen, pulse.DecimatedRateHz)
	if err != nil {
		return nil, false
	}
	density := make([]float64, int(paddedLen)/2+1)
	periodogram.Density(density, samples)
	return density, true
}

// guardSpans shades the rates around the compression rate and its multiples, where peaks are left out.
func (w window) guardSpans() figure.Series {
	spans := figure.Series{Style: figure.Spans, Hue: figure.Amber}
	if len(w.CompressionsPerMin) == 0 {
		return spans
	}
	slowest, fastest := slices.Min(w.CompressionsPerMin), slices.Max(w.CompressionsPerMin)
	for k := 1.0; k <= float64(w.search.GuardedHarmonics); k++ {
		spans.X = append(spans.X, k*slowest-w.search.GuardPerMin, k*fastest+w.search.GuardPerMin)
	}
	return spans
}

// peakPoints marks the peaks in three series: those that the search used, excluded, and did not use.
func (w window) peakPoints(decibels func(density float64) float64) []figure.Series {
	used := figure.Series{Style: figure.Discs}
	excluded := figure.Series{Style: figure.Crosses, Hue: figure.Amber}
	unused := figure.Series{Style: figure.Rings, Hue: figure.Muted}
	for _, peak := range w.spectrum.Peaks {
		switch part := w.partOf(peak); part {
		case excludedPeak:
			charts.AddLabelledPoint(&excluded, peak.PerMin, decibels(peak.Density), part)
		case unusedPeak:
			charts.AddLabelledPoint(&unused, peak.PerMin, decibels(peak.Density), "")
		default:
			charts.AddLabelledPoint(&used, peak.PerMin, decibels(peak.Density), part)
		}
	}
	return []figure.Series{used, excluded, unused}
}

// polesChart shows the roots of the AR polynomial, found as the eigenvalues of its companion matrix.
func (a analysis) polesChart(_ context.Context, sec float64) (figure.Chart, error) {
	const minLabelledRadius = 0.95
	w, _ := a.windowAt(sec)
	order := len(w.spectrum.Model.Polynomial) - 1
	if order < 1 {
		return figure.Chart{}, errNoModel
	}
	companion := mat.NewDense(order, order, nil)
	for i, alpha := range w.spectrum.Model.Polynomial[1:] {
		companion.Set(0, i, -alpha)
		if i > 0 {
			companion.Set(i, i-1, 1)
		}
	}
	var eigen mat.Eigen
	if !eigen.Factorize(companion, mat.EigenNone) {
		return figure.Chart{}, errors.New("the poles could not be found")
	}
	circle := figure.Series{Hue: figure.Muted}
	for _, angle := range floats.Span(make([]float64, 181), 0, 2*math.Pi) {
		charts.AddPoint(&circle, math.Cos(angle), math.Sin(angle))
	}
	poles := figure.Series{Style: figure.Crosses, Hue: figure.Teal}
	for _, pole := range eigen.Values(nil) {
		x, y := real(pole), imag(pole)
		label := ""
		if y > 0 && math.Hypot(x, y) > minLabelledRadius {
			label = fmt.Sprintf("%.0f", math.Atan2(y, x)/(2*math.Pi)*pulse.DecimatedRateHz*60)
		}
		charts.AddLabelledPoint(&poles, x, y, label)
	}
	return figure.Chart{
		X:      figure.Axis{Label: "real", Low: -1.25, High: 1.25},
		Y:      figure.Axis{Label: "imaginary", Low: -1.25, High: 1.25},
		Square: true,
		Series: []figure.Series{circle, poles},
	}, nil
}

// orderChart is the paper's figure 6 (section II-E2): the prediction error against
// the AR order, over the cycle in which the pulse returned, or else around a time.
func (a analysis) orderChart(ctx context.Context, sec float64, events []signal.Event) (figure.Chart, error) {
	const limitPercent = 5
	const maxOrder = 50
	fromSec, toSec, marked := roscCycle(events)
	if !marked {
		fromSec, toSec = sec-60, sec+60
	}
	samples := a.Decimated.Slice(fromSec, toSec).Samples
	windowLen := int(math.Ceil(a.params.Spectrum.WindowSec * pulse.DecimatedRateHz))
	curve := figure.Series{Hue: figure.Teal}
	lowestFit := figure.Series{Style: figure.Discs}
	for order := 2; order <= min(maxOrder, windowLen/2) && ctx.Err() == nil; order += 2 {
		errorPercent, err := predictionErrorPercent(samples, order, windowLen)
		if err != nil {
			return figure.Chart{}, err
		}
		charts.AddPoint(&curve, float64(order), errorPercent)
		if lowestFit.X == nil && errorPercent <= limitPercent {
			charts.AddLabelledPoint(&lowestFit, float64(order), errorPercent, fmt.Sprintf("order %d", order))
		}
	}
	return figure.Chart{
		Title: fmt.Sprintf("%s to %s", figure.Clock(fromSec, 0), figure.Clock(toSec, 0)),
		X:     figure.Axis{Label: "AR order"},
		Y:     figure.Axis{Label: "error, mean + 2 SD (%)"},
		Series: []figure.Series{
			{Style: figure.Levels, Hue: figure.Muted, Y: []float64{limitPercent}, Labels: []string{"5 %"}},
			{Style: figure.Rules, Hue: figure.Blue, X: []float64{float64(a.params.Spectrum.Order)}, Labels: []string{"in use"}},
			curve,
			lowestFit,
		},
	}, ctx.Err()
}

// predictionErrorPercent fits a model to a window of the decimated samples every
// second. It returns the mean plus two standard deviations of the error's share of the power.
func predictionErrorPercent(samples []float64, order, windowLen int) (float64, error) {
	fitter, err := spectrum.NewARFitter(order, windowLen)
	if err != nil {
		return 0, err
	}
	var percents []float64
	for start := 0.0; int(start)+windowLen <= len(samples); start += pulse.DecimatedRateHz {
		if model, ok := fitter.Fit(samples[int(start):][:windowLen]); ok {
			percents = append(percents, 100*model.ErrorPower/model.SignalPower)
		}
	}
	if len(percents) < 2 {
		return 0, errNoModel
	}
	mean, sd := stat.MeanStdDev(percents, nil)
	return mean + 2*sd, nil
}

// roscCycle returns the time from the last shock before the first mark of ROSC
// to the end of CPR after it, and reports whether all three are marked.
func roscCycle(events []signal.Event) (fromSec, toSec float64, marked bool) {
	var shocked, returned bool
	for _, e := range events {
		switch {
		case e.Is(signal.LabelShock) && !returned:
			fromSec = e.TimeSec
			shocked = true
		case e.Is(signal.LabelROSC):
			returned = true
		case e.Is(signal.LabelCPRStop) && returned && !e.IsGuess():
			return fromSec, e.TimeSec, shocked
		}
	}
	return 0, 0, false
}
