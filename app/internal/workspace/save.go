package workspace

import (
	"context"
	"path/filepath"
	"strings"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cmdline"
	"github.com/roscope/roscope/app/internal/job"
)

// Unsaved reports whether opening another case would lose work. A scratch case is no work.
func (w *Workspace) Unsaved() bool { return !w.Scratch() && w.work.unsaved() }

func (k *work) unsaved() bool { return k.current != nil && !k.current.SameWork(k.saved) }

// Save returns a job that writes the case, as it is now and with its view, to a
// case file. Its delivery gives the case that path and calls done. What is edited
// meanwhile stays unsaved. If another case is open by then, done hears only of a failure.
func (w *Workspace) Save(path string, done func(error)) job.Func {
	written, history := w.CaseWithView(), w.work.history
	return func(context.Context) func() {
		err := casefile.Save(written, path)
		return func() {
			if err != nil {
				done(err)
				return
			}
			if sameCase := w.work.history == history; !sameCase {
				return
			}
			written.Path = path
			w.work.saved = written
			w.work.overruled = nil
			w.work.current = w.Case().Clone()
			w.work.current.Path = path
			w.scheduleSafetyCopy()
			w.notify(CaseChanged | ChoicesChanged)
			done(nil)
		}
	}
}

// FileStem returns a name, without folder or extension, for the files that are made of the case.
func (w *Workspace) FileStem() string {
	c := w.Case()
	name := c.Title()
	switch {
	case c.Path != "":
		name = filepath.Base(c.Path)
	case c.Sources[0].Simulator != nil:
		name = "simulated-" + c.Sources[0].Simulator.Name
	}
	for _, compressed := range []string{".gz", ".bz2"} {
		name = strings.TrimSuffix(name, compressed)
	}
	name = strings.TrimSuffix(name, filepath.Ext(name))
	if c.Path == "" && c.AddedPulse() != nil {
		return name + "-mixture"
	}
	return name
}

// Command returns the shell line that gives the case's result. If no line can,
// it is the nearest there is, and the caveat says what it leaves out.
func (w *Workspace) Command() (line, caveat string) {
	if w.Case().Path == "" {
		return cmdline.Analyze(w.Case(), nil)
	}
	return cmdline.Analyze(w.Case(), w.work.saved)
}

// Overruled names the settings in the case's file that saving over it would replace, although the user has not edited them.
func (w *Workspace) Overruled() []string { return w.work.overruled }
