package ui

import (
	"context"
	"io"
	"path/filepath"

	"fyne.io/fyne/v2"
)

// program is what all windows share.
type program struct {
	app           fyne.App
	version       string
	settings      settings
	systemDialogs bool
	// dispatch runs a function on the UI thread.
	dispatch func(func())
	// jobs counts those under way, in all lanes.
	jobs int
}

// A shell is a window that can ask, tell, pick files and run tasks.
type shell struct {
	*program
	window fyne.Window
	modals []*modal
	// onKey takes the named keys while no dialog is open.
	onKey func(*fyne.KeyEvent)
}

// newShell returns a window that Escape closes, unless onKey is replaced.
func (p *program) newShell(title string) *shell {
	sh := &shell{program: p, window: p.app.NewWindow(title)}
	sh.onKey = func(e *fyne.KeyEvent) {
		if e.Name == fyne.KeyEscape {
			sh.window.Close()
		}
	}
	sh.window.Canvas().SetOnTypedKey(sh.typedKey)
	return sh
}

// present shows a further window with its content.
func (sh *shell) present(width, height float32, content fyne.CanvasObject) {
	sh.window.SetContent(content)
	sh.window.Resize(fyne.NewSize(width, height))
	sh.window.Show()
}

func (sh *shell) typedKey(e *fyne.KeyEvent) {
	if len(sh.modals) > 0 {
		sh.modals[len(sh.modals)-1].typedKey(e)
	} else {
		sh.onKey(e)
	}
}

func (sh *shell) newLane() *lane {
	return &lane{dispatch: sh.dispatch, running: &sh.jobs, failed: func(err error) { sh.report("Internal error", err) }}
}

// A writer writes the content of the file at path; it may report progress.
type writer func(ctx context.Context, w io.Writer, path string, progress func(float64)) error

// writeFile asks for a file, and has store write it off the UI thread. When cancelled it leaves none.
func (sh *shell) writeFile(title, name string, extensions []string, store func(string, func(io.Writer) error) error, write writer, wrote func(path string)) {
	sh.pickSave(title, name, extensions, func(path string) {
		sh.runTask("Writing "+filepath.Base(path), func(ctx context.Context, progress func(float64)) func() {
			err := store(path, func(w io.Writer) error {
				if err := write(ctx, w, path, progress); err != nil {
					return err
				}
				return ctx.Err()
			})
			return func() {
				if !sh.report("Nothing was written", err) {
					wrote(path)
				}
			}
		})
	})
}
