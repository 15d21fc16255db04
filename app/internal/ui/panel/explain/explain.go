// Package explain is the panel that copies the result's explanation, and shows the
// inspection in a window of its own, with room for all of it.
package explain

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/inspection"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/part/inspector"
	"github.com/roscope/roscope/app/internal/workspace"
)

type explainer struct {
	host *panel.Host
	// enlarged is nil unless its window is open.
	enlarged *enlarged
}

type enlarged struct {
	window            *kit.Window
	sentence, details *widget.Label
	chart             *kit.ChartView
	facts             *kit.FactList
	// side holds the facts and the details.
	side *fyne.Container
}

// Add is the panel.
func Add(h *panel.Host) {
	e := &explainer{host: h}
	h.Inspection.Watch(inspection.Watcher{
		Watching: func() bool { return e.enlarged != nil },
		Show:     e.show,
	})
	h.Listen(workspace.OutcomeChanged, func() {
		if e.enlarged != nil && !h.Workspace.Outcome().Complete() {
			e.show(inspection.Content{Title: "No result", Text: "There is no result to show at the moment."})
		}
	})
	h.Actions.Add(action.EditCopy, func() []action.Action {
		return []action.Action{{Label: "Copy the explanation", Run: e.copyExplanation}}
	})
	h.Actions.Add(action.MethodInspect, func() []action.Action {
		return []action.Action{
			{ID: action.Enlarge, Label: "Enlarge the explanation or chart", Key: action.Plain("W"), Run: e.enlarge},
		}
	})
}

func (e *explainer) copyExplanation() {
	h := e.host
	o := h.Workspace.Outcome()
	if !o.Complete() || o.Result.Explain == nil {
		h.Announce("This result gives no explanation")
		return
	}
	h.Copy(o.Result.Explain(h.Timeline.Cursor()).String())
	h.Announce("Copied the explanation")
}

func (e *explainer) enlarge() {
	if e.enlarged != nil {
		e.enlarged.window.Native.RequestFocus()
		return
	}
	if !e.host.Workspace.Outcome().Complete() {
		e.host.Announce("There is no result to enlarge")
		return
	}
	w := e.host.NewWindow("roscope")
	large := &enlarged{
		window:   w,
		sentence: kit.Bold(kit.Paragraph("")),
		details:  kit.Quiet(kit.Paragraph("")),
		chart:    w.NewChartView(13),
		facts:    kit.NewFactList(),
	}
	large.side = kit.Sized(330, 0, kit.Scrolling(large.facts.Container, large.details))
	w.Native.SetOnClosed(func() { e.setEnlarged(nil) })
	w.Present(980, 560, container.NewBorder(kit.Sized(0, 46, large.sentence), nil, nil, large.side, large.chart))
	e.setEnlarged(large)
}

func (e *explainer) setEnlarged(large *enlarged) {
	e.enlarged = large
	e.host.Inspection.Update()
}

func (e *explainer) show(content inspection.Content) {
	large, facts := e.enlarged, inspector.Facts(content)
	large.window.Native.SetTitle(content.Title + " – roscope")
	kit.SetText(large.sentence, inspector.Text(content))
	large.chart.SetChart(content.Chart)
	large.facts.SetFacts(facts)
	kit.SetText(large.details, content.Details)
	kit.SetVisible(large.side, len(facts) > 0 || content.Details != "")
	kit.Relayout(large.window.Native.Content())
}
