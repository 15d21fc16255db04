// Package interpreter keeps the processes that run users' scripts, and holds the conversation with
// them. An interpreter serves one script's path, in any version and on one input at a time. It
// outlives a job, so that the next costs neither a start nor a transfer of samples.
package interpreter

import (
	"context"
	"errors"
	"fmt"
	"log"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/script/host"
	"github.com/roscope/roscope/app/internal/script/process"
	"github.com/roscope/roscope/app/internal/script/wire"
)

const (
	// A cancelled job is interrupted every interruptEvery, since a helper ignores that at times,
	// and its interpreter is killed if it has not answered within cancelLimit.
	interruptEvery = 50 * time.Millisecond
	cancelLimit    = 2 * time.Second
)

type interpreter struct {
	path     string
	language *Language
	// firstVersion is that of the source that it was made for.
	firstVersion int
	// life is cancelled by stop, which kills the process. gone is closed when that is done and it has left the pool.
	life context.Context
	stop context.CancelCauseFunc
	gone chan struct{}

	// job is the context of the job that has it, or nil. The pool's mutex guards both of these.
	job       context.Context
	isRetired bool

	// The rest belongs to the job. process is nil until it is started.
	process         *process.Process
	reader          *wire.Reader
	output          *output
	isInterruptible bool
	host            host.Host
	// version is that of the loaded source, or 0.
	version int
}

// A task is the conversation of one job.
type task func(context.Context, *interpreter) (*wire.Message, error)

// do has an interpreter do a task. It returns as soon as ctx is cancelled, and leaves the task to wind up.
func (s *Source) do(ctx context.Context, in *method.Input, work task) (*wire.Message, error) {
	it, err := acquire(ctx, s, in)
	if err != nil {
		return nil, err
	}
	var (
		answer  *wire.Message
		failure error
		done    = make(chan struct{})
	)
	go func() {
		defer close(done)
		defer release(it)
		answer, failure = it.serve(ctx, s, work)
	}()
	select {
	case <-done:
	case <-ctx.Done():
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return answer, failure
}

// serve starts the interpreter if need be, and does a task. After any failure but an error that
// the helper itself has reported, the interpreter is stopped.
func (it *interpreter) serve(ctx context.Context, s *Source, work task) (answer *wire.Message, err error) {
	defer func() {
		if cause := recover(); cause != nil { // of a built-in method, which no job.Queue would catch on this goroutine
			log.Printf("internal error: %v\n%s", cause, debug.Stack())
			err = fmt.Errorf("roscope met an error of its own, and your work is unchanged: %v", cause)
		}
		if _, isReported := errors.AsType[*Error](err); err != nil && !isReported && !errors.Is(err, errCancelled) {
			err = it.describe(s, err)
			it.stop(errStopped)
		}
	}()
	if it.process != nil && it.hasEnded() { // between two jobs
		it.close()
		it.host, it.version = host.Host{}, 0
	}
	if it.process == nil {
		if err := it.start(); err != nil {
			return nil, err
		}
	}
	it.output.begin()
	defer it.output.settle()
	defer it.heed(ctx)()
	working, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(it.life, cancel)() // Stop ends a built-in method too
	answer, err = work(working, it)
	if err != nil && it.life.Err() != nil {
		return nil, context.Cause(it.life)
	}
	return answer, err
}

// heed interrupts the interpreter once ctx is cancelled, and in the end kills it, until the returned function is called.
func (it *interpreter) heed(ctx context.Context) (finish func()) {
	var watching sync.WaitGroup
	finished := make(chan struct{})
	watching.Go(func() {
		select {
		case <-finished:
			return
		case <-ctx.Done():
		}
		for deadline := time.Now().Add(cancelLimit); time.Now().Before(deadline); {
			if it.isInterruptible {
				it.process.Interrupt()
			}
			select {
			case <-finished:
				return
			case <-time.After(interruptEvery):
			}
		}
		it.stop(errStopped)
	})
	return func() {
		close(finished)
		watching.Wait()
	}
}

func (it *interpreter) hasEnded() bool {
	select {
	case <-it.process.Done():
		return true
	default:
		return false
	}
}

// describe returns the Error for a failure that the helper could not report.
func (it *interpreter) describe(s *Source, err error) *Error {
	e := &Error{Path: s.path, Message: err.Error()}
	if !errors.Is(err, errEnded) {
		return e
	}
	e.Message = fmt.Sprintf("%s ended without an answer (%s)", it.language.Name, it.process.Ending())
	if strings.HasSuffix(it.process.Ending(), "killed") {
		e.Message += ". The system may have run out of memory"
	}
	if it.language.Stack == nil {
		return e
	}
	recent, _ := it.output.settle()
	files := s.Files()
	for _, frame := range slices.Backward(it.language.Stack(recent)) {
		if slices.Contains(files, frame.Path) {
			e.Path, e.Line = frame.Path, frame.Line
			e.Traceback += fmt.Sprintf("  File \"%s\", line %d\n", frame.Path, frame.Line)
		}
	}
	return e
}

// close ends the process, if there is one.
func (it *interpreter) close() {
	if it.process != nil {
		it.process.Kill()
	}
	if it.output != nil {
		_ = it.output.pipe.Close()
	}
	it.process, it.output = nil, nil
}
