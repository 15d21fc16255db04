package answer

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/script/wire"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/pulse"
)

const (
	// defaultWindowSec is the window of pulse, so that its table read back scores as it does.
	defaultWindowSec = 5
	maxWindowSec     = 600
	// MaxRatePerMin is far above any heart's.
	MaxRatePerMin = 6000
	// maxHeldSec bounds the grid of whole seconds: a month.
	maxHeldSec = 31 * 24 * 3600
)

// rows are the columns of a detection, checked and of one length.
type rows struct {
	timesSec, states, ratesPerMin []float64
	// reasons is nil if there are none.
	reasons []string
	// areBeats says that the script gave no states, so that time without a row has no pulse.
	areBeats bool
}

// timesOf returns the checked times of the rows. A result without them may have a row for each sample.
func timesOf(r *wire.Result, c clock) ([]float64, error) {
	if r.TimeSec != nil {
		return r.TimeSec.Values(), c.checkTimes("time_s", r.TimeSec.Values())
	}
	if r.State == nil && r.RatePerMin == nil {
		return nil, nil
	}
	if max(len(r.State.Values()), len(r.RatePerMin.Values())) != len(c.first.Samples) {
		return nil, errors.New("time_s is missing: give the time of each row, in seconds")
	}
	return table.Times(c.first).Numbers, nil
}

// detects reports whether a result is a detection. Times alone are beats, unless they are there for a signal.
func detects(r *wire.Result) bool {
	isOnRows := func(s wire.Signal) bool { return s.RateHz == 0 && len(s.Samples.Values()) == len(r.TimeSec.Values()) }
	return r.State != nil || r.RatePerMin != nil || r.TimeSec != nil && !slices.ContainsFunc(r.Signals, isOnRows)
}

func rowsOf(r *wire.Result, timesSec []float64) (rows, error) {
	checkLength := func(name string, isGiven bool, length int) error {
		if isGiven && length != len(timesSec) {
			return fmt.Errorf("%s has %d values, and time_s has %d", name, length, len(timesSec))
		}
		return nil
	}
	if err := cmp.Or(
		checkLength("state", r.State != nil, len(r.State.Values())),
		checkLength("pulse_rate_per_min", r.RatePerMin != nil, len(r.RatePerMin.Values())),
		checkLength("reason", r.Reason != nil, len(r.Reason)),
	); err != nil {
		return rows{}, err
	}
	all := rows{timesSec: timesSec, states: r.State.Values(), reasons: r.Reason, areBeats: r.State == nil}
	all.ratesPerMin = slices.Repeat([]float64{math.NaN()}, len(timesSec))
	for i, perMin := range r.RatePerMin.Values() {
		if perMin < 0 || perMin > MaxRatePerMin {
			return rows{}, fmt.Errorf("pulse_rate_per_min is %g at %.6g s, and must be from 0 to %d, or NaN for none",
				perMin, timesSec[i], MaxRatePerMin)
		}
		if perMin > 0 {
			all.ratesPerMin[i] = perMin
		}
	}
	for i, state := range all.states {
		if !math.IsNaN(state) && (state < 0 || state > float64(pulse.PulseAndDrop) || state != math.Round(state)) {
			return rows{}, fmt.Errorf("state is %g at %.6g s, and must be 0 (no pulse), 1 (baseline drop), 2 (pulse), "+
				"3 (pulse and drop), true, false or NaN", state, timesSec[i])
		}
	}
	if r.State == nil {
		all.inferStates(r.RatePerMin != nil)
	}
	return all, nil
}

// inferStates gives a pulse to each row with a rate. Without rates each row is a beat, whose
// rate follows from the one before.
func (r *rows) inferStates(hasRates bool) {
	r.states = make([]float64, len(r.timesSec))
	for i, sec := range r.timesSec {
		if !hasRates && i > 0 && sec-r.timesSec[i-1] <= minHoldSec {
			r.ratesPerMin[i] = min(60/(sec-r.timesSec[i-1]), MaxRatePerMin)
		}
		if !hasRates || r.ratesPerMin[i] > 0 {
			r.states[i] = float64(pulse.PulseFound)
		}
	}
}

// detectionOf returns the detection of a result whose times have been checked, and warnings about it.
func detectionOf(r *wire.Result, timesSec []float64, c clock) (*method.Detection, []string, error) {
	all, err := rowsOf(r, timesSec)
	if err != nil {
		return nil, nil, err
	}
	if n := len(timesSec); n > 0 && max(timesSec[n-1], c.first.EndSec())-min(timesSec[0], c.first.StartSec) > maxHeldSec ||
		c.first.EndSec()-c.first.StartSec > maxHeldSec {
		return nil, nil, errors.New("a detection may span a month at most")
	}
	g, isEven := evenGrid(timesSec, !all.areBeats)
	if !isEven || r.State == nil && r.RatePerMin == nil {
		g, isEven = heldGrid(timesSec, c), false
	}
	d := &method.Detection{State: g.channel(all.states), RatePerMin: g.channel(all.ratesPerMin), WindowSec: defaultWindowSec}
	d.State.Name = "state"
	d.RatePerMin.Name, d.RatePerMin.Unit = "pulse rate", "/min"
	if !isEven {
		d.WindowSec = g.hopSec
	}
	if r.WindowSec != nil {
		if d.WindowSec = *r.WindowSec; d.WindowSec < 0 || d.WindowSec > maxWindowSec {
			return nil, nil, fmt.Errorf("window_s is %g, and must be from 0 to %d", d.WindowSec, maxWindowSec)
		}
	}
	for step, row := range g.rows {
		if row == none && all.areBeats && !math.IsNaN(c.first.At(d.State.Time(step))) {
			d.State.Samples[step] = float64(pulse.NoDetection)
		}
	}
	if reasons := all.reasons; reasons != nil {
		d.Cause = func(sec float64) string {
			if row := g.rowAt(sec); row != none {
				return oneLine(reasons[row], maxNameRunes)
			}
			return ""
		}
	}
	return d, append(all.unitWarnings(r.RatePerMin != nil, c), all.warnings(g)...), nil
}

// warnings tells of rows that are probably not read as they were meant.
func (r rows) warnings(g grid) []string {
	var warnings []string
	for i, state := range r.states {
		if state == float64(pulse.BaselineDrop) && r.ratesPerMin[i] > 0 {
			warnings = append(warnings, "State 1 is shown as a baseline drop, although it comes with a pulse rate. "+
				"Give 2 or true for a pulse. The score counts both as a detection.")
			break
		}
	}
	isNone := func(row int) bool { return row == none }
	hasGaps := len(r.timesSec) == 0 || slices.ContainsFunc(g.rows[max(0, slices.Index(g.rows, 0)):], isNone)
	if !r.areBeats && hasGaps && !slices.Contains(r.states, 0) {
		warnings = append(warnings, "No row has state 0, and time without a row has no state and is not scored. "+
			"If the rows are beats, leave the state out: time without a beat then has no pulse.")
	}
	return warnings
}
