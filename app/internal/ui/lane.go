package ui

import (
	"context"
	"fmt"
	"log"
	"runtime/debug"
	"time"
)

// A job works off the UI thread, and returns what is to be done on it, or nil.
type job func(context.Context) (deliver func())

// grace is how long a job may run on after a newer one was asked for. Were it
// cancelled at once, a drag that asks faster than jobs finish would show nothing
// until the hand stopped.
const grace = 150 * time.Millisecond

// A lane runs one job at a time, and the newest request wins. It has at most one
// delivery waiting, so the UI thread's queue cannot grow. Its methods belong to the UI thread.
type lane struct {
	// dispatch runs a function on the UI thread.
	dispatch func(func())
	// failed is told of a panic in a job, which then costs no unsaved work.
	failed func(error)
	// running counts the jobs of this and other lanes.
	running *int

	cancel  context.CancelFunc // of the running job, or nil
	began   time.Time
	waiting job
}

func (l *lane) busy() bool { return l.cancel != nil }

// submit runs a job in place of any that is waiting.
func (l *lane) submit(next job) {
	if !l.busy() {
		l.start(next)
		return
	}
	if l.waiting == nil {
		time.AfterFunc(grace-time.Since(l.began), l.cancel)
	}
	l.waiting = next
}

// stop cancels all: nothing that was submitted will be delivered.
func (l *lane) stop() {
	if l.waiting = nil; l.busy() {
		l.cancel()
	}
}

func (l *lane) start(work job) {
	ctx, cancel := context.WithCancel(context.Background())
	l.cancel, l.began = cancel, time.Now()
	*l.running++
	go func() {
		deliver := l.guard(ctx, work)
		l.dispatch(func() {
			wanted, next := ctx.Err() == nil, l.waiting
			cancel()
			*l.running--
			if l.cancel, l.waiting = nil, nil; next != nil {
				l.start(next)
			}
			if wanted && deliver != nil {
				deliver()
			}
		})
	}()
}

func (l *lane) guard(ctx context.Context, work job) (deliver func()) {
	defer func() {
		if cause := recover(); cause != nil {
			log.Printf("internal error: %v\n%s", cause, debug.Stack())
			deliver = func() { l.failed(fmt.Errorf("roscope met an error of its own, and your work is unchanged: %v", cause)) }
		}
	}()
	return work(ctx)
}
