package lesson

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/tomlfile"
)

// This file turns a [[step]] into a Step, and finds all that is wrong with it.

// step returns the Step of an entry that has its defaults, or its first fault. A relative path
// to a recording starts from folder.
func (e stepEntry) step(folder string) (s *Step, err error) {
	s = &Step{
		Title:     prose(e.Title),
		Text:      prose(e.Text),
		Task:      prose(e.Task),
		Answer:    prose(e.Answer),
		Chart:     e.Chart,
		showTruth: *e.ShowTruth,
		panes:     e.Panes,
		checks:    e.Checks,
	}
	switch {
	case s.Title == "" || s.Task == "" || len(e.Checks) == 0:
		return nil, errors.New("it needs a title, a task and at least one check")
	case max(len(e.Title), len(e.Text), len(e.Task), len(e.Answer)) > maxLetters:
		return nil, fmt.Errorf("one of its texts is longer than %d letters", maxLetters)
	case max(len(e.Panes), len(e.Sliders), len(e.CaseSliders), len(e.Checks)) > maxItems:
		return nil, fmt.Errorf("it has more than %d panes, sliders or checks", maxItems)
	case (e.Simulator == "") == (e.Recording == ""):
		return nil, errors.New("it needs either a simulator or a recording")
	case e.Recording != "" && (len(e.Values)+len(e.CaseSliders) > 0 || e.Solution != nil && len(e.Solution.Values) > 0):
		return nil, errors.New("values and case_sliders are for a simulator, and it has a recording")
	}
	if s.Method, err = catalog.Find(e.Method); err != nil {
		return nil, err
	}
	var caseSpecs param.Specs
	s.recording = filepath.FromSlash(e.Recording)
	if e.Simulator != "" {
		if s.Simulator, err = catalog.FindSimulator(e.Simulator); err != nil {
			return nil, err
		}
		caseSpecs = s.Simulator.Params
	} else if !filepath.IsAbs(s.recording) {
		s.recording = filepath.Join(folder, s.recording)
	}
	var f firstFault
	s.values = f.values("values", caseSpecs, e.Values)
	s.parameters = f.values("parameters", s.Method.Params, e.Parameters)
	s.Sliders = f.sliders("sliders", s.Method.Params, e.Sliders)
	s.CaseSliders = f.sliders("case_sliders", caseSpecs, e.CaseSliders)
	s.view = f.view(e.ViewSec, e.CursorSec)
	for i, p := range e.Panes {
		f.note(fmt.Sprintf("pane %d", i+1), p.validate(s.Method))
	}
	for i, c := range e.Checks {
		f.note(fmt.Sprintf("check %d", i+1), c.validate(s.Method, caseSpecs))
	}
	if e.Solution != nil {
		s.Solution = f.solution(e, caseSpecs)
	}
	return s, f.err
}

func (f *firstFault) solution(e stepEntry, caseSpecs param.Specs) *Solution {
	given := e.Solution
	m, err := catalog.Find(cmp.Or(given.Method, e.Method))
	f.note("solution.method", err)
	if err != nil {
		return nil
	}
	f.view(e.ViewSec, given.CursorSec)
	if given.SelectionSec != nil {
		f.note("solution.selection_s", checkInterval(given.SelectionSec))
	}
	return &Solution{
		Method:       m,
		Parameters:   f.values("solution.parameters", m.Params, given.Parameters),
		Values:       f.values("solution.values", caseSpecs, given.Values),
		CursorSec:    given.CursorSec,
		SelectionSec: given.SelectionSec,
		Mark:         given.Mark,
	}
}

// firstFault parses the parts of a step one after another, and keeps the first error with the
// key that has it.
type firstFault struct{ err error }

func (f *firstFault) note(key string, err error) {
	if err != nil && f.err == nil {
		f.err = fmt.Errorf("%s: %w", key, err)
	}
}

func (f *firstFault) values(key string, specs param.Specs, entries scalars) param.Values {
	values, err := tomlfile.ParseValues(specs, entries)
	f.note(key, err)
	return values
}

// sliders returns the named parameters, each once, and outside any group so that all are in
// view.
func (f *firstFault) sliders(key string, specs param.Specs, names []string) (chosen param.Specs) {
	for i, name := range names {
		spec, err := specs.Find(name)
		f.note(key, err)
		if slices.Index(names, name) == i {
			spec.Group = ""
			chosen = append(chosen, spec)
		}
	}
	return chosen
}

// view returns the view of two times and a cursor, which is in the middle if it is nil.
func (f *firstFault) view(viewSec []float64, cursorSec *float64) cases.View {
	if err := checkInterval(viewSec); err != nil {
		f.note("view_s", err)
		return cases.View{}
	}
	view := cases.View{FromSec: viewSec[0], ToSec: viewSec[1], CursorSec: (viewSec[0] + viewSec[1]) / 2}
	if cursorSec != nil {
		view.CursorSec = *cursorSec
	}
	if !(view.CursorSec >= view.FromSec && view.CursorSec <= view.ToSec) {
		f.note("cursor_s", fmt.Errorf("%g is outside view_s", view.CursorSec))
	}
	return view
}

// inRange reports whether all numbers are of a size that a lesson could mean, and none is NaN.
func inRange(numbers ...float64) bool {
	return !slices.ContainsFunc(numbers, func(v float64) bool { return !(math.Abs(v) < 1e12) })
}

func checkInterval(sec []float64) error {
	if len(sec) != 2 || !inRange(sec...) || sec[0] >= sec[1] {
		return errors.New("expected two rising times in seconds, as in [10, 40]")
	}
	return nil
}

func (p paneEntry) validate(m *method.Method) error {
	switch {
	case (p.ID == "") == (p.Channel == ""):
		return errors.New("it needs either an id or a channel")
	case !inRange(p.Weight, p.Low, p.High) || p.Weight < 0 || p.Low > p.High || !(p.FloorDB <= 0 && p.FloorDB >= -300):
		return errors.New("its weight must be positive, low below high, and floor_db from −300 to 0")
	case p.ID == "":
		return nil
	}
	return checkPaneID(m, p.ID)
}

func checkPaneID(m *method.Method, id string) error {
	var ids []string
	for _, spec := range m.Panes {
		ids = append(ids, spec.ID)
	}
	return oneOf("pane", id, ids)
}

// oneOf returns an error that lists the names, unless name is among them.
func oneOf(kind, name string, names []string) error {
	if !slices.Contains(names, name) {
		return fmt.Errorf("there is no %s %q; there are %s", kind, name, strings.Join(names, ", "))
	}
	return nil
}
