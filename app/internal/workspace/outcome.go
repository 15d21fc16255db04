package workspace

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/scene"
)

// Outcome is one state of a case with its result, ready to draw. It never changes.
type Outcome struct {
	Case *cases.Case
	// Result is nil while Pending or while the case shows its recording, and nil or partial if Err is set.
	Result *method.Result
	Err    error
	// Pending says that the method is still running, so that the panes hold only channels.
	Pending bool
	// LastGood, if not nil, is the last result on this input of a user's method that has failed. The Panes hold it.
	LastGood *method.Result
	// Pinned is the result of the pin, or nil if there is none or it failed.
	Pinned *method.Result
	// PinErr is why the pin has failed, or nil.
	PinErr error
	Panes  []scene.Shown
	// Overview holds the signal and the states for the strip that shows the whole case.
	Overview [2]figure.Pane
}

// Complete reports whether there is a whole result. The outcome may be nil.
func (o *Outcome) Complete() bool { return o != nil && o.Result != nil && o.Err == nil }

// OwnFailed reports whether the run was stopped, or a user's method has failed for another reason than a lacking channel.
func (o *Outcome) OwnFailed() bool {
	isOwn := o.Case.Method.Path != "" && !errors.As(o.Err, &method.LackError{})
	return o.Err != nil && (isOwn || errors.Is(o.Err, ErrStopped))
}

// Warnings returns all that the user should know: first whether the files belong together, then of
// the result, and last of each file.
func (o *Outcome) Warnings() []string {
	if o.Result == nil {
		return slices.Concat(o.Case.LookalikeWarnings(), o.Case.AlignmentWarnings(), o.Case.SourceWarnings())
	}
	return slices.Concat(o.Case.LookalikeWarnings(), o.Result.Warnings, o.Case.SourceWarnings())
}

// TableNames names the tables of the case's method: those of its result, if there is a whole one.
func (w *Workspace) TableNames() []string {
	if !w.Outcome().Complete() {
		return w.Case().Method.Tables
	}
	return w.Case().Method.TablesOf(w.ShownResult())
}

// Preparer works on an outcome in the background, never on two at a time. If that
// outcome becomes the workspace's, adopt is called on the main thread before the
// listeners hear of it.
type Preparer func(ctx context.Context, o *Outcome) (adopt func())

type preparedOutcome struct {
	*Outcome
	adopt []func()
}

// An analyser turns cases into outcomes, and keeps all that the next may reuse.
type analyser struct {
	live, pinned method.Session
	scene        scene.Scene
	preparers    []Preparer
	lastGood     lastGood
}

// lastGood is the last whole result of a user's method, and what that was run on.
type lastGood struct {
	method *method.Method
	input  method.Input
	result *method.Result
}

// errAwaited withholds the run of a script that is still being loaded. Its outcome is Pending.
var errAwaited = errors.New("the script is being loaded")

// analyse runs the case's method and its pin, unless the recording is shown, and the
// methods that have guest panes. If the case's method takes long and showPreview is not
// nil, that is first given a Pending outcome. If withheld is not nil, neither method nor pin runs.
// The outcome is void if ctx is cancelled.
func (a *analyser) analyse(ctx context.Context, c *cases.Case, showPreview func(preparedOutcome), withheld error) preparedOutcome {
	o := &Outcome{Case: c}
	switch {
	case c.ShowRecording:
	case errors.Is(withheld, errAwaited):
		o.Pending = true
	case withheld != nil:
		o.Err = withheld
	default:
		o.Result, o.Err = a.runLive(ctx, c, showPreview)
		o.Pinned, o.PinErr = a.runPinned(ctx, c)
	}
	a.scene.RunGuests(ctx, c)
	if ctx.Err() != nil {
		return preparedOutcome{}
	}
	return a.prepare(ctx, o)
}

func (a *analyser) runPinned(ctx context.Context, c *cases.Case) (*method.Result, error) {
	if c.Pin == nil {
		a.pinned = method.Session{} // frees its stages
		return nil, nil
	}
	result, err := a.pinned.Run(ctx, c.Pin.Method, c.Input(), c.Pin.Values, c.PlainEvents())
	if err != nil {
		return nil, err
	}
	return result, nil
}

// runLive returns only once the preview, if one was begun, is done.
func (a *analyser) runLive(ctx context.Context, c *cases.Case, showPreview func(preparedOutcome)) (*method.Result, error) {
	if showPreview != nil {
		var previewing sync.WaitGroup
		ran := make(chan struct{})
		defer previewing.Wait()
		defer close(ran)
		previewing.Go(func() {
			select {
			case <-ran:
			case <-time.After(OverdueAfter / 2):
				showPreview(a.prepare(ctx, &Outcome{Case: c, Pending: true}))
			}
		})
	}
	return c.Run(ctx, &a.live)
}

// prepare fills in the outcome's panes, and hands it to the preparers.
func (a *analyser) prepare(ctx context.Context, o *Outcome) preparedOutcome {
	o.LastGood = a.lastGoodFor(o)
	shown := cmp.Or(o.LastGood, o.Result)
	o.Panes = a.scene.Panes(o.Case, shown, o.Pinned, !o.Complete() && o.LastGood == nil)
	o.Overview = scene.Overview(o.Case, shown)
	prepared := preparedOutcome{Outcome: o}
	for _, prepare := range a.preparers {
		prepared.adopt = append(prepared.adopt, prepare(ctx, o))
	}
	return prepared
}

// lastGoodFor notes the result of a user's method or, if it has failed, returns the one noted last.
func (a *analyser) lastGoodFor(o *Outcome) *method.Result {
	m := o.Case.Method
	switch {
	case m.Path == "":
		a.lastGood = lastGood{}
	case o.Complete():
		a.lastGood = lastGood{method: m, input: o.Case.Input(), result: o.Result}
	case o.Err != nil && m.Is(a.lastGood.method) && a.lastGood.input.Same(o.Case.Input()):
		return a.lastGood.result
	}
	return nil
}
