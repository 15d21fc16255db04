// Package sweep scores a study over a grid of one or two parameters, picks the best setting, and
// tells how far to trust it (docs/sweeps.md).
package sweep

import (
	"context"
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/study/compare"
)

// Sweep is a study's scores over a grid of one or two parameters.
type Sweep struct {
	Axes []Axis
	// Settings has every combination; the last axis changes fastest.
	Settings []Setting
	// Cases has a row for each case of the study, with its score at the best
	// setting, or with why it was left out.
	Cases     []score.Row
	Criterion Criterion
	// Best is the index of the setting that is best by the Criterion, the first of equals.
	Best int
	// HeldOut pools each case's score at the setting that is best for the other
	// cases. It is nil with a single case.
	HeldOut *score.Score
	// Present is the setting that the cases came with, whether on the grid or not. Its Values are nil if
	// the cases differ in the varied parameters.
	Present Setting
	// Gain holds the criterion's figure at the best setting against the present one, and HeldOutGain does
	// so for HeldOut. Their values are NaN if either side lacks the figure.
	Gain, HeldOutGain compare.Difference

	// opened and outcomes hold, for each case, its row as it was opened and what the settings gave.
	opened   []score.Row
	outcomes []caseOutcomes
}

// Setting is one point of a sweep.
type Setting struct {
	// Values holds the varied parameters only.
	Values param.Values
	// Score is pooled over the cases.
	Score score.Score
	// Err, if not nil, is why a case failed here. The setting then has no score,
	// because that of the other cases could not be compared with the rest.
	Err error
}

// Apply returns a copy of values with the setting's laid over them.
func (s Setting) Apply(values param.Values) param.Values { return values.Merge(s.Values) }

// An outcome is what one setting gives on one case.
type outcome struct {
	score    score.Score
	warnings []string
	err      error
}

// caseOutcomes are those of one case. The zero value stands for a case that is left out.
type caseOutcomes struct {
	grid    []outcome
	present outcome
}

// Run scores every case with the study's Method at every setting and at its present one, on all
// cores. Other parameters stay as each case has them. A case that has no score at
// any setting is left out. Progress is as for Study.Score.
func Run(ctx context.Context, s study.Study, axes []Axis, by Criterion, progress func(fraction float64)) (*Sweep, error) {
	if err := CheckAxes(axes); err != nil {
		return nil, err
	}
	sweep := &Sweep{Axes: axes, Settings: settings(axes), opened: make([]score.Row, len(s))}
	sweep.outcomes = make([]caseOutcomes, len(s))
	done := study.ProgressCounter(progress, len(s)*len(sweep.Settings))
	err := s.EachWithWorkers(ctx, func(i, workers int) {
		c, row := s[i].OpenRow(ctx)
		if c != nil && !c.Method.Is(s.Method()) {
			row.Err = fmt.Errorf("its method is %s, and the sweep is of %s", c.Method.Name, s.Method().Name)
		}
		sweep.opened[i] = row
		if row.Err != nil {
			done(len(sweep.Settings))
			return
		}
		all := sweep.runCase(ctx, c, workers, done)
		if slices.ContainsFunc(all.grid, func(o outcome) bool { return o.err == nil }) {
			sweep.outcomes[i] = all
		} else {
			sweep.opened[i].Err = all.grid[0].err
		}
	})
	if err != nil {
		return nil, err
	}
	return sweep.By(by)
}

// By returns the sweep as another criterion judges it, without running any method.
func (s *Sweep) By(by Criterion) (*Sweep, error) {
	judged := &Sweep{
		Axes: s.Axes, Settings: settings(s.Axes), Cases: slices.Clone(s.opened), Criterion: by,
		opened: s.opened, outcomes: s.outcomes,
	}
	if err := judged.conclude(); err != nil {
		return nil, err
	}
	return judged, nil
}

// settings returns every combination of the axes' values. The last axis changes fastest.
func settings(axes []Axis) []Setting {
	all := []Setting{{}}
	for _, axis := range axes {
		var crossed []Setting
		for _, s := range all {
			for _, value := range axis.Values {
				crossed = append(crossed, Setting{Values: s.Values.With(axis.Spec.Name, value)})
			}
		}
		all = crossed
	}
	return all
}
