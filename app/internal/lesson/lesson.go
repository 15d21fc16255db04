// Package lesson reads lessons (docs/lessons.md), sets up the case of each step
// and checks what the student has made of it.
package lesson

import (
	"context"
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
)

// Lesson is one lesson file. It never changes.
type Lesson struct {
	Title, Summary string
	Minutes        int
	Steps          []*Step
	// Name is the file's name, and Content the file as it was read.
	Name    string
	Content []byte
}

// Details is the Chart that shows the explanation's peaks and steps alone.
const Details = "details"

// Step is a case, a few words on it, and something to try.
type Step struct {
	// Answer is shown once the task is done.
	Title, Text, Task, Answer string
	Method                    *method.Method
	// Simulator is nil for a recording.
	Simulator *method.Simulator
	// Sliders are parameters of the method, and CaseSliders of the simulator.
	Sliders, CaseSliders param.Specs
	// Chart is the ID of one of the result's charts, "why", Details, "summary" or "".
	Chart string
	// Solution is nil if the lesson gives none.
	Solution *Solution

	recording          string
	values, parameters param.Values
	view               cases.View
	showTruth          bool
	panes              []paneEntry
	checks             []check
}

// Solution is one way to do a step's task.
type Solution struct {
	// Method is the step's unless the task is to choose another.
	Method *method.Method
	// Parameters and Values change those of that method and of the step's simulator.
	Parameters, Values param.Values
	// CursorSec, SelectionSec (from and to) and Mark, a label for the cursor, may each be left out.
	CursorSec    *float64
	SelectionSec []float64
	Mark         string
}

// Open returns the case with which the step begins.
func (s *Step) Open(ctx context.Context, options casefile.OpenOptions) (*cases.Case, error) {
	return s.open(ctx, options, s.values)
}

// Solve returns the case as the step's Solution, which must not be nil, leaves it. The
// selection is no part of a case, and is left to the caller.
func (s *Step) Solve(ctx context.Context, options casefile.OpenOptions) (*cases.Case, error) {
	c, err := s.open(ctx, options, s.values.Merge(s.Solution.Values))
	if err != nil {
		return nil, err
	}
	c.Method = s.Solution.Method
	c.SetValues(c.Values().Merge(s.Solution.Parameters))
	if s.Solution.CursorSec != nil {
		c.View.CursorSec = *s.Solution.CursorSec
	}
	if s.Solution.Mark != "" {
		mark := signal.Event{TimeSec: c.View.CursorSec, Label: s.Solution.Mark}
		c.AddEvent(cases.Event{Event: mark, Source: cases.ByUser})
	}
	return c, nil
}

// open returns the step's case, with these values for its simulator.
func (s *Step) open(ctx context.Context, options casefile.OpenOptions, values param.Values) (*cases.Case, error) {
	c, err := s.bareCase(ctx, options, values)
	if err != nil {
		return nil, err
	}
	c.Path = "" // so that saving cannot overwrite a case file that the lesson needs
	c.Method = s.Method
	c.ShowTruth = s.showTruth
	c.View = s.view
	c.SetValues(c.Values().Merge(s.parameters))
	if from, to := c.Span(); s.view.FromSec >= to || s.view.ToSec <= from {
		return nil, fmt.Errorf("step %q: view_s is outside the case, which runs from %g to %g s", s.Title, from, to)
	}
	var layout []cases.Pane
	for _, p := range s.panes {
		if p.Channel != "" {
			i, err := c.FindChannel(p.Channel)
			if err != nil {
				return nil, fmt.Errorf("step %q: panes: %w", s.Title, err)
			}
			p.ID = c.Channels[i].ChannelID()
		}
		layout = append(layout, p.pane())
	}
	if layout != nil {
		c.SetLayout(layout)
	}
	return c, nil
}

// bareCase reads or simulates the case, and sets up nothing in it.
func (s *Step) bareCase(ctx context.Context, options casefile.OpenOptions, values param.Values) (*cases.Case, error) {
	if s.Simulator == nil {
		return casefile.Open(ctx, []string{s.recording}, options)
	}
	source, err := cases.Simulate(ctx, s.Simulator, values)
	if err != nil {
		return nil, fmt.Errorf("step %q: %w", s.Title, err)
	}
	return cases.New(source), nil
}

// Reading is what one check finds.
type Reading struct {
	Label, Value string
	Passed       bool
}

// Read runs the step's checks on what the student has on screen, and returns a reading for
// each.
func (s *Step) Read(o Observation) []Reading {
	readings := make([]Reading, len(s.checks))
	for i, c := range s.checks {
		readings[i] = c.read(o)
	}
	return readings
}

// Passed reports whether all checks have passed.
func Passed(readings []Reading) bool {
	return !slices.ContainsFunc(readings, func(r Reading) bool { return !r.Passed })
}
