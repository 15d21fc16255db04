// Package view draws panes on one time axis, with the events above them, as the
// window shows them: onto a page, or as a figure of its own.
package view

import (
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/dsp/signal"
)

// View is what is to be drawn: panes from the top down, and events in order of time, between two times of the case.
type View struct {
	Options
	Origin signal.Origin
	// Files are the names of the case's sources, which are written only with Options.FileNames.
	Files          []string
	Panes          []scene.Shown
	Events         []Event
	FromSec, ToSec float64
	Timebase       figure.Timebase
	// Below, if not nil, is a second case that a Page draws under this one. It has this one's
	// Options, and shows the same time when counted from the zero of its own Timebase.
	Below *View
	// Heading tells the case from the other of such a pair.
	Heading string
}

// Options are a user's choices for a figure. The zero value gives one for a journal, across two columns.
type Options struct {
	Title string
	// WidthMM is DefaultWidthMM if it is 0. HeightMM follows from the panes if it is 0.
	WidthMM, HeightMM float64
	// Hints adds the panes' notes, and the panes that have nothing but a note.
	Hints bool
	// FileNames names the recordings at the foot.
	FileNames bool
	// Chatter adds the events that Ranks calls so.
	Chatter bool
}

// Event is an event with its claim to room for its name.
type Event struct {
	signal.Event
	Rank cases.Rank
}

// Ranks returns the rank of each of a case's events on paper, where chatter is left off unless it is
// asked for. A device's guess at CPR is chatter there too, and the case's time zero never is.
func Ranks(c *cases.Case) []cases.Rank {
	ranks, zeroSec := c.Ranks(), c.Timebase().ZeroSec
	for i, e := range c.Events {
		if c.Time.Label != "" && e.Label == c.Time.Label && e.TimeSec == zeroSec {
			ranks[i] = max(ranks[i], cases.Logged)
		} else if e.IsGuess() {
			ranks[i] = cases.Chatter
		}
	}
	return ranks
}

// Whole returns some panes of a case from its start to its end, in its time base and with
// those of its events that are not hidden. A case of no length is given one second.
func Whole(c *cases.Case, panes []scene.Shown) View {
	v := View{Origin: c.Origin(), Panes: panes, Timebase: c.Timebase()}
	if v.FromSec, v.ToSec = c.Span(); v.ToSec == v.FromSec {
		v.ToSec++
	}
	for _, s := range c.Sources {
		v.Files = append(v.Files, s.Name())
	}
	for i, rank := range Ranks(c) {
		if e := c.Events[i]; !c.Hides(e) {
			v.Events = append(v.Events, Event{Event: e.Event, Rank: rank})
		}
	}
	return v
}

// IsEmpty reports whether a pane has nothing to draw but its caption.
func IsEmpty(pane scene.Shown) bool { return len(pane.Layers) == 0 && pane.Spectra == nil }

// chosen returns the view without the hints and the chatter, unless its options ask for them.
func (v View) chosen() View {
	if !v.Hints {
		v.Panes = slices.DeleteFunc(slices.Clone(v.Panes), IsEmpty)
		for i := range v.Panes {
			v.Panes[i].Note = ""
		}
	}
	if !v.Chatter {
		v.Events = slices.DeleteFunc(slices.Clone(v.Events), func(e Event) bool { return e.Rank == cases.Chatter })
	}
	return v
}
