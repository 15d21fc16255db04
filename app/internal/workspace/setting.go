package workspace

import (
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
)

// Setting returns the case's method with all its parameters.
func (w *Workspace) Setting() cases.Setting {
	s := w.Case().SettingOf(w.Case().Method)
	s.Values = w.Case().Values()
	return s
}

// Apply gives the case a setting, as an edit with that label.
func (w *Workspace) Apply(label string, s cases.Setting) {
	w.Edit(label, func(c *cases.Case) { c.Choose(s) })
}

// SetMethod shows a method, with the parameters that it last had in this case.
func (w *Workspace) SetMethod(m *method.Method) {
	if !m.Is(w.Case().Method) {
		w.Edit("Change method", func(c *cases.Case) { c.ChooseMethod(m) })
	} else {
		w.ShowRecording(false)
	}
}

// SetParam gives a parameter of the case's method a value that its Spec allows.
// Successive changes of one parameter are one undo step, until EndDrag.
func (w *Workspace) SetParam(spec param.Spec, value float64) {
	values := w.Case().Values()
	if values[spec.Name] == value {
		return
	}
	c := w.edited("Change "+spec.Label, spec.Name, func(c *cases.Case) { c.SetValues(values.With(spec.Name, value)) })
	w.setCase(c, 0)
}

// Pin returns the setting that is kept for comparison, which the user knows as
// A, and reports whether there is one. It is run on the case after every edit.
func (w *Workspace) Pin() (cases.Setting, bool) {
	if pin := w.Case().Pin; pin != nil {
		return *pin, true
	}
	return cases.Setting{}, false
}

// TogglePin pins the present setting, or drops the pin.
func (w *Workspace) TogglePin() {
	if _, pinned := w.Pin(); pinned {
		w.Edit("Unpin A", func(c *cases.Case) { c.Pin = nil })
	} else {
		w.pinAnd("Pin as A", func(*cases.Case) {})
	}
}

// SwapPin exchanges the pinned setting and the case's, if there is a pin.
func (w *Workspace) SwapPin() {
	if pin, pinned := w.Pin(); pinned {
		w.pinAnd("Swap with A", func(c *cases.Case) { c.Choose(pin) })
	}
}

// CompareWith pins the present setting, and shows another method.
func (w *Workspace) CompareWith(other *method.Method) {
	w.pinAnd("Compare with "+other.Name, func(c *cases.Case) { c.ChooseMethod(other) })
}

// pinAnd pins the present setting and makes a further change, as one step.
func (w *Workspace) pinAnd(label string, change func(*cases.Case)) {
	present := w.Setting()
	w.Edit(label, func(c *cases.Case) {
		c.Pin = &present
		c.ShowRecording = false
		change(c)
	})
}
