package method

import (
	"math"
	"slices"
	"testing"

	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/shared"
)

func ecgDemo(t *testing.T, m *Method) *signal.Recording {
	t.Helper()
	return simulated(t, m.Simulator, param.Values{"hands_off_s": 20, "cpr_s": 60}).Slice(20, 90)
}

func TestECGDemosShowThePapersEvaluations(t *testing.T) {
	for _, c := range []struct {
		method *Method
		charts int
		holds  func(map[string]float64) bool
	}{
		{ecgArtifactMethod, 4, func(m map[string]float64) bool {
			return m["restored_snr_db"] > m["snr_db"]+10 && math.Abs(m["mean_frequency_error_hz"]) < 0.5 && m["windows"] == 6
		}},
		{ecgQualityMethod, 5, func(m map[string]float64) bool { return m["count_correlation"] > 0.82 && m["rate_correlation"] > 0.92 }},
	} {
		result, measures := measured(t, c.method, inputOf(ecgDemo(t, c.method)), nil, nil)
		if !c.holds(measures) || len(result.Charts) != c.charts || len(result.Warnings) > 0 {
			t.Errorf("%s: %v, %d charts, warnings %q", c.method.Name, measures, len(result.Charts), result.Warnings)
		}
		for _, chart := range result.Charts {
			if made, err := chart.Make(t.Context(), 38); err != nil || len(made.Series) == 0 {
				t.Errorf("%s, chart %s: %v", c.method.Name, chart.ID, err)
			}
		}
		for _, spec := range c.method.Panes {
			if result.Panes[spec.ID] == nil {
				t.Errorf("%s has no pane %s", c.method.Name, spec.ID)
			}
		}
	}
}

func TestECGReferenceIsChosen(t *testing.T) {
	channel := func(name, unit string, startSec float64) signal.Channel {
		return signal.Channel{Name: name, Unit: unit, RateHz: 1, StartSec: startSec, Samples: []float64{0, 1, 0, 1, 0, 1}}
	}
	for _, c := range []struct {
		reference, abp signal.Channel
		want           string
	}{
		{channel("Reference", "mV", 0), channel("ABP", "", 0), "ABP"},
		{channel("True ECG", "mV", 0), channel("ABP", "", 4), "TTI"},
		{channel("Force", "N", 0), channel("ABP", "", 0), "Force"},
		{channel("Acceleration", "mV", 0), channel("ABP", "", 0), "Acceleration"},
	} {
		in := Input{Channels: map[Role][]signal.Channel{ECG: {channel("ECG", "mV", 0)}, TTI: {channel("TTI", "", 0)}, ABP: {c.abp}, Reference: {c.reference}}}
		if got, err := in.ecgInput(0, ABP, TTI); err != nil || got.Reference.Name != c.want {
			t.Errorf("beside %s: got %s and %v, want %s", c.reference.Name, got.Reference.Name, err, c.want)
		}
	}
}

func TestECGQualityAgreesWithTheZOLLDevice(t *testing.T) {
	if testing.Short() {
		t.Skip("the recording is long")
	}
	recording, err := format.Open(t.Context(), shared.Path(t, "data/human-manual-cpr/ZOLL_test_case.json.bz2"), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	_, m := measured(t, ecgQualityMethod, inputOf(recording), nil, nil)
	if t.Log(m); !(m["count_correlation"] >= 0.82 && m["rate_correlation"] >= 0.92) {
		t.Error("the correlations are below the paper's 0.82 and 0.92")
	}
}

// lookAtAllOfECG calls every function of a result, and checks the tables' shape.
func lookAtAllOfECG(t *testing.T, m *Method, in Input, values param.Values) {
	t.Helper()
	result, err := new(Session).Run(t.Context(), m, in, values, nil)
	if err != nil {
		return
	}
	timesSec := []float64{-1e300, 37, math.NaN()}
	checkWhole(t, m, result, timesSec...)
	for _, sec := range timesSec {
		for _, chart := range result.Charts {
			if chart.AtCursor || sec == 37 && len(values) == 0 {
				_, _ = chart.Make(t.Context(), sec) // it may refuse
			}
		}
	}
}

func TestECGMethodsSurviveAnySignalAndValue(t *testing.T) {
	demo := ecgDemo(t, ecgArtifactMethod).Slice(31, 42)
	each := func(change func(i int, v float64) float64) func(*signal.Channel) {
		return func(c *signal.Channel) {
			c.Samples = slices.Clone(c.Samples)
			for i, v := range c.Samples {
				c.Samples[i] = change(i, v)
			}
		}
	}
	spoilers := []func(*signal.Channel){
		func(c *signal.Channel) { c.Samples = nil },
		func(c *signal.Channel) { c.Samples = c.Samples[:1] },
		func(c *signal.Channel) { c.Samples = c.Samples[:600] },
		func(c *signal.Channel) { c.StartSec = 1e9 },
		func(c *signal.Channel) { c.RateHz, c.Samples = 0.5, c.Samples[:9] },
		each(func(int, float64) float64 { return 3 }),
		each(func(int, float64) float64 { return math.NaN() }),
		each(func(_ int, v float64) float64 { return v * 1e300 }),
		each(func(_ int, v float64) float64 { return v * 1e-300 }),
		each(func(_ int, v float64) float64 { return math.Round(v) }),
		each(func(i int, v float64) float64 { return v / float64(min(1, i%700)) }),
	}
	algorithms := map[*Method][]float64{ecgArtifactMethod: {0, 2}, ecgQualityMethod: {0}} // the latter has only one
	for _, m := range []*Method{ecgArtifactMethod, ecgQualityMethod} {
		for _, spoil := range spoilers {
			for _, roles := range [][]Role{{ECG}, {TTI, ABP}, {Reference}, {ECG, TTI, ABP, Accel, Reference}} {
				in := inputOf(demo)
				for _, role := range roles {
					spoil(&in.Channels[role][0])
				}
				lookAtAllOfECG(t, m, in, nil)
				if m == ecgArtifactMethod {
					lookAtAllOfECG(t, m, in, param.Values{"algorithm": 2})
				}
			}
		}
		for _, spec := range m.Params {
			for _, value := range []float64{spec.Min, spec.Max} {
				for _, algorithm := range algorithms[m] {
					values := param.Values{"algorithm": algorithm}
					values[spec.Name] = value
					lookAtAllOfECG(t, m, inputOf(demo), values)
					if spec.Consequence != nil && spec.Consequence(m.Params.Complete(values)) == "" {
						t.Errorf("%s of %g has no consequence", spec.Name, value)
					}
				}
			}
		}
	}
}
