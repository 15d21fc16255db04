package workspace

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/job"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/safefile"
	"github.com/roscope/roscope/app/internal/script"
)

// ErrStopped is the error of an Outcome whose run the user has stopped.
var ErrStopped = errors.New("the run was stopped")

// scripting is the state of the user's files that are methods: scripts and finished results.
// Loading one is no edit, so every state of the case that Undo leads to has its newest version.
type scripting struct {
	queue *job.Queue
	// allowed has the paths that the user has named or agreed to since the program began.
	allowed map[string]bool
	// newest has, by path, what the last loading gave since the case was opened.
	newest map[string]*method.Method
	// loading is the path that the queue is at, or "".
	loading string
	watch   watch
}

// UseScript makes a file that the user has named the case's method, and loads it in the background.
func (w *Workspace) UseScript(path string) {
	path = safefile.Absolute(path)
	w.scripting.allowed[path] = true
	w.load(path)
	w.SetMethod(w.ownMethod(path))
	w.notify(ProgressChanged)
}

// Unagreed returns the path of a script that the case would run, if the user agreed, or "".
func (w *Workspace) Unagreed() string {
	for _, m := range w.OwnInUse() {
		if m.IsStandIn() && !w.mayLoad(m.Path) {
			return m.Path
		}
	}
	return ""
}

// Agree lets the script at path run until the program ends. With always, the agreement is kept
// beyond that; an error says only that keeping it has failed.
func (w *Workspace) Agree(path string, always bool) error {
	w.scripting.allowed[path] = true
	w.RunAgain()
	if always {
		return w.options.Agreed.Add(path)
	}
	return nil
}

// RunAgain runs the case once more, with its script as that is on disk.
func (w *Workspace) RunAgain() {
	if m := w.Case().Method; m.Path != "" && w.mayLoad(m.Path) {
		w.load(m.Path)
	}
	w.setCase(w.Case(), ChoicesChanged)
}

// Stop ends a run that does not end by itself, and the loading of a script. The Outcome then has
// ErrStopped, until the next edit or RunAgain.
func (w *Workspace) Stop() {
	w.scripting.queue.Stop()
	w.runs.queue.Stop()
	for _, m := range w.OwnInUse() {
		script.Stop(m.Path)
	}
	if path := w.scripting.loading; path != "" {
		w.scripting.loading = ""
		w.adopt(path, nil, ErrStopped)
	}
	w.submitRun(withoutPreview, ErrStopped)
	w.notify(CaseChanged | ProgressChanged | ChoicesChanged)
}

// OwnInUse returns the user's files that the case runs: its method, and then its pin.
func (w *Workspace) OwnInUse() []*method.Method {
	c := w.Case()
	if c.ShowRecording {
		return nil
	}
	inUse := []*method.Method{c.Method}
	if c.Pin != nil {
		inUse = append(inUse, c.Pin.Method)
	}
	return slices.DeleteFunc(inUse, func(m *method.Method) bool { return m.Path == "" })
}

// IsEarlierVersion reports whether m is a user's file as it was before it was last saved, as a pin may be.
func (w *Workspace) IsEarlierVersion(m *method.Method) bool {
	newest := w.scripting.newest[m.Path]
	return newest != nil && newest != m
}

// mayLoad is the one test that stands between a path in a case and running it.
func (w *Workspace) mayLoad(path string) bool {
	if !w.scripting.allowed[path] {
		w.scripting.allowed[path] = !script.IsCode(path) || w.options.Agreed.Has(path)
	}
	return w.scripting.allowed[path]
}

// admit notes which of the files of a newly opened case the user has named or agreed to.
// Those that are loaded already are among them.
func (w *Workspace) admit(loaded Loaded) {
	for _, m := range loaded.Case.OwnFiles() {
		if !m.IsStandIn() || loaded.Allows != nil && loaded.Allows(m.Path) {
			w.scripting.allowed[m.Path] = true
		}
	}
}

// followScripts loads the first file in use that has not been tried yet and may be, and
// watches that of the case's method.
func (w *Workspace) followScripts() {
	for _, m := range w.OwnInUse() {
		_, tried := w.scripting.newest[m.Path]
		if w.scripting.loading == "" && m.IsStandIn() && !tried && w.mayLoad(m.Path) {
			w.load(m.Path)
		}
	}
	w.keepWatching()
}

// load loads a file in the background, in place of any other loading.
func (w *Workspace) load(path string) {
	w.scripting.loading = path
	w.scripting.queue.Stop()
	files := filesOf(path, w.ownMethod(path))
	w.scripting.queue.Submit(func(ctx context.Context) func() {
		before := stampsOf(files)
		// The watch is told at once, or it would take a slow loading for a change and begin it again.
		w.options.Jobs.Dispatch(func() {
			if w.Case().Method.Path == path {
				w.scripting.watch.loaded = before
			}
		})
		m, err := script.Load(ctx, path)
		return func() {
			w.scripting.loading = ""
			wasAwaited := w.Case().Method.IsStandIn()
			if changed := w.adopt(path, m, err); changed || wasAwaited {
				w.setCase(w.Case(), ChoicesChanged)
			} else {
				w.followScripts()
				w.notify(ProgressChanged)
			}
		}
	})
}

// abandonLoading is called if loading has met an error of roscope's own.
func (w *Workspace) abandonLoading(err error) {
	path := w.scripting.loading
	w.scripting.loading = ""
	w.adopt(path, nil, err)
	w.setCase(w.Case(), ChoicesChanged)
}

// adopt puts what loading a file gave into the case, and reports whether that has changed it.
// After an error the case keeps the sliders and panes of the last version.
func (w *Workspace) adopt(path string, m *method.Method, err error) (changed bool) {
	if err != nil {
		m = w.ownMethod(path).Failing(err)
	}
	w.scripting.newest[path] = m
	if w.work.saved != nil {
		w.work.saved = w.work.saved.Revised(m)
	}
	before := w.work.current
	w.work.current = before.Revised(m)
	return w.work.current != before
}

// ownMethod returns the case's version of the file at path, or else a stand-in.
func (w *Workspace) ownMethod(path string) *method.Method {
	for _, own := range w.Case().Own {
		if own.Method.Path == path {
			return own.Method
		}
	}
	return method.StandIn(path, errors.New(path+" has not been loaded"))
}

// withNewestScripts returns a state of the case with each of its files as it was last loaded.
func (w *Workspace) withNewestScripts(c *cases.Case) *cases.Case {
	for m := range maps.Values(w.scripting.newest) {
		c = c.Revised(m)
	}
	return c
}

// awaitsScript reports whether the case's method is being loaded for the first time.
func (w *Workspace) awaitsScript() bool {
	m := w.Case().Method
	return m.IsStandIn() && m.Path == w.scripting.loading
}
