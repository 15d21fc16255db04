package stack

import (
	"cmp"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/part/painting"
	"github.com/roscope/roscope/app/internal/workspace"
	"github.com/roscope/roscope/widgets"
)

type marker struct {
	widgets.Marker
	// event counts in the case's events, or is NoEvent.
	event int
}

// showMarkers draws the events and the score's moments above the panes, and the
// events that have a meaning in the overview.
func (s *stack) showMarkers() {
	var (
		all        []marker
		meaningful []widgets.Marker
	)
	c := s.workspace.Case()
	ranks := c.Ranks()
	for i, e := range c.Events {
		if c.Hides(e) && i != s.workspace.SelectedEvent() {
			continue
		}
		m := painting.Marker(e, ranks[i])
		m.Selected = i == s.workspace.SelectedEvent()
		all = append(all, marker{Marker: m, event: i})
		if ranks[i] > cases.Chatter {
			meaningful = append(meaningful, m)
		}
	}
	all = append(all, s.scoreMarkers()...)
	slices.SortStableFunc(all, func(a, b marker) int { return cmp.Compare(a.From, b.From) })

	markers := make([]widgets.Marker, len(all))
	s.markerEvents = make([]int, len(all))
	for i, m := range all {
		markers[i] = m.Marker
		s.markerEvents[i] = m.event
	}
	s.widget.SetMarkers(markers)
	if o := s.workspace.Outcome(); o != nil {
		s.overview.Set(s.pictures.WidgetPane(o.Overview[0]), s.pictures.WidgetPane(o.Overview[1]), meaningful)
	}
}

// scoreMarkers returns the paper's T_I and T_C for each return of the circulation,
// unless the scores are still those of another recording.
func (s *stack) scoreMarkers() []marker {
	scores := s.workspace.Scores()
	if scores.Of == nil || scores.Of.Case.Sources[0].Recording != s.workspace.Case().Sources[0].Recording {
		return nil
	}
	var markers []marker
	add := func(label string, sec float64) {
		if !math.IsNaN(sec) {
			m := widgets.Marker{Interval: widgets.Interval{From: sec, To: sec}, Label: label, Colour: kit.Colour(figure.Violet)}
			m.Priority = int(cases.Logged)
			markers = append(markers, marker{Marker: m, event: workspace.NoEvent})
		}
	}
	for _, r := range scores.Live.Returns {
		add("TI, steady detection", r.DetectedSec)
		if r.Raters > 1 {
			add("TC, raters' median", r.MarkedSec)
		}
	}
	return markers
}

func (s *stack) markerTapped(marker int, double bool) {
	event := s.markerEvents[marker]
	if event == workspace.NoEvent {
		s.workspace.SelectEvent(workspace.NoEvent)
		return
	}
	s.host.SelectEvent(event)
	if double {
		s.host.Actions.Run(action.EditEvent)
	}
}

func (s *stack) markerMoved(marker int, to widgets.Interval) {
	if event := s.markerEvents[marker]; event != workspace.NoEvent {
		s.workspace.MoveEvent(event, to.From, to.Length())
	} else {
		s.showMarkers() // puts it back
	}
}
