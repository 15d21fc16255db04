package table

import (
	"cmp"
	"slices"

	"github.com/roscope/roscope/dsp/format/internal/timeaxis"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/internal/cell"
)

// namedRows is the rows of a long table that belong to one name.
type namedRows struct {
	name string
	rows []int
}

// longSeries recognises a table in long form, in which a column of text says
// whose sample each row holds. The names take turns, and each comes often.
func (t *table) longSeries(names *column) (all []namedRows) {
	const mostNames, leastRows = 64, 3
	if _, texts := names.count(); texts != t.rows.count || names.field.isText() || 20*len(names.texts) < texts {
		return nil
	}
	for _, run := range names.texts {
		i := slices.IndexFunc(all, func(s namedRows) bool { return s.name == run.text })
		if i < 0 {
			if i = len(all); i == mostNames {
				return nil
			}
			all = append(all, namedRows{name: run.text})
		}
		for k := range run.rows {
			all[i].rows = append(all[i].rows, run.from+k)
		}
	}
	// States that follow one another in one stream of samples share no stamp.
	if len(all) < 2 || len(names.texts) < leastRows*len(all) || timeaxis.SpacingOf(t.times[0].values).Rising > 0.9 {
		return nil
	}
	return all
}

// addSeries makes a channel for each name and each column of numbers.
func (t *table) addSeries(r *signal.Recording, all []namedRows, numbers []*column) error {
	for _, s := range all {
		part := &table{file: t.file, layout: t.layout}
		for _, row := range s.rows {
			part.rows.add(t.rows.number(row))
		}
		tc := *t.times[0]
		tc.counter = nil
		tc.column = tc.pick(s.rows)
		var columns []*column
		for _, c := range numbers {
			picked := c.pick(s.rows)
			if picked.Name = cell.Unguard(s.name); len(numbers) > 1 {
				picked.Name += " " + cmp.Or(c.Name, c.String())
			}
			columns = append(columns, picked)
		}
		if err := part.addChannels(r, &tc, columns, len(s.rows)); err != nil {
			return err
		}
		t.warnings = append(t.warnings, part.warnings...)
	}
	return nil
}

// pick returns a column of the given rows.
func (c *column) pick(rows []int) *column {
	picked := &column{columnHead: c.columnHead, index: c.index, suffix: c.suffix}
	for i, row := range rows {
		picked.values = append(picked.values, c.at(row))
		if text := c.textAt(row); text != "" {
			picked.addText(i, []byte(text))
		}
	}
	return picked
}
