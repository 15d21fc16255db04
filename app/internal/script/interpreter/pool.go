package interpreter

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/roscope/roscope/app/internal/method"
)

const (
	// After spareLimit without a job, all but the keptInterpreters that were used last are ended, so
	// that those of a study give their memory back. Two serve a script and a pinned one.
	spareLimit       = time.Minute
	keptInterpreters = 2
)

var errStopped = errors.New("it was stopped")

// pool has all interpreters, the one that was released last at the end.
var pool = struct {
	sync.Mutex
	all []*interpreter
	// released is closed and replaced whenever one is released.
	released chan struct{}
	idleness *time.Timer
}{released: make(chan struct{})}

// acquire returns an interpreter for one job on a source, and on an input unless that is nil. It may not be started
// yet. One whose job was cancelled is waited for, since it will soon be free or dead.
func acquire(ctx context.Context, s *Source, in *method.Input) (*interpreter, error) {
	for ctx.Err() == nil {
		pool.Lock()
		it, released := choose(s, in), pool.released
		if it.job == nil {
			it.job = ctx
			pool.Unlock()
			return it, nil
		}
		pool.Unlock()
		select {
		case <-released:
		case <-ctx.Done():
		}
	}
	return nil, ctx.Err()
}

// choose returns the interpreter that suits a job best, among those that are free or soon will be, or a new one.
func choose(s *Source, in *method.Input) *interpreter {
	var best *interpreter
	bestRank := 0
	for _, it := range pool.all {
		if rank := it.rank(s, in); rank > 0 && rank >= bestRank {
			best, bestRank = it, rank
		}
	}
	if best == nil {
		best = &interpreter{path: s.path, language: s.language, firstVersion: s.version, gone: make(chan struct{})}
		best.life, best.stop = context.WithCancelCause(context.Background())
		pool.all = append(pool.all, best)
	}
	return best
}

// rank is 0 if the interpreter cannot take a job, and higher the less that would cost.
func (it *interpreter) rank(s *Source, in *method.Input) int {
	switch {
	case it.path != s.path || it.life.Err() != nil || s.language.IsProgram && it.firstVersion != s.version:
		return 0
	case it.job != nil && it.job.Err() == nil:
		return 0
	case it.job != nil:
		return 1
	case in == nil || !it.host.Holds(*in):
		return 2
	case it.version != s.version:
		return 3
	}
	return 4
}

// release ends an interpreter's job.
func release(it *interpreter) {
	pool.Lock()
	defer pool.Unlock()
	it.job = nil
	if i := slices.Index(pool.all, it); i >= 0 {
		pool.all = append(slices.Delete(pool.all, i, i+1), it)
	}
	close(pool.released)
	pool.released = make(chan struct{})
	retire(runtime.GOMAXPROCS(0) + keptInterpreters)
	if pool.idleness != nil {
		pool.idleness.Stop()
	}
	pool.idleness = time.AfterFunc(spareLimit, func() {
		pool.Lock()
		defer pool.Unlock()
		retire(keptInterpreters)
	})
}

// retire ends the free interpreters that are stopped, and all but the last so many of the others. They
// stay in the pool until they are gone, so that Stop can wait for them. The pool must be locked.
func retire(keep int) {
	for _, it := range slices.Backward(pool.all) {
		switch {
		case it.job != nil || it.isRetired:
		case it.life.Err() == nil && keep > 0:
			keep--
		default:
			it.isRetired = true
			it.stop(errStopped)
			go func() {
				it.close()
				pool.Lock()
				defer pool.Unlock()
				pool.all = slices.DeleteFunc(pool.all, func(other *interpreter) bool { return other == it })
				close(it.gone)
			}()
		}
	}
}

// Stop ends the interpreters of the scripts whose paths match, and waits until their processes are gone.
// A job in one of them fails.
func Stop(matches func(path string) bool) {
	pool.Lock()
	stopped := slices.DeleteFunc(slices.Clone(pool.all), func(it *interpreter) bool { return !matches(it.path) })
	for _, it := range stopped {
		it.stop(errStopped)
	}
	retire(len(pool.all))
	pool.Unlock()
	for _, it := range stopped {
		<-it.gone
	}
}
