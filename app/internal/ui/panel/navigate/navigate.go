// Package navigate is the panel whose actions move the view, the cursor and the selection.
package navigate

import (
	"fmt"

	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/part/steering"
	"github.com/roscope/roscope/app/internal/workspace"
	"github.com/roscope/roscope/internal/axis"
	"github.com/roscope/roscope/widgets"
)

type navigator struct {
	host     *panel.Host
	timeline *widgets.Timeline
}

// Add is the panel.
func Add(h *panel.Host) {
	n := navigator{host: h, timeline: h.Timeline}
	steer := steering.Of(h.Timeline)
	h.Actions.Add(action.ViewZoom, steer.ZoomActions)
	h.Actions.Add(action.ZoomLengths, steer.LengthActions)
	h.Actions.Add(action.GoMove, func() []action.Action {
		return append([]action.Action{{Label: "Go to a time…", Key: action.Plain("G"), Run: n.askTime}}, steer.MoveActions()...)
	})
	h.Actions.Add(action.ViewSelect, func() []action.Action {
		return []action.Action{
			{Label: "Select from the cursor…", Key: action.Plain("S"), Run: n.askSelection},
			{Label: "Select nothing", Key: action.Plain(fyne.KeyEscape), Run: n.selectNothing},
		}
	})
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
