package compare

import (
	"cmp"
	"slices"

	"github.com/roscope/roscope/app/internal/table"
)

// Table returns a row for each case and a pooled one. Each figure has this side's value under its key, and
// then KEY_against, KEY_difference and, in the pooled row, the interval as KEY_low and KEY_high.
func (c *Comparison) Table() table.Table {
	rows := append(slices.Clip(c.Cases), c.Pooled)
	t := table.Table{
		table.OfTexts("case", rows, func(both Case) string { return both.This.Name }),
		table.OfTexts("origin", rows, func(both Case) string { return cmp.Or(both.This.Data(), both.Against.Data()) }),
	}
	for _, pooled := range c.Differences {
		key, differences := pooled.Figure.Key, append(c.byCase(pooled.Figure), pooled)
		t = append(t,
			table.Of(key, differences, func(d Difference) float64 { return d.This }),
			table.Of(key+"_against", differences, func(d Difference) float64 { return d.Against }),
			table.Of(key+"_difference", differences, Difference.Value),
			table.Of(key+"_low", differences, func(d Difference) float64 { return d.Low }),
			table.Of(key+"_high", differences, func(d Difference) float64 { return d.High }))
	}
	these := table.OfTexts("setting", rows, func(both Case) string { return settingOf(both.This) })
	others := table.OfTexts("setting_against", rows, func(both Case) string { return settingOf(both.Against) })
	these.Texts[len(c.Cases)], others.Texts[len(c.Cases)] = c.Sides()
	return append(t, these, others, table.OfTexts("notes", rows, Case.remark))
}

// CaseTable returns one figure case by case, as texts for people.
func (c *Comparison) CaseTable(f Figure) table.Table {
	differences := c.byCase(f)
	return table.Table{
		table.OfTexts("case", c.Cases, func(both Case) string { return both.This.Name }),
		table.OfTexts("this", differences, func(d Difference) string { return f.Text(d.This) }),
		table.OfTexts("against", differences, func(d Difference) string { return f.Text(d.Against) }),
		table.OfTexts("difference", differences, func(d Difference) string { return Signed(d.Value()) }),
		table.OfTexts("notes", c.Cases, Case.remark),
	}
}

func (c *Comparison) byCase(f Figure) []Difference {
	differences := make([]Difference, len(c.Cases))
	for i, both := range c.Cases {
		differences[i] = both.Difference(f)
	}
	return differences
}

func (c Case) remark() string {
	if err := c.Err(); err != nil {
		return "left out: " + err.Error()
	}
	return ""
}
