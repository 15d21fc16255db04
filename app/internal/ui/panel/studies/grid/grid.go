// Package grid shows a table of texts whose rows can be clicked.
package grid

import (
	"slices"
	"strings"
	"unicode/utf8"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/app/internal/ui/kit"
)

const (
	maxColumnWidth = 900
	// A column is as wide as the widest of its measuredCells longest texts.
	measuredCells = 8
)

// Grid is a table whose headings and first column stay in view.
type Grid struct {
	*widget.Table
	// OnTap, if not nil, takes a click on a cell.
	OnTap func(row, column int)

	cells    Cells
	headings []string
}

// Cells is what a grid shows.
type Cells struct {
	// Texts has only columns of texts. A name may have several lines.
	Texts table.Table
	// IsTotal, if not nil, tells the rows that are bold.
	IsTotal func(row int) bool
	// IsNumber, if not nil, tells the columns that are aligned to the right.
	IsNumber func(column int) bool
}

// New returns an empty grid.
func New() *Grid {
	g := &Grid{}
	g.Table = widget.NewTable(
		func() (rows, columns int) { return g.cells.Texts.Rows(), len(g.cells.Texts) },
		func() fyne.CanvasObject { return kit.Line("") },
		g.showCell)
	g.ShowHeaderRow = true
	g.StickyColumnCount = 1
	g.CreateHeader = func() fyne.CanvasObject { return kit.Heading("") }
	g.UpdateHeader = g.showHeading
	g.OnSelected = func(id widget.TableCellID) {
		g.UnselectAll()
		if g.OnTap != nil && id.Row >= 0 && id.Col >= 0 {
			g.OnTap(id.Row, id.Col)
		}
	}
	return g
}

// Texts returns the table that is shown.
func (g *Grid) Texts() table.Table { return g.cells.Texts }

// SetCells shows a table, each column as wide as its texts.
func (g *Grid) SetCells(cells Cells) {
	g.cells = cells
	g.headings = bottomAligned(cells.Texts)
	var headingHeight float32
	for i, column := range cells.Texts {
		size := kit.Heading(column.Name).MinSize()
		headingHeight = max(headingHeight, size.Height)
		for _, text := range longest(column.Texts) {
			size.Width = max(size.Width, kit.Heading(text).MinSize().Width)
		}
		g.SetColumnWidth(i, min(size.Width+2, maxColumnWidth))
	}
	if headingHeight > 0 {
		g.SetRowHeight(-1, headingHeight)
	}
	g.Refresh()
}

// bottomAligned returns the columns' names, all made as high as the highest by empty lines above.
func bottomAligned(t table.Table) []string {
	most := 0
	for _, column := range t {
		most = max(most, strings.Count(column.Name, "\n"))
	}
	names := make([]string, len(t))
	for i, column := range t {
		names[i] = strings.Repeat(" \n", most-strings.Count(column.Name, "\n")) + column.Name
	}
	return names
}

// longest returns the measuredCells longest of some texts, each once.
func longest(texts []string) (kept []string) {
	byLength := func(a, b string) int { return utf8.RuneCountInString(b) - utf8.RuneCountInString(a) }
	for _, text := range texts {
		if i, _ := slices.BinarySearchFunc(kept, text, byLength); i < measuredCells && !slices.Contains(kept, text) {
			kept = slices.Insert(kept, i, text)
			kept = kept[:min(len(kept), measuredCells)]
		}
	}
	return kept
}

func (g *Grid) showHeading(id widget.TableCellID, cell fyne.CanvasObject) {
	if id.Col >= 0 && id.Col < len(g.cells.Texts) { // Fyne also asks for a corner, and before there is a table
		label := cell.(*widget.Label)
		label.Alignment = g.alignment(id.Col)
		label.SetText(g.headings[id.Col])
	}
}

func (g *Grid) showCell(id widget.TableCellID, cell fyne.CanvasObject) {
	if id.Col >= len(g.cells.Texts) || id.Row >= g.cells.Texts.Rows() { // a cell of the table before
		return
	}
	label := cell.(*widget.Label)
	label.TextStyle.Bold = g.cells.IsTotal != nil && g.cells.IsTotal(id.Row)
	label.Alignment = g.alignment(id.Col)
	label.SetText(strings.ReplaceAll(g.cells.Texts[id.Col].Texts[id.Row], "\n", " "))
}

func (g *Grid) alignment(column int) fyne.TextAlign {
	if g.cells.IsNumber != nil && g.cells.IsNumber(column) {
		return fyne.TextAlignTrailing
	}
	return fyne.TextAlignLeading
}
