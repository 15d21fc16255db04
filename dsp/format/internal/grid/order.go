package grid

import (
	"cmp"
	"math"
	"slices"

	"github.com/roscope/roscope/internal/cell"
)

// settleFalls makes the stamps of the rows in use rise. Rows are sorted only
// where their stamps prove another order than the file's. Otherwise the rows stay
// as they are, and it is the stamps that are taken to be wrong.
func (g *Grid) settleFalls(rows Rows) {
	sec := rows.Sec
	var falls cell.Tally
	rises := 0
	for i := 1; i < len(g.rows); i++ {
		if step := sec[g.rows[i]] - sec[g.rows[i-1]]; step < 0 {
			falls.Add(rows.Number(g.row(i)))
		} else if step > 0 {
			rises++
		}
	}
	if falls.Count == 0 {
		return
	}
	sorted := slices.Clone(g.rows)
	if falls.Count > 8*rises { // newest first, so also among the rows of one stamp
		slices.Reverse(sorted)
	}
	slices.SortStableFunc(sorted, func(a, b int32) int { return cmp.Compare(sec[a], sec[b]) })
	// Where the time falls about as often as it rises, the file has no order to keep.
	if 3*falls.Count > 2*rises || fitTogether(rows, sorted) {
		g.rows = sorted
		g.tell(falls, "out of order; the rows were sorted by time")
		return
	}
	g.joinRestarts(rows)
	g.sortStamps(rows)
}

// fitTogether reports whether sorting the rows joins them without a seam: where
// it puts a row after another than in the file, the two are a few whole steps apart. A
// row that was sent twice does not count.
func fitTogether(rows Rows, sorted []int32) bool {
	const fewRows = 32
	step := TypicalStep(rows.Sec)
	if len(sorted) < fewRows { // the rows out of place would decide the typical step
		step = TypicalStep(slices.DeleteFunc(slices.Sorted(slices.Values(rows.Sec)), math.IsNaN))
	}
	seams, even, moved := 0, 0, false
	previous := int(sorted[0])
	for _, next := range sorted[1:] {
		row := int(next)
		distance := rows.Sec[row] - rows.Sec[previous]
		if distance == 0 && rows.same(row, previous) {
			continue
		}
		if row != previous+1 {
			seams++
			if steps := math.Round(distance / step); steps >= 1 && steps <= longGap && math.Abs(distance-steps*step) <= step/4 {
				even++
			}
		}
		moved = moved || row < previous
		previous = row
	}
	return !moved || 10*even >= 9*seams
}

// joinRestarts finds where the clock was put back or began again, and lets the
// rows from there follow those before. A shorter fall is jitter.
func (g *Grid) joinRestarts(rows Rows) {
	const jitterSteps, jitterSec = 6, 1
	sec, step := rows.Sec, TypicalStep(rows.Sec)
	var restarts cell.Tally
	shift, runStart := 0.0, sec[g.rows[0]]
	for i := 1; i < len(g.rows); i++ {
		row, before := g.row(i), sec[g.rows[i-1]]
		t := sec[row] + shift
		if fall := before - t; fall > jitterSteps*step && (fall > jitterSec || t <= runStart+2*step) {
			shift += fall + step
			runStart = before + step
			restarts.Add(rows.Number(row))
		}
		sec[row] += shift
	}
	g.tell(restarts, "the time starts again; the rows were put straight after those before")
}

// sortStamps takes the jitter out of the order of the stamps, and leaves the rows where they are.
func (g *Grid) sortStamps(rows Rows) {
	stamps := make([]float64, len(g.rows))
	var early cell.Tally
	for i, row := range g.rows {
		if stamps[i] = rows.Sec[row]; i > 0 && stamps[i] < stamps[i-1] {
			early.Add(rows.Number(int(row)))
		}
	}
	if early.Count > 0 {
		g.overlapping = slices.Clone(stamps)
	}
	slices.Sort(stamps)
	for i, row := range g.rows {
		rows.Sec[row] = stamps[i]
	}
	g.tell(early, "the time stamp is earlier than the one before; the rows were kept in the file's order")
}
