package script

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/dsp/signal"
)

func TestEachKindOfParameterArrivesInItsOwnType(t *testing.T) {
	m := load(t, newScript(t), `
@method(roles=[["red", "ppg"]], optional=["tti"], title="Mine",
        gain=slider(1, 0.1, 10, log=True, unit="V", label="Gain", help="Of the PPG."),
        block=slider(4, 2, 9, whole=True), window=choice("Hann", ["Boxcar", "Hann"]), invert=choice(False),
        mean=choice(np.mean, [np.mean, np.median]))
def run(case, **values):
    values["mean"] = values["mean"].__name__
    return Result(warnings=[repr(values)])`)
	gain := param.Spec{Name: "gain", Label: "Gain", Unit: "V", Help: "Of the PPG.", Min: 0.1, Max: 10, Default: 1, Log: true}
	if !reflect.DeepEqual(m.Params[0], gain) || !m.Params[3].IsSwitch() {
		t.Errorf("the parameters are %+v", m.Params)
	}
	if m.Title != "Mine" || len(m.Needs) != 2 || m.Needs[0].String() != "red or ppg" || m.Needs[0].Optional || !m.Needs[1].Optional {
		t.Errorf("%s needs %+v", m.Title, m.Needs)
	}
	values := casetest.Must(m.Params.Assign(nil, "block=7", "window=boxcar", "invert=on", "mean=median"))
	want := "{'gain': 1.0, 'block': 7, 'window': 'Boxcar', 'invert': True, 'mean': 'median'}"
	if got := run(t, m, values).Warnings; !slices.Equal(got, []string{want}) {
		t.Errorf("the function got %q", got)
	}
}

func TestTheCaseHasChannelsEventsAndMarks(t *testing.T) {
	m := load(t, newScript(t), withBody(
		"ppg, temp = case['ppg'], case['temp']",
		"assert (ppg.name, ppg.unit, ppg.start_s, ppg.end_s) == ('Pleth', 'V', 100, 160)",
		"assert np.array_equal(case['Pleth'], case['PPG']) and len(case.all('ppg')) == 1",
		"assert case.names == ['Pleth', 'Temp'] and 'ppg' in case and 'tti' not in case and case.get('tti') is None",
		"assert list(temp.time_s) == [100, 101, 102] and temp.unit == '°C' and np.isnan(temp.samples[2])",
		"assert list(temp.between(100.5, 102).samples) == [38] and temp.between(100.5, np.inf).start_s == 101",
		"assert list(case.device_marks['depth_mm']) == [50] and np.isnan(case.device_marks['rate_per_min'][0])",
		"return Result(warnings=[repr(case.events)])"))
	in := minute
	in.Marks = []signal.Event{{TimeSec: 101, DepthMM: 50}}
	var session method.Session
	for want, events := range map[string][]signal.Event{
		"[]": nil,
		"[Event(time_s=110.0, duration_s=2.0, label='rosc', rater='A')]": {{TimeSec: 110, DurationSec: 2, Label: "rosc", Rater: "A"}},
	} {
		result, err := session.Run(t.Context(), m, in, nil, events)
		casetest.Check(t, err)
		if result.Warnings[0] != want {
			t.Errorf("the events are %s, want %s", result.Warnings[0], want)
		}
	}
}

func TestStatesMayComeInAnyUsualForm(t *testing.T) {
	path := newScript(t)
	nan := math.NaN()
	for arguments, want := range map[string][]float64{
		"[101, 102, 103], [True, False, None]":                         {2, 0, nan},
		"range(101, 104), (np.True_, 3, np.nan)":                       {2, 3, nan},
		"np.float32([101, 102, 103]), np.int8([[0], [1], [2]])":        {0, 1, 2},
		"np.arange(101, 104), np.ma.array([True] * 3, mask=[0, 1, 0])": {2, nan, 2},
		"np.arange(101., 104, 0.5)[::2], np.array([3, 2, 0], '>f8')":   {3, 2, 0},
		"[101, 102, 103], np.where(True, 3, 0)":                        {3, 3, 3},
		"[101, 102, 103], True":                                        {2, 2, 2},
		"[101, 102, 103], pulse_rate_per_min=[0, 80, None]":            {0, 2, 0},
		"state=Signal(np.array([0, 2, 3]), 1, 101)":                    {0, 2, 3},
		"state=Signal(np.array([False, True, True]), 1, 101)":          {0, 2, 2},
	} {
		state := run(t, load(t, path, withBody("return Result("+arguments+")")), nil).Detection.State
		if !floats.Same(state.Samples, want) || state.StartSec != 101 || state.RateHz != 1 {
			t.Errorf("Result(%s) has the states %+v, want %v", arguments, state, want)
		}
	}
}

func TestAResultBringsItsPanesTablesAndMeasures(t *testing.T) {
	c := cases.New(casetest.MadeSource("", minute.Channels[method.PPG][0]))
	c.ChooseMethod(load(t, newScript(t), withBody(
		"ppg = case['ppg']",
		"power = np.asfortranarray([[1., 2, 3], [4, 5, 6]])",
		"return Result(signals={'twice': ppg.with_samples(2 * ppg.samples)}, spectra={'mine': Spectra(power, [110, 120], [0, 30, 60])},",
		"    marks={'twice': [120, 110], 'beats': 130}, tables={'found': {'n': [1, None], 'kind': ['a', None]}},",
		"    measures={'height': (np.float32(1.5), 'V'), 'none': np.inf})")))
	result, err := c.Run(t.Context(), new(method.Session))
	casetest.Check(t, err)
	shown := scene.PanesOf(t.Context(), c, result)
	var titles []string
	for _, pane := range shown {
		titles = append(titles, pane.Title)
	}
	if want := []string{"Pleth", "twice", "mine", "beats"}; !slices.Equal(titles, want) {
		t.Fatalf("the panes are %q, want %q", titles, want)
	}
	if twice, _ := shown[1].Signal(); twice.At(100.1) != 2*c.Signal(0).At(100.1) || twice.Unit != "V" {
		t.Errorf("twice is %g %s at 100.1 s", twice.At(100.1), twice.Unit)
	}
	density := make([]float64, 3)
	shown[2].Spectra.NewWorker()(1, density)
	if !slices.Equal(density, []float64{4, 5, 6}) || !slices.Equal(shown[1].Layers[1].TimesSec, []float64{110, 120}) {
		t.Errorf("the second spectrum is %v, and the marks %v", density, shown[1].Layers[1].TimesSec)
	}
	var csv strings.Builder
	casetest.Check(t, result.Tables["found"]().WriteCSV(&csv))
	if names := c.Method.TablesOf(result); !slices.Equal(names, []string{"found"}) || csv.String() != "n,kind\n1,a\n,\n" {
		t.Errorf("the tables are %q: %q", names, csv.String())
	}
	if result.Measures[0].Text() != figure.Quantity("1.500", "V") || !math.IsNaN(result.Measures[1].Value) || result.Detection != nil {
		t.Errorf("the measures are %+v", result.Measures)
	}
}

// relay passes on all that pulse finds, by way of NumPy.
const relay = `
@method(roles=["ppg"], mu=slider(0.002, 0.001, 0.01), x=slider(0, 0, 9))
def run(case, mu, x):
    pulse = case.run("pulse", mu=mu)
    clean, spectra = pulse.signals["clean"], pulse.spectra["spectrogram"]
    assert "clean" in list(pulse.signals) and list(pulse.spectra) == ["spectrogram"] and "weights" in pulse.tables
    seen = sys.__dict__.setdefault("seen", {})
    seen.update({a.ctypes.data: a for a in (clean.samples, spectra.power, pulse.tables["weights"]["time_s"])})
    return Result(pulse.time_s.copy(), pulse.state.copy(), pulse.pulse_rate_per_min.copy(),
                  signals={"clean": clean, "copy": clean.with_samples(clean.samples.copy())},
                  spectra={"same": spectra, "copied": Spectra(spectra.power.copy(), spectra.time_s, spectra.rate_per_min)},
                  measures={"arrays": len(seen), "count": pulse.measures["compressions"]})`

func TestAScriptThatRelaysPulseIsScoredAndDrawnAsPulseIs(t *testing.T) {
	c := casetest.Simulated(t, "automated", casetest.ShortProtocol)
	c.SetValues(param.Values{"mu": 0.004})
	want, err := c.Run(t.Context(), new(method.Session))
	casetest.Check(t, err)
	wantScore := casetest.Must(new(score.Scorer).Score(t.Context(), c, want))

	c.ChooseMethod(load(t, newScript(t), relay))
	var session method.Session
	runAt := func(mu, x float64) *method.Result {
		c.SetValues(param.Values{"mu": mu, "x": x})
		return casetest.Must(c.Run(t.Context(), &session))
	}
	got := runAt(0.004, 0)
	s := casetest.Must(new(score.Scorer).Score(t.Context(), c, got))
	if s.Sensitivity != wantScore.Sensitivity || s.Specificity != wantScore.Specificity || s.CorrectRates != wantScore.CorrectRates ||
		s.CorrectRates.Total == 0 {
		t.Errorf("the score is %+v, and that of pulse %+v", s, wantScore)
	}
	if measure(t, got, "count") != measure(t, want, "compressions") || !reflect.DeepEqual(got.Between(20, 150), want.Between(20, 150)) {
		t.Errorf("the measures are %v and %v", got.Measures, got.Between(20, 150))
	}
	for i, column := range got.Tables["seconds"]()[:3] {
		if same := want.Tables["seconds"]()[i]; column.Name != same.Name || !floats.Same(column.Numbers, same.Numbers) {
			t.Errorf("the column %s differs from that of pulse", column.Name)
		}
	}
	if copied, _ := got.Panes["copy"]().Signal(); !floats.Same(copied.Samples, want.Detection.Clean().Samples) {
		t.Error("the clean PPG differs from that of pulse")
	}
	a, b := got.Panes["copied"]().Spectra, want.Panes[catalog.RatePaneID]().Spectra
	densities := [2][]float64{make([]float64, a.Bins), make([]float64, b.Bins)}
	a.NewWorker()(100, densities[0])
	b.NewWorker()(100, densities[1])
	if a.StartSec != b.StartSec || a.StepPerMin != b.StepPerMin || !slices.Equal(densities[0], densities[1]) {
		t.Errorf("the spectra are %+v, and those of pulse %+v", a, b)
	}
	pinned := 0
	for _, pane := range new(scene.Scene).Panes(c, got, want, false) {
		if pane.Layers != nil && pane.Layers[0].Behind {
			pinned++
		}
	}
	if pinned != 2 {
		t.Errorf("pulse, pinned, is behind %d panes, and should be behind the rate and the indicator", pinned)
	}

	// What is unchanged travels neither way again.
	moved := runAt(0.004, 1)
	if measure(t, moved, "arrays") != 3 || moved.Panes[catalog.RatePaneID]().Spectra != got.Panes[catalog.RatePaneID]().Spectra ||
		method.Identify(moved.Panes["clean"]().Layers[0].Signal) != method.Identify(got.Panes["clean"]().Layers[0].Signal) {
		t.Errorf("another slider has made new arrays: %v", moved.Measures)
	}
	if arrays := measure(t, runAt(0.008, 1), "arrays"); arrays != 6 {
		t.Errorf("after a change of mu the script has seen %g arrays, want 6", arrays)
	}
}

func TestAScriptMayKeepManyRunsOfABuiltInMethod(t *testing.T) {
	m := load(t, newScript(t), withBody(
		"runs = [case.run('pulse', ar_order=order) for order in range(4, 44)]",
		"errors = [run.signals['error-share'] for run in runs]",
		"assert len({np.nanmean(error) for error in errors}) == 40",
		"return Result(signals={'first': errors[0]}, measures={'first': np.nanmax(errors[0])})"))
	result := run(t, m, nil)
	pulse := run(t, catalog.Default(), param.Values{"ar_order": 4})
	got, _ := result.Panes["first"]().Signal()
	want, _ := pulse.Panes["error-share"]().Signal()
	if !floats.Same(got.Samples, want.Samples) || measure(t, result, "first") != want.Stats().Max {
		t.Errorf("the first run gives %v, want %v", got.Samples, want.Samples)
	}
}
