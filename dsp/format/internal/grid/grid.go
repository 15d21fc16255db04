// Package grid puts time-stamped rows on an even grid of samples.
//
// Stamps are rarely exact. They are rounded, they jitter, they come in bursts,
// and now and then one is wrong. The samples, though, were nearly always taken
// evenly. So Fit keeps every value as it is and only decides which slot each
// row has: it mends single stamps (mend.go), settles the order of the rows
// (order.go), finds where rows are missing (gaps.go, floor.go, bursts.go) and fits
// a rate to the rest (rate.go). Only stamps that fit no even grid lead to
// interpolation (uneven.go).
package grid

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/internal/cell"
)

// ErrNoStep is returned for stamps that hold fewer than two different times.
var ErrNoStep = errors.New("there are no two different time stamps")

// Tolerance is the relative difference within which a rate that stamps give and
// one that is stated are the same rate, on clocks that differ.
const Tolerance = 0.05

// GapError is the error for a gap that is too long to fill.
type GapError struct {
	// Index is that of the first row after the gap, and Number its number in the file.
	Index, Number int
	Sec           float64
}

func (e *GapError) Error() string {
	return fmt.Sprintf("row %d: the time jumps by %.6g s, which is too long a gap to fill; split the file there", e.Number, e.Sec)
}

// Rows are what Fit is told of a table.
type Rows struct {
	// Sec holds each row's time, or NaN. Fit mends wrong stamps in place, and
	// replaces uneven ones by the time of the row's sample.
	Sec []float64
	// Resolution is the rounding error of the stamps as floats, if they were
	// larger when they were read.
	Resolution float64
	// Columns are the values that will be put on the grid, one for each stamp.
	Columns [][]float64
	// Number returns a row's number in the file.
	Number func(i int) int
	// Counts, if not nil, numbers each row's sample. It shows the losses that
	// stamps in bursts cannot.
	Counts []float64
	// Overrule, if not nil, is told the rate that the stamps give and whether they
	// all lie within a sample of it. It returns the rate to use instead, or 0.
	Overrule func(fittedHz float64, regular bool) float64
}

func (r Rows) same(i, j int) bool {
	return !slices.ContainsFunc(r.Columns, func(c []float64) bool { return cmp.Compare(c[i], c[j]) != 0 })
}

// Blank reports whether row i holds no value.
func (r Rows) Blank(i int) bool {
	return !slices.ContainsFunc(r.Columns, func(c []float64) bool { return !math.IsNaN(c[i]) })
}

// Grid is the place of each row among evenly spaced samples.
type Grid struct {
	RateHz   float64
	StartSec float64
	// OffSec is the farthest that a stamp lies from its sample's time.
	OffSec   float64
	Warnings []string

	length int
	rows   []int32   // the rows in use, in order of time; nil for all, in file order
	slots  []int     // the sample of each row in use; nil for one after another
	uneven []float64 // the time of each row in use, if samples are interpolated
	// overlapping has the stamps in the file's order, if they fall back by jitter.
	overlapping []float64
}

// Even returns the grid of n rows that follow one another.
func Even(n int, rateHz, startSec float64) *Grid {
	return &Grid{RateHz: rateHz, StartSec: startSec, length: n}
}

// Fit finds the grid on which the rows lie.
func Fit(rows Rows) (*Grid, error) {
	// Mending, sorting and placing each take a number or two for every row.
	const workPerRow = 4
	if err := source.AffordSamples(workPerRow * float64(len(rows.Sec))); err != nil {
		return nil, err
	}
	g := &Grid{}
	sec := g.order(rows)
	if len(sec) < 2 || sec[0] == sec[len(sec)-1] {
		return nil, ErrNoStep
	}
	g.StartSec = sec[0]
	resolution := max(rows.Resolution, 0x1p-51*max(math.Abs(sec[0]), math.Abs(sec[len(sec)-1])))
	slots := g.place(sec, resolution, rows)
	// The grid may be far longer than the table, but not without bound.
	length := slots[len(slots)-1] + 1
	if Plausible(g.RateHz) == 0 {
		return nil, fmt.Errorf("the time stamps give a rate of %g Hz", g.RateHz)
	}
	if !affordable(length, len(sec), len(rows.Columns)) {
		i := longestStep(sec)
		return nil, &GapError{g.row(i), rows.Number(g.row(i)), sec[i] - sec[i-1]}
	}
	if g.uneven == nil && g.OffSec > 0.5/g.RateHz {
		for i, slot := range slots {
			rows.Sec[g.row(i)] = g.StartSec + slot/g.RateHz
		}
	}
	g.length = int(length)
	if g.uneven == nil && g.length > len(sec) {
		g.keepGaps(slots, rows)
	}
	if g.uneven == nil && g.rows == nil && g.slots == nil {
		return g, nil // the columns serve as they are
	}
	return g, source.AffordSamples(length * float64(len(rows.Columns)))
}

// affordable reports whether channels of the given length may be made of so
// many rows.
func affordable(length float64, rows, channels int) bool {
	width := float64(max(1, channels))
	return length*width <= source.MaxWithGaps(float64(rows)*width)
}

func (g *Grid) keepGaps(slots []float64, rows Rows) {
	g.slots = make([]int, len(slots))
	var gaps cell.Tally
	for i, slot := range slots {
		g.slots[i] = int(slot)
		if i > 0 && slot > slots[i-1]+1 {
			gaps.Add(rows.Number(g.row(i)))
		}
	}
	g.Warn("%s: the time skips ahead; the %d samples skipped are missing", gaps, g.length-len(slots))
}

// Warn adds a warning.
func (g *Grid) Warn(format string, args ...any) {
	g.Warnings = append(g.Warnings, fmt.Sprintf(format, args...))
}

func (g *Grid) row(i int) int {
	if g.rows == nil {
		return i
	}
	return int(g.rows[i])
}

// Channel lays out one value a row on the grid. It may keep values itself.
func (g *Grid) Channel(name, unit string, values []float64) signal.Channel {
	return signal.Channel{Name: name, Unit: unit, RateHz: g.RateHz, StartSec: g.StartSec, Samples: g.samples(values)}
}

func (g *Grid) samples(values []float64) []float64 {
	switch {
	case g.uneven != nil:
		return g.interpolate(values)
	case g.rows == nil && g.slots == nil:
		return values[:g.length:g.length]
	}
	samples := series.Missing(g.length)
	for i, slot := range g.slots {
		samples[slot] = values[g.row(i)]
	}
	if g.slots == nil {
		for i, row := range g.rows {
			samples[i] = values[row]
		}
	}
	return samples
}

func longestStep(sec []float64) int {
	longest := 1
	for i := 2; i < len(sec); i++ {
		if sec[i]-sec[i-1] > sec[longest]-sec[longest-1] {
			longest = i
		}
	}
	return longest
}

// TypicalStep returns the median rise from one stamp to the next, or 0 if they
// never rise. It looks at a few thousand steps, spread over all.
func TypicalStep(sec []float64) float64 {
	const enough, stretch = 4096, 64
	var steps []float64
	for from := 1; from < len(sec); from += max(stretch, len(sec)/stretch) {
		for i, found := from, 0; i < min(len(sec), from+max(stretch, len(sec)/stretch)) && found < enough/stretch; i++ {
			if step := sec[i] - sec[i-1]; step > 0 {
				steps, found = append(steps, step), found+1
			}
		}
	}
	return LowerMedian(steps)
}
