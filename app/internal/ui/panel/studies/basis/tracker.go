package basis

import (
	"cmp"
	"maps"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/workspace"
)

// Tracker follows a workspace that has a case, and gives the basis of the moment. It belongs to the main thread.
type Tracker struct {
	// FromViewer is as in Basis. It is always true for a study of just the open case.
	FromViewer bool

	workspace *workspace.Workspace
	disk      *Disk
	// first has, by name, the first version of each method that the workspace has had. replaced has
	// the last version where that is another, and is never changed in place.
	first, replaced map[string]*method.Method
	// opened is the case that the study has last put into the workspace, while its files are unchanged.
	opened *cases.Case
	// A click in the study may turn the open case from its own method to shown. The study goes on
	// counting own as the case's method until the user chooses another, which sets overruled.
	shown, own *method.Method
	overruled  bool
}

// NewTracker returns the tracker of a folder or, if disk is nil, of whichever case is open.
func NewTracker(w *workspace.Workspace, disk *Disk) *Tracker {
	t := &Tracker{FromViewer: disk == nil, workspace: w, disk: disk, first: map[string]*method.Method{}}
	t.Follow(workspace.CaseChanged)
	return t
}

// Follow must be called after each change of the workspace's case.
func (t *Tracker) Follow(change workspace.Change) {
	opened := change&workspace.Opened != 0
	if opened && t.workspace.SavedCase() != t.opened {
		t.shown, t.own = nil, nil
	}
	m := t.workspace.Case().Method
	t.overruled = t.overruled || m != t.shown
	first := t.first[m.Name]
	if first == nil || first.Path != m.Path || opened && t.replaced[m.Name] == nil {
		t.first[m.Name] = m
	} else if m != cmp.Or(t.replaced[m.Name], first) && !opened {
		t.replace(m)
	}
}

func (t *Tracker) replace(m *method.Method) {
	replaced := map[string]*method.Method{}
	maps.Copy(replaced, t.replaced)
	replaced[m.Name] = m
	if m == t.first[m.Name] {
		delete(replaced, m.Name)
	}
	t.replaced = replaced
}

// Disk returns the newest look at the folder, or nil for a study of just the open case.
func (t *Tracker) Disk() *Disk { return t.disk }

// SetDisk takes a newer look at the folder, and reports whether anything has changed.
func (t *Tracker) SetDisk(d *Disk) (changed bool) {
	if d.ChangeSince(t.disk, Reads{Groups: true}) == "" {
		return false
	}
	t.disk = d
	t.opened = nil
	return true
}

// Opening notes that the study is about to open one of its cases in the workspace.
func (t *Tracker) Opening(c *cases.Case) { t.opened = c }

// HasOpened reports whether the workspace's case came from Opening, and its files are unchanged.
func (t *Tracker) HasOpened() bool { return t.opened != nil && t.workspace.SavedCase() == t.opened }

// Showing notes that the study is about to show a case with another method than its own, such as
// the one that draws a measure. That is no change of the study's settings.
func (t *Tracker) Showing(shown, own *method.Method) { t.shown, t.own, t.overruled = shown, own, false }

// Now returns the basis as it is.
func (t *Tracker) Now() Basis {
	open := t.workspace.Case()
	if !t.overruled {
		open = t.withOwnMethod(open)
	}
	return Basis{
		FromViewer: t.FromViewer,
		disk:       t.disk,
		open:       open,
		saved:      t.withOwnMethod(t.workspace.SavedCase()),
		versions:   t.replaced,
	}
}

func (t *Tracker) withOwnMethod(c *cases.Case) *cases.Case {
	if c != nil && c.Method == t.shown {
		c = c.Clone()
		c.Method = t.own
	}
	return c
}
