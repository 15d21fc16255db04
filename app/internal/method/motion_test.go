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
		result, measures := measured(t, m, inputOf(simulated(t, m.Simulator, want.values)), nil, nil)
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
	in := inputOf(simulated(t, smiMethod.Simulator, param.Values{"duration_s": 14, "step_rate_per_min": 105}))
	if _, v := measured(t, motionMethod, in, nil, nil); !(math.Abs(v["step_rate_per_min"]-105) < 2 && math.Abs(v["pulse_rate_per_min"]-60) < 2) {
		t.Errorf("got %v", v)
	}
	in.Channels[Monitor] = in.Channels[PPG]
	if result, _ := measured(t, motionMethod, in, nil, nil); len(result.Warnings) == 0 || !strings.Contains(result.Warnings[0], "monitor diode is not used") {
		t.Errorf("a slow monitor diode gave the warnings %q", result.Warnings)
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
		whole := inputOf(simulated(t, m.Simulator, values))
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
				checkWhole(t, m, result, -1, 0.1, 12, 1e12)
			}
		})
	}
}
