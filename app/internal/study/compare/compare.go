// Package compare holds two methods or settings against each other on the same cases. It gives the
// difference of each figure case by case and pooled, with an interval from resampling the cases
// (docs/comparing.md).
package compare

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/study"
)

// Comparison is this side's scores beside those that it is held against. A difference is this side's
// figure less the other's.
type Comparison struct {
	Cases []Case
	// Pooled has both sides pooled over the cases that both can score.
	Pooled Case
	// Differences has the pooled difference of each of Figures.
	Differences []Difference
}

// Case is one case's rows on the two sides.
type Case struct{ This, Against score.Row }

// Run scores the same cases, in the same order, as two studies open them, and compares the rows as Of does.
// Progress is as for Study.Score.
func Run(ctx context.Context, this, against study.Study, seed uint64, progress func(fraction float64)) (*Comparison, error) {
	rows, err := slices.Concat(this, against).Score(ctx, progress)
	if err != nil {
		return nil, err
	}
	return Of(rows[:len(this)], rows[len(this):], seed)
}

// Of compares the rows of the same cases, in the same order. A case that either side cannot score is left
// out of both pools. It is an error if that leaves none.
func Of(this, against []score.Row, seed uint64) (*Comparison, error) {
	sameCase := func(a, b score.Row) bool { return a.Name == b.Name }
	if len(this) == 0 || !slices.EqualFunc(this, against, sameCase) {
		return nil, errors.New("the two sides do not have the same cases")
	}
	c := &Comparison{}
	var (
		pairs         []Pair
		these, others []score.Row
	)
	for i := range this {
		both := Case{This: this[i], Against: against[i]}
		c.Cases = append(c.Cases, both)
		if both.Err() == nil {
			pairs = append(pairs, both.pair())
			these = append(these, both.This)
			others = append(others, both.Against)
		}
	}
	if len(pairs) == 0 {
		return nil, fmt.Errorf("no case has a score on both sides; %w", c.LeftOut()[0])
	}
	c.Pooled = Case{This: score.Pooled(these), Against: score.Pooled(others)}
	for _, f := range Figures() {
		c.Differences = append(c.Differences, f.Difference(pairs, seed))
	}
	return c, nil
}

func (c Case) pair() Pair { return Pair{This: c.This.Score, Against: c.Against.Score} }

// sidesDiffer reports whether the sides differ in parameters, method, or version of a user's file.
func (c Case) sidesDiffer() bool {
	return c.This.Method != c.Against.Method || c.This.DiffersInSettings(c.Against)
}

// Err returns why the case is left out, naming the side if only one fails, or nil.
func (c Case) Err() error {
	switch {
	case c.This.Err != nil && c.Against.Err == nil:
		return fmt.Errorf("only the other side has a score: %w", c.This.Err)
	case c.This.Err == nil && c.Against.Err != nil:
		return fmt.Errorf("the other side has no score: %w", c.Against.Err)
	}
	return c.This.Err
}

// Failure returns Err with the case's name.
func (c Case) Failure() error { return score.Row{Name: c.This.Name, Err: c.Err()}.Failure() }

// Remarks returns a row that has what there is to tell of the case: Err, and the warnings and notes of
// both sides. Those of the other side alone say so.
func (c Case) Remarks() score.Row {
	both := func(these, others []string) []string {
		all := slices.Clone(these)
		for _, remark := range others {
			if !slices.Contains(these, remark) {
				all = append(all, remark+" (the other side)")
			}
		}
		return all
	}
	return score.Row{
		Name:     c.This.Name,
		Err:      c.Err(),
		Warnings: both(c.This.Warnings, c.Against.Warnings),
		Score:    score.Score{Notes: both(c.This.Score.Notes, c.Against.Score.Notes)},
	}
}

// Difference returns how a figure differs in this case, without an interval. It is NaN if the case is left out.
func (c Case) Difference(f Figure) Difference {
	if c.Err() != nil {
		return f.Difference(nil, 0)
	}
	d := f.Difference([]Pair{c.pair()}, 0)
	if f.Is(Delay) { // a side's own is shown even where the other has none to pair it with
		d.This, d.Against = f.Of(c.This.Score), f.Of(c.Against.Score)
	}
	return d
}

// LeftOut returns the Failure of each case that is left out.
func (c *Comparison) LeftOut() (failures []error) {
	for _, both := range c.Cases {
		if err := both.Failure(); err != nil {
			failures = append(failures, err)
		}
	}
	return failures
}

// compared returns the cases that both sides can score.
func (c *Comparison) compared() []Case {
	return slices.DeleteFunc(slices.Clone(c.Cases), func(both Case) bool { return both.Err() != nil })
}

// ownSettings names a side whose cases differ in method or parameters.
const ownSettings = "each case's own setting"

// Sides names the method and parameters of each side, as in "pulse with mu=0.004".
func (c *Comparison) Sides() (this, against string) {
	compared := c.compared()
	name := func(side func(Case) score.Row) string {
		first := side(compared[0])
		if slices.ContainsFunc(compared, func(both Case) bool { return side(both).DiffersInSettings(first) }) {
			return ownSettings
		}
		return settingOf(first)
	}
	this = name(func(both Case) score.Row { return both.This })
	against = name(func(both Case) score.Row { return both.Against })
	// Two of the user's files may go by one name.
	if a, b := compared[0].This.Method, compared[0].Against.Method; a != nil && b != nil && a.Name == b.Name && !a.Is(b) {
		return this + " (" + a.Path + ")", against + " (" + b.Path + ")"
	}
	return this, against
}

// settingOf names the method and parameters of a row, or returns "" if it has none.
func settingOf(row score.Row) string {
	if row.Method == nil {
		return ""
	}
	return strings.TrimSuffix(cases.Setting{Method: row.Method, Values: row.Values}.Describe(), ".")
}
