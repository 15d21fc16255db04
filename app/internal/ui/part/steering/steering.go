// Package steering has the actions that zoom and move a timeline, so that every window with one has the same keys.
package steering

import (
	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/widgets"
)

// zoomStep is the factor by which one press of a key changes the view's length.
const zoomStep = 1.5

// Steering lists the actions of one timeline.
type Steering struct{ timeline *widgets.Timeline }

// Of returns the steering of a timeline.
func Of(timeline *widgets.Timeline) Steering { return Steering{timeline: timeline} }

// ZoomActions zoom in and out, and go back.
func (s Steering) ZoomActions() []action.Action {
	return []action.Action{
		{Label: "Zoom in", Key: action.Plain("+"), Run: func() { s.zoom(1 / zoomStep) }},
		{Label: "Zoom out", Key: action.Plain("-"), Run: func() { s.zoom(zoomStep) }},
		{Label: "Fit the whole case", Key: action.Plain("F"), Run: s.showAll},
		{Label: "Zoom to the selection", Key: action.Plain("Z"), Run: s.showSelection},
		{Label: "Back to the last view", Key: action.Plain(fyne.KeyBackspace), Run: s.timeline.Back},
	}
}

// LengthActions show a round length of time.
func (s Steering) LengthActions() []action.Action {
	var actions []action.Action
	for _, sec := range []float64{2, 5, 10, 30, 60, 90, 300, 600, 1800} {
		if sec < s.timeline.Span().Length() {
			zoom := func() { s.zoom(sec / s.timeline.View().Length()) }
			actions = append(actions, action.Action{Label: kit.Duration(sec), Run: zoom})
		}
	}
	return append(actions, action.Action{Label: "Whole case", Run: s.showAll})
}

// MoveActions move the cursor and the view.
func (s Steering) MoveActions() []action.Action {
	t := s.timeline
	pan := func(pages float64) func() {
		return func() { t.Pan(pages * t.View().Length()) }
	}
	return []action.Action{
		{Label: "Cursor a second back", Key: action.Plain(","), Run: func() { t.GoTo(t.Cursor() - 1) }},
		{Label: "Cursor a second on", Key: action.Plain("."), Run: func() { t.GoTo(t.Cursor() + 1) }},
		{Label: "A quarter page back", Key: action.Plain(fyne.KeyLeft), Run: pan(-0.25)},
		{Label: "A quarter page on", Key: action.Plain(fyne.KeyRight), Run: pan(0.25)},
		{Label: "A page back", Key: action.Plain(fyne.KeyPageUp), Run: pan(-1)},
		{Label: "A page on", Key: action.Plain(fyne.KeyPageDown), Run: pan(1)},
		{Label: "To the start", Key: action.Plain(fyne.KeyHome), Run: func() { t.GoTo(t.Span().From) }},
		{Label: "To the end", Key: action.Plain(fyne.KeyEnd), Run: func() { t.GoTo(t.Span().To) }},
	}
}

// zoom scales the view about the cursor or, if that is out of view, about the middle.
func (s Steering) zoom(factor float64) {
	view, aboutSec := s.timeline.View(), s.timeline.Cursor()
	if aboutSec < view.From || aboutSec > view.To {
		aboutSec = (view.From + view.To) / 2
	}
	s.timeline.Remember()
	s.timeline.Zoom(factor, aboutSec)
}

func (s Steering) show(i widgets.Interval) {
	s.timeline.Remember()
	s.timeline.SetView(i)
}

func (s Steering) showAll() { s.show(s.timeline.Span()) }

func (s Steering) showSelection() {
	if selection := s.timeline.Selection(); selection.Length() > 0 {
		s.show(selection)
	}
}
