package cprquality

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/app/internal/catalog/internal/methodtest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/control"
)

func TestASimulatedProtocol(t *testing.T) {
	// Three series of 15 s with pauses of 4 s, 7 s to the shock, 1.5 s after it, and one more series.
	recording := methodtest.Simulate(t, Method, param.Values{
		"baseline_s": 5, "hands_off_s": 5, "cpr_s": 53, "pre_shock_pause_s": 7, "cycle_s": 17, "rosc": 0,
		"pause_s": 4, "pause_variation": 0,
		"compression_rate_per_min": 120, "compression_rate_variation": 0,
		"depth_mm": 45, "depth_variation": 0,
	})
	in := methodtest.InputOfRoles(recording, method.TTI, method.Accel)
	result := methodtest.RunWhole(t, Method, in, nil, recording.Events)
	methodtest.CheckMeasures(t, result,
		methodtest.Near("compressions", 120, 0),
		methodtest.Near("periods", 4, 0),
		methodtest.Near("compression_rate_per_min", 120, 0.2),
		methodtest.Near("rate_in_band_percent", 100, 3),
		methodtest.Near("depth_mm", 45, 1),
		methodtest.Near("depth_in_band_percent", 0, 0),
		methodtest.Near("compression_fraction_percent", 100*60/76.5, 0.3),
		methodtest.Near("longest_pause_s", 8.5, 0.1),
		methodtest.Near("pre_shock_pause_s", 7, 0.1),
		methodtest.Near("post_shock_pause_s", 1.5, 0.1),
		methodtest.Near("pause_threshold_s", 1.5, 0))
	statuses := map[float64]string{2: "No compressions", 17: "120 /min · 45 mm, shallow", 27: "Pause · 4.0 s", 900: "No signal"}
	for sec, want := range statuses {
		if got := result.Status(sec).Text; !strings.Contains(got, want) {
			t.Errorf("at %g s the status is %q, want %q", sec, got, want)
		}
	}

	tti := &in.Channels[method.TTI][0]
	tti.Samples = make([]float64, len(tti.Samples))
	result = methodtest.RunWhole(t, Method, in, param.Values{"pause_s": 5}, recording.Events)
	periods := methodtest.Measures(result)["periods"]
	if periods != 2 || !methodtest.Warns(result, "taken from Acceleration") {
		t.Errorf("with a flat TTI and a threshold of 5 s: %g periods, %q", periods, result.Warnings)
	}
}

func TestMarksAlone(t *testing.T) {
	var in method.Input
	for _, sec := range []float64{1, 1.5, 2, 2.5, 40, 1e9, 1e9 + 0.5} {
		in.Marks = append(in.Marks, signal.Event{TimeSec: sec, DepthMM: 52})
	}
	result := methodtest.RunWhole(t, Method, in, nil, nil)
	methodtest.CheckMeasures(t, result,
		methodtest.Near("compressions", 6, 0),
		methodtest.Near("periods", 2, 0),
		methodtest.Near("depth_in_band_percent", 100, 0))
	if !methodtest.Warns(result, "1 of the device's 7 marks") || !methodtest.Warns(result, "mark rosc") {
		t.Errorf("the warnings are %q", result.Warnings)
	}
}

func TestAFlatLineHasNoCompressions(t *testing.T) { methodtest.CheckFlatAcceleration(t, Method) }

func TestNoiseHasNoCompressions(t *testing.T) {
	in := methodtest.Input(methodtest.Recorded(t, "human-manual-cpr/excerpt.csv", 0))
	for _, role := range []method.Role{method.TTI, method.Accel} {
		// An hour, with the size of the real compressions and then ever larger.
		like := in.Channels[role][0]
		hour := signal.Channel{Name: like.Name, Unit: like.Unit, RateHz: 100, Samples: make([]float64, 360000)}
		like = control.Looped(hour, like.Samples)
		for seed := range uint64(3) {
			for _, c := range control.Noises(like, seed) {
				noise := method.Input{Channels: map[method.Role][]signal.Channel{role: {c.Channel}}}
				result := methodtest.Run(t, Method, noise, nil, nil)
				m := methodtest.Measures(result)
				hasFraction := !math.IsNaN(m["compression_fraction_percent"])
				if m["compressions"] > 0 || hasFraction || !methodtest.Warns(result, "No compressions") {
					t.Errorf("%s for the %s: %v, %q", c.Name, role, m, result.Warnings)
				}
			}
			floats.Scale(4, like.Samples)
		}
	}
}

func TestShortRunsCountUnlessTheyAreStray(t *testing.T) {
	for everySec, want := range map[int]float64{5: 300, 300: 0} {
		// Five compressions at 120 /min, and then a rest.
		tti := signal.Channel{Name: "TTI", Unit: "Ω", RateHz: 100, Samples: make([]float64, 30200)}
		for i := range tti.Samples {
			if i >= 100 && i < 30100 && (i-100)%(100*everySec) < 250 {
				tti.Samples[i] = 0.5 - 0.5*math.Cos(2*math.Pi*float64(i)/50)
			}
		}
		result := methodtest.Run(t, Method, method.Input{Channels: map[method.Role][]signal.Channel{method.TTI: {tti}}}, nil, nil)
		methodtest.CheckMeasures(t, result, methodtest.Near("compressions", want, 0))
		if methodtest.Warns(result, "as noise does") != (want == 0) {
			t.Errorf("every %d s: the warnings are %q", everySec, result.Warnings)
		}
	}
}
