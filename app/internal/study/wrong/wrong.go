// Package wrong lists the stretches in which a pulse detector was wrong over the cases of a study, and
// tallies them by cause (docs/failures.md).
package wrong

import (
	"cmp"
	"slices"

	"github.com/roscope/roscope/app/internal/score"
)

// NoCause stands for the cause where a method gives none.
const NoCause = "no reason given"

// Stretch is a wrong stretch of one case.
type Stretch struct {
	score.Stretch
	// Case is the index of its row, and Name and Origin are that row's.
	Case         int
	Name, Origin string
}

// List holds wrong stretches, the longest first. Equals are in the order of their cases and times.
type List []Stretch

// Of returns the wrong stretches of the rows that have a score.
func Of(rows []score.Row) List {
	var list List
	for i, row := range rows {
		for _, s := range row.Score.Stretches {
			list = append(list, Stretch{Stretch: s, Case: i, Name: row.Name, Origin: row.Data()})
		}
	}
	slices.SortStableFunc(list, func(a, b Stretch) int { return cmp.Compare(b.DurationSec(), a.DurationSec()) })
	return list
}

// With returns the stretches that count towards a line of the tally, in their order.
func (l List) With(line Tally) List {
	return slices.DeleteFunc(slices.Clone(l), func(s Stretch) bool {
		hasCause := slices.ContainsFunc(s.Causes, func(c score.Cause) bool { return causeName(c) == line.Cause })
		return s.Kind != line.Kind || !hasCause
	})
}

func causeName(c score.Cause) string { return cmp.Or(c.Name, NoCause) }

// Tally is how much of one kind of mistake has one cause.
type Tally struct {
	Kind  score.Kind
	Cause string
	// Windows are those that the cause decided, and DurationSec the time that they stand for.
	Windows     int
	DurationSec float64
	// Percent is their share of the time that is wrong in this way.
	Percent float64
	// Stretches and Cases count those in which the cause decided any window.
	Stretches, Cases int
}

// ByCause returns the tally, the longest time first. Each wrong window counts under its own cause, so a
// stretch may count in several lines.
func (l List) ByCause() []Tally {
	type key struct {
		kind  score.Kind
		cause string
	}
	var lines []Tally
	index, cases, kindSec := map[key]int{}, map[key]map[int]bool{}, map[score.Kind]float64{}
	for _, s := range l {
		kindSec[s.Kind] += s.DurationSec()
		for _, cause := range s.Causes {
			k := key{kind: s.Kind, cause: causeName(cause)}
			if cases[k] == nil {
				index[k] = len(lines)
				cases[k] = map[int]bool{}
				lines = append(lines, Tally{Kind: k.kind, Cause: k.cause})
			}
			cases[k][s.Case] = true
			line := &lines[index[k]]
			line.Windows += cause.Windows
			line.DurationSec += float64(cause.Windows) * s.HopSec
			line.Stretches++
			line.Cases = len(cases[k])
		}
	}
	for i := range lines {
		lines[i].Percent = 100 * lines[i].DurationSec / kindSec[lines[i].Kind]
	}
	slices.SortStableFunc(lines, func(a, b Tally) int { return cmp.Compare(b.DurationSec, a.DurationSec) })
	return lines
}
