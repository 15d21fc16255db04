package pulserobust

import (
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/app/internal/catalog/internal/charts"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/robust"
)

func (a analysis) charts() []method.Chart {
	return []method.Chart{{
		ID: "belief", Title: "Tracker's belief", AtCursor: true,
		Caption: "The probability of each rate at the cursor, from this window and those around it, by the PPG alone. " +
			"What is left to 100 % is that of no pulse. Shaded rates are hidden by the compressions.",
		Make: a.beliefChart,
	}, {
		ID: "qrs-average", Title: "PPG averaged on the QRS", AtCursor: true,
		Caption: "The compression-free PPG after each QRS complex of the last 30 s. " +
			"A pulse adds up to a wave that leaves the dashed band of chance, and anything else averages out.",
		Make: a.qrsAverageChart,
	}}
}

func (a analysis) beliefChart(_ context.Context, sec float64) (figure.Chart, error) {
	w, ok := a.windowAt(sec)
	if !ok {
		return figure.Chart{}, errors.New("there is no complete window at the cursor")
	}
	belief := figure.Series{Hue: figure.Violet}
	for i, s := range w.Scores {
		charts.AddPoint(&belief, s.RatePerMin, 100*w.Belief[i])
	}
	return figure.Chart{
		X:      w.rateAxis(),
		Y:      figure.Axis{Label: "%", High: 100},
		Series: []figure.Series{w.hiddenSpans(), belief},
	}, nil
}

func (a analysis) qrsAverageChart(_ context.Context, sec float64) (figure.Chart, error) {
	w, ok := a.windowAt(sec)
	if !ok || w.ECG == nil || w.ECG.Average == nil {
		return figure.Chart{}, errors.New("no QRS complexes were found in the 30 s before the cursor, or no ECG is used")
	}
	return w.averageChart(a.Clean.Unit), nil
}

// averageChart shows the PPG averaged on the complexes, between two standard errors about 0.
func (w window) averageChart(unit string) figure.Chart {
	mean := figure.Series{Name: fmt.Sprintf("PPG, mean of %d", w.ECG.Averaged), Hue: figure.Teal}
	above := figure.Series{Name: "chance", Style: figure.Dashed, Hue: figure.Muted}
	below := figure.Series{Style: figure.Dashed, Hue: figure.Muted}
	for i, v := range w.ECG.Average {
		sec := float64(i) / robust.RateHz
		charts.AddPoint(&mean, sec, v)
		charts.AddPoint(&above, sec, 2*w.ECG.AverageError[i])
		charts.AddPoint(&below, sec, -2*w.ECG.AverageError[i])
	}
	reach := max(floats.Max(above.Y), floats.Max(mean.Y), -floats.Min(mean.Y))
	return figure.Chart{
		X:      figure.Axis{Label: "s after the QRS", High: mean.X[len(mean.X)-1]},
		Y:      figure.Axis{Label: unit, Low: -1.1 * reach, High: 1.1 * reach},
		Series: []figure.Series{above, below, mean},
	}
}

// scoreChart shows the score of each rate that was tried against the score that it needs.
func (w window) scoreChart() figure.Chart {
	const floorDB = -15
	scores := figure.Series{Name: "score", Hue: figure.Teal}
	needed := figure.Series{Name: "needed", Style: figure.Dashed, Hue: figure.Muted}
	for _, s := range w.Scores {
		charts.AddPoint(&scores, s.RatePerMin, max(s.DB, floorDB))
		charts.AddPoint(&needed, s.RatePerMin, s.NeededDB)
	}
	best := figure.Series{Style: figure.Rings}
	label := "best"
	if w.ratePerMin > 0 {
		best.Style = figure.Discs
		label = "pulse"
	}
	charts.AddLabelledPoint(&best, w.best.RatePerMin, max(w.best.DB, floorDB), label)
	return figure.Chart{
		X:      w.rateAxis(),
		Y:      figure.Axis{Label: "dB", Low: floorDB, High: 8 + max(floats.Max(scores.Y), floats.Max(needed.Y))},
		Series: []figure.Series{w.hiddenSpans(), needed, scores, best},
	}
}

// hiddenSpans shades the rates that the cancelling hides.
func (w window) hiddenSpans() figure.Series {
	spans := figure.Series{Style: figure.Spans, Hue: figure.Amber}
	for i, visible := range w.Visible {
		inSpan := len(spans.X)%2 == 1
		hidden := visible < hiddenShare && i < len(w.Visible)-1 // the last bin closes an open span
		if hidden != inSpan {
			spans.X = append(spans.X, (float64(i)-0.5)*robust.StepPerMin)
		}
	}
	return spans
}

// rateAxis spans the rates that were tried.
func (w window) rateAxis() figure.Axis {
	return figure.Axis{Label: "/min", Low: w.Scores[0].RatePerMin, High: w.Scores[len(w.Scores)-1].RatePerMin}
}
