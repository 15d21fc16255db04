package summary

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/app/internal/figure"
)

// Group is an arm of a study, with those of its cases that have rows.
type Group struct {
	// Name is "" for the cases without a group. Title is then "no group", or "all cases" if none has one.
	Name, Title string
	// Hue is its colour in a chart.
	Hue figure.Hue
	// Cases are indices into the summary's Cases.
	Cases []int
	// rows has, by slot, the indices of the group's rows there: at most one of each case.
	rows [][]int
}

// Stat sums up one measure of a group in one interval. Each case counts once, however many beats or breaths it has.
type Stat struct {
	// Mean is NaN if N is 0. SD, the sample standard deviation, is NaN if N is below 2.
	Mean, SD float64
	// N is the number of cases that have a value.
	N int
}

// spellGroupsAlike gives groups that differ only in capitals the spelling of their first case.
func (s *Summary) spellGroupsAlike() {
	for i, c := range s.Cases {
		first := slices.IndexFunc(s.Cases, func(other Case) bool { return strings.EqualFold(other.Group, c.Group) })
		s.Cases[i].Group = s.Cases[first].Group
	}
}

func (s *Summary) findGroups() {
	var names []string
	for _, c := range s.measured() {
		names = append(names, c.Group)
	}
	slices.SortFunc(names, func(a, b string) int {
		if a == "" || b == "" {
			return len(b) - len(a)
		}
		return cmp.Or(strings.Compare(strings.ToLower(a), strings.ToLower(b)), strings.Compare(a, b))
	})
	names = slices.Compact(names)
	nameless := "no group"
	if len(names) == 1 {
		nameless = "all cases"
	}
	for i, name := range names {
		s.Groups = append(s.Groups, Group{
			Name: name, Title: cmp.Or(name, nameless), Hue: groupHues[i%len(groupHues)], rows: make([][]int, len(s.Slots)),
		})
	}
	for r, row := range s.Rows {
		g := &s.Groups[slices.Index(names, s.Cases[row.Case].Group)]
		g.rows[row.Slot] = append(g.rows[row.Slot], r)
		if len(g.Cases) == 0 || g.Cases[len(g.Cases)-1] != row.Case {
			g.Cases = append(g.Cases, row.Case)
		}
	}
}

// Stat returns a group's statistics in a slot, for the measure with that index.
func (s *Summary) Stat(g Group, slot, measure int) Stat {
	var values []float64
	for _, r := range g.rows[slot] {
		if v := s.Rows[r].Values[measure]; !math.IsNaN(v) {
			values = append(values, v)
		}
	}
	switch len(values) {
	case 0:
		return Stat{Mean: math.NaN(), SD: math.NaN()}
	case 1:
		return Stat{Mean: values[0], SD: math.NaN(), N: 1}
	}
	mean, sd := stat.MeanStdDev(values, nil)
	return Stat{Mean: mean, SD: sd, N: len(values)}
}

// Reaches reports whether any of the group's cases has a row in a slot.
func (g Group) Reaches(slot int) bool { return len(g.rows[slot]) > 0 }
