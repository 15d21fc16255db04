package catalog

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/catalog/internal/methodtest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	shortCPR     = "baseline_s=5 hands_off_s=5 cpr_s=15 cycle_s=25 post_rosc_s=5"
	shortVF      = "cpr_s=15"
	shortWalk    = "rest_s=10 walk_s=20"
	shortManikin = "length_s=15"
)

// shortInput returns a method's simulated case with only some roles. With "marks" among them it has a device's marks.
func shortInput(t *testing.T, m *method.Method, simulated, roles string) method.Input {
	t.Helper()
	simulator, err := FindSimulator(m.Simulator)
	if err != nil {
		t.Fatal(err)
	}
	made, err := simulator.Run(t.Context(), assigned(t, simulator.Params, simulated))
	if err != nil {
		t.Fatal(err)
	}
	var (
		kept  []method.Role
		marks []signal.Event
	)
	for role := range strings.FieldsSeq(roles) {
		kept = append(kept, method.Role(role))
	}
	for sec := 10.0; sec < 40 && slices.Contains(kept, "marks"); sec += 0.6 {
		marks = append(marks, signal.Event{TimeSec: sec, Label: signal.LabelCompression})
	}
	in := methodtest.InputOfRoles(made.Recording, kept...)
	in.Marks = marks
	return in
}

func assigned(t *testing.T, specs param.Specs, assignments string) param.Values {
	t.Helper()
	values, err := specs.Assign(nil, strings.Fields(assignments)...)
	if err != nil {
		t.Fatal(err)
	}
	return specs.Complete(values)
}

// answer returns a result's measures and tables as text. The waveforms of depth are left out, as its reason says.
func answer(m *method.Method, r *method.Result) string {
	text := fmt.Sprint(methodtest.Measures(r))
	for _, name := range m.Tables {
		if m.Name != "depth" || name != "waveforms" {
			text += fmt.Sprint(r.Tables[name]())
		}
	}
	return text
}

// moved returns an allowed value well away from the given one.
func moved(spec param.Spec, value float64) float64 {
	switch {
	case !spec.Integer && value != 0 && spec.Check(0.7*value) == nil:
		return 0.7 * value
	case value+1 <= spec.Max:
		return value + 1
	case spec.Integer:
		return value - 1
	}
	return spec.Max
}

// Each case names one parameter that must be called unused, and as a control one that must change the answer.
func TestAnUnusedParameterChangesNothing(t *testing.T) {
	for _, c := range []struct{ method, simulated, roles, set, unused, used string }{
		{"pulse", shortCPR, "ppg tti", "ppg_kind=monitor", "delta_bl", "mu"},
		{"pulse", shortCPR, "ppg", "", "mu", "baseline_hz"},
		{"pulse", shortCPR, "ppg marks", "", "z_min", "harmonics"},
		{"pulse-robust", shortCPR, "ppg tti", "ppg_kind=monitor", "delta_bl", "margin_db"},
		{"cpr-quality", shortCPR, "tti", "", "target_depth_low_mm", "pause_s"},
		{"cpr-quality", shortCPR, "marks", "", "likeness", "pause_s"},
		{"hemodynamics", shortCPR, "abp", "leave_out_faults=false", "fault_join_s", "diastole"},
		{"hemodynamics", shortCPR, "abp cvp marks", "", "likeness", "threshold_mmhg"},
		{"depth", shortManikin, "accel", "", "highpass_hz", "window_s"},
		{"depth", shortManikin, "accel", "algorithm=lf", "window_s", "highpass_hz"},
		{"depth", shortManikin, "accel", "algorithm=zcv", "harmonics", "highpass_hz"},
		{"ecg-artifact", shortVF, "ecg tti", "algorithm=alr", "memory_s", "alpha"},
		{"ecg-artifact", shortVF, "ecg tti", "algorithm=ols", "alpha", "lag_max_s"},
		{"ecg-artifact", shortVF, "ecg tti", "algorithm=rls", "lag_max_s", "memory_s"},
		{"ecg-quality", shortVF, "ecg tti", "sifts=0", "noise_hz", "mu"},
		{"motion", shortWalk, "ppg", "", "mu", "window_s"},
		{"motion", shortWalk, "ppg accel", "", "spo2_a", "mu"},
		{"smi", "duration_s=2", "monitor", "", "mu", "angle_deg"},
	} {
		t.Run(c.method+" "+c.roles+" "+c.set, func(t *testing.T) {
			m, err := Find(c.method)
			if err != nil {
				t.Fatal(err)
			}
			in, values := shortInput(t, m, c.simulated, c.roles), assigned(t, m.Params, c.set)
			session := new(method.Session)
			result, err := session.Run(t.Context(), m, in, values, nil)
			if err != nil {
				t.Fatal(err)
			}
			if result.Unused[c.unused] == "" || result.Unused[c.used] != "" {
				t.Errorf("the unused parameters are %v", result.Unused)
			}
			want := answer(m, result)
			for _, name := range append(slices.Sorted(maps.Keys(result.Unused)), c.used) {
				spec, err := m.Params.Find(name)
				if err != nil {
					t.Fatal(err)
				}
				other, err := session.Run(t.Context(), m, in, values.With(name, moved(spec, values[name])), nil)
				if err != nil && name != c.used {
					continue // a value that is refused gives no other answer
				}
				if changed := err != nil || answer(m, other) != want; changed != (name == c.used) {
					t.Errorf("%s changes the answer: %t, %v", name, changed, err)
				}
			}
		})
	}
}

func TestNoRateIsOverPrecise(t *testing.T) {
	overPrecise := regexp.MustCompile(`\d\d\.\d{3,} /min|\d{3}\.\d\d /min|\d\.\d{7}.{0,30}`)
	for _, c := range []struct{ method, simulated, roles, set string }{
		{"pulse", shortCPR, "ppg tti", "resolution_per_min=0.337"},
		{"pulse-robust", shortCPR, "ppg tti ecg", ""},
		{"cpr-quality", shortCPR, "tti accel", ""},
		{"hemodynamics", shortCPR, "abp cvp tti", ""},
		{"depth", shortManikin, "accel depth", ""},
		{"ecg-artifact", shortVF, "ecg tti", ""},
		{"ecg-quality", shortVF, "ecg tti", ""},
		{"motion", shortWalk, "ppg accel", ""},
	} {
		m, err := Find(c.method)
		if err != nil {
			t.Fatal(err)
		}
		result := methodtest.Run(t, m, shortInput(t, m, c.simulated, c.roles), assigned(t, m.Params, c.set), nil)
		texts := slices.Clone(result.Warnings)
		for _, measure := range result.Measures {
			texts = append(texts, measure.Text())
		}
		for sec := 0.0; sec < 50; sec += 3 {
			texts = append(texts, result.Status(sec).Text)
			if result.Explain != nil {
				texts = append(texts, result.Explain(sec).String())
			}
		}
		if found := overPrecise.FindAllString(strings.Join(texts, "\n"), 3); found != nil {
			t.Errorf("%s shows %q", c.method, found)
		}
	}
}
