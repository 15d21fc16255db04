// Package job does slow work in the background for code that lives on one
// thread, such as the window's, and brings each result back to that thread.
//
// That thread is called the main thread here. Unless a comment says otherwise,
// all functions of this package must be called on it.
package job

import (
	"context"
	"time"
)

// Func is a job. It runs on a goroutine of its own, and should end soon after
// ctx is cancelled. What it returns, unless that is nil, is then called on the
// main thread.
type Func func(ctx context.Context) (deliver func())

// Runner is the way back to the main thread, shared by all queues of a program.
type Runner struct {
	dispatch func(func())
	running  int
}

// NewRunner returns a runner. Dispatch must call its argument on the main
// thread, later and in order, and must be safe to call from any goroutine.
func NewRunner(dispatch func(func())) *Runner { return &Runner{dispatch: dispatch} }

// Dispatch calls f on the main thread. Any goroutine may call it.
func (r *Runner) Dispatch(f func()) { r.dispatch(f) }

// After calls f on the main thread once the time has passed.
func (r *Runner) After(wait time.Duration, f func()) {
	time.AfterFunc(wait, func() { r.dispatch(f) })
}

// Idle reports whether no job of any queue is running or waiting.
func (r *Runner) Idle() bool { return r.running == 0 }
