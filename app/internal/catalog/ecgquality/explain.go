package ecgquality

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/roscope/roscope/app/internal/catalog/internal/charts"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/ecg"
)

// epochAt returns the epoch that holds a time or ends at it, and reports whether there is one.
func (a *analysis) epochAt(sec float64) (ecg.Epoch, bool) {
	i := sort.Search(len(a.Epochs), func(i int) bool { return a.Epochs[i].ToSec >= sec })
	if i == len(a.Epochs) || a.Epochs[i].FromSec > sec {
		return ecg.Epoch{}, false
	}
	return a.Epochs[i], true
}

func (a *analysis) status(sec float64) method.Status {
	e, ok := a.epochAt(sec)
	switch {
	case !ok:
		return method.Status{Text: "No whole epoch", Hue: figure.Muted}
	case e.CannotTell():
		return method.Status{Text: "Cannot tell: no trace in the ECG", Hue: figure.Caution}
	case math.IsNaN(e.Count):
		return method.Status{Text: "The epoch has a gap", Hue: figure.Muted}
	case math.IsNaN(e.RatePerMin):
		return method.Status{Text: "No series of compressions", Hue: figure.Muted}
	}
	tally := fmt.Sprintf("%.0f compressions at %.0f /min", e.Count, e.RatePerMin)
	if e.Good() {
		return method.Status{Text: "Good: " + tally, Hue: figure.Good}
	}
	return method.Status{Text: "Not good: " + tally, Hue: figure.Caution}
}

func (a *analysis) explain(sec float64) method.Explanation {
	sentence := a.status(sec).Text + "."
	e, ok := a.epochAt(sec)
	if !ok {
		return method.Explanation{TimeSec: sec, Sentence: sentence}
	}
	out := method.Explanation{TimeSec: e.ToSec, FromSec: e.FromSec, ToSec: e.ToSec, Sentence: sentence}
	if e.CannotTell() {
		out.Sentence += " There are compressions in " + a.input.Reference.Name + ", but the ECG does not repeat with them."
		out.Tests = []method.Test{a.lockingTest(e)}
	}
	if !(e.RatePerMin > 0) {
		return out
	}
	switch {
	case !e.PeakAgrees:
		out.Sentence += " The ECG has no peak at the rate of the compressions."
	case !e.KurtosisFits:
		out.Sentence += " The kurtosis is out of range."
	}
	chart := a.spectraChart(e)
	out.Chart = &chart
	out.Tests = a.tests(e)
	out.Sections = []method.Section{{
		Title: "What good means",
		Lines: []string{"The compressions leave a regular trace in the ECG. " +
			"Their depth and recoil are not judged, nor is the rate."},
	}}
	return out
}

// lockingTest says whether the ECG shows the epoch's compressions.
func (a *analysis) lockingTest(e ecg.Epoch) method.Test {
	return method.Test{
		Text: fmt.Sprintf("The ECG repeats with each compression: its locking, %s on average, is at least %g throughout",
			figure.Fixed(e.Locking, 2), a.params.MinLocking),
		Verdict: method.PassedIf(!e.CannotTell()),
	}
}

// tests returns that of the locking, and the two conditions of section 3.3.
func (a *analysis) tests(e ecg.Epoch) []method.Test {
	return []method.Test{
		a.lockingTest(e),
		{
			Text: fmt.Sprintf("The ECG's nearest peak, %s Hz, is within %g Hz of the compressions' fundamental, %s Hz",
				figure.Fixed(e.PeakHz, 2), a.params.ToleranceHz, figure.Fixed(e.FundamentalHz, 2)),
			Verdict: method.PassedIf(e.PeakAgrees),
		},
		{
			Text: fmt.Sprintf("The spectral kurtosis, %s, is from %g to %g",
				figure.Fixed(e.Kurtosis, 1), a.params.MinKurtosis, a.params.MaxKurtosis),
			Verdict: method.PassedIf(e.KurtosisFits),
		},
	}
}

// charts returns those that need no device's marks.
func (a *analysis) charts() []method.Chart {
	return []method.Chart{{
		ID: "epoch-spectra", Title: "Spectra of the epoch", AtCursor: true,
		Caption: "The ECG must have a peak in the shaded band around the compressions' fundamental. " +
			"The kurtosis is that of the estimate's curve.",
		Make: func(_ context.Context, sec float64) (figure.Chart, error) {
			if e, ok := a.epochAt(sec); ok && e.RatePerMin > 0 {
				return a.spectraChart(e), nil
			}
			return figure.Chart{}, errors.New("there are no compressions at the cursor")
		},
	}}
}

// spectraChart shows an epoch's spectra of the ECG and of the estimate, against the higher of their peaks.
func (a *analysis) spectraChart(e ecg.Epoch) figure.Chart {
	recorded, stepHz := e.Spectrum(a.ECG)
	estimate, _ := e.Spectrum(a.Estimate)
	peak := max(slices.Max(recorded), slices.Max(estimate))
	topHz := a.params.KurtosisHz
	axes := charts.SpectrumAxes{Step: stepHz, Top: topHz, Height: func(density float64) float64 { return density / peak }}
	bandHz := []float64{e.FundamentalHz - a.params.ToleranceHz, e.FundamentalHz + a.params.ToleranceHz}
	return figure.Chart{
		X: figure.Axis{Label: "Hz", High: topHz},
		Y: figure.Axis{Label: "relative power"},
		Series: []figure.Series{
			{Style: figure.Spans, Hue: figure.Good, X: bandHz},
			axes.Curve("ECG", figure.Muted, recorded),
			axes.Curve("estimate", figure.Amber, estimate),
		},
	}
}
