package report

import (
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/flow"
)

// measurements adds the rows of scene.MeasurementsTable, rounded for reading, unless there are none.
func (d document) measurements(c *cases.Case) {
	t := flow.Table{Columns: []flow.Column{
		flow.Left("Measurement", 0.2), flow.Right("From", 0.1), flow.Right("Length (s)", 0.1), {Share: 0.02},
		flow.Left("Signal", 0.2), flow.Right("Minimum", 0.09), flow.Right("Mean", 0.09), flow.Right("Maximum", 0.1),
		{Share: 0.01}, flow.Left("Unit", 0.09),
	}}
	base := c.Timebase()
	for _, m := range c.Measurements {
		leading := flow.Cells(m.Label, base.Format(m.FromSec, 1), figure.Fixed(m.ToSec-m.FromSec, 2), "")
		leading[0].Bold = true
		for _, r := range m.Readings {
			number := func(v float64) string { return figure.Fixed(v, figure.Decimals(r.Min, r.Max, r.Unit)) }
			readings := flow.Cells(r.Signal, number(r.Min), number(r.Mean), number(r.Max), "", figure.Unit(r.Unit))
			t.Rows = append(t.Rows, slices.Concat(leading, readings))
			leading = make([]flow.Cell, len(leading))
		}
	}
	if len(t.Rows) > 0 {
		d.Heading("Measurements", 6*flow.Em)
		d.Table(t)
	}
}
