// Package simulate is the tab with the sliders of a simulated case, or those of a
// simulated pulse that is added to a recording.
package simulate

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/part/scorecard"
	"github.com/roscope/roscope/app/internal/workspace"
)

const title = "Simulate"

type tab struct {
	host       *panel.Host
	workspace  *workspace.Workspace
	simulators *kit.PushButton
	about      *widget.Label
	addPulse   *kit.Check
	showTruth  *kit.Check
	trueRate   *widget.Label
	score      *scorecard.Card
	// sliders were made for subject, and stand in holder.
	subject subject
	sliders *kit.Sliders
	holder  *fyne.Container
}

// A subject is what the sliders change. The zero value is nothing.
type subject struct {
	// source counts in the case's sources, or is workspace.AddedPulse.
	source    int
	simulator *method.Simulator
	// fromSec and toSec are those of the PPG that has an added pulse, and bound one of its sliders.
	fromSec, toSec float64
}

// Add is the panel.
func Add(h *panel.Host) {
	t := &tab{
		host:       h,
		workspace:  h.Workspace,
		simulators: h.GroupButton("", action.Simulators),
		about:      kit.Quiet(kit.Paragraph("")),
		showTruth:  h.NewCheck("Show the truth", h.Actions.Guard(h.Workspace.ToggleTruth)),
		trueRate:   kit.Quiet(widget.NewLabel("")),
		score:      scorecard.New(h),
		holder:     container.NewStack(),
	}
	t.simulators.Alignment = widget.ButtonAlignLeading
	t.addPulse = h.NewCheck("Add a pulse", h.Actions.Guard(t.togglePulse))
	content := kit.Scrolling(t.simulators, t.about, t.addPulse, kit.Row(t.showTruth, nil, t.trueRate), t.holder, t.score.Container)
	h.AddTab(panel.Tab{Title: title, Content: content, Update: t.update, CursorMoved: t.showTrueRate})
	h.Actions.Add(action.EditCase, t.actions)
}

func (t *tab) actions() []action.Action {
	w := t.workspace
	mixed := w.Case().AddedPulse() != nil
	_, simulated := w.SimulatedSource()
	noTruth := !mixed && !simulated
	return []action.Action{
		{Label: "Add a pulse", Checked: mixed, Disabled: !w.CanAddPulse(), Run: t.togglePulse},
		{Label: "Show the truth", Key: action.Plain("T"), Checked: w.Case().ShowTruth, Disabled: noTruth, Run: w.ToggleTruth},
	}
}

func (t *tab) togglePulse() {
	if added := t.workspace.TogglePulse(); added {
		t.host.ShowTab(title)
	}
}

// wantedSubject returns what the case calls for sliders for, and their parameters, which are nil for nothing.
func (t *tab) wantedSubject() (subject, param.Specs) {
	w, c := t.workspace, t.workspace.Case()
	if w.CanAddPulse() && w.SimulationValues(workspace.AddedPulse) != nil {
		channel, _ := c.PulseChannel()
		ppg := c.Signal(channel)
		return subject{source: workspace.AddedPulse, fromSec: ppg.StartSec, toSec: ppg.EndSec()}, c.PulseSpecs(channel)
	}
	if source, found := w.SimulatedSource(); found {
		simulator := c.Sources[source].Simulator
		return subject{source: source, simulator: simulator}, simulator.Params
	}
	return subject{}, nil
}

func (t *tab) update() {
	w := t.workspace
	wanted, specs := t.wantedSubject()
	if wanted != t.subject || t.sliders == nil {
		t.subject = wanted
		set := func(spec param.Spec, value float64) { w.SetSimulationParam(wanted.source, spec, value) }
		t.sliders = t.host.NewSliders(specs, set, w.EndDrag)
		kit.Fill(t.holder, t.sliders.Container)
	}
	heading, about := t.texts()
	kit.SetButtonText(t.simulators, " "+heading)
	kit.SetText(t.about, about)
	kit.SetVisible(t.about, about != "")
	kit.SetVisible(t.addPulse, w.CanAddPulse())
	t.addPulse.Display(wanted.source == workspace.AddedPulse)
	kit.SetVisible(t.showTruth, specs != nil)
	t.showTruth.Display(w.Case().ShowTruth)
	kit.SetVisible(t.score.Container, specs != nil)
	if specs != nil {
		t.sliders.SetValues(w.SimulationValues(wanted.source))
		t.score.Update()
	}
	t.showTrueRate()
}

func (t *tab) texts() (heading, about string) {
	const openOne = "Open a simulated case"
	c := t.workspace.Case()
	switch {
	case t.subject.simulator != nil:
		return t.subject.simulator.Title, ""
	case t.workspace.CanAddPulse():
		channel, _ := c.PulseChannel()
		return openOne, "Mix a simulated pulse into " + c.Channels[channel].Name + " to see whether the method finds it. " +
			"The case is then a mixture; the file is not changed."
	}
	return openOne, "A pulse can be added to a recording that has a PPG. Give a channel that role under Channels."
}

func (t *tab) showTrueRate() {
	truth, known := t.workspace.Case().TrueLayer(cases.RatePaneID)
	if !known || truth.Signal.Unit != "/min" {
		kit.SetText(t.trueRate, "")
	} else if perMin := truth.Signal.At(t.host.Timeline.Cursor()); math.IsNaN(perMin) {
		kit.SetText(t.trueRate, "none at the cursor")
	} else {
		kit.SetText(t.trueRate, figure.Fixed(perMin, 0)+" /min at the cursor")
	}
}
