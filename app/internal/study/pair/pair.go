// Package pair puts two cases one above the other, locked at an event in each, for the window
// and for figures alike. Each case keeps its own clock; its Time says where its zero lies.
package pair

import (
	"cmp"
	"maps"
	"path/filepath"
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/fileset"
	"github.com/roscope/roscope/app/internal/report"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/dsp/signal"
)

// Name returns the name of a case's file or, without one, its title.
func Name(c *cases.Case) string {
	if c.Path != "" {
		return filepath.Base(c.Path)
	}
	return c.Title()
}

// Heading returns a case's name without its extension, and its group if it has one.
func Heading(c *cases.Case) string {
	name := fileset.Stem(Name(c))
	if c.Group == "" {
		return name
	}
	return name + " · " + c.Group
}

// Warnings says so if two cases that show a method differ in that, or in its parameters.
func Warnings(upper, lower *cases.Case) []string {
	switch {
	case upper.ShowRecording:
		return nil
	case !upper.Method.Is(lower.Method):
		return []string{upper.Method.Name + " has the results of " + Name(upper) + " alone, so " +
			Name(lower) + " is shown with its own method, " + lower.Method.Name + "."}
	case maps.Equal(upper.Values(), lower.Values()):
		return nil
	}
	describe := func(c *cases.Case) string {
		return Name(c) + " has " + cases.Setting{Method: c.Method, Values: c.Values()}.Describe()
	}
	return []string{"The two cases differ in their parameters. " + describe(upper) + " " + describe(lower)}
}

// Has reports whether a case has the event of a choice.
func Has(c *cases.Case, choice cases.TimeChoice) bool {
	_, err := c.TimebaseOf(choice)
	return err == nil && choice.Label != ""
}

// CommonZero returns an event that both cases have: the one that the upper's times count from, the first
// shock, rosc, cpr-start or arrest, or else any other with a meaning. Without one it returns the zero value.
func CommonZero(upper, lower *cases.Case) cases.TimeChoice {
	choices := []cases.TimeChoice{upper.Time}
	for _, label := range []string{signal.LabelShock, signal.LabelROSC, signal.LabelCPRStart, signal.LabelArrest} {
		choices = append(choices, cases.TimeChoice{Label: label, Number: 1})
	}
	for _, choice := range append(choices, Zeros(upper)...) {
		if Has(upper, choice) && Has(lower, choice) {
			return choice
		}
	}
	return cases.TimeChoice{}
}

// Zeros returns the events of a case that a list should offer, in order of time: up to 40, the highest ranks first.
func Zeros(c *cases.Case) (zeros []cases.TimeChoice) {
	const most = 40
	ranks := c.Ranks()
	var events []int
	for i, e := range c.Events {
		if ranks[i] > cases.Chatter && e.Label != "" {
			events = append(events, i)
		}
	}
	slices.SortStableFunc(events, func(a, b int) int { return cmp.Compare(ranks[b], ranks[a]) })
	for _, i := range slices.Sorted(slices.Values(events[:min(most, len(events))])) {
		zeros = append(zeros, c.TimeFromEvent(i))
	}
	return zeros
}

// ShownLike returns a copy of the lower case that shows what the upper one does: the recording, or that method.
// A case file keeps its own parameters, and any panes that were arranged for that method. A plain
// recording takes the upper's parameters, and gets its panes with its own channels in them.
// Results that are of the upper case alone are not passed on: the lower then keeps its own method.
func ShownLike(upper, lower *cases.Case) *cases.Case {
	c := lower.Clone()
	c.ShowRecording, c.ShowTruth = upper.ShowRecording, upper.ShowTruth
	if upper.Method.OneCaseOnly != nil && !c.ShowRecording {
		return c
	}
	c.UseMethod(upper.Method)
	if c.Path == "" {
		c.Params = maps.Clone(upper.Params)
	}
	key := c.Method.Name
	if c.ShowRecording {
		key = cases.RecordingLayout
	}
	bothShowIt := c.ShowRecording || c.CanRun(c.Method) && upper.CanRun(c.Method)
	if _, arranged := c.Layouts[key]; arranged || !bothShowIt {
		return c
	}
	mirror := &cases.Case{Layouts: map[string][]cases.Pane{key: upper.Layout()}}
	mirror.RenamePanes(func(id string) string { return counterpart(upper, c, id) })
	layout := mirror.Layouts[key]
	for i := range layout {
		layout[i].Low, layout[i].High = 0, 0 // another case's range may hide the signal
	}
	if len(layout) > 0 {
		c.SetLayout(layout)
	}
	return c
}

// counterpart returns the ID that a pane of one case has in another. That of a channel goes by
// its role or else its name, and is "" if there is no such channel.
func counterpart(from, to *cases.Case, id string) string {
	i := slices.IndexFunc(from.Channels, func(ch cases.Channel) bool { return ch.ChannelID() == id })
	if i < 0 {
		return id
	}
	if role := from.Channels[i].Role(); role != "" {
		if n, holders := slices.Index(from.Holders(role), i), to.Holders(role); n < len(holders) {
			return to.Channels[holders[n]].ChannelID()
		}
	}
	if k := slices.IndexFunc(to.Channels, func(ch cases.Channel) bool { return ch.Name == from.Channels[i].Name }); k >= 0 {
		return to.Channels[k].ChannelID()
	}
	return ""
}

// Span returns the time that either case covers, counted from their zeros.
func Span(upper, lower *cases.Case) (fromSec, toSec float64) {
	upperFromSec, upperToSec := upper.Span()
	lowerFromSec, lowerToSec := lower.Span()
	upperZeroSec, lowerZeroSec := upper.Timebase().ZeroSec, lower.Timebase().ZeroSec
	return min(upperFromSec-upperZeroSec, lowerFromSec-lowerZeroSec), max(upperToSec-upperZeroSec, lowerToSec-lowerZeroSec)
}

// View returns the figure of two cases over their whole Span. Its times are on the upper's clock.
func View(upper, lower *cases.Case, upperPanes, lowerPanes []scene.Shown) report.View {
	v, below := report.WholeView(upper, upperPanes), report.WholeView(lower, lowerPanes)
	v.Heading, below.Heading, v.Below = Heading(upper), Heading(lower), &below
	if fromSec, toSec := Span(upper, lower); fromSec < toSec {
		v.FromSec, v.ToSec = v.Timebase.ZeroSec+fromSec, v.Timebase.ZeroSec+toSec
	}
	return v
}
