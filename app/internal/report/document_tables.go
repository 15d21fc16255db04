package report

import (
	"slices"
	"strconv"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/report/sheet"
	"github.com/roscope/roscope/app/internal/table"
)

// A printedColumn says how a column of numbers is printed.
type printedColumn struct {
	heading string
	text    func(float64) string
}

func clockColumn(heading string) printedColumn {
	return printedColumn{heading, func(sec float64) string { return figure.Clock(sec, 1) }}
}

func numberColumn(heading string, decimals int) printedColumn {
	return printedColumn{heading, func(v float64) string { return figure.Fixed(v, decimals) }}
}

// numbers prints the first columns of a table as a section, unless it is empty.
// A long one goes in blocks, each down the left half of the page and then the right.
func (f *flow) numbers(heading string, t table.Table, columns ...printedColumn) {
	const blockRows, shortRows = 50, 6
	rows := make([][]cell, t.Rows())
	var half []gridColumn
	for i, column := range columns {
		half = append(half, gridColumn{column.heading, 0.48 / float64(len(columns)), sheet.Right})
		for row, v := range t[i].Numbers {
			rows[row] = append(rows[row], cell{text: column.text(v)})
		}
	}
	for first := 0; first < len(rows); first += blockRows {
		g := grid{columns: half, rows: rows[first:min(first+blockRows, len(rows))]}
		if block := g.rows; len(rows) > shortRows {
			g = grid{columns: slices.Concat(half, []gridColumn{{share: 0.04}}, half), rows: slices.Clone(block[:(len(block)+1)/2])}
			for i, right := range block[len(g.rows):] {
				g.rows[i] = slices.Concat(g.rows[i], []cell{{}}, right)
			}
		}
		height := 1.7 * f.em * float64(len(g.rows)+1)
		if first == 0 {
			f.heading(heading, height)
		}
		f.need(height)
		f.table(g)
	}
}

func (f *flow) events(c *cases.Case) {
	if f.heading("Events", 6*f.em); len(c.Events) == 0 {
		f.paragraph(figure.Muted, "There are none.")
		return
	}
	g := grid{columns: []gridColumn{{"Time", 0.1, sheet.Right}, {"Seconds", 0.12, sheet.Right}, {"Duration (s)", 0.12, sheet.Right}, {share: 0.03}, {"Label", 0.45, sheet.Left}, {"Rater", 0.18, sheet.Left}}}
	for _, e := range c.Events {
		row := cells(figure.Clock(e.TimeSec, 1), figure.Fixed(e.TimeSec, 2), "", "", e.Label, e.Rater)
		if row[4].bold = figure.HasMeaning(e.Label); e.DurationSec > 0 {
			row[2].text = figure.Fixed(e.DurationSec, 2)
		}
		g.rows = append(g.rows, row)
	}
	f.table(g)
}

func (f *flow) channels(c *cases.Case) {
	g := grid{columns: []gridColumn{
		{"Channel", 0.32, sheet.Left}, {"Unit", 0.1, sheet.Left}, {"Role", 0.1, sheet.Left},
		{"Rate (Hz)", 0.12, sheet.Right}, {"From", 0.12, sheet.Right}, {"To", 0.12, sheet.Right}, {"Missing (s)", 0.12, sheet.Right},
	}}
	for i, ch := range c.Channels {
		s, name := c.Signal(i), ch.Name
		if ch.Scale() != 1 {
			name += " × " + strconv.FormatFloat(ch.Scale(), 'g', -1, 64)
		}
		g.rows = append(g.rows, cells(name, figure.Unit(ch.Unit), method.ListRoles(ch.Roles),
			strconv.FormatFloat(s.RateHz, 'g', 5, 64), figure.Clock(s.StartSec, 0), figure.Clock(s.EndSec(), 0), figure.Fixed(float64(s.Stats().Missing)/s.RateHz, 1)))
	}
	if len(g.rows) > 0 {
		f.heading("Channels", 6*f.em)
		f.table(g)
	}
}

// parameters prints all of a method that ran, under the names that --set takes.
func (f *flow) parameters(a analysis) {
	if a.result == nil {
		return
	}
	var pairs [][2]cell
	values := a.Values()
	for _, spec := range a.Method.Params {
		value := cell{text: figure.Quantity(spec.Format(values[spec.Name]), spec.Unit), bold: values[spec.Name] != spec.Default}
		if value.bold {
			value.text += " (default " + spec.Format(spec.Default) + ")"
		}
		pairs = append(pairs, [2]cell{quiet(spec.Name), value})
	}
	f.heading("Parameters of "+a.Method.Name, 0.85*f.em*float64(len(pairs)))
	f.pairs(pairs)
}
