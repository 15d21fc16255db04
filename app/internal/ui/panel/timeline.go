package panel

import (
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/widgets"
)

// ShowView moves the timeline's view and cursor.
func (h *Host) ShowView(view cases.View) {
	h.Timeline.SetView(widgets.Interval{From: view.FromSec, To: view.ToSec})
	h.Timeline.SetCursor(view.CursorSec)
	h.noteView()
}

// Timebase returns how the case's times are to be written and read.
func (h *Host) Timebase() figure.Timebase { return h.timebase }

// SelectEvent selects an event of the case and puts the cursor on it.
func (h *Host) SelectEvent(i int) {
	h.Timeline.GoTo(h.Workspace.Case().Events[i].TimeSec)
	h.Workspace.SelectEvent(i)
}

func (h *Host) showOpenedCase() {
	view := h.Workspace.View() // before the timeline moves, which overwrites it
	h.fitTimeline()
	h.Timeline.Forget()
	h.Timeline.Select(0, 0)
	h.ShowView(view)
	kit.SetVisible(h.frame.slots[Welcome], false)
	kit.SetVisible(h.frame.content, true)
}

func (h *Host) fitTimeline() {
	fromSec, toSec := h.Workspace.Case().Span()
	h.Timeline.SetSpan(widgets.Interval{From: fromSec, To: toSec})
	h.timebase = h.Workspace.Case().Timebase()
	h.Timeline.SetLabels(widgets.TimeLabels(h.timebase))
}

func (h *Host) noteView() {
	view := h.Timeline.View()
	h.Workspace.SetView(cases.View{FromSec: view.From, ToSec: view.To, CursorSec: h.Timeline.Cursor()})
}
