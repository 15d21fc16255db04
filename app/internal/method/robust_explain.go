package method

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/dsp/pulse"
	"github.com/roscope/roscope/dsp/robust"
)

// A rate is called hidden if less than this share of it survives the cancelling.
const hiddenShare = 0.3

var errNoWindow = errors.New("there is no complete window at the cursor")

// robustRow is what the detector recorded of one second. This file only puts
// that record into words; it decides nothing.
type robustRow struct {
	robust.Explanation
	robust.Window
	best                                robust.Score
	state                               pulse.State
	sec, ratePerMin, confidence, change float64
}

func (r robustRun) rowAt(sec float64) (robustRow, bool) {
	row := r.State.Index(sec - 0.5 + 1e-3)
	record, ok := r.Explain(row)
	if !ok || math.Abs(r.State.Time(row)-sec) > 0.5 {
		return robustRow{}, false
	}
	return robustRow{
		Explanation: record, Window: r.Windows[row], best: record.Scores[record.Best], state: pulse.State(r.State.Samples[row]),
		sec: r.State.Time(row), ratePerMin: r.RatePerMin.Samples[row], confidence: r.Confidence.Samples[row], change: r.BaselineChange.Samples[row],
	}, true
}

func wholePercent(share float64) string {
	return figure.Quantity(figure.Fixed(100*share, 0), "%")
}

func dB(v float64) string { return figure.Quantity(figure.Fixed(v, 1), "dB") }

func (r robustRun) explain(sec float64) Explanation {
	w, ok := r.rowAt(sec)
	if !ok {
		return Explanation{TimeSec: sec, FromSec: sec, ToSec: sec,
			Sentence: "No state: no full window ends here, or the PPG or the compression reference has missing samples in it."}
	}
	chart := w.scoreChart()
	return Explanation{
		TimeSec: w.sec, FromSec: w.sec - robust.WindowSec, ToSec: w.sec, Sentence: w.sentence(), Chart: &chart,
		Tests: []Test{
			{fmt.Sprintf("Now: %.0f /min scores %s, needs %s", w.best.RatePerMin, dB(w.best.DB), dB(w.best.NeededDB)), verdict(w.best.Evidence > 0)},
			w.baselineTest(),
			{fmt.Sprintf("Over time: confidence %s, needs %s", wholePercent(w.confidence), wholePercent(r.params.MinConfidence)),
				verdict(w.state != pulse.NoDetection)},
		},
		Sections: []Section{w.scoreSection(), w.compressionSection()},
	}
}

func (w robustRow) sentence() string {
	found, standsOut := fmt.Sprintf("Pulse at %.0f /min: ", w.ratePerMin), w.best.Evidence > 0
	switch {
	case w.state == pulse.BaselineDrop:
		return "Circulation is likely, but has no rate: the spectra alone do not suffice, and a falling baseline tips the balance."
	case w.state == pulse.NoDetection && floats.Max(w.Power) == 0:
		return "No pulse: the PPG is constant."
	case w.state == pulse.NoDetection && standsOut:
		return fmt.Sprintf("No pulse: %.0f /min stands out in this window, but the windows around it do not bear that out.", w.best.RatePerMin)
	case w.state == pulse.NoDetection:
		return "No pulse: no rate stands far enough above its background."
	case standsOut:
		return found + "it stands out in this window, and the windows around it agree."
	case w.best.Visible < hiddenShare:
		return found + "the compressions hide this rate here, so it is carried over from where it could be seen."
	}
	return found + "it does not stand out in this window, but the windows around it outweigh that."
}

func (w robustRow) baselineTest() Test {
	switch {
	case math.IsNaN(w.change):
		return Test{"Baseline: off for a monitor's PPG", Skipped}
	case w.JustBegun:
		return Test{"Baseline: no help early in compressions", Skipped}
	}
	return Test{fmt.Sprintf("Baseline: %s in 5 s, helps by %s", percent(w.change), dB(w.BaselineHelpDB)), verdict(w.BaselineHelpDB > 0)}
}

func (w robustRow) scoreSection() Section {
	s := w.best
	return Section{fmt.Sprintf("Score of %.0f /min", s.RatePerMin), []string{
		fmt.Sprintf("%s above its background, of which %s is put down to uneven compressions", dB(s.LineDB), wholePercent(s.Uneven)),
		dB(s.RelativesDB) + " for its harmonics and its sum with the compression rate",
		dB(s.ShapeDB) + " for a waveform that is lopsided, as beats are",
		wholePercent(s.Visible) + " of a pulse at this rate survives the cancelling",
	}}
}

func (w robustRow) compressionSection() Section {
	if w.CompressionPerMin == 0 {
		return Section{"Compressions", []string{"None in this window, so nothing is cancelled"}}
	}
	lines := []string{
		fmt.Sprintf("%.0f /min, in %s of the window", w.CompressionPerMin, wholePercent(w.CompressedShare)),
		fmt.Sprintf("The PPG is taken to follow the reference by %.2f s", w.DelaySec),
	}
	if w.Continuous {
		lines = append(lines, "No recent pause: breaths may modulate them, so rates near theirs need more")
		if w.BreathsPerMin > 0 {
			lines = append(lines, fmt.Sprintf("Breaths come at %.0f /min, so rates that far from theirs need most", w.BreathsPerMin))
		}
	}
	return Section{"Compressions", lines}
}

// hidden shades the rates that the cancelling hides.
func (w robustRow) hidden() figure.Series {
	spans := figure.Series{Style: figure.Spans, Hue: figure.Amber}
	for i, visible := range w.Visible {
		if inside := len(spans.X)%2 == 1; inside != (visible < hiddenShare && i < len(w.Visible)-1) {
			spans.X = append(spans.X, (float64(i)-0.5)*robust.StepPerMin)
		}
	}
	return spans
}

// overRates returns a curve with a value for each rate that was tried.
func (w robustRow) overRates(series figure.Series, value func(i int) float64) figure.Series {
	for i, s := range w.Scores {
		series.X, series.Y = append(series.X, s.RatePerMin), append(series.Y, value(i))
	}
	return series
}

func (w robustRow) rateAxis() figure.Axis {
	return figure.Axis{Label: "/min", Low: w.Scores[0].RatePerMin, High: w.Scores[len(w.Scores)-1].RatePerMin}
}

func (w robustRow) scoreChart() figure.Chart {
	const lowDB = -15
	best := figure.Series{Style: figure.Rings, X: []float64{w.best.RatePerMin}, Y: []float64{max(w.best.DB, lowDB)}, Labels: []string{"best"}}
	if w.ratePerMin > 0 {
		best.Style, best.Labels = figure.Discs, []string{"pulse"}
	}
	scores := w.overRates(figure.Series{Name: "score", Hue: figure.Teal}, func(i int) float64 { return max(w.Scores[i].DB, lowDB) })
	needed := w.overRates(figure.Series{Name: "needed", Style: figure.Dashed, Hue: figure.Muted}, func(i int) float64 { return w.Scores[i].NeededDB })
	return figure.Chart{
		X: w.rateAxis(), Y: figure.Axis{Label: "dB", Low: lowDB, High: 8 + max(floats.Max(scores.Y), floats.Max(needed.Y))},
		Series: []figure.Series{w.hidden(), needed, scores, best},
	}
}

func (r robustRun) charts() []Chart {
	return []Chart{{
		ID: "belief", Title: "Tracker's belief", AtCursor: true,
		Caption: "The probability of each rate at the cursor, from this window and those around it. What is left to 100 % is that of no pulse. Shaded rates are hidden by the compressions.",
		Make: func(_ context.Context, sec float64) (figure.Chart, error) {
			w, ok := r.rowAt(sec)
			if !ok {
				return figure.Chart{}, errNoWindow
			}
			belief := w.overRates(figure.Series{Hue: figure.Violet}, func(i int) float64 { return 100 * w.Belief[i] })
			return figure.Chart{X: w.rateAxis(), Y: figure.Axis{Label: "%", High: 100}, Series: []figure.Series{w.hidden(), belief}}, nil
		},
	}}
}
