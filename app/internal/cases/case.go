// Package cases holds a user's work: a case of one or more recordings on one clock, with its
// roles, events, parameters and panes, and the history of its edits. It knows no case file.
package cases

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
)

// Case is all that is open in a window. A case that has been shared is never
// changed: an edit works on a Clone, so that workers and the undo history can
// keep the old one.
type Case struct {
	// Path is the case file that it was opened from, or "". Whoever saves the
	// case sets it, on a clone.
	Path string
	// Sources are the files, the first of which sets the clock.
	Sources []Source
	// Channels lists the channels of all sources, in their order, and then the derived ones.
	Channels []Channel
	// Events are in order of time. A device's compression marks are not among
	// them: they stay with their source.
	Events []Event
	// Method is set by UseMethod or ChooseMethod.
	Method *method.Method
	// Own lists the user's files that are or have been the case's method. An edit replaces the slice.
	Own []OwnMethod
	// Params and Layouts hold, by method name, what differs from the defaults.
	Params  map[string]param.Values
	Layouts map[string][]Pane
	View    View
	// ShowTruth lays what is known of a simulation over the estimates.
	ShowTruth bool
	// ShowRecording shows the channels in place of the method, which the window then does not run.
	ShowRecording bool
	// Group is the arm of a study that the case belongs to, or "".
	Group string
	// Fields are the user's other facts about the case, in their order. An edit replaces the slice.
	Fields []Field
	Review
}

// View is the part of a case that is on screen. The zero value is its start.
type View struct{ FromSec, ToSec, CursorSec float64 }

// Clone returns a copy that can be edited. It shares the samples, and each method's values
// and layout, which an edit replaces and never changes in place.
func (c *Case) Clone() *Case {
	clone := *c
	clone.Sources = slices.Clone(c.Sources)
	clone.Channels = slices.Clone(c.Channels)
	clone.Events = slices.Clone(c.Events)
	clone.Params = maps.Clone(c.Params)
	clone.Layouts = maps.Clone(c.Layouts)
	return &clone
}

// New returns a case of one source, with the default method and guessed roles. A simulation
// opens at the view that its simulator suggests.
func New(first Source) *Case {
	c := &Case{Method: catalog.Default(), Params: map[string]param.Values{}, Layouts: map[string][]Pane{}}
	c.Add(first)
	if s := first.simulation; s != nil {
		c.View = View{FromSec: s.FromSec, ToSec: s.ToSec, CursorSec: s.CursorSec}
	}
	return c
}

// Title names the case by its first source.
func (c *Case) Title() string { return c.Sources[0].Name() }

// Values returns a copy of the parameters of the case's method, with the defaults filled in.
func (c *Case) Values() param.Values { return c.Method.Params.Complete(c.Params[c.Method.Name]) }

// SetValues replaces the parameters of the case's method. Those that values lacks take their
// defaults. The case keeps the map, so the caller must not change it afterwards.
func (c *Case) SetValues(values param.Values) { c.Params[c.Method.Name] = values }

// Origin returns the origin that all sources share. If they differ, or a pulse has been added,
// it is a mixture.
func (c *Case) Origin() signal.Origin {
	if _, mixed := c.mixedChannel(); mixed {
		return signal.Mixture
	}
	origin := c.Sources[0].Recording.Origin
	for _, s := range c.Sources[1:] {
		if s.Recording.Origin != origin {
			return signal.Mixture
		}
	}
	return origin
}

// Warnings returns the LookalikeWarnings and then the SourceWarnings.
func (c *Case) Warnings() []string { return append(c.LookalikeWarnings(), c.SourceWarnings()...) }

// SourceWarnings returns those of the sources, each after its source's name, and then those of the derived channels.
func (c *Case) SourceWarnings() []string {
	var warnings []string
	for _, s := range c.Sources {
		for _, warning := range s.Recording.Warnings {
			warnings = append(warnings, s.Name()+": "+warning)
		}
	}
	return append(warnings, c.derivedWarnings()...)
}

// Recording returns the whole case on its one clock, with all events and marks.
func (c *Case) Recording() *signal.Recording {
	r := &signal.Recording{
		Start:    c.Sources[0].Recording.Start,
		Origin:   c.Origin(),
		Events:   c.PlainEvents(),
		Warnings: c.Warnings(),
	}
	if !r.Start.IsZero() {
		r.Start = r.Start.Add(time.Duration(c.Sources[0].fromCase(0) * float64(time.Second)))
	}
	for i := range c.Channels {
		r.Channels = append(r.Channels, c.Signal(i))
	}
	for _, s := range c.Sources {
		r.Events = append(r.Events, s.Marks()...)
	}
	slices.SortStableFunc(r.Events, func(a, b signal.Event) int { return cmp.Compare(a.TimeSec, b.TimeSec) })
	return r
}

// Input returns what the methods run on. The compression marks are those of the
// first source that has any. A derived channel counts only if it has a role and samples.
func (c *Case) Input() method.Input {
	in := method.Input{Channels: map[method.Role][]signal.Channel{}}
	for i, channel := range c.Channels {
		if channel.IsDerived() && (len(channel.Roles) == 0 || channel.Mistake() != nil) {
			continue
		}
		for _, role := range channel.Roles {
			in.Channels[role] = append(in.Channels[role], c.Signal(i))
		}
		if len(channel.Roles) == 0 {
			in.Unassigned = append(in.Unassigned, c.Signal(i))
		}
	}
	for _, s := range c.Sources {
		in.Marks = s.Marks()
		if len(in.Marks) > 0 {
			break
		}
	}
	if c.Path != "" {
		in.CasePaths = append(in.CasePaths, c.Path)
	}
	if len(c.Sources) > 0 && c.Sources[0].Path != "" {
		in.CasePaths = append(in.CasePaths, c.Sources[0].Path)
	}
	return in
}

// Run runs the case's method in a session, which keeps its stages for the next run. The result
// also warns of sources that have not been aligned, and of values that a user's file has refused.
func (c *Case) Run(ctx context.Context, session *method.Session) (*method.Result, error) {
	result, err := session.Run(ctx, c.Method, c.Input(), c.Params[c.Method.Name], c.PlainEvents())
	if warnings := slices.Concat(c.AlignmentWarnings(), c.refusals()); result != nil && len(warnings) > 0 {
		warned := *result
		warned.Warnings = slices.Concat(warnings, result.Warnings)
		return &warned, err
	}
	return result, err
}

// Unaligned returns the sources after the first that are in use and still lie where they were
// added. A source is in use if a channel of it has a role, or if it has only events.
func (c *Case) Unaligned() []int {
	var sources []int
	var withRole []int
	for i, ch := range c.Channels {
		if ch.Role() != "" {
			withRole = append(withRole, c.SourcesOf(i)...)
		}
	}
	for i, s := range c.Sources {
		inUse := slices.Contains(withRole, i) || len(s.Recording.Channels) == 0
		if i > 0 && inUse && s.Clock == (Clock{}) {
			sources = append(sources, i)
		}
	}
	return sources
}

// AlignmentWarnings has a sentence for each source that is Unaligned.
func (c *Case) AlignmentWarnings() []string {
	var warnings []string
	for _, i := range c.Unaligned() {
		warnings = append(warnings, c.Sources[i].Name()+" has not been aligned with "+c.Title()+
			": unless their times count from one moment, the result is wrong.")
	}
	return warnings
}

// Span returns the times at which the first channel, event or compression mark begins
// and the last one ends, as Recording().Span() does, but without copying anything.
// Both are 0 for an empty case.
func (c *Case) Span() (fromSec, toSec float64) {
	fromSec, toSec = math.Inf(1), math.Inf(-1)
	cover := func(startSec, endSec float64) {
		fromSec, toSec = min(fromSec, startSec), max(toSec, endSec)
	}
	for i := range c.Channels {
		if channel := c.Signal(i); len(channel.Samples) > 0 {
			cover(channel.StartSec, channel.EndSec())
		}
	}
	for _, e := range c.Events {
		cover(e.TimeSec, e.TimeSec+e.DurationSec)
	}
	for _, s := range c.Sources {
		for _, e := range s.Recording.Events {
			if e.Label == signal.LabelCompression {
				mark := s.Event(e)
				cover(mark.TimeSec, mark.TimeSec+mark.DurationSec)
			}
		}
	}
	if fromSec > toSec {
		return 0, 0
	}
	return fromSec, toSec
}
