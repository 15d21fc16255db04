// Package timeaxis is the one way from what a file says of time to the times of
// its samples. Tables, workbooks, named arrays, TDMS, LabVIEW and LabChart all use it.
//
// A reader picks the column of times by its Rank (rank.go). New undoes the wraps
// of counters and clocks (wrap.go) and settles the unit (unit.go). ToSeconds
// converts the stamps, and Place weighs them against the known rate (place.go).
//
// From the strongest to the weakest, the evidence is: regular stamps that plainly
// contradict the header; the rate in the header; stamps in a known unit; the
// user's rate; and last a guessed unit or a placeholder in the header.
package timeaxis

import (
	"cmp"
	"fmt"
	"math"

	"github.com/roscope/roscope/dsp/format/internal/grid"
	"github.com/roscope/roscope/dsp/format/internal/heading"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/internal/cell"
)

// Known is what is known of the rate besides the stamps. A rate of 0 is none.
type Known struct {
	UserHz, StatedHz float64
	// RoundingSec is how far the stated interval may be off for want of digits.
	RoundingSec float64
	// Placeholder is set if the stated rate is what a program writes when it has none.
	Placeholder bool
	// Nominal is set if the program that stated the rate also wrote the stamps,
	// as the times of the samples. Stamps that stray from that rate then overrule it.
	Nominal bool
}

// RateHz returns the rate of rows that have no stamps, or 0.
func (k Known) RateHz() float64 {
	user, stated := grid.Plausible(k.UserHz), grid.Plausible(k.StatedHz)
	if user > 0 && (stated == 0 || k.Placeholder || math.Abs(1/user-1/stated) <= k.RoundingSec) {
		return user
	}
	return stated
}

// Column is a column of numbers that may tell the time.
type Column struct {
	heading.Heading
	// Label names the column in a message.
	Label  string
	Values []float64
}

// Axis is the time of some rows on its way to a grid. For rows that have no
// stamps, or have them in seconds, only Known needs to be set.
type Axis struct {
	Known
	// Unit is a key of heading.UnitsPerSec, or heading.SampleUnit.
	Unit string
	// Resolution is the rounding error of the stamps in seconds, if they were
	// larger numbers when they were read.
	Resolution float64
	// Warnings tell what was guessed or mended before the rows were placed.
	Warnings []string

	label string
	// origin is the stamp at 0 s. ticksPerSec is set if the known rate scales the stamps.
	origin, ticksPerSec float64
}

// New returns the axis of a column of times, whose wraps it undoes in place.
// The unit is the given one, else the heading's, else a guess.
func New(c Column, unit string, known Known) *Axis {
	a := &Axis{Known: known, Unit: cmp.Or(unit, c.StatedTimeUnit()), label: c.Label}
	if a.Unit == heading.SampleUnit || c.IsCounter() || a.Unit == "" && SpacingOf(c.Values).Step == 1 {
		a.unwrapCounter(c.Values)
	} else {
		a.unwrapClock(c.Values)
	}
	if a.Unit == "" {
		a.guessUnit(c)
	}
	if a.Unit == heading.SampleUnit && len(c.Values) > 0 && c.Values[0] == 1 {
		a.origin = 1 // counting from 1 is the same as counting from 0
	}
	return a
}

// ForEvents returns the axis of the times of a list of events. They stay in
// their order, and a rate says nothing of their unit. Without a unit, they are in
// seconds if inSeconds is set.
func ForEvents(c Column, unit string, known Known, inSeconds bool) *Axis {
	a := &Axis{Unit: cmp.Or(unit, c.StatedTimeUnit()), label: c.Label}
	s := SpacingOf(c.Values)
	switch {
	case a.Unit != "":
	case c.Counts:
		a.Unit = heading.SampleUnit
	case inSeconds && s.Step >= 1 && EpochUnit(EarlyMedian(c.Values)) == "":
		a.assume("s")
	default:
		a.guessUnit(c)
	}
	a.Known = known
	return a
}

// InTicks reports whether the stamps are in no unit, and are scaled by the known rate.
func (a *Axis) InTicks() bool { return a.ticksPerSec > 0 }

func (a *Axis) warn(format string, args ...any) {
	a.Warnings = append(a.Warnings, fmt.Sprintf(format, args...))
}

// ErrNeedRate returns an error that wraps source.ErrNeedRate and says why.
func ErrNeedRate(why string) error { return fmt.Errorf("%w: %s", source.ErrNeedRate, why) }

// ToSeconds turns stamps in the axis's unit into seconds, in place. It reports
// whether they are a clock's, and so count from 1970.
func (a *Axis) ToSeconds(stamps []float64) (isClock bool, err error) {
	zero, perSec := a.origin, heading.UnitsPerSec[cmp.Or(a.Unit, "s")]
	switch {
	case a.InTicks():
		perSec = a.ticksPerSec
	case a.Unit == heading.SampleUnit:
		if perSec = a.RateHz(); perSec == 0 {
			return false, ErrNeedRate(a.label + " only counts the samples")
		}
	case a.Unit == "d":
		zero = epochDay(EarlyMedian(stamps))
		a.Resolution = max(a.Resolution, 0x1p-50*zero/perSec)
	}
	if zero != 0 || perSec != 1 {
		for i, v := range stamps {
			stamps[i] = (v - zero) / perSec
		}
	}
	return !a.InTicks() && a.Unit != heading.SampleUnit && IsEpoch(EarlyMedian(stamps)), nil
}

// YearSec is the time beyond which stamps count from the zero of some calendar,
// and not from the beginning of a recording.
const YearSec = 365 * cell.DaySec

// CountFrom makes stamps in seconds count from zeroSec, to the microsecond.
func (a *Axis) CountFrom(zeroSec float64, stamps []float64) {
	a.Resolution = max(a.Resolution, 0x1p-52*math.Abs(zeroSec))
	for i, v := range stamps {
		stamps[i] = math.Round((v-zeroSec)*1e6) / 1e6
	}
}
