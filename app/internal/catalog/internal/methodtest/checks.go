package methodtest

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/signal"
)

// Want is the value that a measure should have.
type Want struct {
	key              string
	value, tolerance float64
}

// Near wants the measure of that key to be at most the tolerance away from the value.
func Near(key string, value, tolerance float64) Want {
	return Want{key: key, value: value, tolerance: tolerance}
}

// CheckMeasures fails for each wanted measure that is absent, NaN or out of tolerance.
func CheckMeasures(t *testing.T, r *method.Result, wants ...Want) {
	t.Helper()
	measures := Measures(r)
	for _, want := range wants {
		value, has := measures[want.key]
		if !has || !(math.Abs(value-want.value) <= want.tolerance) {
			t.Errorf("%s is %g, want %g ± %g", want.key, value, want.value, want.tolerance)
		}
	}
}

// CheckPanes makes every pane of a result, which may be partial. Each must be
// declared, and have its marks in order.
func CheckPanes(t rapid.TB, m *method.Method, r *method.Result) {
	t.Helper()
	for id, content := range r.Panes {
		if !slices.ContainsFunc(m.Panes, func(s method.PaneSpec) bool { return s.ID == id }) {
			t.Errorf("%s: the pane %s is not declared", m.Name, id)
		}
		pane := content()
		if slices.ContainsFunc(pane.Layers, func(l figure.Layer) bool { return !slices.IsSorted(l.TimesSec) }) {
			t.Errorf("%s: the marks of %s are out of order", m.Name, id)
		}
		if s := pane.Spectra; s != nil && s.Columns > 0 {
			s.NewWorker()(s.Columns-1, make([]float64, s.Bins))
		}
	}
}

// CheckWhole is CheckPanes, and also makes every table, whose columns must be of
// one length. At each of the times the result must have a status, and a sentence
// if it explains itself.
func CheckWhole(t rapid.TB, m *method.Method, r *method.Result, timesSec ...float64) {
	t.Helper()
	CheckPanes(t, m, r)
	for _, name := range m.Tables {
		made := r.Tables[name]()
		for _, column := range made {
			if n := max(len(column.Numbers), len(column.Texts)); n != made.Rows() {
				t.Errorf("%s: %s.%s has %d rows of %d", m.Name, name, column.Name, n, made.Rows())
			}
		}
	}
	for _, sec := range timesSec {
		if r.Status == nil {
			t.Fatalf("%s: the result has no Status, which every built-in method gives for the toolbar", m.Name)
		}
		if text := r.Status(sec).Text; text == "" || strings.Contains(text, "NaN") {
			t.Errorf("%s: the status at %g s is %q", m.Name, sec, text)
		}
		if r.Explain != nil && r.Explain(sec).Sentence == "" {
			t.Errorf("%s: the explanation at %g s is empty", m.Name, sec)
		}
	}
}

// CheckOwnPanes fails for each declared pane that has neither content nor a role to show in its place.
func CheckOwnPanes(t *testing.T, m *method.Method, r *method.Result) {
	t.Helper()
	for _, spec := range m.Panes {
		if r.Panes[spec.ID] == nil && spec.Role == "" {
			t.Errorf("%s has no pane %s", m.Name, spec.ID)
		}
	}
}

// CheckHeaders fails unless the CSV of each declared table begins with the header given for it, in their order.
func CheckHeaders(t *testing.T, m *method.Method, r *method.Result, headers ...string) {
	t.Helper()
	for i, name := range m.Tables {
		var text strings.Builder
		err := r.Tables[name]().WriteCSV(&text)
		if err != nil || !strings.HasPrefix(text.String(), headers[i]) {
			t.Errorf("%s: table %s begins %.60q, %v", m.Name, name, text.String(), err)
		}
	}
}

// CheckAllShown fails unless every declared pane has content, and every chart has a series at that time.
func CheckAllShown(t *testing.T, m *method.Method, r *method.Result, cursorSec float64) {
	t.Helper()
	for _, spec := range m.Panes {
		if r.Panes[spec.ID] == nil {
			t.Errorf("%s has no pane %s", m.Name, spec.ID)
		}
	}
	for _, chart := range r.Charts {
		made, err := chart.Make(t.Context(), cursorSec)
		if err != nil || len(made.Series) == 0 {
			t.Errorf("%s, chart %s: %v", m.Name, chart.ID, err)
		}
	}
}

// CheckFlatAcceleration runs a method that counts compressions on a flat line of
// several lengths. It must find no rate, and warn that there are no compressions.
func CheckFlatAcceleration(t *testing.T, m *method.Method) {
	t.Helper()
	events := []signal.Event{{Label: signal.LabelShock}, {Label: signal.LabelROSC}}
	for _, length := range []int{0, 1, 500} {
		flat := signal.Channel{Name: "flat", RateHz: 100, Samples: make([]float64, length)}
		in := method.Input{Channels: map[method.Role][]signal.Channel{method.Accel: {flat}}}
		result := RunWhole(t, m, in, nil, events)
		measures := Measures(result)
		if !math.IsNaN(measures["compression_rate_per_min"]) || !Warns(result, "No compressions") || result.Status(1).Text == "" {
			t.Errorf("%s on %d samples: %v, %q", m.Name, length, measures, result.Warnings)
		}
	}
}
