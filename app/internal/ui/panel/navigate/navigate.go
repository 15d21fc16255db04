// Package navigate is the panel whose actions move the view, the cursor and the selection.
package navigate

import (
	"fmt"

	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/workspace"
	"github.com/roscope/roscope/internal/axis"
	"github.com/roscope/roscope/widgets"
)

// zoomStep is the factor by which one press of a key changes the view's length.
const zoomStep = 1.5

type navigator struct {
	host     *panel.Host
	timeline *widgets.Timeline
}

// Add is the panel.
func Add(h *panel.Host) {
	n := navigator{host: h, timeline: h.Timeline}
	h.Actions.Add(action.ViewZoom, n.zoomActions)
	h.Actions.Add(action.ZoomLengths, n.lengthActions)
	h.Actions.Add(action.GoMove, n.moveActions)
	h.Actions.Add(action.ViewSelect, func() []action.Action {
		return []action.Action{
			{Label: "Select from the cursor…", Key: action.Plain("S"), Run: n.askSelection},
			{Label: "Select nothing", Key: action.Plain(fyne.KeyEscape), Run: n.selectNothing},
		}
	})
}

func (n navigator) zoomActions() []action.Action {
	return []action.Action{
		{Label: "Zoom in", Key: action.Plain("+"), Run: func() { n.zoom(1 / zoomStep) }},
		{Label: "Zoom out", Key: action.Plain("-"), Run: func() { n.zoom(zoomStep) }},
		{Label: "Fit the whole case", Key: action.Plain("F"), Run: n.showAll},
		{Label: "Zoom to the selection", Key: action.Plain("Z"), Run: n.showSelection},
		{Label: "Back to the last view", Key: action.Plain(fyne.KeyBackspace), Run: n.timeline.Back},
	}
}

func (n navigator) lengthActions() []action.Action {
	var actions []action.Action
	for _, sec := range []float64{2, 5, 10, 30, 60, 90, 300, 600, 1800} {
		if sec < n.timeline.Span().Length() {
			zoom := func() { n.zoom(sec / n.timeline.View().Length()) }
			actions = append(actions, action.Action{Label: kit.Duration(sec), Run: zoom})
		}
	}
	return append(actions, action.Action{Label: "Whole case", Run: n.showAll})
}

func (n navigator) moveActions() []action.Action {
	t := n.timeline
	pan := func(pages float64) func() {
		return func() { t.Pan(pages * t.View().Length()) }
	}
	return []action.Action{
		{Label: "Go to a time…", Key: action.Plain("G"), Run: n.askTime},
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
func (n navigator) zoom(factor float64) {
	view, aboutSec := n.timeline.View(), n.timeline.Cursor()
	if aboutSec < view.From || aboutSec > view.To {
		aboutSec = (view.From + view.To) / 2
	}
	n.timeline.Remember()
	n.timeline.Zoom(factor, aboutSec)
}

func (n navigator) show(i widgets.Interval) {
	n.timeline.Remember()
	n.timeline.SetView(i)
}

func (n navigator) showAll() { n.show(n.timeline.Span()) }

func (n navigator) showSelection() {
	if selection := n.timeline.Selection(); selection.Length() > 0 {
		n.show(selection)
	}
}

func (n navigator) selectNothing() {
	n.timeline.Select(0, 0)
	n.host.Workspace.SelectEvent(workspace.NoEvent)
}

// askSelection selects from the cursor to a typed time, for those without a mouse.
func (n navigator) askSelection() {
	fromSec, base := n.timeline.Cursor(), n.host.Timebase()
	hint := "Up to this time, as " + figure.TimeForms(base) + "."
	n.host.AskText("Select from "+base.Format(fromSec, 2), hint, "Select", func(text string) error {
		toSec, err := figure.ParseTime(text, base, fromSec)
		if err == nil {
			n.timeline.Select(fromSec, toSec)
		}
		return err
	})
}

func (n navigator) askTime() {
	span, base := n.timeline.Span(), n.host.Timebase()
	extent := fmt.Sprintf("from %s to %s", base.Format(span.From, 0), base.Format(span.To, 0))
	// A time of day is taken on the day within the case that is nearest to the cursor.
	margin := min(span.Length()/2, axis.DaySec/2)
	nearSec := max(span.From+margin, min(n.timeline.Cursor(), span.To-margin))
	n.host.AskText("Go to", "Give "+figure.TimeForms(base)+". The case runs "+extent+".", "Go", func(text string) error {
		sec, err := figure.ParseTime(text, base, nearSec)
		if err != nil {
			return err
		}
		if sec < span.From-1 || sec > span.To+1 { // the hint's times are rounded
			return fmt.Errorf("that is outside the case, which runs %s", extent)
		}
		n.timeline.GoTo(sec)
		return nil
	})
}
