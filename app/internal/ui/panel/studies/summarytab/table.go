package summarytab

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/grid"
)

const tableHint = "Click a figure to see where it comes from. An empty cell could not be measured."

// A tableView shows a row for each case and interval.
type tableView struct {
	content fyne.CanvasObject
	grid    *grid.Grid
	footer  *footer
}

func newTableView(t *Tabs) *tableView {
	v := &tableView{grid: grid.New(), footer: t.newFooter(kit.NewPushButton(" What the columns mean… ", t.tellDefinitions))}
	v.grid.StickyColumnCount = leadingColumns
	v.grid.OnTap = func(row, column int) { t.open(t.figures.sheet.rows[row], t.figures.sheet.measures[column]) }
	v.content = container.NewBorder(nil, v.footer.content, nil, nil, v.grid.Table)
	return v
}

func (v *tableView) show(made *figures) {
	v.grid.SetCells(grid.Cells{Texts: made.sheet.texts, IsNumber: func(column int) bool { return made.sheet.measures[column] != nil }})
	v.footer.show(made.summary, tableHint)
}

func (t *Tabs) tellDefinitions() {
	if t.figures == nil {
		return
	}
	var lines []string
	for _, m := range t.figures.summary.Present() { // in this order one definition leads to the next
		lines = append(lines, m.Title()+": "+m.Help)
	}
	lines = append(lines, "A measure that no case has is not shown. The exported table has all of them, unrounded.")
	t.window.Tell("What the columns mean", strings.Join(lines, "\n\n"))
}
