package grid

import (
	"math"
	"slices"

	"github.com/roscope/roscope/internal/cell"
)

func (g *Grid) tell(rows cell.Tally, what string) {
	g.Warnings = append(g.Warnings, rows.Warnings(what)...)
}

// order chooses the rows to use and returns their times in rising order.
func (g *Grid) order(rows Rows) []float64 {
	sec := rows.Sec
	if rises(sec) {
		if step := TypicalStep(sec); len(sec) < 3 || (!isWild(sec[1]-sec[0], sec[1:], step) && !isWild(sec[len(sec)-1]-sec[len(sec)-2], sec[:len(sec)-1], step)) {
			return sec
		}
	}
	g.mendStrays(rows)
	var unstamped cell.Tally
	g.rows = make([]int32, 0, len(sec))
	for i, t := range sec {
		if math.IsNaN(t) {
			if !rows.Blank(i) {
				unstamped.Add(rows.Number(i))
			}
			continue
		}
		g.rows = append(g.rows, int32(i))
	}
	g.tell(unstamped, "left out for want of a usable time stamp")
	g.settleFalls(rows)
	g.dropRepeats(rows)
	sorted := make([]float64, len(g.rows))
	for i, row := range g.rows {
		sorted[i] = sec[row]
	}
	return sorted
}

func rises(sec []float64) bool {
	previous := math.Inf(-1)
	for _, t := range sec {
		if !(t > previous) {
			return false
		}
		previous = t
	}
	return true
}

// isWild reports whether a stamp at the given distance from the sorted others
// is too far off to belong to them.
func isWild(distance float64, others []float64, step float64) bool {
	return distance > max(10*(others[len(others)-1]-others[0]), 1000*step)
}

// mendStrays gives a row whose stamp is absent or wrong the time that its
// neighbours leave free. A wild stamp with no such time becomes NaN.
func (g *Grid) mendStrays(rows Rows) {
	sec := rows.Sec
	sorted := slices.DeleteFunc(slices.Clone(sec), math.IsNaN)
	slices.Sort(sorted)
	step := TypicalStep(sorted)
	if len(sorted) < 3 || step == 0 {
		return
	}
	few := min(5, 1+len(sorted)/100)
	core := sorted[few : len(sorted)-few]
	coarse := isCoarse(len(sorted)-len(slices.Compact(slices.Clone(sorted))), len(sorted))
	var mended cell.Tally
	if !coarse {
		spreadFirstTie(rows, step, &mended)
	}
	for i, t := range sec {
		wild := len(core) > 1 && isWild(max(core[0]-t, t-core[len(core)-1]), core, step)
		free := math.NaN()
		switch last := len(sec) - 1; {
		case math.IsNaN(t) && rows.Blank(i):
		case i == 0 && len(core) > 0 && (wild || math.IsNaN(t)) && sec[1] <= core[0]:
			free = sec[1] - Significant(step, 12)
		case i == last && wild && sec[i-1] >= core[len(core)-1]:
			free = sec[i-1] + step
		case i == 0 || i == last || (coarse && t >= sec[i-1] && t <= sec[i+1]):
		case t < sec[i-1] && t > sec[i-1]-step/2:
			// Jitter has crossed two stamps, and the rows are in order.
			sec[i-1], sec[i] = t, sec[i-1]
		case !(t > sec[i-1] && t < sec[i+1]) && !(t > sec[i+1] && t < sec[i+1]+step/2):
			free = freeTime(sec[i-1], sec[i+1], sorted, step)
		}
		if !math.IsNaN(free) {
			sec[i] = free
			mended.Add(rows.Number(i))
		} else if wild {
			sec[i] = math.NaN()
		}
	}
	g.tell(mended, "the time stamp is absent or wrong, and was taken from the rows around it")
}

// spreadFirstTie counts back from the last of some different rows that share the
// first stamp, as they do where a program has no earlier packet to time them by.
func spreadFirstTie(rows Rows, step float64, mended *cell.Tally) {
	last := 0
	for last+1 < len(rows.Sec) && rows.Sec[last+1] == rows.Sec[0] && !rows.same(last, last+1) {
		last++
	}
	for i := 0; i < last && last+1 < len(rows.Sec) && rows.Sec[last+1]-rows.Sec[last] < 1.5*step; i++ {
		rows.Sec[i] -= float64(last-i) * step
		mended.Add(rows.Number(i))
	}
}

// isCoarse reports whether so many stamps are repeated that they must be rounded.
func isCoarse(repeats, rows int) bool { return repeats > max(2, rows/100) }

// rank returns the index of the first sorted stamp at or after t.
func rank(sorted []float64, t float64) int {
	i, _ := slices.BinarySearch(sorted, t)
	return i
}

// freeTime returns the middle of two stamps that have room for one row between
// them which no other row claims, or NaN.
func freeTime(before, after float64, sorted []float64, step float64) float64 {
	if !(math.Abs(after-before-2*step) < 0.7*step) || rank(sorted, before+step/4) != rank(sorted, after-step/4) {
		return math.NaN()
	}
	return (before + after) / 2
}

// dropRepeats keeps the first of the rows that share a stamp, unless the
// stamps are merely coarser than the samples.
func (g *Grid) dropRepeats(rows Rows) {
	ties, differing := 0, 0
	for i := 1; i < len(g.rows); i++ {
		if a, b := g.row(i-1), g.row(i); rows.Sec[a] == rows.Sec[b] {
			ties++
			if !rows.same(a, b) {
				differing++
			}
		}
	}
	if ties > 0 && (g.overlapping != nil || isCoarse(differing, len(g.rows)) || ties > len(g.rows)*2/3) {
		g.Warn("%d rows share a time stamp with the row before; they were spaced evenly", ties)
		return
	}
	var repeats cell.Tally
	kept, step := g.rows[:0], TypicalStep(rows.Sec)
	for _, row := range g.rows {
		if n := len(kept); n > 0 && rows.Sec[row] == rows.Sec[kept[n-1]] && !isLate(rows, kept, int(row), step) {
			repeats.Add(rows.Number(int(row)))
			continue
		}
		kept = append(kept, row)
	}
	g.rows = kept
	g.tell(repeats, "left out for repeating the time stamp of another row")
}

// isLate reports whether a row shares the stamp of the last kept row because that
// one was stamped late: their values differ, and the rows before leave room for both.
func isLate(rows Rows, kept []int32, row int, step float64) bool {
	const reach = 4
	last := len(kept) - 1
	for back := 1; back <= min(reach, last) && !rows.same(int(kept[last]), row); back++ {
		if rows.Sec[row]-rows.Sec[kept[last-back]] > (float64(back)+0.5)*step {
			return true
		}
	}
	return false
}
