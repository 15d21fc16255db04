package pulse

import (
	"cmp"
	"context"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/app/internal/catalog/internal/charts"
	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/adaptive"
	"github.com/roscope/roscope/dsp/pulse"
	"github.com/roscope/roscope/dsp/signal"
)

func (a analysis) charts(events []signal.Event) []method.Chart {
	return []method.Chart{
		{
			ID: "response", Title: "Canceller's response", AtCursor: true,
			Caption: "Equation 15 at the compression rate under the cursor. " +
				"A pulse inside a notch is cancelled with the compressions.",
			Make: a.responseChart,
		},
		{
			ID: "amplitudes", Title: "Harmonic amplitudes", AtCursor: true,
			Caption: "What the LMS has learnt of each harmonic around the cursor. The amplitudes are held in the pauses.",
			Make:    a.amplitudesChart,
		},
		{
			ID: "poles", Title: "AR poles", AtCursor: true,
			Caption: "The nearer a pole is to the circle, the sharper its peak. Its angle is its rate, given in /min.",
			Make:    a.polesChart,
		},
		{
			ID: "order", Title: "Choosing the AR order", AtCursor: true,
			Caption: "The paper's figure 6: take the lowest order at which the prediction error's mean " +
				"plus two standard deviations is at most 5 %. " +
				"It covers the cycle from the shock before ROSC to the end of CPR if these are marked, " +
				"else two minutes around the cursor.",
			Make: func(ctx context.Context, sec float64) (figure.Chart, error) { return a.orderChart(ctx, sec, events) },
		},
	}
}

func (a analysis) lms() adaptive.HarmonicLMS {
	return adaptive.HarmonicLMS{Mu: a.params.Mu, Harmonics: a.params.Harmonics}
}

// responseChart shows the canceller's gain against rate (equation 15), for the
// compression rate at a time, or for 100 /min if there are no compressions then.
func (a analysis) responseChart(_ context.Context, sec float64) (figure.Chart, error) {
	compressionPerMin := 100.0
	if w, ok := a.windowAt(sec); ok && len(w.CompressionsPerMin) > 0 {
		compressionPerMin = w.CompressionPerMin
	}
	gain := func(perMin float64) float64 { return a.lms().Gain(perMin/60, compressionPerMin/60, pulse.RateHz) }
	ratesPerMin := floats.Span(make([]float64, 1801), 0, 4.5*compressionPerMin)
	response := figure.Series{Hue: figure.Teal, X: ratesPerMin, Y: numbers.Of(ratesPerMin, gain)}
	chart := figure.Chart{
		Title:  fmt.Sprintf("Compressions at %.0f /min", compressionPerMin),
		X:      figure.Axis{Label: "/min"},
		Y:      figure.Axis{Label: "gain", High: 1.25 * max(1, floats.Max(response.Y))},
		Series: []figure.Series{response},
	}
	if pulsePerMin := a.RatePerMin.At(sec); pulsePerMin > 0 {
		kept := gain(pulsePerMin)
		point := figure.Series{Style: figure.Discs}
		charts.AddLabelledPoint(&point, pulsePerMin, kept, fmt.Sprintf("pulse: %.0f %% kept", 100*kept))
		chart.Series = append(chart.Series, point)
	}
	return chart, nil
}

// amplitudesChart shows the amplitude that the LMS holds for each harmonic, around a time.
func (a analysis) amplitudesChart(_ context.Context, sec float64) (figure.Chart, error) {
	const samplesPerPoint = 25
	const halfSpanSec = 25
	filtered := a.Filtered()
	end := filtered.Index(sec + halfSpanSec)
	all, err := a.lms().Amplitudes(filtered.Samples[:end], a.Phase().Samples[:end], a.Envelope().Samples[:end], samplesPerPoint)
	chart := figure.Chart{
		X: figure.Axis{Label: "s from the cursor", Low: -halfSpanSec, High: halfSpanSec},
		Y: figure.Axis{Label: cmp.Or(filtered.Unit, "amplitude")},
	}
	for k, amplitudes := range all {
		series := harmonicSeries(k + 1)
		for i := filtered.Index(sec-halfSpanSec) / samplesPerPoint; i < len(amplitudes); i++ {
			charts.AddPoint(&series, filtered.Time((i+1)*samplesPerPoint)-sec, amplitudes[i])
		}
		chart.Series = append(chart.Series, series)
	}
	return chart, err
}

// harmonicSeries returns an empty line for harmonic k, counted from 1. Only the
// first four have a name and a colour.
func harmonicSeries(k int) figure.Series {
	hues := []figure.Hue{figure.Amber, figure.Blue, figure.Teal, figure.Rose}
	if k > len(hues) {
		return figure.Series{Hue: figure.Muted}
	}
	series := figure.Series{Name: fmt.Sprintf("k = %d", k), Hue: hues[k-1]}
	if k%2 == 0 {
		series.Style = figure.Dashed
	}
	return series
}
