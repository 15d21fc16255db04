package method

import (
	"cmp"
	"context"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/dsp/adaptive"
	"github.com/roscope/roscope/dsp/pulse"
	"github.com/roscope/roscope/dsp/signal"
)

func (r pulseRun) charts(events []signal.Event) []Chart {
	return []Chart{
		{ID: "response", Title: "Canceller's response", AtCursor: true, Make: r.responseChart,
			Caption: "Equation 15 at the compression rate under the cursor. A pulse inside a notch is cancelled with the compressions."},
		{ID: "amplitudes", Title: "Harmonic amplitudes", AtCursor: true, Make: r.amplitudesChart,
			Caption: "What the LMS has learnt of each harmonic around the cursor. The amplitudes are held in the pauses."},
		{ID: "poles", Title: "AR poles", AtCursor: true, Make: r.polesChart,
			Caption: "The nearer a pole is to the circle, the sharper its peak. Its angle is its rate, given in /min."},
		{ID: "order", Title: "Choosing the AR order", AtCursor: true,
			Make: func(ctx context.Context, sec float64) (figure.Chart, error) { return r.orderChart(ctx, sec, events) },
			Caption: "The paper's figure 6: take the lowest order at which the prediction error's mean plus two standard deviations is at most 5 %. " +
				"It covers the cycle from the shock before ROSC to the end of CPR if these are marked, else two minutes around the cursor."},
	}
}

func (r pulseRun) lms() adaptive.HarmonicLMS {
	return adaptive.HarmonicLMS{Mu: r.params.Mu, Harmonics: r.params.Harmonics}
}

func (r pulseRun) responseChart(_ context.Context, sec float64) (figure.Chart, error) {
	compressionPerMin, pulsePerMin := 100.0, r.RatePerMin.At(sec)
	if w, ok := r.windowAt(sec); ok && len(w.CompressionsPerMin) > 0 {
		compressionPerMin = w.CompressionPerMin
	}
	gain := func(perMin float64) float64 { return r.lms().Gain(perMin/60, compressionPerMin/60, pulse.RateHz) }
	response := figure.Series{Hue: figure.Teal, X: floats.Span(make([]float64, 1801), 0, 4.5*compressionPerMin)}
	for _, perMin := range response.X {
		response.Y = append(response.Y, gain(perMin))
	}
	chart := figure.Chart{
		Title: fmt.Sprintf("Compressions at %.0f /min", compressionPerMin),
		X:     figure.Axis{Label: "/min"}, Y: figure.Axis{Label: "gain", High: 1.25 * max(1, floats.Max(response.Y))}, Series: []figure.Series{response},
	}
	if pulsePerMin > 0 {
		chart.Series = append(chart.Series, figure.Series{
			Style: figure.Discs, X: []float64{pulsePerMin}, Y: []float64{gain(pulsePerMin)},
			Labels: []string{fmt.Sprintf("pulse: %.0f %% kept", 100*gain(pulsePerMin))},
		})
	}
	return chart, nil
}

func (r pulseRun) amplitudesChart(_ context.Context, sec float64) (figure.Chart, error) {
	const every, halfSec, named = 25, 25, 4
	end := r.Filtered().Index(sec + halfSec)
	all, err := r.lms().Amplitudes(r.Filtered().Samples[:end], r.Phase().Samples[:end], r.Envelope().Samples[:end], every)
	chart := figure.Chart{X: figure.Axis{Label: "s from the cursor", Low: -halfSec, High: halfSec}, Y: figure.Axis{Label: cmp.Or(r.Filtered().Unit, "amplitude")}}
	for k, amplitudes := range all {
		series := figure.Series{Hue: figure.Muted}
		if k < named {
			series.Name, series.Hue = fmt.Sprintf("k = %d", k+1), [named]figure.Hue{figure.Amber, figure.Blue, figure.Teal, figure.Rose}[k]
			series.Style = [2]figure.Style{figure.Solid, figure.Dashed}[k%2]
		}
		for i := r.Filtered().Index(sec-halfSec) / every; i < len(amplitudes); i++ {
			series.X, series.Y = append(series.X, r.Filtered().Time((i+1)*every)-sec), append(series.Y, amplitudes[i])
		}
		chart.Series = append(chart.Series, series)
	}
	return chart, err
}
