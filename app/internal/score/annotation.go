package score

import (
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/dsp/signal"
)

// AnnotationTrace returns the pane that counts, over time, the raters who have marked ROSC
// (figure 9 of the paper), with a tick at each median T_C. It reports whether any rater has.
func AnnotationTrace(c *cases.Case) (figure.Pane, bool) {
	const (
		maxRateHz  = 4
		maxSamples = 1 << 18
	)
	episodes := TruthOf(c).episodes
	if !slices.ContainsFunc(episodes, func(e episode) bool { return len(e.roscSec) > 0 }) {
		return figure.Pane{}, false
	}
	fromSec, toSec := c.Span()
	trace := signal.Channel{
		Name:     "ROSC annotation",
		Unit:     "raters",
		StartSec: fromSec,
		RateHz:   min(maxRateHz, maxSamples/(toSec-fromSec)),
	}
	if !(trace.RateHz > 0) {
		return figure.Pane{}, false
	}
	trace.Samples = make([]float64, int(math.Ceil((toSec-fromSec)*trace.RateHz))+1)
	medians := figure.Layer{Kind: figure.Marks, Name: "median"}
	mostRaters := 0
	for _, e := range episodes {
		if len(e.roscSec) == 0 {
			continue
		}
		during := trace.Slice(e.roscSec[0], e.endSec)
		raters := 0
		for i := range during.Samples {
			for raters < len(e.roscSec) && during.Index(e.roscSec[raters]) <= i {
				raters++
			}
			during.Samples[i] = float64(raters)
		}
		medians.TimesSec = append(medians.TimesSec, e.medianSec())
		mostRaters = max(mostRaters, len(e.roscSec))
	}
	pane := figure.Trace(trace, figure.Good)
	pane.Layers = append(pane.Layers, medians)
	pane.Low, pane.High = -0.1*float64(mostRaters), 1.1*float64(mostRaters)
	return pane, true
}
