package ui

import (
	"math/rand/v2"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
)

// Nothing here waits for a job, so runs, readings and sweeps overlap and cancel
// one another. "make race" runs this under the race detector.
func TestDraggingOpeningAndSweepingAtOnce(t *testing.T) {
	u, first := withCase(t)
	paths := []string{first, writeCase(t, t.TempDir(), "other.edf", 2)}
	sweep, random := u.newSweepWindow(nil), rand.New(rand.NewPCG(1, 2))
	u.enlarge()
	for step := range 90 {
		switch step % 15 {
		case 2:
			u.load(casefile.Request{Paths: paths[step%2:][:1]}, asRequested, u.show)
		case 5:
			sweep.run()
		case 8:
			u.togglePin()
		case 11:
			u.togglePane("clean", true)
		case 13:
			u.setMethod(catalog.All()[step/15%2])
		}
		for _, dialog := range sweep.modals {
			dialog.buttons[0].OnTapped() // Cancel
		}
		spec := u.c.Method.Params[step%3]
		u.setParam(spec, []float64{spec.Default, sliderRange(spec).Min}[random.IntN(2)])
		u.timeline.GoTo(285 * random.Float64())
		pause := time.Now().Add(time.Duration(random.IntN(20)) * time.Millisecond)
		u.after(time.Until(pause), func() {})
		if u.until(func() bool { return time.Now().After(pause) }); step%30 == 0 {
			u.window.Canvas().Capture()
		}
	}
	u.until(func() bool { return len(sweep.modals) > 0 || u.jobs == 0 })
	for _, dialog := range sweep.modals {
		dialog.buttons[0].OnTapped()
	}
	u.settle()
	fresh, err := u.c.Run(t.Context(), &method.Session{})
	if err != nil || !u.current() || !floats.Same(u.outcome.result.Detection.State.Samples, fresh.Detection.State.Samples) {
		t.Errorf("the panes do not end on the result of the case as it is (%v); dialog %q", err, dialogText(u.shell))
	}
}
