package table

import (
	"cmp"
	"context"

	"github.com/roscope/roscope/dsp/format/internal/dialect"
	"github.com/roscope/roscope/dsp/format/internal/heading"
)

// adopt reads the text as the dialect that it is in, if any. A user who chooses
// another separator or a header row has a plain table in mind.
func (t *table) adopt(ctx context.Context) error {
	if t.file.FirstEdition {
		return nil
	}
	d, err := dialect.Recognise(ctx, t.text.Bytes, t.file.Name)
	o := &t.options
	if d == nil || err != nil || o.HeaderRow > 0 || o.Separator != "" && o.Separator[0] != d.Separator {
		if o.HeaderRow > 0 || o.FirstDataRow > 0 {
			return ctx.Err()
		}
		return err
	}
	t.dialect, t.text.Bytes, t.warnings = d, d.Text, append(t.warnings, d.Warnings...)
	t.layout.statedHz, t.layout.start = d.RateHz, d.Start
	o.Separator, o.FirstDataRow = string(d.Separator), cmp.Or(o.FirstDataRow, d.FirstDataRow)
	o.HeaderRow, o.UnitRow = None, None
	if d.Untimed {
		o.TimeColumn = cmp.Or(o.TimeColumn, None)
	}
	return nil
}

// dialectHeads returns the headings that the dialect gives the columns.
func (t *table) dialectHeads() (heads []columnHead) {
	for _, c := range t.dialect.Columns {
		if c.Signal {
			heads = append(heads, columnHead{Heading: heading.Heading{Name: c.Name, Unit: c.Unit}})
		} else {
			heads = append(heads, readHeading(c.Name, c.Unit))
		}
	}
	return heads
}

// applyFactors puts the stored numbers of a dialect in their units.
func (t *table) applyFactors() {
	for i, c := range t.dialect.Columns {
		for row := 0; c.Factor != 0 && row < len(t.columns[i].values); row++ {
			t.columns[i].values[row] *= c.Factor
		}
	}
}
