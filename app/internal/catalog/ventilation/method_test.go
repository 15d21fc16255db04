package ventilation

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/app/internal/catalog/internal/methodtest"
	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/control"
)

// A phase is a time of steady breathing. With a rate of 0 the CO2 stays where it is.
type phase struct{ sec, perMin, etco2MmHg float64 }

// capnogram returns simulated CO2 at 50 Hz. Each breath's plateau ends at four fifths of its period.
func capnogram(phases ...phase) signal.Channel {
	c := signal.Channel{Name: "CO2", Unit: "mmHg", RateHz: 50}
	level := 0.0
	for _, p := range phases {
		for i := range int(p.sec * c.RateHz) {
			gas := p.etco2MmHg
			if _, share := math.Modf(float64(i) / c.RateHz * p.perMin / 60); share >= 0.8 {
				gas = 0
			}
			level += 0.3 * (gas - level)
			c.Samples = append(c.Samples, level)
		}
	}
	return c
}

// impedance returns a simulated chest that swells by 1 Ω at a rate.
func impedance(name string, sec, perMin float64) signal.Channel {
	c := signal.Channel{Name: name, Unit: "Ohm", RateHz: 50, Samples: make([]float64, int(50*sec))}
	for i := range c.Samples {
		c.Samples[i] = 70 + math.Pow(math.Sin(math.Pi*c.Time(i)*perMin/60), 6)
	}
	return c
}

func of(c signal.Channel) method.Input {
	return methodtest.With(method.Input{Channels: map[method.Role][]signal.Channel{}}, method.CO2, c)
}

func run(t *testing.T, in method.Input, assignments string, events ...signal.Event) *method.Result {
	t.Helper()
	values, err := Method.Params.Assign(nil, strings.Fields(assignments)...)
	if err != nil {
		t.Fatal(err)
	}
	return methodtest.RunWhole(t, Method, in, values, events)
}

func column(r *method.Result, tableName, name string) table.Column {
	all := r.Tables[tableName]()
	return all[slices.IndexFunc(all, func(c table.Column) bool { return c.Name == name })]
}

// expectBetween checks measures of an interval to within 0.3. NaN wants NaN.
func expectBetween(t *testing.T, r *method.Result, fromSec, toSec float64, want map[string]float64) {
	t.Helper()
	got := r.Between(fromSec, toSec)
	for key, value := range want {
		if math.IsNaN(value) != math.IsNaN(got[key]) || math.Abs(got[key]-value) > 0.3 {
			t.Errorf("from %g to %g s, %s is %g, want %g", fromSec, toSec, key, got[key], value)
		}
	}
}

func expectStatus(t *testing.T, r *method.Result, sec float64, text string, hue figure.Hue) {
	t.Helper()
	if got := r.Status(sec); !strings.Contains(got.Text, text) || got.Hue != hue {
		t.Errorf("at %g s the status is %v, want %q in hue %d", sec, got, text, hue)
	}
}

func TestTheSimulatedCase(t *testing.T) {
	recording := methodtest.Simulate(t, Method, param.Values{"baseline_s": 60, "cpr_s": 120, "post_rosc_s": 30})
	r := run(t, methodtest.Input(recording), "", recording.Events...)
	methodtest.CheckOwnPanes(t, Method, r)
	methodtest.CheckHeaders(t, Method, r, "time_s,rate_per_min,etco2_mmhg,source", "start_s,end_s,kind", "start_s,end_s,source")
	expectBetween(t, r, 2, 52, map[string]float64{rateKey: 12, usableKey: 100})
	rosc := recording.Events[slices.IndexFunc(recording.Events, func(e signal.Event) bool { return e.Is(signal.LabelROSC) })]
	starts, kinds := column(r, "alerts", "start_s").Numbers, column(r, "alerts", "kind").Texts
	if !slices.Equal(kinds, []string{"etco2-rise"}) || math.Abs(starts[0]-rosc.TimeSec) > 30 {
		t.Errorf("the alerts are %v at %v, and ROSC is at %g s", kinds, starts, rosc.TimeSec)
	}
	if len(r.Warnings) > 0 {
		t.Errorf("it warns: %v", r.Warnings)
	}
}

func TestIntervals(t *testing.T) {
	c := capnogram(phase{120, 10, 30}, phase{50, 0, 30}, phase{10, 6, 30}, phase{180, 20, 20})
	copy(c.Samples[c.Index(300):], numbers.Missing(30*50))
	r := run(t, of(c), "", signal.Event{TimeSec: 60, DurationSec: 30, Label: signal.LabelExclude})
	none := math.NaN()
	expectBetween(t, r, 0, 60, map[string]float64{rateKey: 10, etco2Key: 30, breathsKey: 10, overKey: 0, usableKey: 100})
	expectBetween(t, r, 60, 120, map[string]float64{rateKey: 10, breathsKey: 5, usableKey: 50})
	expectBetween(t, r, 60, 90, map[string]float64{rateKey: none, etco2Key: none, breathsKey: none, usableKey: 0})
	expectBetween(t, r, 120, 170, map[string]float64{rateKey: 0, etco2Key: none, breathsKey: 0, usableKey: 100})
	expectBetween(t, r, 240, 300, map[string]float64{rateKey: 20, etco2Key: 20, overKey: 100})
	expectBetween(t, r, 300, 420, map[string]float64{rateKey: 20, usableKey: 25})
	for _, m := range Method.IntervalMeasures {
		if whole := r.Between(0, 360)[m.Key]; methodtest.Measures(r)[m.Key] != whole || m.Help == "" {
			t.Errorf("%s lacks help, or is not %g for the whole case", m.Key, whole)
		}
	}

	if got := column(r, "coverage", "source").Texts; !slices.Equal(got, []string{"co2", "excluded", "co2", "no signal", "co2"}) {
		t.Errorf("the coverage is %v", got)
	}
	rates := column(r, "breaths", "rate_per_min").Numbers
	if !math.IsNaN(rates[0]) || math.Abs(rates[1]-10) > 0.1 || !math.IsNaN(rates[10]) {
		t.Errorf("a rate must not reach over the start or the excluded time: %v", rates[:12])
	}
	expectStatus(t, r, 40, "10 breaths/min, EtCO2 30 mmHg", figure.Good)
	expectStatus(t, r, 70, "Excluded", figure.Muted)
	expectStatus(t, r, 165, "No breath for 0:46", figure.Bad)
	expectStatus(t, r, 260, "Too fast: 20", figure.Bad)
	expectStatus(t, r, 310, "No usable signal", figure.Muted)
}

func TestOverVentilationIsJudgedInArrestOnly(t *testing.T) {
	in := of(capnogram(phase{600, 20, 30}))
	r := run(t, in, "",
		signal.Event{TimeSec: 100, Label: signal.LabelArrest},
		signal.Event{TimeSec: 300, Label: signal.LabelROSC},
		signal.Event{TimeSec: 500, Label: signal.LabelArrest})
	starts, ends := column(r, "alerts", "start_s").Numbers, column(r, "alerts", "end_s").Numbers
	if !slices.Equal(starts, []float64{100, 500}) || !slices.Equal(ends, []float64{300, 600}) {
		t.Errorf("over-ventilation is from %v to %v", starts, ends)
	}
	expectBetween(t, r, 320, 480, map[string]float64{overKey: math.NaN()})
	methodtest.CheckMeasures(t, run(t, in, "overventilation_per_min=20"), methodtest.Near(overKey, 0, 0))
	methodtest.CheckMeasures(t, run(t, in, "overventilation_per_min=19"), methodtest.Near(overKey, 100, 1))
}

func TestASteadyRateIsLevelUpToTheEndsAndGaps(t *testing.T) {
	c := capnogram(phase{200, 12, 30}).Slice(3.5, 198)
	r := run(t, of(c), "", signal.Event{TimeSec: 81, DurationSec: 12.5, Label: signal.LabelExclude})
	rate, _ := r.Panes["ventilation-rate"]().Signal()
	if stats := rate.Stats(); stats.Min < 11.9 || stats.Max > 12.1 || stats.Missing != 12 {
		t.Errorf("the rate has %+v", stats)
	}
}

func TestOnlyASuddenAndLastingRiseIsAHint(t *testing.T) {
	var creeping []phase
	for step := range 20 {
		creeping = append(creeping, phase{30, 10, 15 + float64(step)})
	}
	sudden := []phase{{120, 10, 15}, {120, 10, 35}}
	for _, c := range []struct {
		name   string
		phases []phase
		events []signal.Event
		want   float64
	}{
		{"sudden", sudden, nil, 1},
		{"steady", []phase{{240, 10, 35}}, nil, 0},
		{"creeping", creeping, nil, 0},
		{"one breath", []phase{{120, 10, 15}, {6, 10, 40}, {120, 10, 15}}, nil, 0},
		{"after a pause", []phase{{120, 10, 35}, {30, 10, 15}, {120, 10, 35}}, nil, 0},
		{"as CPR begins", sudden, []signal.Event{{TimeSec: 115, Label: signal.LabelCPRStart}}, 0},
		{"after a shock", sudden, []signal.Event{{TimeSec: 110, Label: "shock"}, {TimeSec: 115, Label: "cpr-start"}}, 1},
	} {
		if got := methodtest.Measures(run(t, of(capnogram(c.phases...)), "", c.events...))["etco2_rises"]; got != c.want {
			t.Errorf("%s: %g rises, want %g", c.name, got, c.want)
		}
	}
	r := run(t, of(capnogram(sudden...)), "")
	expectStatus(t, r, 130, "from 15 to 35 mmHg", figure.Caution)
	if text := r.Explain(130).Sentence; !strings.Contains(text, "no proof") {
		t.Errorf("the explanation is %q", text)
	}
}

func TestABaselineBelowZeroIsTold(t *testing.T) {
	for offsetMmHg, want := range map[float64]bool{-1: false, -6: true} {
		c := capnogram(phase{60, 10, 30})
		floats.AddConst(offsetMmHg, c.Samples)
		warnings := strings.Join(run(t, of(c), "").Warnings, " ")
		if strings.Contains(warnings, "EtCO2 is too low") != want {
			t.Errorf("a baseline of %g mmHg gives the warnings %q", offsetMmHg, warnings)
		}
	}
}

func TestUnits(t *testing.T) {
	for _, c := range []struct {
		name, unit  string
		plateau     float64
		set         string
		wantMmHg    float64
		wantWarning string
	}{
		{"CO2", "mmHg", 5, "", 5, ""},
		{"CO2", "kPa", 5, "", 37.5, ""},
		{"CO2", "Vol%", 5, "", 38, ""},
		{"CO2", "%", 5, "barometric_mmhg=600", 30, ""},
		{"CO2", "mbar", 50, "", 37.5, ""},
		{"CO2 mmHg, Waveform", "", 5, "", 5, ""},
		{"CO2", "", 38, "", 38, "taken as mmHg"},
		{"CO2", "", 5, "", 37.5, "may truly be 5"},
		{"CO2", "", 5, "co2_unit=mmhg", 5, ""},
		{"CO2", "", 0.05, "", 38, "a fraction of 1"},
		{"CO2", "", 2000, "", math.NaN(), "fit none"},
		{"CO2", "V", 2, "", math.NaN(), "no unit of CO2"},
		{"CO2", "V", 2, "co2_unit=percent", 15.2, ""},
		{"CO2", "kPa", 38, "", 285, "hard to believe"},
	} {
		co2 := capnogram(phase{60, 10, c.plateau})
		co2.Name, co2.Unit = c.name, c.unit
		r := run(t, of(co2), c.set)
		expectBetween(t, r, 0, 60, map[string]float64{rateKey: 10, etco2Key: c.wantMmHg})
		if (len(r.Warnings) > 0) != (c.wantWarning != "") || c.wantWarning != "" && !methodtest.Warns(r, c.wantWarning) {
			t.Errorf("%v warns %q", c, r.Warnings)
		}
	}
	whole := capnogram(phase{60, 10, 5})
	whole.Unit = ""
	whole.Samples = numbers.Of(whole.Samples, math.Round)
	expectBetween(t, run(t, of(whole), ""), 0, 60, map[string]float64{rateKey: 10, etco2Key: 5})
}

func TestImpedanceStandsInUntilTheCapnogramBegins(t *testing.T) {
	late := capnogram(phase{120, 10, 30})
	late.StartSec = 120
	unplugged := capnogram(phase{120, 0, 0}, phase{120, 10, 30})
	for _, co2 := range []signal.Channel{late, unplugged} {
		in := methodtest.With(of(co2), method.TTI, impedance("TTI", 240, 15))
		r := run(t, in, "")
		expectBetween(t, r, 30, 90, map[string]float64{rateKey: 15, etco2Key: math.NaN(), usableKey: 100})
		expectBetween(t, r, 150, 210, map[string]float64{rateKey: 10, etco2Key: 30})
		got := column(r, "coverage", "source").Texts
		if !slices.Equal(got, []string{"tti", "co2"}) || !methodtest.Warns(r, `from "TTI"`) {
			t.Errorf("the sources are %v, with the warnings %q", got, r.Warnings)
		}
		expectBetween(t, run(t, in, "breaths_from=tti"), 150, 210, map[string]float64{rateKey: 15})
	}
	expectBetween(t, run(t, of(late), ""), 30, 90, map[string]float64{rateKey: math.NaN(), usableKey: 0})
	r := run(t, of(unplugged), "")
	expectBetween(t, r, 30, 90, map[string]float64{rateKey: 0})
	if !methodtest.Warns(r, "flat line from 0:00 to 2:00") {
		t.Errorf("it warns %q", r.Warnings)
	}
}

func TestASignalOnAnotherClockDoesNotStandIn(t *testing.T) {
	tti := impedance("TTI", 120, 15)
	tti.StartSec = 86400
	r := run(t, methodtest.With(of(capnogram(phase{120, 10, 30})), method.TTI, tti), "")
	methodtest.CheckMeasures(t, r, methodtest.Near(usableKey, 100, 0.1), methodtest.Near(rateKey, 10, 0.1))
	if !methodtest.Warns(r, "one clock") {
		t.Errorf("it warns %q", r.Warnings)
	}
}

func TestWhatMeetsTheNeed(t *testing.T) {
	resp := impedance("RESP", 120, 15)
	expectBetween(t, run(t, method.Input{Unassigned: []signal.Channel{resp}}, ""), 30, 90, map[string]float64{rateKey: 15})

	resp.Name = "Resp rate"
	trend := signal.Channel{Name: "EtCO2", Unit: "mmHg", RateHz: 1, Samples: floats.Span(make([]float64, 120), 20, 40)}
	_, err := new(method.Session).Run(t.Context(), Method, method.Input{Unassigned: []signal.Channel{resp, trend}}, nil, nil)
	if !errors.As(err, &method.LackError{}) || !strings.Contains(err.Error(), "too slow") {
		t.Errorf("a trend and a rate give %v", err)
	}
	if r := run(t, methodtest.With(of(trend), method.TTI, impedance("TTI", 120, 15)), ""); !methodtest.Warns(r, "is a trend") {
		t.Errorf("a trend in the role co2 warns %q", r.Warnings)
	}
	values := param.Values{"breaths_from": float64(fromFlow)}
	if _, err := new(method.Session).Run(t.Context(), Method, of(capnogram(phase{60, 10, 30})), values, nil); err == nil {
		t.Error("a flow that is not there is taken")
	}
}

func TestATrendAtTheRateOfAWaveformIsNoApnoea(t *testing.T) {
	held := signal.Channel{Name: "CO2", Unit: "mmHg", RateHz: 50}
	for sec := range 120 {
		held.Samples = append(held.Samples, slices.Repeat([]float64{float64(30 + sec%7)}, 50)...)
	}
	r := run(t, of(held), "")
	expectBetween(t, r, 0, 120, map[string]float64{rateKey: math.NaN(), usableKey: 0})
	if !methodtest.Warns(r, "trend") {
		t.Errorf("it warns %q", r.Warnings)
	}
}

func TestControlsHaveNoBreathsUnlessKept(t *testing.T) {
	co2 := capnogram(phase{300, 10, 30})
	for _, c := range control.All(co2, 1) {
		r := run(t, of(c.Channel), "")
		if r.Tables["breaths"]().Rows() > 0 || methodtest.GreenPercent(r, co2) > 0 || !methodtest.Warns(r, "No breath") {
			t.Errorf("%s gives %v, and warns %q", c.Name, methodtest.Measures(r), r.Warnings)
		}
	}
	in := of(control.Noises(co2, 1)[2].Channel)
	expectBetween(t, run(t, in, ""), 100, 200, map[string]float64{rateKey: math.NaN(), usableKey: 0})
	r := run(t, in, "", signal.Event{TimeSec: 100, DurationSec: 50, Label: signal.LabelKeep})
	if got := r.Between(100, 200); got[usableKey] != 50 || !(got[breathsKey] > 0) {
		t.Errorf("kept noise gives %v", got)
	}
	expectBetween(t, run(t, in, "", signal.Event{TimeSec: 100, Label: signal.LabelKeep}), 100, 200, map[string]float64{usableKey: 100})
}

func TestDamagedChannels(t *testing.T) {
	methodtest.CheckRandomDamage(t, Method, methodtest.With(of(capnogram(phase{40, 12, 30})), method.TTI, impedance("TTI", 80, 12)))
}

func TestGasThatHasStoodThroughAnArrestGivesNoEtCO2(t *testing.T) {
	r := run(t, of(capnogram(phase{60, 12, 40}, phase{90, 0, 40}, phase{60, 10, 15})), "")
	expectBetween(t, r, 0, 60, map[string]float64{"etco2_mmhg": 40})
	expectBetween(t, r, 150, 210, map[string]float64{"etco2_mmhg": 15, "breaths": 10})
	// The control: between two breaths of CPR the gas is not too old.
	r = run(t, of(capnogram(phase{60, 12, 15}, phase{18, 0, 20}, phase{6, 10, 20}, phase{30, 10, 15})), "")
	expectBetween(t, r, 60, 84, map[string]float64{"etco2_mmhg": 20, "breaths": 1})
}
