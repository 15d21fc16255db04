// Package basis knows what a study's figures rest on: the files on disk, the settings in force,
// and the unsaved work on the open case. Two bases tell in words how they differ, which is
// why figures are out of date. It knows no window.
package basis

import (
	"cmp"
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/workspace"
)

// Basis is all that a study's figures rest on at one moment. It never changes, so it may be passed to any goroutine.
type Basis struct {
	// FromViewer says that all cases have the method and parameters of the open case, and not their own.
	FromViewer bool

	// disk is nil for a study of just the open case.
	disk *Disk
	// open is the case in the main window, and saved that case as its file holds it, or nil.
	open, saved *cases.Case
	// versions holds the newest version of each method that has been replaced by another of its name.
	versions map[string]*method.Method
}

// Reads says what figures depend on besides the cases and the chosen method with its parameters.
type Reads struct {
	// AllMethods is for figures that the parameters of other methods enter too.
	AllMethods bool
	// Groups is for figures that have the cases' groups and fields.
	Groups bool
	// Pin is for figures that the pinned setting may enter, so that a case opened from them gets the pin.
	// Their tab knows whether a change of the pin matters.
	Pin bool
}

// Setting returns the method and parameters of the open case. They are those of all cases if FromViewer.
func (b Basis) Setting() cases.Setting {
	return cases.Setting{Method: b.open.Method, Values: b.open.Values()}
}

// ForAll returns the basis on which every case has a setting, whatever the main window shows.
func (b Basis) ForAll(s cases.Setting) Basis {
	b.FromViewer = true
	b.open = b.open.Clone()
	b.open.UseMethod(s.Method)
	b.open.SetValues(s.Values)
	return b
}

// Pin returns the setting that is pinned in the main window, or nil.
func (b Basis) Pin() *cases.Setting { return b.open.Pin }

// Describe names the settings in force, as the end of a sentence.
func (b Basis) Describe() string {
	if !b.FromViewer {
		return "each case's own settings."
	}
	return b.Setting().Describe()
}

// Study returns the cases with the settings in force. The open case counts as it is in the
// main window, saved or not. The error is that of a folder that cannot be listed.
func (b Basis) Study() (study.Study, error) { return b.StudySeeing(func(*cases.Case) {}) }

// StudySeeing is Study, and hands see each case of a folder as it is read, before it gets the settings in force.
func (b Basis) StudySeeing(see func(*cases.Case)) (study.Study, error) {
	if b.disk == nil {
		return study.Of(b.open), nil
	}
	members := slices.Clone(b.disk.members)
	if i := b.OpenMember(); i >= 0 && b.unsavedChange(Reads{AllMethods: true, Groups: true}) != "" {
		members[i] = members[i].As(b.withoutSheet())
		if b.saved != nil && !slices.Equal(scoringMarks(b.open), scoringMarks(b.saved)) {
			members[i].EventsPath = "" // which would put its marks in place of the user's
		}
	}
	for i, member := range members {
		members[i] = member.Edited(see).Edited(b.giveSettings)
	}
	if b.FromViewer {
		members = members.With(b.open.Method, b.open.Values())
	}
	return members, b.disk.err
}

// withoutSheet returns the open case without the group and fields that it has only from the folder's
// sheet, so that it gets them as the sheet is now.
func (b Basis) withoutSheet() *cases.Case {
	if b.saved == nil || b.saved.Path != "" || !sameGroup(b.open, b.saved) {
		return b.open
	}
	c := b.open.Clone()
	c.Group, c.Fields = "", nil
	return c
}

func sameGroup(a, b *cases.Case) bool { return a.Group == b.Group && slices.Equal(a.Fields, b.Fields) }

// giveSettings gives a case the newest version of its method and, if FromViewer, the parameters of all methods.
func (b Basis) giveSettings(c *cases.Case) {
	// A script that a case file names is read anew if that is allowed. If it is not, the main window may have it.
	if c.Path == "" || c.Method.Path == "" || c.Method.IsStandIn() {
		for _, own := range b.open.Own {
			if c.Method.Is(own.Method) && !own.Method.IsStandIn() {
				c.UseMethod(own.Method)
			}
		}
		if newest := b.versions[c.Method.Name]; newest != nil && newest.Path == c.Method.Path {
			c.UseMethod(newest)
		}
	}
	if !b.FromViewer {
		return
	}
	for _, m := range catalog.All() {
		if values, set := b.open.Params[m.Name]; set {
			c.Params[m.Name] = values
		} else {
			delete(c.Params, m.Name)
		}
	}
}

// OpenMember returns the index in the Study of the case that is open in the main window, or -1.
func (b Basis) OpenMember() int {
	if b.disk == nil {
		return 0
	}
	return b.disk.indexOf(fileOf(b.open))
}

// OpenName returns the name in the Study of the case that is open, or "" if it is none of them.
func (b Basis) OpenName() string {
	switch i := b.OpenMember(); {
	case b.disk == nil:
		return b.open.Title()
	case i >= 0:
		return b.disk.members[i].Name
	}
	return ""
}

// fileOf returns the case file of a case, or else its first recording.
func fileOf(c *cases.Case) string { return cmp.Or(c.Path, c.Sources[0].Path) }

func scoringMarks(c *cases.Case) []cases.Event {
	labels := workspace.MarkLabels()
	return slices.DeleteFunc(slices.Clone(c.Events), func(e cases.Event) bool { return !slices.Contains(labels, e.Label) })
}
