package pairwindow

import (
	"io"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/fileset"
	"github.com/roscope/roscope/app/internal/report"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/app/internal/study/pair"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/part/figuredialog"
	"github.com/roscope/roscope/app/internal/ui/part/steering"
	"github.com/roscope/roscope/app/internal/ui/part/writing"
)

func (w *Window) toolbar() fyne.CanvasObject {
	press := func(key fyne.KeyName) func() { return func() { w.press(action.Plain(key)) } }
	w.news = kit.Quiet(kit.Line(""))
	left := container.NewHBox(
		kit.IconButton(theme.ZoomOutIcon(), press("-")),
		kit.IconButton(theme.ZoomInIcon(), press("+")),
		kit.FlatButton("Whole cases", press("F")),
		kit.FlatButton("To the zero", w.showZero),
		w.cursorTime,
	)
	right := container.NewHBox(w.DropDownButton("Panes", w.paneItems), kit.NewPushButton(" Export a figure… ", w.askFigure))
	return container.NewVBox(kit.Margins(4, 0, 4, 4, kit.Row(left, w.news, right)), kit.Rule())
}

func (w *Window) showZero() {
	w.upper.timeline.Remember()
	w.upper.timeline.SetView(w.upper.onClock(firstView))
	w.upper.timeline.SetCursor(w.upper.zeroSec)
}

// connectKeys gives the window the main window's keys for zooming and moving, and for the figure.
func (w *Window) connectKeys() {
	closeOnEscape := w.OnKey
	w.OnKey = func(e *fyne.KeyEvent) {
		switch {
		case e.Name == fyne.KeyEscape && w.upper.timeline.Selection().Length() > 0:
			w.upper.timeline.Select(0, 0)
		case e.Name == fyne.KeyEscape:
			closeOnEscape(e)
		case len(e.Name) > 1: // the others come as runes too
			w.press(action.Plain(e.Name))
		}
	}
	canvas := w.Native.Canvas()
	canvas.SetOnTypedRune(func(r rune) { w.press(action.KeyOfRune(r)) })
	export := &desktop.CustomShortcut{KeyName: fyne.KeyE, Modifier: fyne.KeyModifierShortcutDefault}
	canvas.AddShortcut(export, func(fyne.Shortcut) { w.askFigure() })
}

// press steers the timeline that was last moved, as that one remembers the views to go back to.
func (w *Window) press(key action.Key) {
	steer := steering.Of(w.lastMoved.timeline)
	for _, a := range append(steer.ZoomActions(), steer.MoveActions()...) {
		if a.Key == key && !w.Asking() {
			a.Run()
		}
	}
}

// paneItems lists the panes that either case offers. A tick holds for both.
func (w *Window) paneItems() (items []*fyne.MenuItem) {
	if w.upper.shown.Outcome == nil {
		return nil
	}
	onShow := slices.Concat(w.upper.shown.Panes, w.lower.shown.Panes)
	listed := map[string]bool{}
	for _, name := range slices.Concat(w.upper.shown.offered, w.lower.shown.offered) {
		if listed[name] {
			continue
		}
		listed[name] = true
		ticked := slices.ContainsFunc(onShow, func(pane scene.Shown) bool { return pane.Name() == name })
		items = append(items, &fyne.MenuItem{Label: name, Checked: ticked, Action: func() {
			w.panes.ticked[name] = !ticked
			w.analyse()
		}})
	}
	return items
}

func (w *Window) askFigure() {
	switch {
	case w.Asking():
		return
	case !w.current:
		w.Tell("Not yet", "The cases are still being computed: try again in a moment.")
		return
	}
	upper, lower := w.upper.shown.Case, w.lower.shown.Case
	figure := figuredialog.Figure{Whole: pair.View(upper, lower, w.upper.arrangedPanes(), w.lower.arrangedPanes())}
	figure.Parts, figure.PartNames, _ = figuredialog.PartsOf(w.upper.timeline, upper.Timebase())
	figure.PartNames[figuredialog.WholePart] = "The whole of both cases"
	store := func(path string, write func(io.Writer) error) error {
		return casefile.WriteOfAll([]*cases.Case{upper, lower}, path, write)
	}
	name := fileset.Stem(pair.Name(upper)) + "-" + fileset.Stem(pair.Name(lower))
	w.figure.Ask(w.Window, figure, func(v report.View) {
		writing.Ask(w.Window, "Export the figure", name, writing.View(v), store, func(path string) { kit.SetText(w.news, "Wrote "+path) })
	})
}
