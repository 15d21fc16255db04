package compression

import (
	"math"

	"github.com/roscope/roscope/dsp/adaptive"
	"github.com/roscope/roscope/dsp/signal"
)

// Phase returns the compression phase φcc in radians (equations 6 and 7) and the
// envelope A (equations 8 and 9) at the sample times of grid. The envelope rises
// and falls over rampPeriods of a compression; the paper takes a quarter. Both
// are 0 between series, and the phase is wrapped at each onset.
func Phase(compressions []Compression, grid signal.Channel, rampPeriods float64) (phase, envelope []float64) {
	phase, envelope = make([]float64, len(grid.Samples)), make([]float64, len(grid.Samples))
	for _, span := range Spans(compressions, grid, rampPeriods) {
		span.Fill(phase[span.From:], envelope[span.From:])
	}
	return phase, envelope
}

// Spans returns what Phase does without storing every sample: a span for each
// compression, and one for each rise and fall of the envelope.
func Spans(compressions []Compression, grid signal.Channel, rampPeriods float64) []adaptive.Span {
	// The nudge keeps minima that lie halfway between two samples from rounding both ways.
	sample := func(sec float64) int { return int(math.Floor((sec-grid.StartSec)*grid.RateHz + 0.5 + 1e-4)) }
	spans := make([]adaptive.Span, 0, len(compressions)*9/8)
	var firstStep float64 // of the series, whose phase starts at 0
	for i, c := range compressions {
		end := sample(c.EndSec)
		onset := sample(c.EndSec - 60/c.RatePerMin)
		period := float64(max(end-onset, 1))
		ramp := max(1, math.RoundToEven(rampPeriods*period)) // the paper does not say which way a half goes
		step, risen := 2*math.Pi/period, onset
		add := func(from, to int, envelope func(n int) float64) {
			if from, to = max(from, 0), min(to, len(grid.Samples)); from >= to {
				return
			}
			span := adaptive.Span{From: from, To: to, Phase: step*float64(from-onset+1) - firstStep, Step: step}
			if envelope != nil {
				span.Envelope = make([]float64, to-from)
				for n := range span.Envelope {
					span.Envelope[n] = envelope(from + n)
				}
			}
			spans = append(endAt(spans, from), span)
		}
		if c.StartsSeries {
			firstStep, risen = step, min(onset+int(ramp), end)
			add(onset, risen, func(n int) float64 { return (1 - math.Cos(math.Pi*float64(n-onset)/ramp)) / 2 })
		}
		add(risen, end, nil)
		if i == len(compressions)-1 || compressions[i+1].StartsSeries {
			add(end, end+int(ramp)+1, func(n int) float64 { return (1 + math.Cos(math.Pi*float64(n-end)/ramp)) / 2 })
		}
	}
	return spans
}

// endAt cuts off what reaches sample n, where a later compression takes over.
func endAt(spans []adaptive.Span, n int) []adaptive.Span {
	for len(spans) > 0 && spans[len(spans)-1].From >= n {
		spans = spans[:len(spans)-1]
	}
	if len(spans) > 0 && spans[len(spans)-1].To > n {
		last := &spans[len(spans)-1]
		if last.To = n; last.Envelope != nil {
			last.Envelope = last.Envelope[:n-last.From]
		}
	}
	return spans
}
