package ventilation

import (
	"math"
	"sort"

	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/dsp/signal"
)

// movingRate returns the breaths a minute in the window around each usable second. A breath that lies partly
// in the window counts by that part, so that a steady rate gives a level line.
func (a *analysis) movingRate() signal.Channel {
	const leastSec = 5
	rate := signal.Channel{Unit: "/min", RateHz: 1}
	if len(a.usable) == 0 {
		return rate
	}
	count := a.runningCount()
	rate.StartSec = math.Floor(a.usable[0].FromSec)
	rate.Samples = numbers.Missing(int(math.Ceil(a.usable[len(a.usable)-1].ToSec - rate.StartSec)))
	for i := range rate.Samples {
		sec := rate.Time(i)
		fromSec, toSec := a.rateWindow(sec)
		if usableSec := a.usable.SecBetween(fromSec, toSec); usableSec >= leastSec && a.usable.SecBetween(sec, sec+1) > 0 {
			rate.Samples[i] = 60 * (count.until(toSec) - count.until(fromSec)) / usableSec
		}
	}
	return rate
}

func (a *analysis) rateWindow(sec float64) (fromSec, toSec float64) {
	return sec - a.params.rateWindowSec/2, sec + a.params.rateWindowSec/2
}

// A runningCount is a number of breaths that grows evenly within each of its steps, which are in order of time.
type runningCount []countStep

type countStep struct{ fromSec, toSec, before, after float64 }

func (c runningCount) with(fromSec, toSec, breaths float64) runningCount {
	before := c.until(math.Inf(1))
	return append(c, countStep{fromSec, toSec, before, before + breaths})
}

func (c runningCount) until(sec float64) float64 {
	k := sort.Search(len(c), func(k int) bool { return c[k].fromSec >= sec }) - 1
	switch {
	case k < 0:
		return 0
	case sec >= c[k].toSec:
		return c[k].after
	}
	return c[k].before + (c[k].after-c[k].before)*(sec-c[k].fromSec)/(c[k].toSec-c[k].fromSec)
}

// runningCount spreads each breath over the time since the last, but over 20 s at most, so that a long pause
// has the rate 0. At each end of the usable time, the part of a period that is cut off counts as that part.
func (a *analysis) runningCount() runningCount {
	const longestSec = 20
	var count runningCount
	for k, b := range a.breaths {
		fromSec, toSec := b.within.FromSec, b.within.ToSec
		isLast := k+1 == len(a.breaths) || math.IsNaN(a.breaths[k+1].ratePerMin)
		share := 1.0
		if !math.IsNaN(b.ratePerMin) {
			fromSec = a.timesSec[k-1]
		} else if !isLast {
			share = min(1, (b.TimeSec-fromSec)*a.breaths[k+1].ratePerMin/60)
		}
		count = count.with(max(fromSec, b.TimeSec-longestSec), b.TimeSec, share)
		if rest := (toSec - b.TimeSec) * b.ratePerMin / 60; isLast && rest <= 1 {
			count = count.with(b.TimeSec, toSec, rest)
		}
	}
	return count
}
