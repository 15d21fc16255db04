package method

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
)

func simulated(t *testing.T, simulatorName string, values param.Values) *signal.Recording {
	t.Helper()
	simulator, err := FindSimulator(simulatorName)
	if err != nil {
		t.Fatal(err)
	}
	made, err := simulator.Run(t.Context(), values)
	if err != nil {
		t.Fatal(err)
	}
	return made.Recording
}

// inputOf returns a recording's channels by their guessed roles, and its compression marks.
func inputOf(r *signal.Recording) Input {
	in := Input{Channels: map[Role][]signal.Channel{}}
	for i, role := range GuessRoles(r.Channels) {
		in.Channels[role] = append(in.Channels[role], r.Channels[i])
	}
	in.Marks = slices.DeleteFunc(slices.Clone(r.Events), func(e signal.Event) bool { return e.Label != signal.LabelCompression })
	return in
}

// measured runs a method, and returns its measures by key.
func measured(t *testing.T, m *Method, in Input, values param.Values, events []signal.Event) (*Result, map[string]float64) {
	t.Helper()
	result, err := new(Session).Run(t.Context(), m, in, values, events)
	if err != nil {
		t.Fatal(err)
	}
	measures := map[string]float64{}
	for _, measure := range result.Measures {
		measures[measure.Key] = measure.Value
	}
	return result, measures
}

// checkPanes makes every pane of a result, which may be partial.
func checkPanes(t rapid.TB, m *Method, r *Result) {
	t.Helper()
	for id, content := range r.Panes {
		if !slices.ContainsFunc(m.Panes, func(s PaneSpec) bool { return s.ID == id }) {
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

// checkWhole makes every pane and table of a result, and asks for its answer at some times.
func checkWhole(t rapid.TB, m *Method, r *Result, timesSec ...float64) {
	t.Helper()
	checkPanes(t, m, r)
	for _, name := range m.Tables {
		rows := r.Tables[name]()
		for _, column := range rows {
			if n := max(len(column.Numbers), len(column.Texts)); n != rows.Rows() {
				t.Errorf("%s: %s.%s has %d rows of %d", m.Name, name, column.Name, n, rows.Rows())
			}
		}
	}
	for _, sec := range timesSec {
		if text := r.Status(sec).Text; text == "" || strings.Contains(text, "NaN") {
			t.Errorf("%s: the status at %g s is %q", m.Name, sec, text)
		}
		if r.Explain != nil && r.Explain(sec).Sentence == "" {
			t.Errorf("%s: the explanation at %g s is empty", m.Name, sec)
		}
	}
}
