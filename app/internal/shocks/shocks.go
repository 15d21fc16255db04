// Package shocks lists a case's shocks with their energy, the pauses in the
// compressions around them and the ECG, for the window and the report alike.
package shocks

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/signal"
)

// Marks within sameShockSec of a first one are the same shock, as they are for cpr-quality.
const sameShockSec = 1

// Shock is one shock of a case.
type Shock struct {
	// Number counts from 1.
	Number  int
	TimeSec float64
	// EnergyJ is NaN if no mark of the shock states it.
	EnergyJ float64
	// Before and After are the pauses from the last compression and to the next.
	Before, After Pause
}

// Pause is the time without compressions on one side of a shock.
type Pause struct {
	// Sec is NaN if it is not known.
	Sec float64
	// Why says in a few words why Sec is not known, or why it may be too long. Otherwise it is "".
	Why string
}

// Text returns the length with its unit, or the reason for having none.
func (p Pause) Text() string {
	if math.IsNaN(p.Sec) {
		return "unknown (" + p.Why + ")"
	}
	if p.Why != "" {
		return figure.Fixed(p.Sec, 1) + " s (" + p.Why + ")"
	}
	return figure.Fixed(p.Sec, 1) + " s"
}

// EnergyText returns the energy with its unit, or says that it is not known.
func (s Shock) EnergyText() string {
	if math.IsNaN(s.EnergyJ) {
		return "energy not recorded"
	}
	return figure.Fixed(s.EnergyJ, 0) + " J"
}

// Of returns all shocks of a case in order of time. Quality is the result of
// catalog.Quality on that case, or nil if that has failed with the error failure.
func Of(c *cases.Case, quality *method.Result, failure error) []Shock {
	var all []Shock
	for _, e := range c.Events {
		if !e.Is(signal.LabelShock) {
			continue
		}
		if len(all) == 0 || e.TimeSec-all[len(all)-1].TimeSec > sameShockSec {
			all = append(all, Shock{Number: len(all) + 1, TimeSec: e.TimeSec, EnergyJ: math.NaN()})
		}
		if last := &all[len(all)-1]; e.EnergyJ > 0 && !(last.EnergyJ > e.EnergyJ) {
			last.EnergyJ = e.EnergyJ
		}
	}
	var measure func(sec float64) (before, after Pause)
	switch {
	case quality != nil:
		measure = pausesOf(quality).around
	case errors.As(failure, &method.LackError{}):
		measure = allUnknown("no signal of compressions")
	default:
		measure = allUnknown("cpr-quality failed")
	}
	for i := range all {
		all[i].Before, all[i].After = measure(all[i].TimeSec)
	}
	return all
}

func allUnknown(why string) func(float64) (before, after Pause) {
	return func(float64) (before, after Pause) { return Pause{math.NaN(), why}, Pause{math.NaN(), why} }
}

// pauses has the tables of cpr-quality that tell of the pauses at shocks.
type pauses struct{ shocks, periods, leftOut table.Table }

func pausesOf(quality *method.Result) pauses {
	return pauses{shocks: quality.Tables["shocks"](), periods: quality.Tables["periods"](), leftOut: quality.Tables["left-out"]()}
}

func (p pauses) around(sec float64) (before, after Pause) {
	row := slices.IndexFunc(p.shocks[0].Numbers, func(s float64) bool { return s >= sec && s-sec <= sameShockSec })
	switch {
	case row < 0:
		return allUnknown("the shock is in excluded time")(sec)
	case p.periods.Rows() == 0:
		return allUnknown("no compressions found")(sec)
	}
	before, after = Pause{Sec: p.shocks[1].Numbers[row]}, Pause{Sec: p.shocks[2].Numbers[row]}
	before.Why, after.Why = p.unseen(sec-before.Sec, sec), p.unseen(sec, sec+after.Sec)
	startsSec, endsSec := p.periods[0].Numbers, p.periods[1].Numbers
	next, _ := slices.BinarySearch(startsSec, sec)
	if math.IsNaN(before.Sec) {
		before.Why = "no compressions before it"
		if next > 0 {
			before.Why = p.whyLeftOut(endsSec[next-1], sec)
		}
	}
	if math.IsNaN(after.Sec) {
		after.Why = "no compressions after it"
		if next < len(startsSec) {
			after.Why = p.whyLeftOut(sec, startsSec[next])
		}
	}
	return before, after
}

// unseen says for how much of a pause the signal is missing, in which compressions may have gone on.
// It returns "" for less than half a second.
func (p pauses) unseen(fromSec, toSec float64) string {
	const leastSec = 0.5
	var sumSec float64
	for i, reason := range p.leftOut[3].Texts {
		if reason == string(compression.NoSignal) {
			sumSec += p.leftOutSec(i, fromSec, toSec)
		}
	}
	if !(sumSec >= leastSec) {
		return ""
	}
	return figure.Fixed(sumSec, 1) + " s of it without signal"
}

// leftOutSec returns how much of a row of the table left-out lies between two times.
func (p pauses) leftOutSec(row int, fromSec, toSec float64) float64 {
	return max(0, min(toSec, p.leftOut[1].Numbers[row])-max(fromSec, p.leftOut[0].Numbers[row]))
}

// whyLeftOut returns the reason for which most of the time between two times is not counted.
func (p pauses) whyLeftOut(fromSec, toSec float64) string {
	why, mostSec := string(compression.NoSignal), 0.0
	for i, reason := range p.leftOut[3].Texts {
		if sharedSec := p.leftOutSec(i, fromSec, toSec); sharedSec > mostSec {
			why, mostSec = reason, sharedSec
		}
	}
	return why
}

// Table returns the shocks of a case, with their times also in its time base. The
// column "remarks" says why a pause is empty or uncertain, and on which side there is no ECG.
func Table(c *cases.Case, all []Shock) table.Table {
	remarks := make([]string, len(all))
	for i, s := range all {
		var reasons []string
		ecg := ECGAround(c, s.TimeSec)
		for _, part := range [...][2]string{
			{"pause before", s.Before.Why}, {"pause after", s.After.Why},
			{"ECG before", ecg.Before.Why}, {"ECG after", ecg.After.Why},
		} {
			if part[1] != "" {
				reasons = append(reasons, part[0]+": "+part[1])
			}
		}
		remarks[i] = strings.Join(reasons, "; ")
	}
	return scene.WithTimebase(c, table.Table{
		table.Of("shock", all, func(s Shock) float64 { return float64(s.Number) }),
		table.Of("time_s", all, func(s Shock) float64 { return s.TimeSec }),
		table.Of("energy_j", all, func(s Shock) float64 { return s.EnergyJ }),
		table.Of("pre_shock_pause_s", all, func(s Shock) float64 { return s.Before.Sec }),
		table.Of("post_shock_pause_s", all, func(s Shock) float64 { return s.After.Sec }),
		{Name: "remarks", Texts: remarks},
	})
}

// BestChannel returns the channel with one of some roles that has samples for most of the time between
// two times, and reports whether any has one. Of those within a tenth of the best, the first role's first wins.
func BestChannel(c *cases.Case, fromSec, toSec float64, roles ...method.Role) (int, bool) {
	var holders []int
	for _, role := range roles {
		holders = append(holders, c.Holders(role)...)
	}
	presentSec := func(i int) float64 {
		part := c.Signal(i).Slice(fromSec, toSec)
		return float64(len(part.Samples)-part.Stats().Missing) / part.RateHz
	}
	if len(holders) == 0 {
		return 0, false
	}
	mostSec := presentSec(slices.MaxFunc(holders, func(a, b int) int { return cmp.Compare(presentSec(a), presentSec(b)) }))
	if !(mostSec > 0) {
		return 0, false
	}
	return holders[slices.IndexFunc(holders, func(i int) bool { return presentSec(i) >= 0.9*mostSec })], true
}
