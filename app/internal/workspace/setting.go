package workspace

import (
	"fmt"
	"strings"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
)

// Setting is a method with its parameters. Those left out have their defaults.
type Setting struct {
	Method *method.Method
	Values param.Values
}

// Describe returns the setting as the end of a sentence, as in "pulse with mu=0.004."
func (s Setting) Describe() string {
	changes := s.Method.Params.Changes(s.Values)
	if len(changes) == 0 {
		return s.Method.Name + " at its defaults."
	}
	return fmt.Sprintf("%s with %s.", s.Method.Name, strings.Join(changes, ", "))
}

// Setting returns the case's method with all its parameters.
func (w *Workspace) Setting() Setting {
	return Setting{Method: w.Case().Method, Values: w.Case().Values()}
}

// Apply gives the case a setting, as an edit with that label.
func (w *Workspace) Apply(label string, s Setting) {
	w.Edit(label, func(c *cases.Case) {
		c.Method = s.Method
		c.SetValues(s.Values)
	})
}

// SetMethod chooses a method, which has the parameters that it last had in this case.
func (w *Workspace) SetMethod(m *method.Method) {
	if m != w.Case().Method {
		w.Edit("Change method", func(c *cases.Case) { c.Method = m })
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
func (w *Workspace) Pin() (Setting, bool) {
	if w.work.pin == nil {
		return Setting{}, false
	}
	return *w.work.pin, true
}

// TogglePin pins the present setting, or drops the pin. That is no edit.
func (w *Workspace) TogglePin() {
	if w.work.pin == nil {
		w.work.pin = new(w.Setting())
	} else {
		w.work.pin = nil
	}
	w.setCase(w.Case(), ChoicesChanged)
}

// SwapPin exchanges the pinned setting and the case's, if there is a pin.
func (w *Workspace) SwapPin() {
	if pinned, has := w.Pin(); has {
		w.work.pin = new(w.Setting())
		w.Apply("Swap with A", pinned)
	}
}

// CompareWith pins the present setting, and chooses a method other than the case's.
func (w *Workspace) CompareWith(other *method.Method) {
	w.work.pin = new(w.Setting())
	w.SetMethod(other)
}
