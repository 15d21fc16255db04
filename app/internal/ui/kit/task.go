package kit

import (
	"context"
	"math"
	"sync/atomic"
	"time"

	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/job"
)

const (
	// A task that ends within progressDelay shows no progress at all.
	progressDelay    = 200 * time.Millisecond
	progressInterval = 80 * time.Millisecond
)

// Task is a job.Func that may tell which fraction of its work is done.
type Task func(ctx context.Context, progress func(fraction float64)) (deliver func())

// RunTask does slow work that the user waits for, such as reading a file, in the
// background. If it takes a while, a dialog shows its progress and can cancel it.
// A cancelled task is not delivered.
func (w *Window) RunTask(title string, task Task) {
	t := &runningTask{window: w, title: title, bar: widget.NewProgressBar()}
	t.queue = w.Jobs.NewQueue(func(err error) {
		t.end()
		w.Report(title, err)
	})
	w.Jobs.After(progressDelay, t.showProgress)
	t.queue.Submit(func(ctx context.Context) func() {
		deliver := task(ctx, func(fraction float64) { t.fractionBits.Store(math.Float64bits(fraction)) })
		return func() {
			t.end()
			if deliver != nil {
				deliver()
			}
		}
	})
}

type runningTask struct {
	window       *Window
	title        string
	queue        *job.Queue
	fractionBits atomic.Uint64
	bar          *widget.ProgressBar
	dialog       *Dialog // nil until the task has taken progressDelay
	ended        bool
}

// showProgress calls itself again until the task has ended.
func (t *runningTask) showProgress() {
	if t.ended {
		return
	}
	if t.dialog == nil {
		t.dialog = t.window.Ask(t.title+"…", 440, 0, t.bar, Button{Label: "Cancel", Do: t.cancel})
	}
	t.bar.SetValue(math.Float64frombits(t.fractionBits.Load()))
	t.window.Jobs.After(progressInterval, t.showProgress)
}

func (t *runningTask) cancel() {
	t.queue.Stop()
	t.end()
}

func (t *runningTask) end() {
	t.ended = true
	if t.dialog != nil {
		t.dialog.close()
	}
}
