package method

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/dsp/ecg"
)

// epochAt returns the epoch that holds a time or ends at it, and reports whether there is one.
func (r *ecgQualityRun) epochAt(sec float64) (ecg.Epoch, bool) {
	i := sort.Search(len(r.Epochs), func(i int) bool { return r.Epochs[i].ToSec >= sec })
	if i == len(r.Epochs) || r.Epochs[i].FromSec > sec {
		return ecg.Epoch{}, false
	}
	return r.Epochs[i], true
}

func (r *ecgQualityRun) status(sec float64) Status {
	e, ok := r.epochAt(sec)
	tally := fmt.Sprintf("%.0f compressions at %.0f /min", e.Count, e.RatePerMin)
	switch {
	case !ok:
		return Status{"No whole epoch", figure.Muted}
	case math.IsNaN(e.Count):
		return Status{"The epoch has a gap", figure.Muted}
	case math.IsNaN(e.RatePerMin):
		return Status{"No series of compressions", figure.Muted}
	case e.Good():
		return Status{"Good: " + tally, figure.Good}
	}
	return Status{"Not good: " + tally, figure.Caution}
}

func (r *ecgQualityRun) explain(sec float64) Explanation {
	out := Explanation{TimeSec: sec, Sentence: r.status(sec).Text + "."}
	e, ok := r.epochAt(sec)
	if ok {
		out.TimeSec, out.FromSec, out.ToSec = e.ToSec, e.FromSec, e.ToSec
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
	chart := r.spectraChart(e)
	out.Chart, out.Tests = &chart, []Test{
		{fmt.Sprintf("The ECG's nearest peak, %s Hz, is within %g Hz of the compressions' fundamental, %s Hz",
			figure.Fixed(e.PeakHz, 2), r.params.ToleranceHz, figure.Fixed(e.FundamentalHz, 2)), verdict(e.PeakAgrees)},
		{fmt.Sprintf("The spectral kurtosis, %s, is from %g to %g", figure.Fixed(e.Kurtosis, 1), r.params.MinKurtosis, r.params.MaxKurtosis), verdict(e.KurtosisFits)},
	}
	out.Sections = []Section{{"What good means", []string{"The compressions leave a regular trace in the ECG. Their depth and recoil are not judged, nor is the rate."}}}
	return out
}

func (r *ecgQualityRun) spectraChart(e ecg.Epoch) figure.Chart {
	recorded, stepHz := e.Spectrum(r.ECG)
	estimate, _ := e.Spectrum(r.Estimate)
	topHz, top := r.params.KurtosisHz, max(slices.Max(recorded), slices.Max(estimate))
	share := func(density float64) float64 { return density / top }
	return figure.Chart{
		X: figure.Axis{Label: "Hz", High: topHz}, Y: figure.Axis{Label: "relative power"},
		Series: []figure.Series{
			{Style: figure.Spans, Hue: figure.Good, X: []float64{e.FundamentalHz - r.params.ToleranceHz, e.FundamentalHz + r.params.ToleranceHz}},
			ecgSpectrumCurve("ECG", figure.Muted, recorded, stepHz, topHz, share),
			ecgSpectrumCurve("estimate", figure.Amber, estimate, stepHz, topHz, share),
		},
	}
}
