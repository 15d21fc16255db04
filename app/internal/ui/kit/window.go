// Package kit has what every part of the interface is made of: windows, dialogs,
// file pickers, fields, sliders, charts, layouts and the theme. It knows no case.
//
// All of it belongs to Fyne's thread. The Set functions change a widget only if
// it differs, so they are cheap enough to call at every frame of a drag.
package kit

import (
	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/app/internal/job"
	_ "github.com/roscope/roscope/app/internal/ui/locale" // see there
)

// Program is what all windows share.
type Program struct {
	App      fyne.App
	Version  string
	Settings Settings
	Jobs     *job.Runner
	// SystemDialogs says that files are picked in the system's dialog, not in our own.
	SystemDialogs bool

	presenting bool
}

// Window is a window that can ask, tell, pick files and run tasks.
type Window struct {
	*Program
	// Native is Fyne's window.
	Native fyne.Window
	// OnKey takes the named keys while no dialog is open. At first it closes the window on Escape.
	OnKey func(*fyne.KeyEvent)

	dialogs []*Dialog // the topmost last
}

// NewWindow returns an empty window that is not yet shown.
func (p *Program) NewWindow(title string) *Window {
	w := &Window{Program: p, Native: p.App.NewWindow(title)}
	w.OnKey = func(e *fyne.KeyEvent) {
		if e.Name == fyne.KeyEscape {
			w.Native.Close()
		}
	}
	w.Native.Canvas().SetOnTypedKey(w.typedKey)
	return w
}

// Present shows the window at that size with its content.
func (w *Window) Present(width, height float32, content fyne.CanvasObject) {
	w.Native.SetContent(content)
	w.Native.Resize(fyne.NewSize(width, height))
	w.Native.Show()
}

// NewQueue returns a queue of background jobs. A panic in one is reported in this window.
func (w *Window) NewQueue() *job.Queue {
	return w.Jobs.NewQueue(func(err error) { w.Report("Internal error", err) })
}

// Copy puts a text on the clipboard.
func (w *Window) Copy(text string) { w.App.Clipboard().SetContent(text) }

// IsEnter reports whether a key is either of the two Enter keys.
func IsEnter(e *fyne.KeyEvent) bool { return e.Name == fyne.KeyReturn || e.Name == fyne.KeyEnter }

// typedKey gives a key to the topmost dialog or, without one, to OnKey.
func (w *Window) typedKey(e *fyne.KeyEvent) {
	if top := w.TopDialog(); top != nil {
		top.typedKey(e)
	} else {
		w.OnKey(e)
	}
}

// ReleaseKeys takes the focus from a control that would swallow the window's
// keys. It does nothing while a dialog is open.
func (w *Window) ReleaseKeys() {
	if !w.Asking() {
		w.Native.Canvas().Unfocus()
	}
}

// CommitField makes what the user has typed into a field count, as leaving the field does.
func (w *Window) CommitField() {
	if _, typing := w.Native.Canvas().Focused().(*Field); typing {
		w.Native.Canvas().Unfocus()
	}
}
