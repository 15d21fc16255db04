package report

import (
	"slices"
	"strconv"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/report/flow"
	"github.com/roscope/roscope/app/internal/table"
)

// A numberColumn says how a column of numbers is printed.
type numberColumn struct {
	heading string
	text    func(float64) string
}

func timeColumn(heading string, base figure.Timebase) numberColumn {
	return numberColumn{heading, func(sec float64) string { return base.Format(sec, 1) }}
}

func fixedColumn(heading string, decimals int) numberColumn {
	return numberColumn{heading, func(v float64) string { return figure.Fixed(v, decimals) }}
}

// numbers adds the first columns of a table as a section, unless it is empty.
// A long one goes in blocks, each down the left half of the page and then the right.
func (d document) numbers(heading string, t table.Table, columns ...numberColumn) {
	const rowsPerBlock, maxShortRows = 50, 6
	var half []flow.Column
	rows := make([][]flow.Cell, t.Rows())
	for i, column := range columns {
		half = append(half, flow.Right(column.heading, 0.48/float64(len(columns))))
		for row, v := range t[i].Numbers {
			rows[row] = append(rows[row], flow.Cell{Text: column.text(v)})
		}
	}
	for i, block := range slices.Collect(slices.Chunk(rows, rowsPerBlock)) {
		printed := flow.Table{Columns: half, Rows: block}
		if len(rows) > maxShortRows {
			printed = flow.SideBySide(half, block)
		}
		height := 1.7 * flow.Em * float64(len(printed.Rows)+1)
		if i == 0 {
			d.Heading(heading, height)
		}
		d.EnsureRoom(height)
		d.Table(printed)
	}
}

// channels adds a case's channels as the user has set them up, unless there are none.
func (d document) channels(c *cases.Case) {
	if len(c.Channels) == 0 {
		return
	}
	t := flow.Table{Columns: []flow.Column{
		flow.Left("Channel", 0.32), flow.Left("Unit", 0.1), flow.Left("Role", 0.1),
		flow.Right("Rate (Hz)", 0.12), flow.Right("From", 0.12), flow.Right("To", 0.12), flow.Right("Missing (s)", 0.12),
	}}
	base := c.Timebase()
	for i, ch := range c.Channels {
		name := ch.Name
		if ch.IsDerived() {
			name += " = " + ch.Definition().Formula
		} else if ch.Scale() != 1 {
			name += " × " + strconv.FormatFloat(ch.Scale(), 'g', -1, 64)
		}
		s := c.Signal(i)
		missingSec := float64(s.Stats().Missing) / s.RateHz
		t.Rows = append(t.Rows, flow.Cells(
			name, figure.Unit(ch.Unit), method.ListRoles(ch.Roles), strconv.FormatFloat(s.RateHz, 'g', 5, 64),
			base.Format(s.StartSec, 0), base.Format(s.EndSec(), 0), figure.Fixed(missingSec, 1),
		))
	}
	d.Heading("Channels", 6*flow.Em)
	d.Table(t)
}

// parameters adds all of a method that ran, under the names that --set takes. Those that differ from the default are bold.
func (d document) parameters(a analysis) {
	if a.result == nil {
		return
	}
	var pairs [][]flow.Cell
	values := a.Values()
	for _, spec := range a.Method.Params {
		value := flow.Cell{Text: figure.Quantity(spec.Format(values[spec.Name]), spec.Unit)}
		if values[spec.Name] != spec.Default {
			value.Bold = true
			value.Text += " (default " + spec.Format(spec.Default) + ")"
		}
		pairs = append(pairs, []flow.Cell{flow.Muted(spec.Name), value})
	}
	d.Heading("Parameters of "+a.Method.Name, 0.85*flow.Em*float64(len(pairs)))
	d.Pairs(pairs)
}
