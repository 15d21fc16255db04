// Package jobtest lets a test's goroutine play the main thread of package job.
package jobtest

import (
	"testing"
	"time"

	"github.com/roscope/roscope/app/internal/job"
)

// Loop is a runner whose deliveries happen only inside Until and Settle, so a
// test can look at the state between two of them.
type Loop struct {
	*job.Runner
	tb         testing.TB
	dispatched chan func()
}

// NewLoop returns a loop that lets its jobs finish when the test ends.
func NewLoop(tb testing.TB) *Loop {
	tb.Helper()
	l := &Loop{tb: tb, dispatched: make(chan func(), 1<<16)}
	l.Runner = job.NewRunner(func(f func()) { l.dispatched <- f })
	tb.Cleanup(l.Settle)
	return l
}

// Until calls what is dispatched until a condition holds. The test fails if
// that takes minutes.
func (l *Loop) Until(holds func() bool) {
	l.tb.Helper()
	deadline := time.After(3 * time.Minute)
	for !holds() {
		select {
		case f := <-l.dispatched:
			f()
		case <-deadline:
			l.tb.Fatal("waited in vain for the background jobs")
		}
	}
}

// Settle returns once no job is running or waiting.
func (l *Loop) Settle() {
	l.tb.Helper()
	l.Until(l.Idle)
}

// RunFor calls what is dispatched for some time, whether or not jobs remain.
func (l *Loop) RunFor(wait time.Duration) {
	l.tb.Helper()
	over := false
	l.After(wait, func() { over = true })
	l.Until(func() bool { return over })
}
