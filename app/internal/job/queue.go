package job

import (
	"context"
	"fmt"
	"log"
	"runtime/debug"
	"time"
)

// gracePeriod is the age up to which a job may run on although a newer one is
// waiting. Were it cancelled at once, a drag that submits jobs faster than they
// finish would show nothing until the hand stopped.
const gracePeriod = 150 * time.Millisecond

// Queue runs one job at a time and keeps only the newest of those that wait. So
// its jobs can share state without locks, and a backlog cannot build up.
type Queue struct {
	runner  *Runner
	onPanic func(error)

	cancel  context.CancelFunc // of the running job, or nil
	started time.Time
	waiting Func
}

// NewQueue returns an empty queue. If one of its jobs panics, onPanic is called
// on the main thread in place of the job's delivery, and the program goes on.
func (r *Runner) NewQueue(onPanic func(error)) *Queue { return &Queue{runner: r, onPanic: onPanic} }

// Busy reports whether a job is running.
func (q *Queue) Busy() bool { return q.cancel != nil }

// SinceStart returns the time since the last job was started.
func (q *Queue) SinceStart() time.Duration { return time.Since(q.started) }

// Submit runs a job as soon as the running one has ended, and drops any other
// that was waiting. The running one is cancelled when it is gracePeriod old.
// A job that was cancelled is not delivered.
func (q *Queue) Submit(next Func) {
	if !q.Busy() {
		q.start(next)
		return
	}
	if q.waiting == nil {
		time.AfterFunc(gracePeriod-q.SinceStart(), q.cancel)
	}
	q.waiting = next
}

// Stop cancels all: nothing that was submitted so far will be delivered.
func (q *Queue) Stop() {
	q.waiting = nil
	if q.Busy() {
		q.cancel()
	}
}

func (q *Queue) start(work Func) {
	ctx, cancel := context.WithCancel(context.Background())
	q.cancel = cancel
	q.started = time.Now()
	q.runner.running++
	go func() {
		deliver := q.runRecovering(ctx, work)
		q.runner.dispatch(func() { q.finish(ctx, deliver) })
	}()
}

// finish starts the waiting job before it delivers the one that has ended, so
// that the two overlap.
func (q *Queue) finish(ctx context.Context, deliver func()) {
	wanted := ctx.Err() == nil
	q.cancel()
	q.cancel = nil
	q.runner.running--
	if next := q.waiting; next != nil {
		q.waiting = nil
		q.start(next)
	}
	if wanted && deliver != nil {
		deliver()
	}
}

func (q *Queue) runRecovering(ctx context.Context, work Func) (deliver func()) {
	defer func() {
		if cause := recover(); cause != nil {
			log.Printf("internal error: %v\n%s", cause, debug.Stack())
			err := fmt.Errorf("roscope met an error of its own, and your work is unchanged: %v", cause)
			deliver = func() { q.onPanic(err) }
		}
	}()
	return work(ctx)
}
