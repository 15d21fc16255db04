package method

import (
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
)

// simulatedInput returns a simulation's channels of some roles, and its events.
func simulatedInput(t *testing.T, name string, values param.Values, roles ...Role) (Input, []signal.Event) {
	t.Helper()
	recording := simulated(t, name, values)
	channels := inputOf(recording).Channels
	maps.DeleteFunc(channels, func(role Role, _ []signal.Channel) bool { return !slices.Contains(roles, role) })
	return Input{Channels: channels}, recording.Events
}

// runWhole runs a method and all that its result puts off, and returns its measures by key.
func runWhole(t *testing.T, m *Method, in Input, values param.Values, events []signal.Event) (*Result, map[string]float64) {
	t.Helper()
	result, measures := measured(t, m, in, values, events)
	checkWhole(t, m, result)
	for _, chart := range result.Charts {
		if _, err := chart.Make(t.Context(), 0); err != nil {
			t.Errorf("%s: %v", chart.ID, err)
		}
	}
	return result, measures
}

func checkMeasures(t *testing.T, got map[string]float64, want map[string][2]float64) {
	t.Helper()
	for key, w := range want {
		if value, has := got[key]; !has || !(math.Abs(value-w[0]) <= w[1]) {
			t.Errorf("%s is %g, want %g ± %g", key, value, w[0], w[1])
		}
	}
}

func TestQualityOfASimulatedProtocol(t *testing.T) {
	// Three series of 15 s with pauses of 4 s, 7 s to the shock, 1.5 s after it, and one more series.
	in, events := simulatedInput(t, "manual", param.Values{
		"baseline_s": 5, "hands_off_s": 5, "cpr_s": 53, "pre_shock_pause_s": 7, "cycle_s": 17, "rosc": 0, "pause_s": 4, "pause_variation": 0,
		"compression_rate_per_min": 120, "compression_rate_variation": 0, "depth_mm": 45, "depth_variation": 0,
	}, TTI, Accel)
	result, measures := runWhole(t, qualityMethod, in, nil, events)
	checkMeasures(t, measures, map[string][2]float64{
		"compressions": {120, 0}, "periods": {4, 0}, "compression_rate_per_min": {120, 0.2}, "rate_in_band_percent": {100, 3},
		"depth_mm": {45, 1}, "depth_in_band_percent": {0, 0}, "compression_fraction_percent": {100 * 60 / 76.5, 0.3},
		"longest_pause_s": {8.5, 0.1}, "pre_shock_pause_s": {7, 0.1}, "post_shock_pause_s": {1.5, 0.1}, "pause_threshold_s": {1.5, 0},
	})
	for sec, want := range map[float64]string{2: "No compressions", 17: "120 /min · 45 mm, shallow", 27: "Pause · 4.0 s", 900: "No signal"} {
		if got := result.Status(sec).Text; !strings.Contains(got, want) {
			t.Errorf("at %g s the status is %q, want %q", sec, got, want)
		}
	}
	tti := &in.Channels[TTI][0]
	tti.Samples = make([]float64, len(tti.Samples))
	result, measures = runWhole(t, qualityMethod, in, param.Values{"pause_s": 5}, events)
	if measures["periods"] != 2 || !strings.Contains(strings.Join(result.Warnings, ""), "taken from Acceleration") {
		t.Errorf("with a flat TTI and a threshold of 5 s: %g periods, %q", measures["periods"], result.Warnings)
	}
}

func TestQualityFromMarksAlone(t *testing.T) {
	var in Input
	for _, sec := range []float64{1, 1.5, 2, 2.5, 40, 1e9, 1e9 + 0.5} {
		in.Marks = append(in.Marks, signal.Event{TimeSec: sec, DepthMM: 52})
	}
	result, measures := runWhole(t, qualityMethod, in, nil, nil)
	checkMeasures(t, measures, map[string][2]float64{"compressions": {6, 0}, "periods": {2, 0}, "depth_in_band_percent": {100, 0}})
	if warnings := strings.Join(result.Warnings, ""); !strings.Contains(warnings, "1 of the device's 7 marks") || !strings.Contains(warnings, "mark rosc") {
		t.Errorf("the warnings are %q", warnings)
	}
}

func TestQualityAndDepthWithoutCompressions(t *testing.T) {
	for _, m := range []*Method{qualityMethod, depthMethod} {
		for _, length := range []int{0, 1, 500} {
			in := Input{Channels: map[Role][]signal.Channel{Accel: {{Name: "flat", RateHz: 100, Samples: make([]float64, length)}}}}
			result, measures := runWhole(t, m, in, nil, []signal.Event{{Label: signal.LabelShock}, {Label: signal.LabelROSC}})
			if !math.IsNaN(measures["compression_rate_per_min"]) || !strings.Contains(strings.Join(result.Warnings, ""), "No compressions") || result.Status(1).Text == "" {
				t.Errorf("%s on %d samples: %v, %q", m.Name, length, measures, result.Warnings)
			}
		}
	}
}

func TestDepthOfItsDemo(t *testing.T) {
	in, _ := simulatedInput(t, depthMethod.Simulator, nil, Accel, Depth)
	for algorithm, paperMM := range []float64{1.3, 3.1, 3.4} {
		result, measures := runWhole(t, depthMethod, in, param.Values{"algorithm": float64(algorithm)}, nil)
		checkMeasures(t, measures, map[string][2]float64{"depth_error_median_mm": {0, paperMM}, "rate_error_median_per_min": {0, 1.7}, "depth_mm": {53, 3}})
		if len(result.Charts) != 4 || !strings.Contains(result.Status(9).Text, "mm") || strings.Contains(result.Status(22).Text, "mm") {
			t.Errorf("%d charts; the status is %q in a series and %q in a pause", len(result.Charts), result.Status(9).Text, result.Status(22).Text)
		}
	}
}
