package cprquality

import (
	"math"
	"sort"

	"github.com/roscope/roscope/app/internal/catalog/internal/compressions"
	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/internal/spans"
)

// intervalMeasures have the keys and definitions of the whole case's measures.
var intervalMeasures = []method.Measure{
	{
		Key: "compressions", Label: "Compressions",
		Help: "The number of compressions whose deepest point lies in the interval.",
	},
	{
		Key: "compression_rate_per_min", Label: "Compression rate", Unit: "/min", Decimals: 1,
		Help: "The mean rate of those compressions. Pauses do not lower it.",
	},
	{
		Key: "depth_mm", Label: "Compression depth", Unit: "mm", Decimals: 1,
		Help: "Their mean depth: from a depth channel, else as the device states it, else estimated from the acceleration.",
	},
	{
		Key: "compression_fraction_percent", Label: "Compression fraction", Unit: "%", Decimals: 1,
		Help: "The share of the time counted in which the chest was being compressed. " +
			"It is empty if that time is under 5 s and under a tenth of the interval.",
	},
	{
		Key: "counted_s", Label: "Time counted", Unit: "s", Decimals: 1,
		Help: "The part of the interval between the case's first compression and its last, " +
			"less missing signal, exclusions, and pauses after rosc or cpr-stop.",
	},
	{
		Key: "compression_usable_percent", Label: "Compressions usable", Unit: "%",
		Help: "The share of the interval in which the signal that shows the compressions is there and not marked exclude.",
	},
}

// intervals is what the measures of an interval need. It holds no samples.
type intervals struct {
	timesSec, ratesPerMin, depthsMM []float64
	// compressing is a part of counted.
	usable, counted, compressing spans.Set
}

func (a *analysis) intervals(events []signal.Event) intervals {
	v := intervals{
		timesSec:    a.timesSec,
		ratesPerMin: compressions.Rates(a.Compressions).Numbers,
		depthsMM:    a.depthsMM,
		usable:      method.UsableTime(a.count.Stroke, events),
	}
	if all := a.count.Compressions; len(a.count.Stroke.Samples) == 0 && len(all) > 0 {
		// A device's marks tell only of the time from the first to the last.
		first, last := all[0], all[len(all)-1]
		marked := spans.Span{FromSec: first.TimeSec - 30/first.RatePerMin, ToSec: last.TimeSec + 30/last.RatePerMin}
		v.usable = spans.Union(marked).Without(spans.Labelled(events, signal.LabelExclude))
	}
	if len(a.Periods) == 0 {
		return v
	}
	var periods, leftOut []spans.Span
	for _, p := range a.Periods {
		periods = append(periods, spans.Span{FromSec: p.StartSec, ToSec: p.EndSec})
	}
	for _, out := range a.LeftOut {
		leftOut = append(leftOut, spans.Span{FromSec: out.StartSec, ToSec: out.EndSec})
	}
	whole := spans.Span{FromSec: periods[0].FromSec, ToSec: periods[len(periods)-1].ToSec}
	v.counted = spans.Union(whole).Without(spans.Union(leftOut...))
	v.compressing = spans.Union(periods...).Intersect(v.counted)
	return v
}

// between is Result.Between. Over intervals that cover the case, the counts and times add up to the whole case's.
func (v intervals) between(fromSec, toSec float64) map[string]float64 {
	first, end := sort.SearchFloat64s(v.timesSec, fromSec), sort.SearchFloat64s(v.timesSec, toSec)
	usablePercent := 100 * v.usable.SecBetween(fromSec, toSec) / (toSec - fromSec)
	if end <= first && !(usablePercent > 0) {
		return map[string]float64{"compression_usable_percent": usablePercent}
	}
	countedSec := v.counted.SecBetween(fromSec, toSec)
	fractionPercent := 100 * v.compressing.SecBetween(fromSec, toSec) / countedSec
	// The first compression's downstroke would give the minute before the CPR a fraction of 100 %.
	const leastSec, leastShare = 5, 0.1
	if countedSec < min(leastSec, leastShare*(toSec-fromSec)) {
		fractionPercent = math.NaN()
	}
	return map[string]float64{
		"compressions":                 float64(end - first),
		"compression_rate_per_min":     numbers.Mean(v.ratesPerMin[first:end]),
		"depth_mm":                     numbers.Mean(v.depthsMM[first:end]),
		"compression_fraction_percent": fractionPercent,
		"counted_s":                    countedSec,
		"compression_usable_percent":   usablePercent,
	}
}
