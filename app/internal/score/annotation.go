package score

import (
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/dsp/signal"
)

// AnnotationTrace returns the pane that counts, over time, the raters who have
// marked ROSC (figure 9), with a tick at each T_C. It reports whether any has.
func AnnotationTrace(c *cases.Case) (figure.Pane, bool) {
	const finestHz, mostSamples = 4, 1 << 18
	episodes := TruthOf(c).episodes
	if !slices.ContainsFunc(episodes, func(e episode) bool { return len(e.roscSec) > 0 }) {
		return figure.Pane{}, false
	}
	fromSec, toSec := c.Span()
	trace := signal.Channel{Name: "ROSC annotation", Unit: "raters", StartSec: fromSec, RateHz: min(finestHz, mostSamples/(toSec-fromSec))}
	if !(trace.RateHz > 0) {
		return figure.Pane{}, false
	}
	trace.Samples = make([]float64, int(math.Ceil((toSec-fromSec)*trace.RateHz))+1)
	medians, most := figure.Layer{Kind: figure.Marks, Name: "median"}, 0
	for _, e := range episodes {
		if len(e.roscSec) == 0 {
			continue
		}
		during := trace.Slice(e.roscSec[0], e.endSec)
		for i, raters := 0, 0; i < len(during.Samples); i++ {
			for raters < len(e.roscSec) && during.Index(e.roscSec[raters]) <= i {
				raters++
			}
			during.Samples[i] = float64(raters)
		}
		medians.TimesSec, most = append(medians.TimesSec, e.medianSec()), max(most, len(e.roscSec))
	}
	pane := figure.Trace(trace, figure.Good)
	pane.Layers, pane.Low, pane.High = append(pane.Layers, medians), -0.1*float64(most), 1.1*float64(most)
	return pane, true
}
