package cprquality

import (
	"fmt"
	"math"
	"sort"

	"github.com/roscope/roscope/app/internal/catalog/internal/compressions"
	"github.com/roscope/roscope/app/internal/catalog/internal/depths"
	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/depth"
	"github.com/roscope/roscope/dsp/signal"
)

// longPauseSec is the length beyond which a pause is shown as long.
const longPauseSec = 10

// analysis is one run with all that its panes and tables read.
type analysis struct {
	*compression.Review
	count  *count
	params params
	// These have a value for each of Review.Compressions. A steady rate is that of
	// the five intervals around the compression.
	timesSec, steadyPerMin, depthsMM []float64
}

func newAnalysis(counted *count, p params, events []signal.Event) *analysis {
	a := &analysis{Review: counted.Review(events, p.pauseSec), count: counted, params: p}
	a.timesSec = compressions.Times(a.Compressions).Numbers
	var cycles []depth.Estimate
	for _, period := range a.Periods {
		for i, c := range period.Compressions {
			around := period.Compressions[max(0, i-2):min(i+3, len(period.Compressions))]
			intervalsMin := numbers.Of(around, func(c compression.Compression) float64 { return 1 / c.RatePerMin })
			a.steadyPerMin = append(a.steadyPerMin, 1/numbers.Mean(intervalsMin))
			halfCycleSec := 30 / c.RatePerMin
			cycles = append(cycles, depth.Estimate{FromSec: c.TimeSec - halfCycleSec, ToSec: c.TimeSec + halfCycleSec})
		}
	}
	a.depthsMM = depths.MM(depth.Match(cycles, counted.depths))
	return a
}

func (a *analysis) hasDepths() bool { return !math.IsNaN(numbers.Mean(a.depthsMM)) }

// compressionAt returns the index of the compression nearest to a time, and
// reports whether that time is in a period. If not, the index means nothing.
func (a *analysis) compressionAt(sec float64) (int, bool) {
	k := sort.Search(len(a.Periods), func(k int) bool { return a.Periods[k].EndSec > sec })
	inPeriod := k < len(a.Periods) && a.Periods[k].StartSec <= sec
	if !inPeriod {
		return 0, false
	}
	next := sort.SearchFloat64s(a.timesSec, sec)
	if next == len(a.timesSec) || next > 0 && sec-a.timesSec[next-1] < a.timesSec[next]-sec {
		return next - 1, true
	}
	return next, true
}

// pauseAt returns the pause that holds a time, and reports whether there is one.
func (a *analysis) pauseAt(sec float64) (compression.Pause, bool) {
	k := sort.Search(len(a.Pauses), func(k int) bool { return a.Pauses[k].EndSec > sec })
	if k < len(a.Pauses) && a.Pauses[k].StartSec <= sec {
		return a.Pauses[k], true
	}
	return compression.Pause{}, false
}

// signalMissingAt reports whether the signal that was counted in has no sample
// at a time. A device's marks are never missing.
func (a *analysis) signalMissingAt(sec float64) bool {
	return len(a.count.Stroke.Samples) > 0 && math.IsNaN(a.count.Stroke.At(sec))
}

func (a *analysis) status(sec float64) method.Status {
	if i, compressing := a.compressionAt(sec); compressing {
		return a.params.targets.Status(a.steadyPerMin[i], a.depthsMM[i])
	}
	if a.signalMissingAt(sec) {
		return method.Status{Text: "No signal here", Hue: figure.Muted}
	}
	if reason := a.leftOutAt(sec); reason != "" {
		return method.Status{Text: "Left out: " + string(reason), Hue: figure.Muted}
	}
	pause, inPause := a.pauseAt(sec)
	switch {
	case !inPause:
		return method.Status{Text: "No compressions", Hue: figure.Muted}
	case pause.CountedSec > longPauseSec:
		return method.Status{Text: fmt.Sprintf("Long pause · %.1f s", pause.CountedSec), Hue: figure.Bad}
	}
	return method.Status{Text: fmt.Sprintf("Pause · %.1f s", pause.CountedSec), Hue: figure.Caution}
}

func (a *analysis) warnings() []string {
	const suspectPauseSec = 120 // a longer one is more likely a return of the pulse that is not marked
	var all []string
	if len(a.Compressions) == 0 {
		all = append(all, fmt.Sprintf("No compressions are found in %s.", a.count.SourceName()))
	}
	if a.MissingSec >= a.params.pauseSec {
		all = append(all, fmt.Sprintf(
			"%s is missing for %.0f s between the periods. That time counts neither as compressions nor as a pause.",
			a.count.SourceName(), a.MissingSec))
	}
	for _, pause := range a.Pauses {
		if pause.CountedSec > suspectPauseSec {
			all = append(all, fmt.Sprintf(
				"The %s without compressions from %s counts as a pause. If the pulse had returned, mark rosc there.",
				figure.Clock(pause.CountedSec, 0), figure.Clock(pause.StartSec, 0)))
		}
	}
	return all
}
