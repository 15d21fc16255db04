package ventilation

import (
	"math"
	"slices"
	"sort"

	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/internal/spans"
)

const (
	rateKey    = "ventilation_rate_per_min"
	etco2Key   = "etco2_mmhg"
	breathsKey = "breaths"
	overKey    = "overventilation_percent"
	usableKey  = "ventilation_usable_percent"
)

var intervalMeasures = []method.Measure{
	{
		Key: rateKey, Label: "Ventilation rate", Unit: "/min", Decimals: 1,
		Help: "The breaths that begin in the interval, for each usable minute; 0 if there is a signal but no breath.",
	},
	{
		Key: etco2Key, Label: "EtCO2", Unit: "mmHg", Decimals: 1,
		Help: "End-tidal CO2: the highest CO2 of each expiration, averaged over the interval's breaths.",
	},
	{Key: breathsKey, Label: "Breaths", Help: "How many inspirations begin in the usable part of the interval."},
	{
		Key: overKey, Label: "Over-ventilated", Unit: "%",
		Help: "The share of the usable time in arrest with a ventilation rate above overventilation_per_min.",
	},
	{
		Key: usableKey, Label: "Ventilation usable", Unit: "%",
		Help: "The share of the interval with a signal in which breaths can be found: not missing, noise or excluded.",
	},
}

// A tally is the little that the measures of an interval need. It holds no samples, as it may outlive the case.
type tally struct {
	timesSec, etco2MmHg []float64
	// judged is the usable time in which over-ventilation is flagged.
	usable, judged, over spans.Set
}

func (a *analysis) tally() tally {
	return tally{timesSec: a.timesSec, etco2MmHg: a.etco2MmHg, usable: a.usable, judged: a.usable.Intersect(a.arrested), over: a.over}
}

func (t tally) between(fromSec, toSec float64) map[string]float64 {
	usableSec := t.usable.SecBetween(fromSec, toSec)
	if !(usableSec > 0) {
		return map[string]float64{rateKey: math.NaN(), etco2Key: math.NaN(), breathsKey: math.NaN(), overKey: math.NaN(), usableKey: 0}
	}
	first, end := sort.SearchFloat64s(t.timesSec, fromSec), sort.SearchFloat64s(t.timesSec, toSec)
	return map[string]float64{
		rateKey:    60 * float64(end-first) / usableSec,
		etco2Key:   numbers.Mean(t.etco2MmHg[first:end]),
		breathsKey: float64(end - first),
		overKey:    100 * t.over.SecBetween(fromSec, toSec) / t.judged.SecBetween(fromSec, toSec),
		usableKey:  min(100, 100*usableSec/(toSec-fromSec)),
	}
}

// span returns the time from the first to the last sample of the signals that were read.
func (a *analysis) span() spans.Span {
	whole := spans.Span{FromSec: math.Inf(1), ToSec: math.Inf(-1)}
	for i, t := range a.tracks {
		if i == 0 || len(t.used) > 0 {
			whole = spans.Span{FromSec: min(whole.FromSec, t.channel.StartSec), ToSec: max(whole.ToSec, t.channel.EndSec())}
		}
	}
	return whole
}

// measures returns those of an interval for the whole span, and the number of rises.
func (a *analysis) measures() []method.Measure {
	values := a.tally().between(a.span().FromSec, a.span().ToSec)
	all := slices.Clone(intervalMeasures)
	for i := range all {
		all[i].Value = values[all[i].Key]
	}
	rises := method.Measure{Key: "etco2_rises", Label: "Sudden rises of EtCO2", Value: float64(len(a.rises))}
	if math.IsNaN(values[etco2Key]) {
		rises.Value = math.NaN()
	}
	return append(all, rises)
}
