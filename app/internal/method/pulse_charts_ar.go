package method

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/dsp/pulse"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/spectrum"
)

var errNoModel = errors.New("there is no AR model at the cursor")

// spectrumChart shows the AR spectrum of a window with its peaks, and the FFT behind it.
func (r pulseRun) spectrumChart(w pulseWindow) figure.Chart {
	step := r.spectra.StepPerMin
	topPerMin := max(400, 50*math.Ceil(2.2*w.TentativePerMin/50))
	if math.IsNaN(topPerMin) {
		topPerMin = 400
	}
	ar := make([]float64, min(r.spectra.Bins, int(topPerMin/step)+1))
	r.spectra.NewWorker()(w.row, ar)
	// The same reference as in the list of peaks, so that the figures agree.
	reference := floats.Max(ar)
	if len(w.spectrum.Peaks) > 0 {
		reference = w.spectrum.Peaks[0].Density
	}
	decibels := func(density float64) float64 { return 10 * math.Log10(density/reference) }
	curve := func(name string, hue figure.Hue, density []float64, step float64) figure.Series {
		s := figure.Series{Name: name, Hue: hue}
		for i, d := range density {
			s.X, s.Y = append(s.X, float64(i)*step), append(s.Y, decibels(d))
		}
		return s
	}
	top := 12 + decibels(floats.Max(ar))
	chart := figure.Chart{X: figure.Axis{Label: "/min", High: topPerMin}, Y: figure.Axis{Label: "dB", Low: top - 70, High: top}}
	guards := figure.Series{Style: figure.Spans, Hue: figure.Amber}
	for k := 1.0; k <= float64(w.search.GuardedHarmonics) && len(w.CompressionsPerMin) > 0; k++ {
		guards.X = append(guards.X, k*slices.Min(w.CompressionsPerMin)-w.search.GuardPerMin, k*slices.Max(w.CompressionsPerMin)+w.search.GuardPerMin)
	}
	chart.Series = append(chart.Series, guards)
	const paddedLen = 60 * pulse.DecimatedRateHz
	window := r.Decimated.Slice(w.FromSec, w.ToSec+0.5/pulse.DecimatedRateHz).Samples
	if periodogram, err := spectrum.NewPeriodogram(len(window), paddedLen, pulse.DecimatedRateHz); err == nil {
		fft := make([]float64, min(int(topPerMin), int(paddedLen)/2)+1)
		periodogram.Density(fft, window)
		chart.Series = append(chart.Series, curve("FFT", figure.Muted, fft, 1))
	}
	used, excluded, unused := figure.Series{Style: figure.Discs}, figure.Series{Style: figure.Crosses, Hue: figure.Amber}, figure.Series{Style: figure.Rings, Hue: figure.Muted}
	for _, peak := range w.spectrum.Peaks {
		series, label := &used, w.part(peak)
		switch label {
		case excludedPeak:
			series = &excluded
		case unusedPeak:
			series, label = &unused, ""
		}
		series.X, series.Y, series.Labels = append(series.X, peak.PerMin), append(series.Y, decibels(peak.Density)), append(series.Labels, label)
	}
	chart.Series = append(chart.Series, curve("AR", figure.Teal, ar, step), used, excluded, unused)
	return chart
}

// polesChart finds the roots of the AR polynomial as the eigenvalues of its companion matrix.
func (r pulseRun) polesChart(_ context.Context, sec float64) (figure.Chart, error) {
	w, _ := r.windowAt(sec)
	order := len(w.spectrum.Model.Polynomial) - 1
	if order < 1 {
		return figure.Chart{}, errNoModel
	}
	companion := mat.NewDense(order, order, nil)
	for i, alpha := range w.spectrum.Model.Polynomial[1:] {
		if companion.Set(0, i, -alpha); i > 0 {
			companion.Set(i, i-1, 1)
		}
	}
	var eigen mat.Eigen
	if !eigen.Factorize(companion, mat.EigenNone) {
		return figure.Chart{}, errors.New("the poles could not be found")
	}
	circle, poles := figure.Series{Hue: figure.Muted}, figure.Series{Style: figure.Crosses, Hue: figure.Teal}
	for _, angle := range floats.Span(make([]float64, 181), 0, 2*math.Pi) {
		circle.X, circle.Y = append(circle.X, math.Cos(angle)), append(circle.Y, math.Sin(angle))
	}
	for _, pole := range eigen.Values(nil) {
		label := ""
		if x, y := real(pole), imag(pole); y > 0 && math.Hypot(x, y) > 0.95 {
			label = fmt.Sprintf("%.0f", math.Atan2(y, x)/(2*math.Pi)*pulse.DecimatedRateHz*60)
		}
		poles.X, poles.Y, poles.Labels = append(poles.X, real(pole)), append(poles.Y, imag(pole)), append(poles.Labels, label)
	}
	return figure.Chart{
		X: figure.Axis{Label: "real", Low: -1.25, High: 1.25}, Y: figure.Axis{Label: "imaginary", Low: -1.25, High: 1.25},
		Square: true, Series: []figure.Series{circle, poles},
	}, nil
}

// orderChart is the paper's figure 6 (section II-E2).
func (r pulseRun) orderChart(ctx context.Context, sec float64, events []signal.Event) (figure.Chart, error) {
	const limitPercent, maxOrder = 5, 50
	fromSec, toSec := sec-60, sec+60
	if from, to, marked := roscCycle(events); marked {
		fromSec, toSec = from, to
	}
	samples := r.Decimated.Slice(fromSec, toSec).Samples
	windowLen := int(math.Ceil(r.params.Spectrum.WindowSec * pulse.DecimatedRateHz))
	curve, choice := figure.Series{Hue: figure.Teal}, figure.Series{Style: figure.Discs}
	for order := 2; order <= min(maxOrder, windowLen/2) && ctx.Err() == nil; order += 2 {
		fitter, err := spectrum.NewARFitter(order, windowLen)
		if err != nil {
			return figure.Chart{}, err
		}
		var shares []float64
		for start := 0.0; int(start)+windowLen <= len(samples); start += pulse.DecimatedRateHz {
			if model, ok := fitter.Fit(samples[int(start):][:windowLen]); ok {
				shares = append(shares, 100*model.ErrorPower/model.SignalPower)
			}
		}
		if len(shares) < 2 {
			return figure.Chart{}, errNoModel
		}
		mean, deviation := stat.MeanStdDev(shares, nil)
		curve.X, curve.Y = append(curve.X, float64(order)), append(curve.Y, mean+2*deviation)
		if choice.X == nil && mean+2*deviation <= limitPercent {
			choice.X, choice.Y, choice.Labels = []float64{float64(order)}, []float64{mean + 2*deviation}, []string{fmt.Sprintf("order %d", order)}
		}
	}
	return figure.Chart{
		Title: fmt.Sprintf("%s to %s", figure.Clock(fromSec, 0), figure.Clock(toSec, 0)),
		X:     figure.Axis{Label: "AR order"}, Y: figure.Axis{Label: "error, mean + 2 SD (%)"},
		Series: []figure.Series{
			{Style: figure.Levels, Hue: figure.Muted, Y: []float64{limitPercent}, Labels: []string{"5 %"}},
			{Style: figure.Rules, Hue: figure.Blue, X: []float64{float64(r.params.Spectrum.Order)}, Labels: []string{"in use"}},
			curve, choice,
		},
	}, ctx.Err()
}

// roscCycle returns the time from the last shock before the first mark of ROSC
// to the end of CPR after it.
func roscCycle(events []signal.Event) (fromSec, toSec float64, marked bool) {
	shocked, returned := false, false
	for _, e := range events {
		switch {
		case e.Label == signal.LabelShock && !returned:
			fromSec, shocked = e.TimeSec, true
		case e.Label == signal.LabelROSC:
			returned = true
		case e.Label == signal.LabelCPRStop && returned:
			return fromSec, e.TimeSec, shocked
		}
	}
	return 0, 0, false
}
