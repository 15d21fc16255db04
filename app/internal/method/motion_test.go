package method

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
)

// sensorDemo returns a method's simulated case, with the roles that are guessed.
func sensorDemo(t *testing.T, m *Method, values param.Values) Input {
	t.Helper()
	simulator, err := FindSimulator(m.Simulator)
	if err != nil {
		t.Fatal(err)
	}
	made, err := simulator.Run(t.Context(), values)
	if err != nil {
		t.Fatal(err)
	}
	in := Input{Channels: map[Role][]signal.Channel{}}
	for i, role := range GuessRoles(made.Recording.Channels) {
		in.Channels[role] = append(in.Channels[role], made.Recording.Channels[i])
	}
	return in
}

func sensorMeasures(t *testing.T, m *Method, in Input) (*Result, map[string]float64) {
	t.Helper()
	result, err := new(Session).Run(t.Context(), m, in, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	measures := map[string]float64{}
	for _, measure := range result.Measures {
		measures[measure.Key] = measure.Value
	}
	return result, measures
}

func TestMotionAndSMIDemosFillEveryPaneAndTable(t *testing.T) {
	for m, want := range map[*Method]struct {
		values  param.Values
		columns []string
		holds   func(map[string]float64) bool
	}{
		motionMethod: {nil, []string{"time_s,pulse_rate_per_min,step_rate_per_min", "time_s,ibi_s,spo2", "time_s,filtered,artifact,clean"}, func(v map[string]float64) bool {
			return math.Abs(v["spo2_percent"]-97) < 1 && v["ibi_error_range_after_ms"] < v["ibi_error_range_before_ms"]/2
		}},
		smiMethod: {param.Values{"duration_s": 4}, []string{"time_s,displacement_um,filtered,artifact,clean"}, func(v map[string]float64) bool {
			return v["error_um"] > 0 && v["error_um"] < 6 && v["q_db"] < -10
		}},
	} {
		result, measures := sensorMeasures(t, m, sensorDemo(t, m, want.values))
		if !want.holds(measures) || len(result.Warnings) > 0 {
			t.Errorf("%s: %v, with warnings %q", m.Name, measures, result.Warnings)
		}
		for _, spec := range m.Panes {
			if result.Panes[spec.ID] == nil && spec.Role == "" {
				t.Errorf("%s has no pane %s", m.Name, spec.ID)
			}
		}
		for i, name := range m.Tables {
			var text strings.Builder
			if err := result.Tables[name]().WriteCSV(&text); err != nil || !strings.HasPrefix(text.String(), want.columns[i]) {
				t.Errorf("%s: table %s begins %.60q, %v", m.Name, name, text.String(), err)
			}
		}
	}
}

func TestMotionTakesItsReferenceFromAMonitorDiode(t *testing.T) {
	in := sensorDemo(t, smiMethod, param.Values{"duration_s": 14, "step_rate_per_min": 105})
	if _, v := sensorMeasures(t, motionMethod, in); !(math.Abs(v["step_rate_per_min"]-105) < 2 && math.Abs(v["pulse_rate_per_min"]-60) < 2) {
		t.Errorf("got %v", v)
	}
	in.Channels[Monitor] = in.Channels[PPG]
	if result, _ := sensorMeasures(t, motionMethod, in); len(result.Warnings) == 0 || !strings.Contains(result.Warnings[0], "monitor diode is not used") {
		t.Errorf("a slow monitor diode gave the warnings %q", result.Warnings)
	}
}

func TestOnlyOnePPGIsGuessed(t *testing.T) {
	wave := []float64{0, 1}
	got := GuessRoles([]signal.Channel{{Name: "SpO2", RateHz: 100, Samples: wave}, {Name: "Pleth", RateHz: 100, Samples: wave}})
	if !slices.Equal(got, []Role{"", PPG}) {
		t.Errorf("got %q", got)
	}
}

// spoilt returns a channel cut short, and made flat, huge, clipped, late or full of gaps.
func spoilt(t *rapid.T, c signal.Channel) signal.Channel {
	c.Samples = slices.Clone(c.Samples[:rapid.SampledFrom([]int{len(c.Samples), len(c.Samples), len(c.Samples), len(c.Samples) / 7, 3, 1, 0}).Draw(t, "length")])
	kind, period, level := rapid.IntRange(0, 9).Draw(t, "kind"), rapid.SampledFrom([]int{2, 37, 1001, 20001}).Draw(t, "period"), c.Stats().Mean
	for n, v := range c.Samples {
		switch {
		case kind == 5:
			c.Samples[n] = level
		case kind == 6:
			c.Samples[n] = v * 1e300
		case kind == 7:
			c.Samples[n] = min(v, level)
		case kind == 8 && n%period == 0:
			c.Samples[n] = math.NaN()
		}
	}
	if kind == 9 {
		c.StartSec = 1e9
	}
	return c
}

func TestMotionAndSMISurviveAnySignalAndValue(t *testing.T) {
	for m, values := range map[*Method]param.Values{motionMethod: {"rest_s": 2, "walk_s": 14}, smiMethod: {"duration_s": 1}} {
		whole := sensorDemo(t, m, values)
		rapid.Check(t, func(t *rapid.T) {
			in, values := Input{Channels: map[Role][]signal.Channel{}}, param.Values{}
			for _, role := range Roles() {
				for _, c := range whole.Channels[role] {
					if role == Monitor {
						c = c.Slice(0, 0.15)
					}
					in.Channels[role] = append(in.Channels[role], spoilt(t, c))
				}
			}
			for _, spec := range rapid.SliceOfN(rapid.SampledFrom(m.Params), 0, 4).Draw(t, "changed") {
				values[spec.Name] = rapid.SampledFrom([]float64{spec.Min, spec.Max}).Draw(t, spec.Name)
			}
			if result, err := new(Session).Run(t.Context(), m, in, values, nil); err == nil {
				lookAtSensorResult(t, result)
			}
		})
	}
}

func lookAtSensorResult(t *rapid.T, result *Result) {
	for id, content := range result.Panes {
		pane := content()
		for _, layer := range pane.Layers {
			if !slices.IsSorted(layer.TimesSec) {
				t.Errorf("the marks of %s are out of order", id)
			}
		}
		if s := pane.Spectra; s != nil && s.Columns > 0 {
			s.NewWorker()(s.Columns-1, make([]float64, s.Bins))
		}
	}
	for name, content := range result.Tables {
		columns := content()
		for _, column := range columns {
			if len(column.Numbers) != columns.Rows() {
				t.Errorf("%s of %s has %d rows of %d", column.Name, name, len(column.Numbers), columns.Rows())
			}
		}
	}
	for _, sec := range []float64{-1, 0.1, 12, 1e12} {
		if result.Status(sec).Text == "" || result.Explain != nil && result.Explain(sec).Sentence == "" {
			t.Errorf("nothing is said at %g s", sec)
		}
	}
}
