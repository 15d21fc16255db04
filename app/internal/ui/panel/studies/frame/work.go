package frame

import (
	"context"
	"math"
	"sync/atomic"
	"time"

	"github.com/roscope/roscope/app/internal/job"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/basis"
)

const (
	// A run that ends within progressDelay shows no progress, so that the figures do not jump.
	progressDelay    = 200 * time.Millisecond
	progressInterval = 100 * time.Millisecond
)

// Input is what a tab computes from. It never changes, so it may be passed to any goroutine.
type Input struct {
	// Study has the cases with the settings in force, and the open case as it is in the main window.
	Study study.Study
	// Basis gives the main window's Setting and Pin, and describes the settings in force.
	basis.Basis
}

// Plan says how a tab's figures are made.
type Plan struct {
	// Doing begins the line that shows the progress, as in "Scoring".
	Doing string
	// Start is called on the main thread, and returns what is then done in the background.
	Start func(Input) Task
	Reads basis.Reads
	// Changed, which may be nil, takes the place of Reads and Outdated for figures that do not rest on the settings in force.
	Changed func(now, then basis.Basis) string
	// Outdated, which may be nil, gives a reason of the tab's own why its figures are out of date, or "".
	// It is asked again at each look at the disk.
	Outdated func() string
	// Invitation, unless it is "", is shown in place of figures, and none are computed until the tab calls Compute.
	Invitation string
}

// Task computes figures in the background. Show is then called on the main thread, unless
// there is an error, which the window tells, or the task has been cancelled.
type Task func(ctx context.Context, progress func(fraction float64)) (show func(), err error)

// Work is a plan with the state of its figures.
type Work struct {
	plan   Plan
	window *Window
	queue  *job.Queue
	// due says that it is to be computed as soon as one of its tabs is shown.
	due bool
	// figures is what the figures in view were computed from, or nil.
	figures *Input
	// running is nil unless it is being computed.
	running *run
	// failure is why the last run gave no figures, or nil.
	failure error
}

type run struct {
	cases        int
	fractionBits atomic.Uint64
}

// NewWork returns work that is computed when one of its tabs is first shown.
func (w *Window) NewWork(plan Plan) *Work {
	work := &Work{plan: plan, window: w, due: plan.Invitation == ""}
	work.queue = w.Jobs.NewQueue(work.end)
	w.works = append(w.works, work)
	return work
}

// Input returns the study as it is now. The error is that of a folder that has no cases.
func (w *Window) Input() (Input, error) {
	now := w.tracker.Now()
	members, err := now.Study()
	return Input{Study: members, Basis: now}, err
}

// Basis returns what the study rests on now. It costs less than Input.
func (w *Window) Basis() basis.Basis { return w.tracker.Now() }

// Compute makes the figures anew, in place of any run under way. A tab calls it when one of its choices has changed.
func (k *Work) Compute() { k.ComputeThen(func() {}) }

// ComputeThen is Compute, and calls done once the figures are shown.
func (k *Work) ComputeThen(done func()) {
	k.cancel()
	r := &run{}
	k.due, k.running, k.failure = false, r, nil
	k.window.lookThen(k.queue, func() {
		in, err := k.window.Input()
		if err != nil {
			k.end(err)
			return
		}
		r.cases = len(in.Study)
		k.start(r, in, done)
	})
	k.window.Jobs.After(progressDelay, func() { k.showProgress(r) })
}

func (k *Work) start(r *run, in Input, done func()) {
	task := k.plan.Start(in)
	k.queue.Submit(func(ctx context.Context) func() {
		show, err := task(ctx, func(fraction float64) { r.fractionBits.Store(math.Float64bits(fraction)) })
		return func() {
			if err != nil {
				k.end(err)
				return
			}
			k.figures = &in
			k.running = nil
			show()
			k.window.Refresh()
			done()
		}
	})
}

// showProgress calls itself again until the run has ended.
func (k *Work) showProgress(r *run) {
	if k.running == r {
		k.window.Refresh()
		k.window.Jobs.After(progressInterval, func() { k.showProgress(r) })
	}
}

func (k *Work) end(failure error) {
	k.running = nil
	k.failure = failure
	k.window.Refresh()
}

// Cancel ends the run under way, and reports whether there was one.
func (k *Work) Cancel() bool {
	wasRunning := k.running != nil
	k.cancel()
	k.window.Refresh()
	return wasRunning
}

func (k *Work) cancel() {
	k.queue.Stop()
	k.running = nil
}

// Stale returns why the figures are out of date, or "" if they are current or there are none.
func (k *Work) Stale() string {
	if k.figures == nil {
		return ""
	}
	now := k.window.tracker.Now()
	if k.plan.Changed != nil {
		return k.plan.Changed(now, k.figures.Basis)
	}
	reason := now.ChangeSince(k.figures.Basis, k.plan.Reads)
	if reason == "" && k.plan.Outdated != nil {
		return k.plan.Outdated()
	}
	return reason
}

func (r *run) fraction() float64 { return math.Float64frombits(r.fractionBits.Load()) }

func (r *run) describe(doing string) string {
	if r.cases == 0 {
		return doing + "…"
	}
	return doing + " " + kit.Count(r.cases, "case") + "…"
}
