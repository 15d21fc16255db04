package casefile

import (
	"maps"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/formula"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/safefile"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/signal"
)

func TestEachEditIsADifferenceButTheView(t *testing.T) {
	c := open(t, filepath.Join(version1, "case.roscope"))
	for i, edit := range []func(*cases.Case){
		func(c *cases.Case) { c.View.CursorSec, c.ShowTruth, c.Path = 9, false, "" },
		func(c *cases.Case) { c.SetValues(c.Values()) },
		func(c *cases.Case) { c.SetValues(c.Values().With("mu", 0.1)) },
		func(c *cases.Case) { c.RemoveEvent(0) },
		func(c *cases.Case) { c.Events[0].Rater = "B" },
		func(c *cases.Case) { c.SetScale(0, -1) },
		func(c *cases.Case) { c.SetRole(0, "") },
		func(c *cases.Case) { c.Channels[0].Name = "Snout" },
		func(c *cases.Case) { c.SetClock(1, cases.Clock{}) },
		func(c *cases.Case) { c.Sources[1].Table = format.TableOptions{} },
		func(c *cases.Case) { c.Remove(1) },
		func(c *cases.Case) { c.ResetLayout() },
	} {
		edited := c.Clone()
		edit(edited)
		if c.SameWork(edited) != (i < 2) {
			t.Errorf("after edit %d the work is the same: %t", i, i >= 2)
		}
	}
}

// edits are changes to a case of each kind that its file holds, and some that it does not.
// choice is 0 or 1, so that two series of edits often meet again. 0 is the default where there is one.
var edits = map[string]func(c *cases.Case, choice int){
	"view":  func(c *cases.Case, choice int) { c.View.CursorSec = float64(choice) },
	"truth": func(c *cases.Case, choice int) { c.ShowTruth = choice == 1 },
	"path":  func(c *cases.Case, choice int) { c.Path = strconv.Itoa(choice) },

	"method":    func(c *cases.Case, choice int) { c.Method = catalog.All()[choice] },
	"parameter": func(c *cases.Case, choice int) { c.SetValues(firstParameter(c.Method.Params, choice)) },
	"parameter of another method": func(c *cases.Case, choice int) {
		m := catalog.All()[2]
		c.Params[m.Name] = firstParameter(m.Params, choice)
	},
	"pane":          func(c *cases.Case, choice int) { c.SetLayout([]cases.Pane{{ID: "clean", Hz: choice == 1}}) },
	"no panes":      func(c *cases.Case, choice int) { c.SetLayout([][]cases.Pane{nil, {}}[choice]) },
	"default panes": func(c *cases.Case, _ int) { c.ResetLayout() },

	"overlay": func(c *cases.Case, choice int) {
		c.SetLayout([]cases.Pane{{ID: "clean", Overlay: [][]string{nil, {"channel:1.1"}}[choice]}})
	},
	"recording":     func(c *cases.Case, choice int) { c.ShowRecording = choice == 1 },
	"time":          func(c *cases.Case, choice int) { c.Time = cases.TimeChoice{Clock: choice == 1} },
	"hidden events": func(c *cases.Case, choice int) { c.SetHidden(choice == 1, "shock") },
	"pin": func(c *cases.Case, choice int) {
		c.Pin = &cases.Setting{Method: catalog.Default(), Values: firstParameter(catalog.Default().Params, choice)}
	},
	"no pin": func(c *cases.Case, _ int) { c.Pin = nil },
	"measurement": func(c *cases.Case, choice int) {
		c.Measurements = []cases.Measurement{{Label: "a", Readings: []cases.Reading{{Signal: "PPG", Max: float64(choice)}}}}
	},
	"group": func(c *cases.Case, choice int) { c.Group = []string{"", "control"}[choice] },
	"field": func(c *cases.Case, choice int) { c.Fields = []cases.Field{{Name: "kg", Value: strconv.Itoa(choice)}} },
	"order of the fields": func(c *cases.Case, choice int) {
		c.Fields = [][]cases.Field{{{Name: "a"}, {Name: "b"}}, {{Name: "b"}, {Name: "a"}}}[choice]
	},
	"confirmed clock": func(c *cases.Case, choice int) { c.Sources[0].Confirmed = choice == 1 },

	"event's label":  func(c *cases.Case, choice int) { c.Events[0].Label = []string{"cpr-start", "x"}[choice] },
	"event's depth":  func(c *cases.Case, choice int) { c.Events[0].DepthMM = float64(choice) },
	"event's source": func(c *cases.Case, choice int) { c.Events[0].Source = -choice },

	"name":  func(c *cases.Case, choice int) { c.Channels[0].Name = []string{"PPG", "Snout"}[choice] },
	"unit":  func(c *cases.Case, choice int) { c.Channels[0].Unit = []string{"V", ""}[choice] },
	"scale": func(c *cases.Case, choice int) { c.SetScale(0, float64(1+choice)) },
	"role":  func(c *cases.Case, choice int) { c.SetRole(1, []method.Role{method.TTI, ""}[choice]) },
	"added pulse": func(c *cases.Case, choice int) {
		c.Mix(0, cases.AddedPulseSpecs.Complete(firstParameter(cases.AddedPulseSpecs, choice)))
	},
	"no added pulse": func(c *cases.Case, _ int) { c.Mix(0, nil) },

	"formula":      func(c *cases.Case, choice int) { defineNet(c, []string{"[2] * 2", "[2] * 3"}[choice], "") },
	"derived unit": func(c *cases.Case, choice int) { defineNet(c, "[2] * 2", []string{"", "Ohm"}[choice]) },

	"offset":    func(c *cases.Case, choice int) { c.Sources[1].OffsetSec = float64(choice) },
	"drift":     func(c *cases.Case, choice int) { c.Sources[1].DriftPPM = float64(choice) },
	"rate":      func(c *cases.Case, choice int) { c.Sources[1].RateHz = float64(choice) },
	"table":     func(c *cases.Case, choice int) { c.Sources[1].Table.HeaderRow = choice },
	"file":      func(c *cases.Case, choice int) { c.Sources[1].Path = []string{"./made.edf", "other.edf"}[choice] },
	"simulator": func(c *cases.Case, choice int) { c.Sources[2].Simulator = catalog.Simulators()[choice] },
	"simulator's value": func(c *cases.Case, choice int) {
		c.Sources[2].Simulator = catalog.Simulators()[0]
		c.Sources[2].SimulatorValues = firstParameter(c.Sources[2].Simulator.Params, choice)
	},
	"samples": func(c *cases.Case, choice int) {
		readAgain(c, casetest.Sine("PPG", "V", float64(60+choice), 20))
	},
	"name in the file": func(c *cases.Case, choice int) {
		readAgain(c, casetest.Sine([]string{"PPG", "Snout"}[choice], "V", 60, 20))
	},
	"further file": func(c *cases.Case, choice int) {
		if choice == 1 {
			c.Add(casetest.MadeSource(""))
		} else if len(c.Sources) > 3 {
			c.Remove(3)
		}
	},
}

// defineNet adds or changes the derived channel Net.
func defineNet(c *cases.Case, text, unit string) {
	i := slices.IndexFunc(c.Channels, cases.Channel.IsDerived)
	casetest.Must(c.Define(i, formula.Definition{Name: "Net", Formula: text, Unit: unit}))
}

// firstParameter returns values that set the first parameter: to its default for choice 0, and else to another value.
func firstParameter(specs param.Specs, choice int) param.Values {
	spec := specs[0]
	other := spec.Max
	if other == spec.Default {
		other = spec.Min
	}
	return param.Values{spec.Name: []float64{spec.Default, other}[choice]}
}

// readAgain replaces the first channel of the first recording, and keeps what the user has made of it.
func readAgain(c *cases.Case, first signal.Channel) {
	recording := *c.Sources[0].Recording
	recording.Channels = slices.Concat([]signal.Channel{first}, recording.Channels[1:])
	c.Sources[0].Recording = &recording
}

// sameDocument is the plain twin of Case.SameWork: the saved documents are equal but for the view.
func sameDocument(a, b *cases.Case) bool {
	first, second := newDocument(a, safefile.Absolute), newDocument(b, safefile.Absolute)
	first.View = second.View
	return reflect.DeepEqual(first, second)
}

func TestSameWorkMeansTheSameDocument(t *testing.T) {
	names := slices.Sorted(maps.Keys(edits))
	random := rand.New(rand.NewPCG(1, 2))
	answers := map[bool]int{}
	for range 100 {
		// Each edit is tried both ways on a case that some others have led to.
		base := casetest.ThreeSources()
		var history []string
		for range random.IntN(6) {
			name := names[random.IntN(len(names))]
			edits[name](base, random.IntN(2))
			history = append(history, name)
		}
		for _, name := range names {
			first, second := base.Clone(), base.Clone()
			edits[name](first, 0)
			edits[name](second, 1)
			for _, pair := range [][2]*cases.Case{{base, first}, {second, base}, {first, second}} {
				want := sameDocument(pair[0], pair[1])
				if got := pair[0].SameWork(pair[1]); got != want {
					t.Fatalf("after %q and then %q, SameWork is %t, want %t", history, name, got, want)
				}
				answers[want]++
			}
		}
	}
	if min(answers[true], answers[false]) < 1000 {
		t.Errorf("the edits do not give both answers often: %v", answers)
	}
}
