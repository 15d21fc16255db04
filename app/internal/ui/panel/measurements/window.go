package measurements

import (
	"errors"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/part/writing"
)

const (
	none = -1

	emptyHint = "No measurements yet. In the viewer, hold Shift and drag over a pane, then press M."
	usageHint = "Click a row to see that time in the viewer. The numbers stay as they were when measured."
)

var columns = []struct {
	title string
	width float32
}{
	{"Measurement", 170}, {"From", 104}, {"Length", 70}, {"Signal", 190}, {"Minimum", 88}, {"Mean", 88}, {"Maximum", 88}, {"Unit", 70},
}

// A window has a row for each signal of each measurement.
type window struct {
	*kit.Window
	host *panel.Host
	grid *widget.Table
	hint *widget.Label
	// forAll are the buttons that need any measurement, and forOne those that need a selected one.
	forAll, forOne []*kit.PushButton
	rows           []row
	// selected counts in the case's measurements, or is none.
	selected int
}

type row struct {
	measurement int
	cells       []string
}

func newWindow(c *collector) *window {
	w := &window{Window: c.host.NewWindow("Measurements – roscope"), host: c.host, hint: kit.Quiet(kit.Line("")), selected: none}
	w.grid = widget.NewTable(
		func() (int, int) { return len(w.rows), len(columns) },
		func() fyne.CanvasObject { return kit.Line("") },
		w.showCell)
	w.grid.ShowHeaderRow = true
	w.grid.HideSeparators = true
	w.grid.CreateHeader = func() fyne.CanvasObject { return kit.Bold(kit.Line("")) }
	w.grid.UpdateHeader = func(id widget.TableCellID, cell fyne.CanvasObject) {
		if id.Col >= 0 {
			cell.(*widget.Label).SetText(columns[id.Col].title)
		}
	}
	w.grid.OnSelected = w.goTo
	for i, column := range columns {
		w.grid.SetColumnWidth(i, column.width)
	}
	w.forAll = []*kit.PushButton{kit.NewPushButton(" Copy ", c.copyTable), kit.NewPushButton(" Export CSV… ", func() { w.export(c.content()) })}
	w.forOne = []*kit.PushButton{kit.NewPushButton(" Rename… ", w.askLabel), kit.NewPushButton(" Delete ", w.deleteSelected)}
	tools := kit.Row(container.NewHBox(w.forAll[0], w.forAll[1]), nil, container.NewHBox(w.forOne[0], w.forOne[1]))
	w.update()
	w.Present(920, 440, container.NewBorder(tools, w.hint, nil, nil, w.grid))
	return w
}

func (w *window) update() {
	c := w.host.Workspace.Case()
	var rows []row
	for i, m := range c.Measurements {
		leading := []string{m.Label, c.Timebase().Format(m.FromSec, 2), kit.Duration(m.ToSec - m.FromSec)}
		for _, r := range m.Readings {
			rows = append(rows, row{measurement: i, cells: slices.Concat(leading, cellsOf(r))})
			leading = make([]string, len(leading))
		}
	}
	if !slices.EqualFunc(rows, w.rows, func(a, b row) bool { return slices.Equal(a.cells, b.cells) }) {
		w.rows = rows
		w.selected = none
		w.grid.Refresh()
	}
	w.showButtons()
}

// cellsOf returns a reading's signal, numbers and unit. The exported table has more digits.
func cellsOf(r cases.Reading) []string {
	decimals := figure.Decimals(r.Min, r.Max, r.Unit)
	number := func(value float64) string { return figure.Rounded(value, decimals) }
	return []string{r.Signal, number(r.Min), number(r.Mean), number(r.Max), figure.Unit(r.Unit)}
}

func (w *window) showButtons() {
	for _, b := range w.forAll {
		kit.SetEnabled(b, len(w.rows) > 0)
	}
	for _, b := range w.forOne {
		kit.SetEnabled(b, w.selected != none)
	}
	if len(w.rows) == 0 {
		kit.SetText(w.hint, emptyHint)
	} else {
		kit.SetText(w.hint, usageHint)
	}
}

func (w *window) showCell(id widget.TableCellID, cell fyne.CanvasObject) {
	label, r := cell.(*widget.Label), w.rows[id.Row]
	label.TextStyle.Bold = id.Col == 0
	label.Importance = widget.MediumImportance
	if r.measurement == w.selected {
		label.Importance = widget.HighImportance
	}
	label.SetText(r.cells[id.Col])
}

// goTo selects a row's measurement, and its time in the viewer.
func (w *window) goTo(id widget.TableCellID) {
	w.grid.UnselectAll()
	w.ReleaseKeys()
	if id.Row < 0 {
		return
	}
	w.selected = w.rows[id.Row].measurement
	w.grid.Refresh()
	w.showButtons()
	m := w.host.Workspace.Case().Measurements[w.selected]
	w.host.Timeline.GoTo((m.FromSec + m.ToSec) / 2)
	w.host.Timeline.Select(m.FromSec, m.ToSec)
}

func (w *window) askLabel() {
	w.AskText("Rename the measurement", "", "Rename", func(label string) error {
		label = strings.TrimSpace(label)
		switch {
		case label == "":
			return errors.New("a measurement must have a name")
		case w.selected == none:
			return errors.New("the measurements have changed meanwhile: cancel, and choose it again")
		}
		w.host.Workspace.RenameMeasurement(w.selected, label)
		return nil
	})
}

func (w *window) deleteSelected() { w.host.Workspace.DeleteMeasurement(w.selected) }

func (w *window) export(content writing.Content) {
	c := w.host.Workspace.Case()
	store := casefile.Writer(c)
	name := w.host.Workspace.FileStem() + "-measurements"
	writing.Ask(w.Window, "Export the measurements", name, content, store, func(path string) { w.hint.SetText("Wrote " + path) })
}
