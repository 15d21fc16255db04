package ui

import (
	"context"
	"math"
	"sync/atomic"
	"time"

	"fyne.io/fyne/v2/widget"
)

const (
	// A task that ends within this time shows no progress at all.
	progressDelay    = 200 * time.Millisecond
	progressInterval = 80 * time.Millisecond
)

// runTask does slow work, such as reading a file, off the UI thread. If it takes
// a while, a dialog shows its progress and lets the user cancel it. What the
// work returns is then done on the UI thread.
func (sh *shell) runTask(title string, work func(ctx context.Context, progress func(float64)) (done func())) {
	var (
		fraction atomic.Uint64
		dialog   *modal
		ended    bool
		watch    func()
	)
	l := sh.newLane()
	end := func() {
		if ended = true; dialog != nil {
			dialog.close()
		}
	}
	l.failed = func(err error) {
		end()
		sh.report(title, err)
	}
	bar := widget.NewProgressBar()
	watch = func() {
		if ended {
			return
		}
		if dialog == nil {
			dialog = sh.ask(title+"…", 440, 0, bar, button{label: "Cancel", do: func() {
				l.stop()
				end()
			}})
		}
		bar.SetValue(math.Float64frombits(fraction.Load()))
		sh.after(progressInterval, watch)
	}
	sh.after(progressDelay, watch)
	l.submit(func(ctx context.Context) func() {
		done := work(ctx, func(f float64) { fraction.Store(math.Float64bits(f)) })
		return func() {
			if end(); done != nil {
				done()
			}
		}
	})
}

// after calls f on the UI thread after a while.
func (sh *shell) after(wait time.Duration, f func()) { time.AfterFunc(wait, func() { sh.dispatch(f) }) }
