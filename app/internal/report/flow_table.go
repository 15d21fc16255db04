package report

import (
	"strings"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/sheet"
)

// A grid is a table to be printed.
type grid struct {
	columns []gridColumn
	rows    [][]cell
	// lines, if not 0, is the height of every row, to which its cells are cut.
	lines int
}

type gridColumn struct {
	heading string
	// share is its part of the width of the text.
	share float64
	align sheet.Align
}

// A cell is wrapped at its column's width and at each newline.
type cell struct {
	text string
	hue  figure.Hue
	bold bool
	// wide gives it the rest of the row.
	wide bool
}

func cells(texts ...string) []cell {
	row := make([]cell, len(texts))
	for i, text := range texts {
		row[i].text = text
	}
	return row
}

func quiet(text string) cell { return cell{text: text, hue: figure.Muted} }

// fitLines wraps a text into at most some lines, or any number for 0.
func fitLines(face sheet.Type, text string, width float64, most int) []string {
	var lines []string
	for part := range strings.SplitSeq(text, "\n") {
		lines = append(lines, face.Wrap(part, width)...)
	}
	if most > 0 && len(lines) > most {
		return append(lines[:most-1], face.Fit(strings.Join(lines[most-1:], " "), width))
	}
	return lines
}

// table prints a grid, with its headings again on each new page.
func (f *flow) table(g grid) {
	var headings []cell
	if len(g.columns) > 0 && g.columns[0].heading != "" {
		for _, c := range g.columns {
			headings = append(headings, quiet(c.heading))
		}
	}
	head := func() {
		if headings != nil {
			f.row(grid{columns: g.columns}, headings, axisOpacity, func() {})
		}
	}
	f.need(6 * f.em)
	head()
	for _, row := range g.rows {
		f.row(g, row, gridOpacity, head)
	}
	f.y += f.em
}

// row prints a row with a rule under it, and calls turned on each new page.
// Only a row too high for any page is divided.
func (f *flow) row(g grid, row []cell, ruleOpacity float64, turned func()) {
	type setCell struct {
		face  sheet.Type
		x     float64
		align sheet.Align
		lines []string
	}
	set, count, left := make([]setCell, len(row)), max(1, g.lines), pageLeft
	for i, c := range row {
		width, align := g.columns[i].share*textWidth, g.columns[i].align
		if c.wide {
			width, align = pageRight-left, sheet.Left
		}
		face, room := sheet.Type{Size: f.em, Colour: f.colour(c.hue), Bold: c.bold}, width-0.6*f.em
		set[i] = setCell{face, left + float64(align)*room, align, fitLines(face, c.text, room, g.lines)}
		count, left = max(count, len(set[i].lines)), left+width
	}
	lineHeight, padding := f.plain(figure.Ink).LineHeight(), 0.17*f.em
	if f.need(min(float64(count), 12)*lineHeight + 2*padding) {
		turned()
	}
	f.y += padding
	for n := range count {
		if f.need(lineHeight) {
			turned()
		}
		for _, c := range set {
			if n < len(c.lines) {
				f.Text(c.face, at(c.x, f.y+lineHeight/2), c.align, c.lines[n])
			}
		}
		f.y += lineHeight
	}
	f.y += padding
	f.Across(f.hairline(ruleOpacity), f.y, pageLeft, left)
}

// pairs prints names with their values, down the left half of the page and then the right.
func (f *flow) pairs(all [][2]cell) {
	g := grid{columns: []gridColumn{{share: 0.29}, {share: 0.19, align: sheet.Right}, {share: 0.04}, {share: 0.29}, {share: 0.19, align: sheet.Right}}}
	half := (len(all) + 1) / 2
	for i, left := range all[:half] {
		var right [2]cell
		if half+i < len(all) {
			right = all[half+i]
		}
		g.rows = append(g.rows, []cell{left[0], left[1], {}, right[0], right[1]})
	}
	f.table(g)
}
