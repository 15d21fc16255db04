package ui

import (
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
)

// simulateTab has the sliders of a simulated case, or those of a pulse that is added to a recording.
type simulateTab struct {
	viewer   *viewer
	scroll   *container.Scroll
	simulate *widget.Button
	about    *widget.Label
	add      *checkBox
	truth    *checkBox
	trueRate *widget.Label
	holder   *fyne.Container
	params   *paramList
	score    *scorePanel
	built    sliderSet
}

// A sliderSet tells which sliders the case calls for. The zero value is none.
type sliderSet struct {
	source    int
	simulator *method.Simulator
	// fromSec and toSec are those of the PPG that has an added pulse.
	fromSec, toSec float64
}

func (v *viewer) newSimulateTab() *simulateTab {
	t := &simulateTab{viewer: v, about: quiet(paragraph("")), trueRate: quiet(widget.NewLabel("")), holder: container.NewStack(), score: v.newScorePanel()}
	t.simulate = v.menuButton("", v.simulatorItems)
	t.simulate.Alignment = widget.ButtonAlignLeading
	t.add = v.newCheck("Add a pulse", v.onCase(v.togglePulse))
	t.truth = v.newCheck("Show the truth", v.onCase(v.toggleTruth))
	t.scroll = scrolling(t.simulate, t.about, t.add, row(t.truth, nil, t.trueRate), t.holder, t.score.Container)
	return t
}

func (t *simulateTab) object() fyne.CanvasObject { return t.scroll }

func simulatedSource(c *cases.Case) int {
	return slices.IndexFunc(c.Sources, func(s cases.Source) bool { return s.Simulator != nil })
}

// canAddPulse reports whether the case is one of recordings with a PPG, or has an added pulse.
func canAddPulse(c *cases.Case) bool {
	_, has := c.PulseChannel()
	return has && simulatedSource(c) < 0 || c.AddedPulse() != nil
}

func (t *simulateTab) wantedSliders() (sliderSet, param.Specs) {
	c := t.viewer.c
	if i, _ := c.PulseChannel(); canAddPulse(c) && t.viewer.caseValues(addedPulse) != nil {
		return sliderSet{source: addedPulse, fromSec: c.Signal(i).StartSec, toSec: c.Signal(i).EndSec()}, c.PulseSpecs(i)
	} else if source := simulatedSource(c); source >= 0 {
		return sliderSet{source: source, simulator: c.Sources[source].Simulator}, c.Sources[source].Simulator.Params
	}
	return sliderSet{}, nil
}

func (t *simulateTab) update() {
	v := t.viewer
	set, specs := t.wantedSliders()
	if set != t.built || t.params == nil {
		t.built, t.params = set, v.newParamList(specs, func(spec param.Spec, value float64) { v.setCaseValue(set.source, spec, value) })
		fill(t.holder, t.params.Container)
	}
	title, about := "Open a simulated case", "A pulse can be added to a recording that has a PPG. Give a channel that role under Channels."
	if set.simulator != nil {
		title, about = set.simulator.Title, ""
	} else if i, _ := v.c.PulseChannel(); canAddPulse(v.c) {
		about = "Mix a simulated pulse into " + v.c.Channels[i].Name + " to see whether the method finds it. The case is then a mixture; the file is not changed."
	}
	setLabel(t.simulate, " "+title)
	setText(t.about, about)
	setVisible(t.about, about != "")
	setVisible(t.add, canAddPulse(v.c))
	tick(t.add, set.source == addedPulse)
	setVisible(t.truth, specs != nil)
	tick(t.truth, v.c.ShowTruth)
	if setVisible(t.score.Container, specs != nil); specs != nil {
		t.params.show(v.caseValues(set.source))
		t.score.update()
	}
	t.showCursor()
}

func (t *simulateTab) showCursor() {
	v, text := t.viewer, ""
	if truth, known := v.c.TrueLayer(cases.RatePaneID); known && truth.Signal.Unit == "/min" {
		if perMin := truth.Signal.At(v.timeline.Cursor()); math.IsNaN(perMin) {
			text = "none at the cursor"
		} else {
			text = figure.Fixed(perMin, 0) + " /min at the cursor"
		}
	}
	setText(t.trueRate, text)
}

func (v *viewer) toggleTruth() {
	c := v.c.Clone()
	c.ShowTruth = !c.ShowTruth
	v.replace(c)
}

// togglePulse adds a pulse that begins at the cursor, or takes it out again.
func (v *viewer) togglePulse() {
	if v.caseValues(addedPulse) != nil {
		v.remake("Remove the added pulse", "", remake{addedPulse, nil})
		return
	}
	i, _ := v.c.PulseChannel()
	values, ppg := v.c.PulseSpecs(i).Complete(nil), v.c.Signal(i)
	if sec := math.Round(v.timeline.Cursor()); sec > ppg.StartSec && sec < ppg.EndSec() {
		values[cases.PulseStart] = sec
	}
	if !v.c.ShowTruth {
		v.toggleTruth()
	}
	v.remake("Add a pulse", "", remake{addedPulse, values})
	v.openTab(simulateTabIndex)
}

func (v *viewer) simulateItems() []*fyne.MenuItem {
	mixed := v.c.AddedPulse() != nil
	return []*fyne.MenuItem{
		enabled(canAddPulse(v.c), checked(mixed, v.item("Add a pulse", v.togglePulse))),
		key(0, "T", enabled(mixed || simulatedSource(v.c) >= 0, checked(v.c.ShowTruth, v.item("Show the truth", v.toggleTruth)))),
	}
}
