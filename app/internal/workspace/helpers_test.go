package workspace_test

import (
	"path/filepath"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/job/jobtest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/workspace"
)

// A bench is a workspace with its main thread, and all that it has reported and announced.
type bench struct {
	*workspace.Workspace
	*jobtest.Loop
	t        *testing.T
	folder   string
	problems []workspace.Problem
	changes  workspace.Change
}

func newBench(t *testing.T, recoveryFolder string) *bench {
	t.Helper()
	b := &bench{Loop: jobtest.NewLoop(t), t: t, folder: recoveryFolder}
	b.Workspace = workspace.New(workspace.Options{
		Jobs:           b.Runner,
		RecoveryFolder: recoveryFolder,
		Report:         func(p workspace.Problem) { b.problems = append(b.problems, p) },
	})
	b.Listen(func(change workspace.Change) { b.changes |= change })
	return b
}

// benchWith returns a bench on which a case is open and has been run.
func benchWith(t *testing.T, c *cases.Case) *bench {
	t.Helper()
	b := newBench(t, t.TempDir())
	b.Open(workspace.Loaded{Case: c})
	b.Settle()
	return b
}

// writeRecording writes a simulated case of 185 s, with CPR from 15 s, and returns its path.
func writeRecording(t *testing.T, name string, seed float64) string {
	t.Helper()
	c := casetest.Simulated(t, "automated", casetest.ShortProtocol.With("seed", seed))
	path := filepath.Join(t.TempDir(), name)
	casetest.Must(casefile.Export(c, path, c.Sources[0].Recording))
	return path
}

func read(t *testing.T, paths ...string) *cases.Case {
	t.Helper()
	return casetest.Must(casefile.Open(t.Context(), paths, casefile.OpenOptions{}))
}

func withRecording(t *testing.T) *bench {
	t.Helper()
	return benchWith(t, read(t, writeRecording(t, "pig.edf", 19)))
}

func (b *bench) spec(name string) param.Spec { return casetest.Must(b.Case().Method.Params.Find(name)) }

// set changes a parameter as a number field does.
func (b *bench) set(name string, value float64) {
	b.SetParam(b.spec(name), value)
	b.EndDrag()
}

// startSaving returns at once. The error is there after Settle.
func (b *bench) startSaving(path string) *error {
	var saveErr error
	b.NewQueue(func(err error) { b.t.Error(err) }).Submit(b.Save(path, func(err error) { saveErr = err }))
	return &saveErr
}

func (b *bench) save(path string) {
	b.t.Helper()
	err := b.startSaving(path)
	b.Settle()
	casetest.Check(b.t, *err)
}

// heard returns the changes that were announced while something was done and its jobs ran.
func (b *bench) heard(do func()) workspace.Change {
	b.changes = 0
	do()
	b.Settle()
	return b.changes
}

// expectFreshResult holds the outcome against a run of the case that shares no stage with it.
func (b *bench) expectFreshResult() {
	b.t.Helper()
	b.ShowRecording(false)
	b.Settle()
	fresh, err := b.Case().Run(b.t.Context(), &method.Session{})
	o := b.Outcome()
	if !b.UpToDate() || b.Overdue() || b.Scores().Of != o || (err == nil) != o.Complete() {
		b.t.Fatalf("up to date: %v; overdue: %v; error %v, and of a fresh run %v", b.UpToDate(), b.Overdue(), o.Err, err)
	}
	if err == nil && !floats.Same(o.Result.Detection.State.Samples, fresh.Detection.State.Samples) {
		b.t.Fatal("the outcome's states are not those of a fresh run")
	}
}
