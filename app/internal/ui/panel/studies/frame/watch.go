package frame

import (
	"context"
	"slices"
	"time"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/job"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/basis"
)

// The folder is looked at every watchInterval, or so much less often that looking takes at most a
// watchShare-th of the time.
const (
	watchInterval = 1500 * time.Millisecond
	watchShare    = 30
)

// A watcher holds what is needed to look at the folder again.
type watcher struct {
	request casefile.Request
	queue   *job.Queue
	// exported has the absolute paths of the files that the window has written, which are no cases.
	exported []string
	// begun counts the looks, and taken is the number of the newest that the tracker has.
	begun, taken int
	// lastLook is how long the last look took.
	lastLook time.Duration
}

// watchFolder looks at the folder again and again, until the window is closed.
func (w *Window) watchFolder() {
	w.Jobs.After(max(watchInterval, watchShare*w.watcher.lastLook), func() {
		if !w.closed {
			w.lookThen(w.watcher.queue, w.watchFolder)
		}
	})
}

// lookThen brings the window's knowledge of the folder up to date in a queue, and then calls next.
func (w *Window) lookThen(queue *job.Queue, next func()) {
	if w.Folder == "" {
		next()
		return
	}
	w.watcher.begun++
	number, request, exported := w.watcher.begun, w.watcher.request, slices.Clone(w.watcher.exported)
	queue.Submit(func(context.Context) func() {
		began := time.Now()
		disk := basis.Look(request, exported)
		took := time.Since(began)
		return func() {
			if w.closed {
				return
			}
			w.watcher.lastLook = took
			if number > w.watcher.taken {
				w.watcher.taken = number
				if w.tracker.SetDisk(disk) {
					w.Refresh()
				}
			}
			next()
		}
	})
}
