package ui

import (
	"context"
	"path/filepath"
	"strings"
	"time"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/recovery"
)

// This file sees to it that no work is lost: saving, asking before leaving, and
// the copy that outlives a kill.

// keepDelay gathers the edits of a drag into one write.
const keepDelay = 400 * time.Millisecond

// guard keeps a copy of the unsaved work.
type guard struct {
	recovery *recovery.Store
	lane     *lane
	due      bool
	warned   bool
}

func (v *viewer) newGuard() guard {
	return guard{recovery: &recovery.Store{Folder: filepath.Join(v.settings.dir, "unsaved")}, lane: v.newLane()}
}

func (w work) unsaved() bool { return w.c != nil && !w.scratch && !w.c.SameWork(w.saved) }

// keepSafe writes the unsaved work, or clears the copy if there is none, in a moment.
func (v *viewer) keepSafe() {
	if v.guard.due {
		return
	}
	v.guard.due = true
	v.after(keepDelay, func() {
		v.guard.due = false
		keep := v.guard.recovery.Clear
		if own, c := v.ownWork(); own.unsaved() {
			keep = func() error { return v.guard.recovery.Keep(c) }
		}
		v.guard.lane.submit(func(context.Context) func() {
			err := keep()
			return func() {
				if err != nil && !v.guard.warned {
					v.guard.warned = true
					v.tell("No safety copy", "Should roscope be killed, unsaved work cannot be brought back. "+sentence(err))
				}
			}
		})
	})
}

// offerRecovery offers back the newest work that a killed window left.
func (v *viewer) offerRecovery() {
	leftovers, err := v.guard.recovery.Leftovers()
	if v.report("Unsaved work cannot be looked for", err) || len(leftovers) == 0 {
		return
	}
	l := leftovers[0]
	restore := func() {
		v.load(casefile.Request{}, func(ctx context.Context, r casefile.Request) (*cases.Case, error) { return l.Open(ctx, r.Options) }, func(c *cases.Case) {
			v.resume(work{c: c, history: &cases.History{}}, c.View)
			if !v.report("No safety copy", v.guard.recovery.Keep(c)) {
				v.report("The old safety copy remains", l.Discard())
			}
		})
	}
	discard := func() {
		if !v.report("The safety copy remains", l.Discard()) {
			v.offerRecovery()
		}
	}
	text := "roscope ended on " + l.Kept.Local().Format("2 January at 15:04") + " with unsaved work on " + l.Title + "."
	v.ask("Bring back the unsaved work?", 480, 0, paragraph(text),
		button{label: "Later"}, button{label: "Discard", do: discard}, button{label: "Bring back", do: restore})
}

// stem returns a name for the files that are made of the case.
func (v *viewer) stem() string {
	name := v.c.Title()
	switch {
	case v.c.Path != "":
		name = filepath.Base(v.c.Path)
	case v.c.Sources[0].Simulator != nil:
		name = "simulated-" + v.c.Sources[0].Simulator.Name
	}
	for _, packing := range []string{".gz", ".bz2"} {
		name = strings.TrimSuffix(name, packing)
	}
	if name = strings.TrimSuffix(name, filepath.Ext(name)); v.c.Path == "" && v.c.AddedPulse() != nil {
		return name + "-mixture"
	}
	return name
}

// save saves the case and then calls saved, which may be nil.
func (v *viewer) save(saved func()) {
	switch {
	case v.c == nil:
	case v.c.Path == "":
		v.saveAs(saved)
	default:
		v.saveTo(v.c.Path, saved)
	}
}

func (v *viewer) saveAs(saved func()) {
	v.pickSave("Save the case", v.stem(), []string{casefile.Extension}, func(path string) { v.saveTo(path, saved) })
}

func (v *viewer) saveTo(path string, saved func()) {
	c, history := v.onScreen(), v.history
	v.runTask("Saving "+filepath.Base(path), func(context.Context, func(float64)) func() {
		err := casefile.Save(c, path)
		return func() {
			if v.report("The case is not saved", err) || v.history != history {
				return
			}
			// What was edited meanwhile stays unsaved.
			v.c, v.saved = v.c.Clone(), c
			v.c.Path, c.Path = path, path
			v.settings.addRecent([]string{path})
			v.showCase()
			v.updateMenus()
			v.keepSafe()
			if v.announce("Saved " + path); saved != nil {
				saved()
			}
		}
	})
}

// leave calls next once the open case may be given up. It ends a lesson, so that
// the user sees the work that the question is about.
func (v *viewer) leave(next func()) {
	if v.leaveLesson(); !v.unsaved() {
		next()
		return
	}
	v.ask("Save the changes?", 460, 0, paragraph("The work on "+v.c.Title()+" has changes that are not saved."),
		cancelButton, button{label: "Discard", do: next}, button{label: "Save", do: func() { v.save(func() { v.leave(next) }) }})
}

func (v *viewer) quit() {
	for len(v.modals) > 0 { // a second click on the window's cross must not stack up questions
		v.modals[len(v.modals)-1].buttons[0].OnTapped()
	}
	v.window.Canvas().Unfocus()
	v.leave(func() {
		if v.pause(); !v.window.FullScreen() {
			v.settings.setWindowSize(v.window.Canvas().Size())
		}
		v.saved = v.c
		// After any write that is under way, or it would bring the copy back.
		v.guard.lane.submit(func(context.Context) func() {
			_ = v.guard.recovery.Clear() // at worst the work is offered back
			v.dispatch(v.window.Close)
			return nil
		})
	})
}
