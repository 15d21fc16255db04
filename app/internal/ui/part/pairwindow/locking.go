package pairwindow

// Each half has a timeline on its case's own clock. This file keeps the two alike when counted from their zeros.

import (
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/app/internal/study/pair"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/widgets"
)

func shifted(i widgets.Interval, bySec float64) widgets.Interval {
	return widgets.Interval{From: i.From + bySec, To: i.To + bySec}
}

// fromZero counts an interval of the case's clock from its zero, and onClock is the inverse.
func (h *half) fromZero(i widgets.Interval) widgets.Interval { return shifted(i, -h.zeroSec) }

func (h *half) onClock(i widgets.Interval) widgets.Interval { return shifted(i, h.zeroSec) }

// chooseZero locks a case at an event. The lower case goes along with the upper if the two were
// locked at the same one, and it has the new one too.
func (w *Window) chooseZero(h *half, zero cases.TimeChoice) {
	if h == w.upper && w.lower.zero == h.zero && (zero.Label == "" || pair.Has(w.lower.given, zero)) {
		w.lower.zero = zero
	}
	h.zero = zero
	w.analyse()
}

// lock fits both timelines to the cases on show and their zeros, with a view and a cursor that count from those.
func (w *Window) lock(view widgets.Interval, cursorSec float64) {
	var span widgets.Interval
	span.From, span.To = pair.Span(w.upper.onShow(), w.lower.onShow())
	w.steering = true
	for _, h := range w.halves() {
		base := h.onShow().Timebase()
		if base.ZeroSec != h.zeroSec {
			h.timeline.Forget()
		}
		h.zeroSec = base.ZeroSec
		h.timeline.SetSpan(h.onClock(span))
		h.timeline.SetLabels(widgets.TimeLabels(base))
		h.timeline.SetView(h.onClock(view))
		h.timeline.SetCursor(h.zeroSec + cursorSec)
	}
	w.steering = false
	w.lead(w.upper, w.lower)
}

// lead gives one half the view, the cursor and the selection of the other.
func (w *Window) lead(leader, follower *half) {
	if w.steering {
		return
	}
	w.steering = true
	defer func() { w.steering = false }()
	from, to := leader.timeline, follower.timeline
	selection := follower.onClock(leader.fromZero(from.Selection()))
	to.SetView(follower.onClock(leader.fromZero(from.View())))
	to.SetCursor(from.Cursor() - leader.zeroSec + follower.zeroSec)
	to.Select(selection.From, selection.To)
	w.lastMoved = leader

	kit.SetText(w.cursorTime, "Cursor at "+leader.onShow().Timebase().Format(from.Cursor(), 2))
	leader.showReading()
	follower.showReading()
	if view := w.upper.timeline.View(); view != w.scaledFor {
		w.showPanes()
	}
}

// showPanes hands both halves' panes to their widgets. Twins get the range that holds what both have in view.
func (w *Window) showPanes() {
	if w.upper.shown.Outcome == nil {
		return
	}
	w.scaledFor = w.upper.timeline.View()
	upper, lower := slices.Clone(w.upper.panes), slices.Clone(w.lower.panes)
	for _, twin := range scene.Twins(w.upper.arrangedPanes(), w.lower.arrangedPanes()) {
		a, b := &upper[twin[0]], &lower[twin[1]]
		lowA, highA, foundA := a.AutoRange(w.upper.timeline.View())
		lowB, highB, foundB := b.AutoRange(w.lower.timeline.View())
		if foundA && foundB {
			a.Low, a.High = min(lowA, lowB), max(highA, highB)
			b.Low, b.High = a.Low, a.High
		}
	}
	w.upper.stack.SetPanes(upper)
	w.lower.stack.SetPanes(lower)
}
