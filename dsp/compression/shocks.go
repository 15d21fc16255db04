package compression

import (
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/signal"
)

// Shock has the pauses around a shock: 0 if compressions went on, NaN if unknown.
// After a return of circulation, the pause before it runs from the mark of the new arrest.
type Shock struct {
	TimeSec, PauseBeforeSec, PauseAfterSec float64
	// EnergyJ is 0 if it is not known.
	EnergyJ float64
}

// shocks returns those of the events that are not excluded.
func (r *Review) shocks(events []signal.Event, u uncounted) []Shock {
	const sameShockSec = 1 // two devices or raters may have marked it
	var all []Shock
	for _, e := range events {
		if !e.Is(signal.LabelShock) || u.excluded.Holds(e.TimeSec) {
			continue
		}
		if len(all) == 0 || e.TimeSec-all[len(all)-1].TimeSec > sameShockSec {
			all = append(all, r.around(e.TimeSec, u))
		}
		last := &all[len(all)-1]
		last.EnergyJ = max(last.EnergyJ, e.EnergyJ)
	}
	return all
}

// around measures the pauses around a shock. A defibrillator records nothing for
// some seconds at a shock, so a short gap is taken as part of the pause. A cpr-stop
// just before a shock does not hide its pauses: the resuscitation plainly went on.
func (r *Review) around(sec float64, u uncounted) Shock {
	const longestGapSec = 5
	length := func(fromSec, toSec float64) float64 {
		unknown := math.IsInf(fromSec, 0) || u.missing.SecBetween(fromSec, toSec) > longestGapSec
		if unknown || u.excluded.SecBetween(fromSec, toSec) > 0 || u.afterROSC.SecBetween(fromSec, toSec) > 0 {
			return math.NaN()
		}
		return toSec - fromSec
	}
	next := r.after(sec)
	if next < len(r.Periods) && r.Periods[next].StartSec <= sec {
		return Shock{TimeSec: sec}
	}
	dueSec := math.Inf(-1) // since when compressions have been due and not given
	if next > 0 {
		dueSec = r.Periods[next-1].EndSec
	}
	for _, excused := range slices.Concat(u.afterROSC, u.afterStop) {
		if excused.ToSec <= sec {
			dueSec = max(dueSec, excused.ToSec)
		}
	}
	shock := Shock{TimeSec: sec, PauseBeforeSec: length(dueSec, sec), PauseAfterSec: math.NaN()}
	if next < len(r.Periods) {
		shock.PauseAfterSec = length(sec, r.Periods[next].StartSec)
	}
	return shock
}
