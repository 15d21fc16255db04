package summary

import (
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/simulate"
	"github.com/roscope/roscope/testdata/shared"
)

func read(tb testing.TB, all ...*cases.Case) []Case {
	tb.Helper()
	var s study.Study
	for _, c := range all {
		s = append(s, study.Of(c)...)
	}
	return casetest.Must(Read(tb.Context(), s, nil))
}

func caseOf(r *signal.Recording) *cases.Case {
	return cases.New(cases.Source{Path: "made.edf", Recording: r})
}

// truthBetween returns what a simulation knows of an interval of CPR.
func truthBetween(truth *simulate.Case, fromSec, toSec float64) map[string]float64 {
	all := map[string][]float64{}
	add := func(sec float64, key string, v float64) {
		if sec >= fromSec && sec < toSec {
			all[key] = append(all[key], v)
		}
	}
	for _, c := range truth.Compressions {
		add(c.TimeSec, "compression_rate_per_min", c.RatePerMin)
		add(c.TimeSec, "depth_mm", c.DepthMM)
	}
	var compressingSec float64
	for _, c := range truth.Cycles {
		add(c.FromSec, "diastolic_mmhg", c.Arterial.DiastolicMmHg)
		add(c.FromSec, "cpp_mmhg", c.PerfusionMmHg())
		compressingSec += max(0, min(toSec, c.ToSec)-max(fromSec, c.FromSec))
	}
	for _, b := range truth.Breaths {
		add(b.InspirationSec, "etco2_mmhg", b.EtCO2MmHg)
	}
	means := map[string]float64{
		"compressions":                 float64(len(all["depth_mm"])),
		"compression_fraction_percent": 100 * compressingSec / (toSec - fromSec),
		"ventilation_rate_per_min":     60 * float64(len(all["etco2_mmhg"])) / (toSec - fromSec),
	}
	for key, values := range all {
		means[key] = stat.Mean(values, nil)
	}
	return means
}

func TestMinutesOfSimulatedCPRAgreeWithTheTruth(t *testing.T) {
	tolerances := map[string]float64{
		"compressions": 1, "compression_rate_per_min": 0.5, "depth_mm": 2, "compression_fraction_percent": 1,
		"diastolic_mmhg": 1, "cpp_mmhg": 1, "etco2_mmhg": 1, "ventilation_rate_per_min": 1,
	}
	p := simulate.DefaultParams()
	p.RAPAndCO2 = true
	p.BaselineSec, p.HandsOffSec, p.CPRSec, p.CycleSec, p.PostROSCSec = 17, 40, 245, 5, 0
	p.ROSC = false
	p.VasopressorMmHg = 15
	truth := casetest.Must(simulate.Run(t.Context(), p))
	s := casetest.Must(New(read(t, caseOf(truth.Recording)), Options{Zero: "cpr-start"}))
	minutes := slices.DeleteFunc(slices.Clone(s.Rows), func(r Row) bool { return r.FromSec < 0 || r.ToSec > 240 })
	if len(minutes) != 4 {
		t.Fatalf("there are %d minutes of CPR", len(minutes))
	}
	for _, r := range minutes {
		want := truthBetween(truth, r.ZeroSec+r.FromSec, r.ZeroSec+r.ToSec)
		for key, tolerance := range tolerances {
			if got := r.Values[s.Index(key)]; !(math.Abs(got-want[key]) <= tolerance) {
				t.Errorf("from %g s %s is %.2f, and truly %.2f", r.FromSec, key, got, want[key])
			}
		}
	}
	// The control: the drug begins after two minutes, so a row that is misplaced must not pass.
	last := minutes[3]
	wrong := truthBetween(truth, last.ZeroSec+60, last.ZeroSec+120)
	if math.Abs(last.Values[s.Index("cpp_mmhg")]-wrong["cpp_mmhg"]) < 5 {
		t.Error("the perfusion pressure of the wrong minute would pass too")
	}
}

func TestMinutesOfRealCasesAddUpToTheWholeCase(t *testing.T) {
	for _, name := range []string{"data/animal-vf/excerpt.csv", "data/human-manual-cpr/excerpt.csv"} {
		c := casetest.Must(casefile.Open(t.Context(), []string{shared.Path(t, name)}, casefile.OpenOptions{}))
		whole := map[string]float64{}
		measured := CaseOf(name, c, func(c *cases.Case) (*method.Result, error) {
			result, err := c.Run(t.Context(), &method.Session{})
			if c.Method == catalog.Quality() {
				for _, m := range result.Measures {
					whole[m.Key] = m.Value
				}
			}
			return result, err
		})
		s := casetest.Must(New([]Case{measured}, Options{}))
		// A period begins half a cycle before its first compression, which may be before the recording and its first minute.
		whole["counted_s"] -= max(0, s.Rows[0].FromSec-measured.periods[0].FromSec)
		total := func(key, weightKey string) (sum float64) {
			for _, r := range s.Rows {
				v := r.Values[s.Index(key)]
				if weightKey != "" {
					v *= r.Values[s.Index(weightKey)] / whole[weightKey]
				}
				if !math.IsNaN(v) {
					sum += v
				}
			}
			return sum
		}
		weightKeys := map[string]string{"compressions": "", "counted_s": "", "compression_rate_per_min": "compressions"}
		for key, weightKey := range weightKeys {
			if got := total(key, weightKey); whole[key] < 50 || math.Abs(got-whole[key]) > 1e-6 {
				t.Errorf("%s: the minutes give %s %g, and the whole case %g", name, key, got, whole[key])
			}
		}
		if measured.Notes() != "" || !s.Has("detection_percent") || s.Has("cpp_mmhg") {
			t.Errorf("%s has the notes %q and the measures %v", name, measured.Notes(), s.Present())
		}
	}
}

func TestAMeasuredCaseHoldsNoSamples(t *testing.T) {
	heapBytes := func() int64 {
		runtime.GC()
		runtime.GC() // the second empties the pools
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	const channelBytes = 8 * 250 * 600
	tenMinutes := param.Values{"baseline_s": 60, "hands_off_s": 10, "cpr_s": 345, "post_rosc_s": 60}
	kept := read(t, casetest.Simulated(t, "automated", tenMinutes))
	with := heapBytes()
	present := len(casetest.Must(New(kept, Options{})).Present())
	if bytes := with - heapBytes(); bytes > channelBytes/3 || bytes < 10_000 || present != len(Measures()) {
		t.Errorf("ten minutes with %d measures keep %d bytes, and one channel has %d", present, bytes, channelBytes)
	}
}

// userMethod returns a user's method that gives one result.
func userMethod(result *method.Result, err error) *method.Method {
	run := func(context.Context, param.Values, []signal.Event) (*method.Result, error) { return result, err }
	return &method.Method{Name: "mine.py", Path: "/mine.py", Start: func(method.Input) method.Runner { return run }}
}

func TestThePulseDetectorIsTheCasesOwnIfItHasOne(t *testing.T) {
	short := casetest.Simulated(t, "automated", param.Values{"baseline_s": 20, "hands_off_s": 0, "cpr_s": 15, "cycle_s": 5, "rosc": 0})
	short.AddEvent(cases.Event{Event: casetest.Marks("exclude 8+2")[0]})
	var all []*cases.Case
	for _, m := range []*method.Method{
		userMethod(casetest.Detected("--0123 3300 22"), nil), userMethod(&method.Result{}, nil), userMethod(nil, errors.New("line 7")),
		casetest.Must(catalog.Find("pulse-robust")), catalog.Quality(),
	} {
		c := short.Clone()
		c.Method = m
		all = append(all, c)
	}
	s := casetest.Must(New(read(t, all...), Options{}))
	wantColumns(t, s.Table(), map[string]string{
		"pulse_detector": "mine.py|pulse||pulse-robust|pulse", "notes": "||mine.py failed: line 7||",
	})
	// Of the script's 10 seconds with a state 2 are excluded, and 8 remain: 0 1 2 3 3 3 2 2.
	for key, want := range map[string]float64{
		"detection_percent": 87.5, "pulse_rate_percent": 75, "pulse_rate_per_min": 130, "pulse_usable_percent": 100 * 8.0 / 60,
	} {
		got, failed := s.Rows[0].Values[s.Index(key)], s.Rows[2].Values[s.Index(key)]
		if math.Abs(got-want) > 1e-9 || !math.IsNaN(failed) {
			t.Errorf("%s is %g, want %g; with the script that fails it is %g", key, got, want, failed)
		}
	}
	if warnings := strings.Join(s.Warnings(), "\n"); !strings.Contains(warnings, "differ in their settings") {
		t.Errorf("the warnings are %q", warnings)
	}
}

func TestWhatACaseLacksIsEmpty(t *testing.T) {
	whole := casetest.Simulated(t, "automated", param.Values{"baseline_s": 5, "hands_off_s": 0, "cpr_s": 40, "cycle_s": 5, "rosc": 0})
	pressureOnly := whole.Recording()
	pressureOnly.Channels = slices.DeleteFunc(pressureOnly.Channels, func(c signal.Channel) bool { return c.Name != "ABP" })
	anonymous := &signal.Recording{Channels: []signal.Channel{casetest.Sine("1", "", 70, 50)}}
	ecg := &signal.Recording{Channels: []signal.Channel{casetest.Sine("ECG", "mV", 70, 50)}}
	all := read(t, whole, caseOf(pressureOnly), caseOf(anonymous), caseOf(ecg))
	for i, want := range map[int]string{1: "hemodynamics", 2: PulseDetector} {
		var methods []string
		for _, m := range casetest.Must(New(all[i:i+1], Options{})).Present() {
			methods = append(methods, m.Method)
		}
		if methods = slices.Compact(methods); !slices.Equal(methods, []string{want}) {
			t.Errorf("case %d has measures of %v", i, methods)
		}
	}
	if all[0].Notes()+all[1].Notes() != "" || !strings.Contains(all[2].Notes(), "would be taken for a pulse") {
		t.Errorf("the notes are %q, %q and %q", all[0].Notes(), all[1].Notes(), all[2].Notes())
	}
	casetest.WantError(t, all[3].Err, "nothing to measure")
	warnings := strings.Join(casetest.Must(New(all, Options{})).Warnings(), "\n")
	if !strings.Contains(warnings, "ventilation are empty for") {
		t.Errorf("the warnings are %q", warnings)
	}
}

func TestAChannelWithoutItsRoleIsTold(t *testing.T) {
	c := casetest.Simulated(t, "automated", param.Values{"baseline_s": 10, "hands_off_s": 0, "cpr_s": 5, "cycle_s": 5, "rosc": 0})
	if warnings := UnusedChannels("pig", c); warnings != nil {
		t.Errorf("with all roles: %q", warnings)
	}
	c.Channels[slices.IndexFunc(c.Channels, func(ch cases.Channel) bool { return ch.Name == "CO2" })].Roles = nil
	if warnings := read(t, c)[0].Warnings; !strings.Contains(strings.Join(warnings, ""), `"CO2" is not measured`) {
		t.Errorf("without the role co2: %q", warnings)
	}
}

func TestAssignReachesEachMethod(t *testing.T) {
	c := casetest.Simulated(t, "automated", param.Values{"baseline_s": 5, "hands_off_s": 0, "cpr_s": 30, "cycle_s": 5, "rosc": 0})
	c.Params["cpr-quality"] = param.Values{"pause_s": 5} // so that the pause of 30:2 counts as compressing
	set := c.Clone()
	warnings := casetest.Must(Assign(set, []string{"diastole=mean", "cpr-quality.pause_s=1", "mu=0.004", "bridge_gaps_s=0"}))
	if len(warnings) != 1 || !strings.Contains(warnings[0], "applies to pulse only") || set.Values()["mu"] != 0.004 {
		t.Errorf("the warnings are %q, and the values %v", warnings, set.Params)
	}
	s := casetest.Must(New(read(t, c, set), Options{EverySec: 600}))
	wantColumns(t, s.Table(), map[string]string{"diastole": "end|mean"})
	for _, key := range []string{"diastolic_mmhg", "compression_fraction_percent"} {
		if saved, changed := s.Rows[0].Values[s.Index(key)], s.Rows[1].Values[s.Index(key)]; !(math.Abs(saved-changed) > 0.3) {
			t.Errorf("%s is %g as saved and %g as set", key, saved, changed)
		}
	}
	for assignment, want := range map[string]string{
		"diastole": "NAME=VALUE", "diastole=early": "must be one of", "nothing=1": "no parameter", "smi.mu=1": "is not run here",
		"hemodynamics.mu=1": "no parameter",
	} {
		_, err := Assign(c.Clone(), []string{assignment})
		casetest.WantError(t, err, want)
	}
	c.Method = userMethod(nil, nil)
	_, err := Assign(c, []string{"bridge_gaps_s=0"})
	casetest.WantError(t, err, "name one of cpr-quality.bridge_gaps_s, ")
}

func BenchmarkReadAnHour(b *testing.B) {
	hour := casetest.Simulated(b, "automated", param.Values{"post_rosc_s": 1585})
	for b.Loop() {
		read(b, hour)
	}
}

func BenchmarkNewOfTwelveHours(b *testing.B) {
	all := slices.Repeat(read(b, casetest.Simulated(b, "automated", param.Values{"post_rosc_s": 1585})), 12)
	for b.Loop() {
		casetest.Must(New(all, Options{Zero: "cpr-start"}))
	}
}
