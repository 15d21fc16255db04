package zoll

import (
	"cmp"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/dsp/internal/series"
)

// A device has three clocks. The waves' frames and a compression's TimeStamp count the samples
// since power-on. The MsecTime of every other record counts since power-on too, but runs slow, by
// 1,300 ppm in one X Series. DevDateTime is the time of day, in whole seconds. Both counts begin
// anew when the device restarts within a case. A timeline puts all on the waves' clock.

// header begins every record.
type header struct {
	MsecTime    float64
	DevDateTime string
}

// A stamp is when a record was written.
type stamp struct {
	// kind is the kind of record.
	kind string
	// countSec is MsecTime, and dateSec is DevDateTime in seconds since 1970, or NaN.
	countSec, dateSec float64
	// sampleSec is a compression's TimeStamp, and else 0.
	sampleSec float64
}

func (h header) stamp(kind string) stamp {
	s := stamp{kind: kind, countSec: h.MsecTime / 1000, dateSec: math.NaN()}
	if date, err := time.Parse("2006-01-02T15:04:05", h.DevDateTime); err == nil {
		s.dateSec = float64(date.Unix())
	}
	return s
}

// powerOnSec returns the date at which the count began, to about a second, or NaN.
func (s stamp) powerOnSec() float64 { return s.dateSec - s.countSec }

// powerOn is powerOnSec as a time, or the zero Time.
func (s stamp) powerOn() time.Time {
	if math.IsNaN(s.dateSec) {
		return time.Time{}
	}
	return time.Unix(int64(s.dateSec), 0).UTC().Add(-time.Duration(math.Round(s.countSec*1000)) * time.Millisecond)
}

func (s stamp) isFrame() bool { return s.kind == kindWaves || s.kind == kindAcceleration }

// A run is the time from one start of the device to the next.
type run struct {
	powerOnSec float64
	// startSec is where its counts begin on the timeline.
	startSec float64
	stamps   []stamp
	lag      lag
}

// holds reports whether the record's date and count agree with the run's power-on.
func (r run) holds(s stamp) bool {
	const roundingSec, mostDrift = 2, 0.003
	return math.Abs(s.powerOnSec()-r.powerOnSec) <= roundingSec+mostDrift*s.countSec
}

// mostRuns bounds the work on a file whose counts jump about.
const mostRuns = 64

// A timeline has the time of each record on the waves' clock.
type timeline struct {
	timesSec []float64
	// restartsSec are the times of the first records after the counts began anew.
	restartsSec []float64
	// coarse is set if the lag of MsecTime was found from the dates alone.
	coarse bool
}

// countedTimeline takes the counts as they stand.
func countedTimeline(stamps []stamp) timeline {
	var t timeline
	for _, s := range stamps {
		t.timesSec = append(t.timesSec, cmp.Or(s.sampleSec, s.countSec))
	}
	return t
}

// newTimeline takes the stamps in the file's order.
func newTimeline(stamps []stamp) timeline {
	t := countedTimeline(stamps)
	if len(stamps) == 0 {
		return t
	}
	runs := t.findRuns(stamps)
	runOf := make([]int, len(stamps))
	for i, s := range stamps {
		// A record whose date fits no run, as after the clock was set, goes with the one before it.
		runOf[i] = runOf[max(0, i-1)]
		if nearest := nearestRun(runs, s); nearest >= 0 {
			runOf[i] = nearest
		}
		runs[runOf[i]].stamps = append(runs[runOf[i]].stamps, s)
	}
	for i, r := range runs {
		runs[i].lag = lagOfCompressions(r.stamps)
		if len(runs[i].lag.countsSec) == 0 {
			runs[i].lag = lagOfDates(r)
			t.coarse = t.coarse || runs[i].lag.slope != 0
		}
	}
	for i, s := range stamps {
		r := runs[runOf[i]]
		if !s.isFrame() && s.sampleSec == 0 {
			t.timesSec[i] += math.Round(1000*r.lag.at(s.countSec)) / 1000
		}
		t.timesSec[i] += r.startSec
	}
	return t
}

// nearestRun returns the index of the run that holds the record best, or −1.
func nearestRun(runs []run, s stamp) int {
	best := -1
	apartSec := func(i int) float64 { return math.Abs(runs[i].powerOnSec - s.powerOnSec()) }
	for i, r := range runs {
		if r.holds(s) && (best < 0 || apartSec(i) < apartSec(best)) {
			best = i
		}
	}
	return best
}

// findRuns looks for restarts in the kinds of record that come in order: the count goes back,
// while the date goes on. A date that jumps by itself is a clock that was set.
func (t *timeline) findRuns(stamps []stamp) []run {
	const backSec = 2
	runs := []run{{powerOnSec: stamps[0].powerOnSec()}}
	for _, kind := range []string{kindWaves, kindAcceleration, kindTrend, kindCompression} {
		ofKind := slices.DeleteFunc(slices.Clone(stamps), func(s stamp) bool { return s.kind != kind })
		current := 0
		for i := 1; i < len(ofKind) && len(runs) < mostRuns; i++ {
			before, s := ofKind[i-1], ofKind[i]
			if known := nearestRun(runs, s); known >= 0 {
				current = known
				continue
			}
			if !(s.countSec < before.countSec-backSec && s.dateSec >= before.dateSec) {
				continue
			}
			stepSec := s.dateSec - before.dateSec
			// Frames that follow at their usual step, to within the date's rounding, have no gap.
			if usualSec := before.countSec - ofKind[max(0, i-2)].countSec; s.isFrame() && math.Abs(usualSec-stepSec) <= 1 {
				stepSec = usualSec
			}
			restartSec := runs[current].startSec + before.countSec + stepSec
			t.restartsSec = append(t.restartsSec, restartSec)
			runs = append(runs, run{powerOnSec: s.powerOnSec(), startSec: restartSec - s.countSec})
			current = len(runs) - 1
		}
	}
	return runs
}

// A lag is how far MsecTime is behind the waves' clock. It is 0 at power-on, passes through the
// knots, and goes on from the last with the slope.
type lag struct {
	countsSec, lagsSec []float64
	slope              float64
}

func (l lag) at(countSec float64) float64 {
	next, _ := slices.BinarySearch(l.countsSec, countSec)
	var fromCountSec, fromLagSec float64
	if next > 0 {
		fromCountSec, fromLagSec = l.countsSec[next-1], l.lagsSec[next-1]
	}
	slope := l.slope
	if next < len(l.countsSec) {
		slope = (l.lagsSec[next] - fromLagSec) / (l.countsSec[next] - fromCountSec)
	}
	return fromLagSec + slope*(countSec-fromCountSec)
}

// lagOfCompressions finds the lag from the compressions, which have both clocks. Each knot is the
// median of some in a row. Without enough of them it returns the zero lag.
func lagOfCompressions(stamps []stamp) lag {
	const (
		leastPerKnot, mostPerKnot = 5, 100
		// No clock is wrong by more, and no record is written later after its compression.
		mostDrift, mostDelaySec = 0.01, 0.2
	)
	var countsSec, lagsSec []float64
	for _, s := range stamps {
		if s.sampleSec != 0 && s.countSec > 0 && math.Abs(s.sampleSec-s.countSec) < 1+mostDrift*s.countSec {
			countsSec, lagsSec = append(countsSec, s.countSec), append(lagsSec, s.sampleSec-s.countSec)
		}
	}
	var l lag
	perKnot := min(max(len(countsSec)/4, leastPerKnot), mostPerKnot)
	for from := 0; from+perKnot <= len(countsSec); from += perKnot {
		countSec := series.Middle(slices.Clone(countsSec[from : from+perKnot]))
		if len(l.countsSec) == 0 || countSec > l.countsSec[len(l.countsSec)-1] {
			l.countsSec = append(l.countsSec, countSec)
			l.lagsSec = append(l.lagsSec, series.Middle(slices.Clone(lagsSec[from:from+perKnot])))
		}
	}
	if len(l.countsSec) == 0 {
		return l
	}
	// At power-on there is no lag, so what the line lacks there is the delay in writing a record.
	var delaySec float64
	if len(l.countsSec) > 1 {
		atPowerOnSec, _ := stat.LinearRegression(l.countsSec, l.lagsSec, nil, false)
		delaySec = min(max(-atPowerOnSec, 0), mostDelaySec)
	}
	for i := range l.lagsSec {
		l.lagsSec[i] += delaySec
	}
	last := len(l.countsSec) - 1
	l.slope = min(max(l.lagsSec[last]/l.countsSec[last], -mostDrift), mostDrift)
	return l
}

// lagOfDates finds the lag from the dates, by which the trends fall behind and the waves do not.
// It returns the zero lag unless that is more than the rounding of a date.
func lagOfDates(r run) lag {
	const leastRecords = 10
	slopeOf := func(kind string) (slope, spanSec float64) {
		var countsSec, behindSec []float64
		for _, s := range r.stamps {
			if s.kind == kind && r.holds(s) {
				countsSec, behindSec = append(countsSec, s.countSec), append(behindSec, s.powerOnSec()-r.powerOnSec)
			}
		}
		if len(countsSec) < leastRecords {
			return math.NaN(), 0
		}
		_, slope = stat.LinearRegression(countsSec, behindSec, nil, false)
		return slope, slices.Max(countsSec) - slices.Min(countsSec)
	}
	ofTrends, spanSec := slopeOf(kindTrend)
	ofWaves, _ := slopeOf(kindWaves)
	if slope := ofTrends - ofWaves; math.Abs(slope)*spanSec > 1 {
		return lag{slope: slope}
	}
	return lag{}
}
