package answer

import (
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/signal"
)

const (
	// minHopSec is the shortest hop that is kept. Scoring finer rows would be slow and tell no more.
	minHopSec = 0.1
	// An uneven row holds for 1.5 of the usual intervals, within these limits. The shorter is a beat at 20 /min.
	minHoldSec, maxHoldSec = 3, 15
	// none is the row of a step that has no row.
	none = -1
)

// grid puts rows at any times on even steps.
type grid struct {
	startSec, hopSec float64
	// rows has the row that holds at each step, or none.
	rows []int
}

// evenGrid returns the grid of rows that come at even steps, of which some may be left out. It reports whether they do.
func evenGrid(timesSec []float64, mayHaveGaps bool) (grid, bool) {
	if len(timesSec) == 0 {
		return grid{}, false
	}
	g := grid{startSec: timesSec[0], hopSec: 1, rows: []int{0}}
	if len(timesSec) == 1 {
		return g, true
	}
	usualSec, steps := usualInterval(timesSec), 0
	if usualSec < 0.99*minHopSec {
		return grid{}, false
	}
	for i := 1; i < len(timesSec); i++ {
		skipped := int(math.Round((timesSec[i]-timesSec[i-1])/usualSec)) - 1
		if skipped < 0 || skipped > 0 && !mayHaveGaps {
			return grid{}, false
		}
		g.rows = append(append(g.rows, slices.Repeat([]int{none}, skipped)...), i)
		steps += skipped + 1
	}
	g.hopSec = (timesSec[len(timesSec)-1] - g.startSec) / float64(steps)
	for step, row := range g.rows {
		if row != none && math.Abs(timesSec[row]-g.startSec-float64(step)*g.hopSec) > g.hopSec/20 {
			return grid{}, false
		}
	}
	return g, true
}

// heldGrid returns a grid of the whole seconds that the case and the rows span. Each second
// has the last row up to it, unless that is too long ago.
func heldGrid(timesSec []float64, c clock) grid {
	fromSec, toSec, holdSec := c.first.StartSec, c.first.EndSec(), float64(minHoldSec)
	if len(timesSec) > 0 {
		fromSec = min(fromSec, timesSec[0])
		toSec = max(toSec, timesSec[len(timesSec)-1])
	}
	if len(timesSec) > 2 {
		holdSec = min(max(1.5*usualInterval(timesSec), minHoldSec), maxHoldSec)
	}
	const roundingSec = 1e-6
	g := grid{startSec: math.Ceil(fromSec - roundingSec), hopSec: 1}
	g.rows = make([]int, max(1, int(toSec+roundingSec-g.startSec)+1))
	row := none
	for step := range g.rows {
		sec := g.startSec + float64(step)
		for row+1 < len(timesSec) && timesSec[row+1] <= sec+roundingSec {
			row++
		}
		g.rows[step] = row
		if row != none && sec-timesSec[row] > holdSec {
			g.rows[step] = none
		}
	}
	return g
}

// usualInterval returns the median interval of two or more times; of two in the middle, the shorter.
func usualInterval(timesSec []float64) float64 {
	const mostIntervals = 10_000
	var intervals []float64
	for i := 1; i < len(timesSec); i += 1 + len(timesSec)/mostIntervals {
		intervals = append(intervals, timesSec[i]-timesSec[i-1])
	}
	slices.Sort(intervals)
	return intervals[(len(intervals)-1)/2]
}

// channel returns a value for each row as a signal, which is missing where no row holds.
func (g grid) channel(values []float64) signal.Channel {
	c := signal.Channel{RateHz: 1 / g.hopSec, StartSec: g.startSec, Samples: make([]float64, len(g.rows))}
	for step, row := range g.rows {
		c.Samples[step] = math.NaN()
		if row != none {
			c.Samples[step] = values[row]
		}
	}
	return c
}

// rowAt returns the row that holds at the step nearest to a time, or none.
func (g grid) rowAt(sec float64) int {
	if step := math.Round((sec - g.startSec) / g.hopSec); step >= 0 && step < float64(len(g.rows)) {
		return g.rows[int(step)]
	}
	return none
}
