// Package summary gives the numbers that an animal paper reports: a row of measures for each case
// and interval, each group's mean and spread, and their chart. The unit of a group is the case.
//
// Read does the slow work, once: it opens each case, runs the methods, and keeps no samples. New
// then divides the cases into intervals, which is quick, so it can follow a change of the options.
package summary

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/internal/spans"
)

// Division is a way to divide a case into intervals.
type Division int

// The divisions.
const (
	// ByTime gives intervals of one length, with an edge at the zero.
	ByTime Division = iota
	// ByCycle gives the CPR from one shock or rhythm check to the next.
	ByCycle
	// ByMark gives the events that have a duration.
	ByMark
)

// The length of an interval of ByTime, unless another is chosen, and its limits.
const (
	DefaultEverySec = 60
	MinEverySec     = 1
	MaxEverySec     = 86400
)

// Options say which intervals a summary has. The zero value is by the minute of each case's own clock.
type Options struct {
	By Division
	// EverySec is the length of an interval of ByTime; 0 stands for DefaultEverySec.
	EverySec float64
	// Zero, unless "", is the label of the event that times count from, or LABEL#2 for the second such.
	Zero string
	// Range, unless it is the zero value, keeps just the intervals whose middle lies in it. It counts
	// from the zero, and either end may be infinite.
	Range spans.Span
}

// Check refuses a length outside the limits, and a range that holds no time.
func (o Options) Check() error {
	if o.EverySec != 0 && !(o.EverySec >= MinEverySec && o.EverySec <= MaxEverySec) {
		return fmt.Errorf("an interval must be from %d to %d s long, not %g s", MinEverySec, MaxEverySec, o.EverySec)
	}
	if o.HasRange() && !(o.Range.FromSec < o.Range.ToSec) {
		return errors.New("the range of time must end after it begins")
	}
	return nil
}

// HasRange reports whether the intervals are limited to a Range.
func (o Options) HasRange() bool {
	return o.Range != spans.Span{} && o.Range != spans.Span{FromSec: math.Inf(-1), ToSec: math.Inf(1)}
}

// DescribeRange returns the Range as in "0:00 to 20:00" or "up to 5:00", and "" if there is none.
func (o Options) DescribeRange() string {
	clock := func(sec float64) string {
		if sec != math.Round(sec) {
			return figure.Clock(sec, 1)
		}
		return figure.Clock(sec, 0)
	}
	switch {
	case !o.HasRange():
		return ""
	case math.IsInf(o.Range.FromSec, -1):
		return "up to " + clock(o.Range.ToSec)
	case math.IsInf(o.Range.ToSec, 1):
		return clock(o.Range.FromSec) + " onwards"
	}
	return clock(o.Range.FromSec) + " to " + clock(o.Range.ToSec)
}

// Describe returns the options as the end of a sentence, as in "by the minute from cpr-start".
func (o Options) Describe() string {
	text := fmt.Sprintf("every %g s", o.EverySec)
	switch {
	case o.By == ByCycle:
		text = "by CPR cycle"
	case o.By == ByMark:
		text = "by marked interval"
	case cmp.Or(o.EverySec, DefaultEverySec) == 60:
		text = "by the minute"
	}
	if o.Zero != "" {
		text += " from " + o.Zero
	}
	if o.HasRange() {
		text += ", " + o.DescribeRange()
	}
	return text
}

// Summary is the measures of some cases in their intervals. It never changes.
type Summary struct {
	// Options has EverySec filled in.
	Options Options
	// Cases are in the order that New was given. Err is also set for one that lacks the zero or has no interval.
	Cases    []Case
	Measures []Measure
	// Rows are in order of case and then of time. A case with an Err has none.
	Rows []Row
	// Slots are the intervals as the cases share them, in order of time.
	Slots []Slot
	// Groups are in order of name, that of the cases without a group last.
	Groups []Group
}

// Row is one case in one interval.
type Row struct {
	// Case and Slot are indices into the summary's Cases and Slots.
	Case, Slot int
	// FromSec and ToSec count from the zero. Add ZeroSec to get the case's own time.
	FromSec, ToSec, ZeroSec float64
	// Values has a number for each of the summary's Measures, NaN where the case lacks it.
	Values []float64
}

// Slot is an interval that cases have in common: a minute, the n-th cycle, or a mark's label.
type Slot struct {
	// Name is that of a cycle or a marked interval, and "" for ByTime.
	Name string
	// FromSec and ToSec count from the zero. For a named slot they are the means over its cases.
	FromSec, ToSec float64
}

// New divides the cases into intervals and measures those. Its only error is that of Options.Check.
func New(all []Case, o Options) (*Summary, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	o.EverySec = cmp.Or(o.EverySec, DefaultEverySec)
	s := &Summary{Options: o, Cases: slices.Clone(all), Measures: Measures()}
	var intervals []interval // one for each row
	s.spellGroupsAlike()
	for i, c := range s.Cases {
		if c.Err != nil {
			continue
		}
		added, err := s.addRows(i)
		s.Cases[i].Err = err
		intervals = append(intervals, added...)
	}
	s.findSlots(intervals)
	s.findGroups()
	return s, nil
}

// addRows measures the intervals of case i, and returns them.
func (s *Summary) addRows(i int) ([]interval, error) {
	c := s.Cases[i]
	var zeroSec float64
	if s.Options.Zero != "" {
		e, err := c.zeroEvent(s.Options.Zero)
		if err != nil {
			return nil, err
		}
		zeroSec = e.TimeSec
	}
	intervals, err := c.intervalsInRange(s.Options, zeroSec)
	for _, v := range intervals {
		row := Row{Case: i, FromSec: v.FromSec - zeroSec, ToSec: v.ToSec - zeroSec, ZeroSec: zeroSec}
		if s.Options.By == ByTime { // free of the rounding of the zero
			row.FromSec, row.ToSec = float64(v.number)*s.Options.EverySec, float64(v.number+1)*s.Options.EverySec
		}
		row.Values = c.between(s.Measures, v.Span)
		s.Rows = append(s.Rows, row)
	}
	return intervals, err
}

// findSlots gathers the rows whose intervals have the same name, in any capitals, and number.
func (s *Summary) findSlots(intervals []interval) {
	type key struct {
		name   string
		number int
	}
	type gathered struct {
		Slot
		number int
		rows   []int
	}
	var all []gathered
	places := map[key]int{}
	for r, v := range intervals {
		k := key{strings.ToLower(v.name), v.number}
		at, known := places[k]
		if !known {
			at = len(all)
			places[k] = at
			all = append(all, gathered{Slot: Slot{Name: v.name}, number: v.number})
		}
		g := &all[at]
		g.rows = append(g.rows, r)
		g.FromSec += (s.Rows[r].FromSec - g.FromSec) / float64(len(g.rows)) // a running mean
		g.ToSec += (s.Rows[r].ToSec - g.ToSec) / float64(len(g.rows))
	}
	slices.SortStableFunc(all, func(a, b gathered) int { return cmp.Or(a.number-b.number, cmp.Compare(a.FromSec, b.FromSec)) })
	for at, g := range all {
		s.Slots = append(s.Slots, g.Slot)
		for _, r := range g.rows {
			s.Rows[r].Slot = at
		}
	}
}

// Index returns the place of a measure in Measures and in a row's Values, or −1 for an unknown key.
func (s *Summary) Index(key string) int {
	return slices.IndexFunc(s.Measures, func(m Measure) bool { return m.Key == key })
}

// Has reports whether any row has a value of a measure.
func (s *Summary) Has(key string) bool {
	i := s.Index(key)
	return i >= 0 && slices.ContainsFunc(s.Rows, func(r Row) bool { return !math.IsNaN(r.Values[i]) })
}

// Present returns the measures that some row has.
func (s *Summary) Present() []Measure {
	return slices.DeleteFunc(slices.Clone(s.Measures), func(m Measure) bool { return !s.Has(m.Key) })
}

// measured returns the cases that have rows.
func (s *Summary) measured() []Case {
	return slices.DeleteFunc(slices.Clone(s.Cases), func(c Case) bool { return c.Err != nil })
}

// Origin returns the origin of the cases that have rows, or score.PartlySimulated if they differ in it.
func (s *Summary) Origin() signal.Origin { return commonOrigin(s.measured()) }

func commonOrigin(all []Case) signal.Origin {
	var origins []signal.Origin
	for _, c := range all {
		origins = append(origins, c.Origin)
	}
	return score.CommonOrigin(origins)
}

// FieldNames returns the names of the cases' free fields, in the order and the capitals in which they first occur.
func (s *Summary) FieldNames() []string {
	var names []string
	for _, c := range s.Cases {
		for _, f := range c.Fields {
			if !slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, f.Name) }) {
				names = append(names, f.Name)
			}
		}
	}
	return names
}

// Notes returns why the case has no rows, or else which methods failed, which files are not
// aligned, and its PulseCaveat.
func (c Case) Notes() string {
	if c.Err != nil {
		return c.Err.Error()
	}
	notes := append(c.failures(), c.unaligned...)
	if caveat := c.PulseCaveat(); caveat != "" {
		notes = append(notes, caveat)
	}
	return strings.Join(notes, "; ")
}

// PulseCaveat says so if a built-in detector had no compressions to cancel, and is else "".
func (c Case) PulseCaveat() string {
	detected := slices.ContainsFunc(c.Runs, func(r Run) bool { return r.IsDetector && r.Err == nil && r.Method.Path == "" })
	if detected && slices.ContainsFunc(c.Runs, func(r Run) bool { return r.Method == catalog.Quality() && r.Lacks() }) {
		return "there is no record of compressions, so they would be taken for a pulse"
	}
	return ""
}

// Failure returns Err with the case's name, unless it names a file already.
func (c Case) Failure() error {
	return score.Row{Name: c.Name, Err: c.Err}.Failure()
}
