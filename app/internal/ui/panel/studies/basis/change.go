package basis

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/study"
)

// ChangeSince returns why figures that rest on an older basis are out of date, as a clause
// without a full stop. It returns "" if they are current, also after a change has been taken back.
func (b Basis) ChangeSince(old Basis, reads Reads) string {
	if b.FromViewer != old.FromViewer {
		return "other settings have been chosen"
	}
	if b.disk == nil {
		return cmp.Or(otherCase(old.open, b.open), b.viewerChange(old, reads), workChange(old.open, b.open, reads))
	}
	return cmp.Or(b.viewerChange(old, reads), b.disk.ChangeSince(old.disk, reads), b.memberChange(old, reads))
}

// Unchanged reports whether the figures of the Study's case i are the same as on an older basis,
// so that they need not be computed again. The case then has the same index on both. What the folder's
// groups.csv gives it is no figure, and may have changed.
func (b Basis) Unchanged(i int, old Basis, reads Reads) bool {
	if b.disk == nil || b.FromViewer != old.FromViewer {
		return b.ChangeSince(old, reads) == ""
	}
	wasOrIsOpen := i == b.OpenMember() || i == old.OpenMember()
	return b.viewerChange(old, reads) == "" && b.disk.sameFor(i, old.disk) && (!wasOrIsOpen || b.memberChange(old, reads) == "")
}

// viewerChange returns what has changed of that which the main window gives to all cases.
func (b Basis) viewerChange(old Basis, reads Reads) string {
	if b.FromViewer {
		return settingChange(old.open, b.open, reads)
	}
	for _, name := range slices.Sorted(maps.Keys(b.versions)) {
		if b.versions[name] != old.versions[name] && b.uses(name) {
			return newVersion(name)
		}
	}
	return ""
}

// uses reports whether a method is the own one of any case.
func (b Basis) uses(name string) bool {
	if b.OpenMember() >= 0 && b.open.Method.Name == name {
		return true
	}
	return slices.ContainsFunc(b.disk.members, func(m study.Member) bool { return study.Study{m}.Method().Name == name })
}

// memberChange returns how the unsaved work on a case of the study has changed.
func (b Basis) memberChange(old Basis, reads Reads) string {
	if name := b.OpenName(); name != "" && name == old.OpenName() {
		return b.caseChange(old.open, reads)
	}
	if old.OpenMember() >= 0 && old.unsavedChange(reads) != "" {
		return old.OpenName() + " had unsaved changes, and has been closed"
	}
	if b.OpenMember() >= 0 {
		return b.unsavedChange(reads)
	}
	return ""
}

// unsavedChange returns how the open case differs from its file in what counts for the study.
func (b Basis) unsavedChange(reads Reads) string {
	if b.saved == nil {
		return b.OpenName() + " has unsaved changes"
	}
	return b.caseChange(b.saved, reads)
}

// caseChange returns how the open case differs from an earlier state of it.
func (b Basis) caseChange(earlier *cases.Case, reads Reads) string {
	if !b.FromViewer {
		if change := settingChange(earlier, b.open, reads); change != "" {
			return change + " in " + b.OpenName() + " alone"
		}
	}
	return workChange(earlier, b.open, reads)
}

func otherCase(old, c *cases.Case) string {
	if old.Title() != c.Title() || old.Sources[0].Path != c.Sources[0].Path {
		return "another case is open, " + c.Title()
	}
	return ""
}

func newVersion(name string) string { return "there is a new version of " + name }

// settingChange returns how the method or the parameters of two cases differ.
func settingChange(old, c *cases.Case, reads Reads) string {
	if old.Method.Name != c.Method.Name {
		return fmt.Sprintf("the method has changed from %s to %s", old.Method.Name, c.Method.Name)
	}
	if old.Method != c.Method {
		return newVersion(c.Method.Name)
	}
	methods := []*method.Method{c.Method}
	if reads.AllMethods {
		methods = append(methods, catalog.All()...)
	}
	for _, m := range methods {
		if change := valueChange(m.Params, old.Params[m.Name], c.Params[m.Name]); change != "" {
			return change
		}
	}
	return ""
}

// valueChange names the first parameter that differs, and counts the others.
func valueChange(specs param.Specs, old, values param.Values) string {
	old, values = specs.Complete(old), specs.Complete(values)
	changed := slices.DeleteFunc(slices.Clone(specs), func(s param.Spec) bool { return old[s.Name] == values[s.Name] })
	switch len(changed) {
	case 0:
		return ""
	case 1:
		s := changed[0]
		return fmt.Sprintf("“%s” has changed from %s to %s", s.Label, s.Format(old[s.Name]), s.Format(values[s.Name]))
	}
	return fmt.Sprintf("%d parameters, among them “%s”, have changed", len(changed), changed[0].Label)
}

// workChange returns how two states of a case differ, leaving aside its settings and how it is shown.
func workChange(old, c *cases.Case, reads Reads) string {
	if !slices.Equal(old.Events, c.Events) {
		return "the marks of " + c.Title() + " have changed"
	}
	if reads.Groups && !sameGroup(old, c) {
		return "the group or the fields of " + c.Title() + " have changed"
	}
	alike := *c
	alike.Method = old.Method
	alike.Own = old.Own
	alike.Params = old.Params
	alike.Layouts = old.Layouts
	alike.Review = old.Review
	alike.Group, alike.Fields = old.Group, old.Fields
	if !alike.SameWork(old) {
		return "the channels or files of " + c.Title() + " have changed"
	}
	return ""
}

// TunedAlone reports whether the open case is one of several, and has unsaved settings that the others do not share.
func (b Basis) TunedAlone(reads Reads) bool {
	return !b.FromViewer && b.OpenMember() >= 0 && b.saved != nil && settingChange(b.saved, b.open, reads) != ""
}
