package ui

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/cmdline"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/preset"
)

// tuneTab has the method's parameters, and under them the score and the inspector.
type tuneTab struct {
	viewer      *viewer
	scroll      *container.Scroll
	preset, pin *widget.Button
	pinned      *widget.Label
	holder      *fyne.Container
	method      *method.Method
	params      *paramList
	score       *scorePanel
	inspector   *inspector
	// presets are those of the library as it was last read.
	presets []preset.Saved
}

func (v *viewer) newTuneTab() *tuneTab {
	t := &tuneTab{viewer: v, holder: container.NewStack(), score: v.newScorePanel(), inspector: v.newInspector(), pinned: quiet(paragraph(""))}
	t.preset, t.pin = v.menuButton("", v.presetItems), widget.NewButton("", v.onCase(v.togglePin))
	t.preset.Alignment = widget.ButtonAlignLeading
	t.presets, _ = v.library().List() // a bad file is told of when presets are next saved
	t.scroll = scrolling(row(nil, t.preset, sized(84, 0, t.pin)), t.holder, t.pinned, t.score.Container, rule(), t.inspector.Container)
	return t
}

func (t *tuneTab) object() fyne.CanvasObject { return t.scroll }

func (t *tuneTab) update() {
	v := t.viewer
	if t.method != v.c.Method {
		t.method, t.params = v.c.Method, v.newParamList(v.c.Method.Params, v.setParam)
		fill(t.holder, t.params.Container)
	}
	values := v.c.Values()
	t.params.show(values)
	setLabel(t.preset, " "+t.presetName(values))
	if setVisible(t.pinned, v.pin != nil); v.pin == nil {
		setLabel(t.pin, "Pin as A")
	} else {
		setLabel(t.pin, "Unpin A")
		setText(t.pinned, "A is "+v.pin.describe())
	}
	t.score.update()
}

func (t *tuneTab) presetName(values param.Values) string {
	const longest = 24
	for _, p := range t.presets {
		if name := []rune(p.Name); p.Method == t.method && maps.Equal(t.method.Params.Complete(p.Values), values) {
			return string(name[:min(len(name), longest)])
		}
	}
	if changes := len(t.method.Params.Changes(values)); changes > 0 {
		return "Defaults, " + count(changes, "change")
	}
	return "Defaults"
}

func (v *viewer) setParam(spec param.Spec, value float64) {
	if v.c.Values()[spec.Name] != value {
		v.edit("Change "+spec.Label, spec.Name, func(c *cases.Case) { c.SetValues(c.Values().With(spec.Name, value)) })
	}
}

// apply takes a method with its parameters; those left out are reset.
func (v *viewer) apply(label string, m *method.Method, values param.Values) {
	v.edit(label, "", func(c *cases.Case) {
		c.Method = m
		c.SetValues(values)
	})
}

func (p *pin) describe() string {
	changes := p.method.Params.Changes(p.values)
	if len(changes) == 0 {
		return p.method.Name + " at its defaults."
	}
	return fmt.Sprintf("%s with %s.", p.method.Name, strings.Join(changes, ", "))
}

func (v *viewer) togglePin() {
	if v.pin == nil {
		v.pin = &pin{v.c.Method, v.c.Values()}
	} else {
		v.pin = nil
	}
	v.changed(false)
}

// swapPin makes A the live setting, and the live one A.
func (v *viewer) swapPin() {
	if pinned := v.pin; pinned != nil {
		v.pin = &pin{v.c.Method, v.c.Values()}
		v.apply("Swap with A", pinned.method, pinned.values)
	}
}

// rivals returns the other methods that fill the same indicator pane.
func rivals(m *method.Method) []*method.Method {
	detects := func(m *method.Method) bool {
		return slices.ContainsFunc(m.Panes, func(p method.PaneSpec) bool { return p.ID == cases.IndicatorID })
	}
	return slices.DeleteFunc(catalog.All(), func(other *method.Method) bool { return other == m || !detects(m) || !detects(other) })
}

// compareWith pins what is on screen and goes over to another method.
func (v *viewer) compareWith(other *method.Method) {
	v.pin = &pin{v.c.Method, v.c.Values()}
	v.setMethod(other)
}

func (v *viewer) tuningItems() []*fyne.MenuItem {
	items := []*fyne.MenuItem{
		submenu("Presets", v.presetItems()),
		key(0, "A", checked(v.pin != nil, v.item("Pin the result as A", v.togglePin))),
		key(0, "X", enabled(v.pin != nil, v.item("Swap with A", v.swapPin))),
	}
	for _, other := range rivals(v.c.Method) {
		items = append(items, v.item("Compare with "+other.Name, func() { v.compareWith(other) }))
	}
	return append(items, separator(),
		v.item("The whole score…", v.showWholeScore),
		v.item("Sweep parameters…", v.openSweep),
		key(0, "W", v.item("Enlarge the explanation or chart", v.enlarge)))
}

func (v *viewer) copyCommand() {
	saved := v.saved
	if v.c.Path == "" {
		saved = nil
	}
	command, caveat := cmdline.Analyze(v.c, saved)
	v.app.Clipboard().SetContent(command)
	if v.announce("Copied: " + command); caveat != "" {
		v.tell("Copied the nearest command", command+"\n\n"+caveat)
	}
}
