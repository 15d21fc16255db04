package ui

import (
	"context"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
	"github.com/roscope/roscope/app/internal/ui/part/loading"
)

// Nothing here waits for a job, so runs, readings and sweeps overlap and cancel
// one another. "make race" runs this under the race detector.
func TestDraggingOpeningAndSweepingAtOnce(t *testing.T) {
	u := paneltest.WithCase(t, panels...)
	w, random := u.Workspace, rand.New(rand.NewPCG(1, 2))
	paths := []string{w.Case().Sources[0].Path, paneltest.WriteCase(t, t.TempDir(), "other.edf", 2)}
	u.Pick("Sweep parameters")
	u.Pick("Enlarge")
	// In the sweep's window Enter starts a sweep, and Escape cancels one that shows its progress.
	sweep := u.OtherWindow("Sweep of").Canvas()
	sweeping := func() bool { return strings.Contains(paneltest.TextOf(sweep.Content()), "Sweeping") }
	cancelSweeps := func() {
		for sweeping() {
			sweep.OnTypedKey()(&fyne.KeyEvent{Name: fyne.KeyEscape})
		}
	}

	for step := range 90 {
		switch step % 15 {
		case 2:
			path := paths[step%2:][:1]
			read := func(ctx context.Context, options casefile.OpenOptions) (*cases.Case, error) {
				return casefile.Open(ctx, path, options)
			}
			loading.Load(u.Host, path, read, w.Open)
		case 5:
			sweep.OnTypedKey()(&fyne.KeyEvent{Name: fyne.KeyReturn})
		case 8:
			w.TogglePin()
		case 11:
			w.TogglePane("clean", true)
		case 13:
			w.SetMethod(catalog.All()[step/15%2])
		}
		spec := w.Case().Method.Params[step%3]
		w.SetParam(spec, []float64{spec.Default, kit.SliderRange(spec).Min}[random.IntN(2)])
		u.Timeline.GoTo(285 * random.Float64())
		u.RunFor(time.Duration(random.IntN(20)) * time.Millisecond)
		if step%30 == 0 {
			u.Native.Canvas().Capture()
		}
		cancelSweeps()
	}
	u.Until(func() bool {
		cancelSweeps()
		return u.Idle()
	})

	fresh, err := w.Case().Run(t.Context(), &method.Session{})
	if err != nil || !w.UpToDate() || !floats.Same(w.Outcome().Result.Detection.State.Samples, fresh.Detection.State.Samples) {
		t.Errorf("the panes do not end on the result of the case as it is (%v); dialog %q", err, u.DialogText())
	}
}
