// Package stack is the middle of the window: the panes on their time axis with
// the events above them, and the overview of the whole case below.
package stack

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/inspection"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/part/painting"
	"github.com/roscope/roscope/app/internal/workspace"
	"github.com/roscope/roscope/widgets"
)

type stack struct {
	host      *panel.Host
	workspace *workspace.Workspace
	widget    *widgets.Stack
	overview  *widgets.Overview
	noPanes   *fyne.Container
	// pictures are those of the workspace's outcome.
	pictures painting.Pictures
	// markerEvents holds, for each marker on show, its place in the case's events,
	// or NoEvent for a moment that the score has found.
	markerEvents []int
}

// Add is the panel.
func Add(h *panel.Host) { newStack(h) }

func newStack(h *panel.Host) *stack {
	const noPanesHint = "No pane is shown. Choose some from the Panes menu, or add a file that has signals."
	s := &stack{
		host:      h,
		workspace: h.Workspace,
		widget:    widgets.NewStack(h.Timeline),
		overview:  widgets.NewOverview(h.Timeline, "Whole case"),
		noPanes:   container.NewCenter(widget.NewLabel(noPanesHint)),
	}
	s.noPanes.Hide()
	h.Place(panel.Panes, container.NewStack(s.widget, s.noPanes))
	h.Place(panel.Overview, s.overview)
	s.connectMouse()

	h.Workspace.Prepare(painting.NewPainter(func(p painting.Pictures) { s.pictures = p }))
	h.Listen(workspace.ProgressChanged, func() {
		o := s.workspace.Outcome()
		s.widget.SetDimmed(s.workspace.Overdue() || o != nil && o.LastGood != nil)
	})
	h.Listen(workspace.OutcomeChanged, s.showPanes)
	h.Listen(workspace.CaseChanged|workspace.OutcomeChanged|workspace.ScoresChanged|workspace.SelectionChanged, s.showMarkers)
	h.Inspection.Watch(inspection.Watcher{Show: func(content inspection.Content) {
		s.widget.SetShade(widgets.Interval{From: content.FromSec, To: content.ToSec})
	}})
	h.Actions.Add(action.PanesShow, s.showActions)
	h.Actions.Add(action.PanesEach, s.paneMenus)
	return s
}

// shown returns the pane at that place on screen, counted from the top.
func (s *stack) shown(pane int) scene.Shown { return s.workspace.Outcome().Panes[pane] }

func (s *stack) showPanes() {
	o := s.workspace.Outcome()
	s.widget.SetPanes(s.pictures.StackPanes(o))
	kit.SetVisible(s.noPanes, len(o.Panes) == 0)
}

func (s *stack) connectMouse() {
	w := s.workspace
	s.widget.OnResized = s.resized
	s.widget.OnMoved = func(pane, to int) { w.MovePane(s.shown(pane), s.shown(to)) }
	s.widget.OnShifted = func(pane int, bySec float64) {
		w.ShiftSource(painting.SourceOf(w.Outcome().Case, s.shown(pane)), bySec)
	}
	s.widget.OnRanged = func(pane int, low, high float64) {
		w.EditPane(s.shown(pane), "Scale pane", func(p *cases.Pane) { p.Low, p.High = low, high })
	}
	s.widget.OnMenu = s.popUpMenu
	s.widget.OnMarkerTap = s.markerTapped
	s.widget.OnMarkerMoved = s.markerMoved
}

// resized takes the weights of all panes on screen. One that only says why it is
// empty is drawn lower than its weight, and keeps that for when it has content.
func (s *stack) resized(weights []float64) {
	o := s.workspace.Outcome()
	var (
		panes []scene.Shown
		kept  []float64
	)
	for i, pane := range o.Panes {
		if i < len(weights) && !painting.HasOnlyNote(o, pane) {
			panes = append(panes, pane)
			kept = append(kept, weights[i])
		}
	}
	s.workspace.ResizePanes(panes, kept)
}
