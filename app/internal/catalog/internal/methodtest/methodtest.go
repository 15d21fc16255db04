// Package methodtest runs a method in a test, and checks what any result must hold.
// A method's first test is
//
//	in := methodtest.Input(methodtest.Simulate(t, Method, nil))
//	result := methodtest.Run(t, Method, in, nil, nil)
//	methodtest.CheckMeasures(t, result, methodtest.Near("rate_per_min", 100, 2))
package methodtest

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/catalog/internal/cprsim"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
)

// Simulate returns the recording of the simulator that m names, made with those
// values. The simulator must be m's own or one of package cprsim.
func Simulate(t *testing.T, m *method.Method, values param.Values) *signal.Recording {
	t.Helper()
	simulators := slices.Concat(m.OwnSimulators, cprsim.Simulators)
	i := slices.IndexFunc(simulators, func(s *method.Simulator) bool { return s.Name == m.Simulator })
	if i < 0 {
		t.Fatalf("%s names the simulator %q, which is neither its own nor a CPR case", m.Name, m.Simulator)
	}
	made, err := simulators[i].Run(t.Context(), values)
	if err != nil {
		t.Fatal(err)
	}
	return made.Recording
}

// Input returns a recording's channels by their guessed roles, and its compression marks.
func Input(r *signal.Recording) method.Input {
	in := method.Input{Channels: map[method.Role][]signal.Channel{}}
	for i, role := range method.GuessRoles(r.Channels) {
		in.Channels[role] = append(in.Channels[role], r.Channels[i])
	}
	in.Marks = slices.DeleteFunc(slices.Clone(r.Events), func(e signal.Event) bool { return e.Label != signal.LabelCompression })
	return in
}

// InputOfRoles is Input with only the channels of some roles, and without marks.
func InputOfRoles(r *signal.Recording, roles ...method.Role) method.Input {
	channels := Input(r).Channels
	maps.DeleteFunc(channels, func(role method.Role, _ []signal.Channel) bool { return !slices.Contains(roles, role) })
	return method.Input{Channels: channels}
}

// Run runs a method in a new session, and ends the test at an error.
func Run(t *testing.T, m *method.Method, in method.Input, values param.Values, events []signal.Event) *method.Result {
	t.Helper()
	result, err := new(method.Session).Run(t.Context(), m, in, values, events)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// RunWhole is Run, and also makes every pane, table and chart, the charts at time 0. None may fail.
func RunWhole(t *testing.T, m *method.Method, in method.Input, values param.Values, events []signal.Event) *method.Result {
	t.Helper()
	result := Run(t, m, in, values, events)
	CheckWhole(t, m, result)
	for _, chart := range result.Charts {
		if _, err := chart.Make(t.Context(), 0); err != nil {
			t.Errorf("%s: %v", chart.ID, err)
		}
	}
	return result
}

// Measures returns a result's measures by key.
func Measures(r *method.Result) map[string]float64 {
	measures := map[string]float64{}
	for _, measure := range r.Measures {
		measures[measure.Key] = measure.Value
	}
	return measures
}

// Warns reports whether a warning of the result holds the text.
func Warns(r *method.Result, text string) bool {
	return slices.ContainsFunc(r.Warnings, func(warning string) bool { return strings.Contains(warning, text) })
}
