package hemodynamics

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/app/internal/catalog/internal/cprsim"
	"github.com/roscope/roscope/app/internal/catalog/internal/methodtest"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/control"
)

// pumped returns 90 s of a line that lies at a level, but for 100 compressions from 10 to 70 s. Each is a
// raised cosine of that height for half of its 0.6 s.
func pumped(name string, level, height float64) signal.Channel {
	c := signal.Channel{Name: name, Unit: "mmHg", RateHz: 250, Samples: make([]float64, 90*250)}
	for i := range c.Samples {
		c.Samples[i] = level
		if phase := math.Mod(c.Time(i)-10, 0.6) / 0.6; c.Time(i) >= 10 && c.Time(i) < 70 && phase < 0.5 {
			c.Samples[i] += height * (1 - math.Cos(4*math.Pi*phase)) / 2
		}
	}
	return c
}

var aorta, atrium = pumped("Ao", 22, 60), pumped("RA", 8, 72)

func input(arterial signal.Channel, venous ...signal.Channel) method.Input {
	return method.Input{Channels: map[method.Role][]signal.Channel{method.ABP: {arterial}, method.CVP: venous}}
}

func set(t *testing.T, assignments ...string) param.Values {
	t.Helper()
	values, err := Method.Params.Assign(nil, assignments...)
	if err != nil {
		t.Fatal(err)
	}
	return values
}

func column(all table.Table, name string) table.Column {
	return all[slices.IndexFunc(all, func(c table.Column) bool { return c.Name == name })]
}

func inUnit(c signal.Channel, unit string, mmHgPerUnit float64) signal.Channel {
	c.Unit, c.Samples = unit, floats.ScaleTo(make([]float64, len(c.Samples)), 1/mmHgPerUnit, c.Samples)
	return c
}

var pumpedPressures = []methodtest.Want{
	methodtest.Near("systolic_mmhg", 82, 0.1), methodtest.Near("diastolic_mmhg", 22, 0.1), methodtest.Near("mean_mmhg", 37, 0.1),
	methodtest.Near("venous_systolic_mmhg", 80, 0.1), methodtest.Near("venous_diastolic_mmhg", 8, 0.1),
	methodtest.Near("venous_mean_mmhg", 26, 0.1), methodtest.Near("cpp_mmhg", 14, 0.1),
	methodtest.Near("compression_cycles", 100, 0), methodtest.Near("beat_cycles", 0, 0),
}

func TestTheSimulatedCaseIsShownWhole(t *testing.T) {
	short := param.Values{"baseline_s": 20, "hands_off_s": 10, "cpr_s": 40, "cycle_s": 60, "post_rosc_s": 20}
	recording := methodtest.Simulate(t, Method, short)
	in := methodtest.Input(recording)
	result := methodtest.Run(t, Method, in, nil, recording.Events)
	methodtest.CheckWhole(t, Method, result, -5, 10, 25, 35, 140)
	methodtest.CheckOwnPanes(t, Method, result)
	methodtest.CheckHeaders(t, Method, result,
		"time_s,kind,systolic_mmhg,diastolic_mmhg,mean_mmhg,cpp_mmhg,venous_systolic_mmhg,",
		"start_s,end_s,duration_s,reason,line", "start_s,end_s,duration_s,lowest_mmhg,area_mmhg_s")
	for sec, want := range map[float64]string{10: "Beat · ", 27: "No pulse wave · ", 35: "Compression · ", -5: "Not measured"} {
		if got := result.Status(sec).Text; !strings.HasPrefix(got, want) {
			t.Errorf("the status at %g s is %q", sec, got)
		}
	}
	if chart, err := result.Charts[0].Make(t.Context(), 35); err != nil || len(chart.Series) == 0 {
		t.Errorf("the chart of a cycle: %v", err)
	}
	if len(result.Warnings) > 0 {
		t.Errorf("warnings: %q", result.Warnings)
	}
	methodtest.CheckRandomDamage(t, Method, in)
}

func TestUnits(t *testing.T) {
	for name, c := range map[string]struct {
		in      method.Input
		set     []string
		warning string
	}{
		"mmHg":           {in: input(aorta, atrium)},
		"kPa and cm H₂O": {in: input(inUnit(aorta, "kPa", 760/101.325), inUnit(atrium, "cm H₂O", 1/1.35951))},
		"no unit":        {in: input(inUnit(aorta, "", 1), atrium), warning: "Ao states no unit and is taken to be in mmHg"},
		"volts": {
			in:  input(inUnit(aorta, "V", 100), inUnit(atrium, "V", 20)),
			set: []string{"abp_mmhg_per_unit=100", "cvp_mmhg_per_unit=20"},
		},
		"a wrong unit": {
			in: input(inUnit(aorta, "kPa", 1), atrium), set: []string{"abp_mmhg_per_unit=1"}, warning: "is multiplied by 1",
		},
	} {
		t.Run(name, func(t *testing.T) {
			result := methodtest.Run(t, Method, c.in, set(t, c.set...), nil)
			methodtest.CheckMeasures(t, result, pumpedPressures...)
			if (c.warning == "") != (len(result.Warnings) == 0) || c.warning != "" && !methodtest.Warns(result, c.warning) {
				t.Errorf("warnings: %q", result.Warnings)
			}
		})
	}
}

func TestVoltsAreNeverCalledMMHg(t *testing.T) {
	for _, unit := range []string{"V", ""} {
		_, err := new(method.Session).Run(t.Context(), Method, input(inUnit(aorta, unit, 100)), nil, nil)
		if err == nil || !strings.Contains(err.Error(), "abp_mmhg_per_unit") {
			t.Errorf("an arterial line in %q: %v", unit, err)
		}
		result := methodtest.Run(t, Method, input(aorta, inUnit(atrium, unit, 100)), nil, nil)
		if !math.IsNaN(methodtest.Measures(result)["cpp_mmhg"]) || !methodtest.Warns(result, "cvp_mmhg_per_unit") {
			t.Errorf("a venous line in %q: %q", unit, result.Warnings)
		}
	}
}

func TestWithoutAVenousLineThereIsNoCPP(t *testing.T) {
	result := methodtest.Run(t, Method, input(aorta), set(t, "threshold_of=cpp"), nil)
	cycles, measures := result.Tables["cycles"](), methodtest.Measures(result)
	isNumber := func(v float64) bool { return !math.IsNaN(v) }
	hasCPP := slices.ContainsFunc(column(cycles, "cpp_mmhg").Numbers, isNumber)
	if cycles.Rows() != 100 || hasCPP || isNumber(measures[belowTimeKey]) {
		t.Errorf("%d cycles, %v", cycles.Rows(), measures)
	}
	if !methodtest.Warns(result, "takes a venous line") || !methodtest.Warns(result, "wave's shape") || result.Panes["cpp"] != nil {
		t.Errorf("warnings: %q", result.Warnings)
	}
	from, sureness := column(cycles, "kind_from").Texts[50], column(cycles, "kind_certainty").Texts[50]
	if from != "shape" || sureness == sure {
		t.Errorf("the kind is from %s, and %s", from, sureness)
	}
}

func TestLinesThatDoNotFitAreToldOf(t *testing.T) {
	late := atrium
	late.StartSec = 1000
	idle := control.Noises(pumped("TTI", 0, 0.01), 1)[0].Channel
	idle.Unit = "Ohm"
	copy(idle.Samples[:15*250], pumped("", 0, 1).Samples)
	for warning, in := range map[string]method.Input{
		"on one clock":           input(aorta, late),
		"swapped":                input(atrium, pumped("Ao", 40, 60)),
		"look like compressions": methodtest.With(input(aorta), method.TTI, idle),
	} {
		if result := methodtest.Run(t, Method, in, nil, nil); !methodtest.Warns(result, warning) {
			t.Errorf("no warning has %q: %q", warning, result.Warnings)
		}
	}
}

func TestTimeAndAreaBelowTheThreshold(t *testing.T) {
	exclude := []signal.Event{{Label: signal.LabelExclude, TimeSec: 75, DurationSec: 9}}
	for assignments, want := range map[string]struct{ sec, area float64 }{
		"":                                        {81, 81 * 3},
		"threshold_in_pauses=false":               {60, 60 * 3},
		"threshold_mmhg=20":                       {0, 0},
		"threshold_of=cpp threshold_mmhg=20":      {81, 81 * 6},
		"threshold_of=mean threshold_mmhg=30":     {21, 21 * 8},
		"threshold_of=systolic threshold_mmhg=92": {81, 60*10 + 21*70},
	} {
		result := methodtest.Run(t, Method, input(aorta, atrium), set(t, strings.Fields(assignments)...), exclude)
		methodtest.CheckMeasures(t, result,
			methodtest.Near(belowTimeKey, want.sec, 0.05), methodtest.Near(belowAreaKey, want.area, 0.005*want.area),
			methodtest.Near(usableKey, 90, 0.05))
		dips := result.Tables["below"]()
		sec, area := floats.Sum(column(dips, "duration_s").Numbers), floats.Sum(column(dips, "area_mmhg_s").Numbers)
		if math.Abs(sec-want.sec) > 0.05 || math.Abs(area-want.area) > 0.005*want.area || dips.Rows() > 3 {
			t.Errorf("%s: the table has %d rows of %g s and %g mmHg·s", assignments, dips.Rows(), sec, area)
		}
	}
}

func TestBetween(t *testing.T) {
	// From 40 s on both lines are 10 mmHg higher, and the arterial one 10 more.
	raised := func(c signal.Channel, mmHg float64) signal.Channel {
		c.Samples = slices.Clone(c.Samples)
		floats.AddConst(mmHg, c.Samples[c.Index(40.1):])
		return c
	}
	result := methodtest.Run(t, Method, input(raised(aorta, 20), raised(atrium, 10)), nil, nil)
	nan := math.NaN()
	for _, c := range []struct{ fromSec, toSec, diastolic, cpp, belowSec, usable float64 }{
		{15, 35, 22, 14, 20, 100}, {45, 65, 42, 24, 0, 100}, {0, 5, nan, nan, 5, 100},
		{69, 90, nan, nan, 0, 100}, {69, 70, 42, 24, 0, 100}, {80, 120, nan, nan, 0, 25}, {200, 260, nan, nan, nan, 0},
	} {
		got := result.Between(c.fromSec, c.toSec)
		wants := map[string]float64{"diastolic_mmhg": c.diastolic, "cpp_mmhg": c.cpp, belowTimeKey: c.belowSec, usableKey: c.usable}
		for key, want := range wants {
			if math.IsNaN(got[key]) != math.IsNaN(want) || math.Abs(got[key]-want) > 0.1 {
				t.Errorf("from %g to %g s, %s is %g, want %g", c.fromSec, c.toSec, key, got[key], want)
			}
		}
		for _, m := range Method.IntervalMeasures {
			if _, has := got[m.Key]; !has {
				t.Errorf("%s is declared and not given", m.Key)
			}
		}
	}
}

func layerNamed(t *testing.T, pane figure.Pane, prefix string) figure.Layer {
	t.Helper()
	i := slices.IndexFunc(pane.Layers, func(l figure.Layer) bool { return strings.HasPrefix(l.Name, prefix) })
	if i < 0 {
		t.Fatalf("the pane has no layer %q", prefix)
	}
	return pane.Layers[i]
}

func TestTheChosenDiastoleIsNamedAndDrawnOnTheWave(t *testing.T) {
	in := methodtest.Input(methodtest.Recorded(t, "animal-vf/excerpt.csv", 0))
	abp, _ := in.First(method.ABP)
	session, seen := new(method.Session), map[float64]bool{}
	for _, choice := range diastoleNames {
		result, err := session.Run(t.Context(), Method, in, set(t, "diastole="+choice), nil)
		if err != nil {
			t.Fatal(err)
		}
		cycles, words := result.Tables["cycles"](), choice+" of decompression"
		if column(cycles, "diastole").Texts[0] != choice || !strings.Contains(result.Measures[1].Label, words) ||
			!strings.Contains(result.Explain(30).Sentence, words) {
			t.Errorf("%s is not named: %s; %s", choice, result.Measures[1].Label, result.Explain(30).Sentence)
		}
		seen[result.Measures[1].Value] = true
		for name, toleranceMMHg := range map[string]float64{"systolic": 1e-9, "diastolic, " + choice: 3} {
			points := layerNamed(t, result.Panes["abp"](), name)
			var off float64
			for i, sec := range points.TimesSec {
				off += math.Abs(points.Values[i]-abp.At(sec)) / 99
			}
			if len(points.Values) != 99 || off > toleranceMMHg {
				t.Errorf("%s: %d points, on average %.1f mmHg off the wave", name, len(points.Values), off)
			}
		}
	}
	if len(seen) != len(diastoleNames) {
		t.Errorf("the three give %v", seen)
	}
}

func TestAFlushIsShadedUntilItIsKept(t *testing.T) {
	flushed := aorta
	flushed.Samples = slices.Clone(aorta.Samples)
	for i := 30 * 250; i < 33*250; i++ {
		flushed.Samples[i] = 300
	}
	session := new(method.Session)
	for _, events := range [][]signal.Event{nil, {{Label: signal.LabelKeep, TimeSec: 31}}, nil} {
		result, err := session.Run(t.Context(), Method, input(flushed), nil, events)
		if err != nil {
			t.Fatal(err)
		}
		isShaded := slices.ContainsFunc(result.Panes["abp"]().Layers, func(l figure.Layer) bool {
			return l.Kind == figure.Shades && l.TimesSec[0] < 30 && l.Values[0] > 33
		})
		for what, isLeftOut := range map[string]bool{
			"pane":        isShaded,
			"table":       slices.Equal(column(result.Tables["left-out"](), "reason").Texts, []string{"flush"}),
			"status":      strings.HasPrefix(result.Status(31).Text, "Left out: flush"),
			"explanation": strings.Contains(result.Explain(31).Sentence, "pressure bag"),
			"warning":     methodtest.Warns(result, "left out (flush)"),
			"share":       result.Between(30, 33)[usableKey] == 0,
		} {
			if isLeftOut != (events == nil) {
				t.Errorf("with the events %v, the %s has it left out: %t", events, what, isLeftOut)
			}
		}
	}
}

func TestControlsGiveNoPressures(t *testing.T) {
	for _, c := range control.All(aorta, 1) {
		result := methodtest.Run(t, Method, input(c.Channel, atrium), nil, nil)
		measures := methodtest.Measures(result)
		if !math.IsNaN(measures["diastolic_mmhg"]) || !methodtest.Warns(result, "No compressions or beats") {
			t.Errorf("%s: %v", c.Name, measures)
		}
	}
}

// BenchmarkHour runs the method on a simulated hour of both lines and the impedance, and makes the panes that it
// opens with: at first, and after a move of each kind of slider.
func BenchmarkHour(b *testing.B) {
	made, err := cprsim.Simulators[1].Run(b.Context(), param.Values{"cpr_s": 2400})
	if err != nil {
		b.Fatal(err)
	}
	in := methodtest.Input(made.Recording.Slice(0, 3600))
	if abp, _ := in.First(method.ABP); abp.EndSec() < 3600 {
		b.Fatalf("the case has only %g s", abp.EndSec())
	}
	b.Run("ecg", func(b *testing.B) {
		alone := method.Input{Channels: map[method.Role][]signal.Channel{
			method.ABP: in.Channels[method.ABP], method.ECG: in.Channels[method.ECG],
		}}
		for b.Loop() {
			if _, err := new(method.Session).Run(b.Context(), Method, alone, nil, made.Recording.Events); err != nil {
				b.Fatal(err)
			}
		}
	})
	for _, slider := range []string{"first", "min_pulse_mmhg", "fault_margin_s", "threshold_mmhg"} {
		b.Run(slider, func(b *testing.B) {
			session, value := new(method.Session), 5.0
			run := func() {
				value = 11 - value
				result, err := session.Run(b.Context(), Method, in, param.Values{slider: value}, made.Recording.Events)
				if err != nil {
					b.Fatal(err)
				}
				for _, id := range []string{"reference", "abp", "cvp", "diastolic", "cpp"} {
					result.Panes[id]()
				}
			}
			run()
			for b.Loop() {
				if slider == "first" {
					session = new(method.Session)
				}
				run()
			}
		})
	}
}
