package frame

import (
	"context"
	"os"
	"slices"
	"time"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/job"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/basis"
)

// The folder is looked at every watchInterval, or so much less often that looking takes at most a
// watchShare-th of the time.
const (
	watchInterval = 1500 * time.Millisecond
	watchShare    = 30
)

// A watcher holds what is needed to look at the disk again.
type watcher struct {
	request casefile.Request
	queue   *job.Queue
	// exported has the absolute paths of the files that the window has written, which are no cases.
	// Twins share it.
	exported *[]string
	// begun counts the looks, and taken is the number of the newest that the tracker has.
	begun, taken int
	// scriptSaved is savedAt of the study's method when another took its place in the main window.
	scriptSaved time.Time
	// lastLook is how long the last look took.
	lastLook time.Duration
}

// watch looks at the disk again and again, until the window is closed.
func (w *Window) watch() {
	w.Jobs.After(max(watchInterval, watchShare*w.watcher.lastLook), func() {
		if !w.closed {
			w.followHiddenScript()
			if len(w.tabs) > 0 && w.banner.isBehind(w.Tab().Work) {
				w.Refresh()
			}
			w.lookThen(w.watcher.queue, w.watch)
		}
	})
}

// followHiddenScript turns the main window back to the study's script if that has been saved while
// Open has had another method shown. The main window loads a new version only of the script that it shows.
func (w *Window) followHiddenScript() {
	own := w.tracker.Now().Setting().Method
	if own != w.Host.Workspace.Case().Method && !savedAt(own).Equal(w.watcher.scriptSaved) {
		w.ShowOwnMethod()
	}
}

// savedAt returns when a user's file was last written, and the zero time for a built-in method.
func savedAt(m *method.Method) time.Time {
	if info, err := os.Stat(m.Path); err == nil {
		return info.ModTime()
	}
	return time.Time{}
}

// lookThen brings the window's knowledge of the folder up to date in a queue, and then calls next.
func (w *Window) lookThen(queue *job.Queue, next func()) {
	if w.Folder == "" {
		next()
		return
	}
	w.watcher.begun++
	number, request, exported := w.watcher.begun, w.watcher.request, slices.Clone(*w.watcher.exported)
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
