package flow

import (
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/paint"
	"github.com/roscope/roscope/app/internal/report/sheet"
)

// Table is a table to be printed. It has a row of headings if its first column has one.
type Table struct {
	Columns []Column
	// Rows may have fewer cells than there are columns, but not more.
	Rows [][]Cell
	// LinesPerRow, if not 0, is the height of every row, to which its cells are cut.
	LinesPerRow int
}

// Column is a column of a table. One without text makes a gap.
type Column struct {
	Heading string
	// Share is its part of the width of the page's text.
	Share float64
	Align sheet.Align
}

// Left returns a column whose texts begin at its left edge.
func Left(heading string, share float64) Column { return Column{heading, share, sheet.Left} }

// Right returns a column whose texts end at its right edge.
func Right(heading string, share float64) Column { return Column{heading, share, sheet.Right} }

// Cell is a text that is wrapped at its column's width and at each newline.
type Cell struct {
	Text string
	Hue  figure.Hue
	Bold bool
	// Wide gives it the rest of the row.
	Wide bool
}

// Cells returns a row of plain cells.
func Cells(texts ...string) []Cell {
	row := make([]Cell, len(texts))
	for i, text := range texts {
		row[i].Text = text
	}
	return row
}

// Muted returns a cell in grey, for a name or a remark.
func Muted(text string) Cell { return Cell{Text: text, Hue: figure.Muted} }

// fitLines wraps a text into at most maxLines lines, or any number for 0. A text that is cut ends with an ellipsis.
func fitLines(face sheet.Type, text string, width float64, maxLines int) []string {
	var lines []string
	for part := range strings.SplitSeq(text, "\n") {
		lines = append(lines, face.Wrap(part, width)...)
	}
	if maxLines > 0 && len(lines) > maxLines {
		rest := strings.Join(lines[maxLines-1:], " ")
		return append(lines[:maxLines-1], face.Fit(rest, width))
	}
	return lines
}

// Table prints a table, with its headings again on each new page.
func (f *Flow) Table(t Table) {
	printHeadings := func() {
		if len(t.Columns) == 0 || t.Columns[0].Heading == "" {
			return
		}
		var headings []Cell
		for _, c := range t.Columns {
			headings = append(headings, Muted(c.Heading))
		}
		f.row(Table{Columns: t.Columns}, headings, paint.AxisOpacity, func() {})
	}
	f.EnsureRoom(6 * Em)
	printHeadings()
	for _, row := range t.Rows {
		f.row(t, row, paint.GridOpacity, printHeadings)
	}
	f.y += Em
}

// placedCell is a cell broken into lines, which are aligned on x.
type placedCell struct {
	face  sheet.Type
	x     float64
	align sheet.Align
	lines []string
}

// placeCells returns the cells of a row in their columns, and where the last one ends.
func (f *Flow) placeCells(t Table, row []Cell) (placed []placedCell, right float64) {
	left := textLeft
	for i, c := range row {
		width, align := t.Columns[i].Share*textWidth, t.Columns[i].Align
		if c.Wide {
			width, align = textRight-left, sheet.Left
		}
		face := f.p.Plain(c.Hue)
		face.Bold = c.Bold
		room := width - 0.6*Em
		placed = append(placed, placedCell{face, left + float64(align)*room, align, fitLines(face, c.Text, room, t.LinesPerRow)})
		left += width
	}
	return placed, left
}

// row prints a row with a rule under it, and calls onNewPage whenever it turns the page.
func (f *Flow) row(t Table, row []Cell, ruleOpacity float64, onNewPage func()) {
	const (
		linesKeptTogether = 12 // a higher row may be divided
		padding           = 0.17 * Em
	)
	cells, right := f.placeCells(t, row)
	lines := max(1, t.LinesPerRow)
	for _, c := range cells {
		lines = max(lines, len(c.lines))
	}
	lineHeight := f.p.Plain(figure.Ink).LineHeight()
	if f.EnsureRoom(float64(min(lines, linesKeptTogether))*lineHeight + 2*padding) {
		onNewPage()
	}
	f.y += padding
	for n := range lines {
		if f.EnsureRoom(lineHeight) {
			onNewPage()
		}
		for _, c := range cells {
			if n < len(c.lines) {
				f.p.Text(c.face, sheet.At(c.x, f.y+lineHeight/2), c.align, c.lines[n])
			}
		}
		f.y += lineHeight
	}
	f.y += padding
	f.p.Across(f.p.Hairline(ruleOpacity), f.y, textLeft, right)
}

// SideBySide returns a table whose rows go down the left half of the page and then
// the right. The columns are those of one half, and their shares add up to 0.48.
func SideBySide(columns []Column, rows [][]Cell) Table {
	gap := []Column{{Share: 0.04}}
	t := Table{Columns: slices.Concat(columns, gap, columns), Rows: slices.Clone(rows[:(len(rows)+1)/2])}
	for i, right := range rows[len(t.Rows):] {
		t.Rows[i] = slices.Concat(t.Rows[i], []Cell{{}}, right)
	}
	return t
}

// Pairs prints rows of a name and its value side by side.
func (f *Flow) Pairs(pairs [][]Cell) {
	if len(pairs)%2 == 1 {
		pairs = append(slices.Clip(pairs), Cells("", "")) // so that the last rule runs right across
	}
	f.Table(SideBySide([]Column{Left("", 0.29), Right("", 0.19)}, pairs))
}
