package cprquality

import (
	"math"
	"sort"

	"github.com/roscope/roscope/app/internal/catalog/internal/compressions"
	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/signal"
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
		Help: "The share of the time counted in which the chest was being compressed.",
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
	review                          *compression.Review
	timesSec, ratesPerMin, depthsMM []float64
	usable                          method.Usable
}

func (a *analysis) intervals(events []signal.Event) intervals {
	seen := a.count.Stroke
	if all := a.count.Compressions; len(seen.Samples) == 0 && len(all) > 0 {
		// A device's marks tell of the time from the first to the last: one sample stands for that.
		first, last := all[0], all[len(all)-1]
		fromSec, toSec := first.TimeSec-30/first.RatePerMin, last.TimeSec+30/last.RatePerMin
		seen = signal.Channel{StartSec: fromSec, RateHz: 1 / (toSec - fromSec), Samples: []float64{0}}
	}
	return intervals{
		review:      a.Review,
		timesSec:    a.timesSec,
		ratesPerMin: compressions.Rates(a.Compressions).Numbers,
		depthsMM:    a.depthsMM,
		usable:      method.UsableTime(seen, events),
	}
}

// between is Result.Between. Over intervals that cover the case, the counts and times add up to the whole case's.
func (v intervals) between(fromSec, toSec float64) map[string]float64 {
	first, end := sort.SearchFloat64s(v.timesSec, fromSec), sort.SearchFloat64s(v.timesSec, toSec)
	usablePercent := v.usable.Percent(fromSec, toSec)
	if end < first || end == first && !(usablePercent > 0) {
		return map[string]float64{"compression_usable_percent": usablePercent}
	}
	var compressingSec, countedSec float64
	if periods := v.review.Periods; len(periods) > 0 {
		countedSec = v.countedSec(max(fromSec, periods[0].StartSec), min(toSec, periods[len(periods)-1].EndSec))
		k := sort.Search(len(periods), func(k int) bool { return periods[k].EndSec > fromSec })
		for ; k < len(periods) && periods[k].StartSec < toSec; k++ {
			compressingSec += v.countedSec(max(fromSec, periods[k].StartSec), min(toSec, periods[k].EndSec))
		}
	}
	const roundingSec = 1e-6 // what may be left of a time that is left out whole
	fractionPercent := math.NaN()
	if countedSec > roundingSec {
		fractionPercent = 100 * compressingSec / countedSec
	} else {
		countedSec = 0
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

// countedSec returns the time from fromSec to toSec that is not left out, and 0 if toSec is not later.
func (v intervals) countedSec(fromSec, toSec float64) float64 {
	if toSec <= fromSec {
		return 0
	}
	sec, leftOut := toSec-fromSec, v.review.LeftOut
	k := sort.Search(len(leftOut), func(k int) bool { return leftOut[k].EndSec > fromSec })
	for ; k < len(leftOut) && leftOut[k].StartSec < toSec; k++ {
		sec -= min(toSec, leftOut[k].EndSec) - max(fromSec, leftOut[k].StartSec)
	}
	return sec
}
