package answer

import (
	"bytes"
	"io"
	"math"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/script/wire"
	"github.com/roscope/roscope/dsp/signal"
)

const marker = "\x1eroscope "

var (
	nan    = math.NaN()
	ppgOne = casetest.Must(Method("/mine.py", &wire.Declaration{Needs: []wire.Need{{Roles: []string{"ppg"}}}}))
	// tenSeconds has a PPG at 2 Hz, which is missing at 9 s.
	tenSeconds = func() method.Input {
		ppg := signal.Channel{Name: "PPG", RateHz: 2, Samples: make([]float64, 20)}
		ppg.Samples[18] = nan
		return method.Input{Channels: map[method.Role][]signal.Channel{method.PPG: {ppg}}}
	}()
)

// resultOf returns the result for the keys of a JSON object.
func resultOf(t *testing.T, keys string) (*method.Result, error) {
	t.Helper()
	m, err := wire.NewReader(strings.NewReader(marker+`{"result":{`+keys+"}}\n"), io.Discard).Read()
	casetest.Check(t, err)
	return Result(ppgOne, tenSeconds, nil, m.Result)
}

func TestRowsAreReadAsDocumented(t *testing.T) {
	for _, c := range []struct {
		name, keys       string
		startSec, hopSec float64
		states, rates    []float64
	}{
		{"off the second", `"time_s":[0.3,0.8,1.3],"state":[0,2,null],"pulse_rate_per_min":[0,80,null]`,
			0.3, 0.5, []float64{0, 2, nan}, []float64{nan, 80, nan}},
		{"rounded", `"time_s":[1,1.33,1.67,2],"state":[0,1,2,3]`, 1, 1.0 / 3, []float64{0, 1, 2, 3}, nil},
		{"one row", `"time_s":[4.5],"state":[2]`, 4.5, 1, []float64{2}, nil},
		{"rows left out", `"time_s":[2,3,6,7],"state":[0,2,2,0]`, 2, 1, []float64{0, 2, nan, nan, 2, 0}, nil},
		{"uneven", `"time_s":[0.5,1.2,2.5,2.9],"state":[0,2,0,3]`, 0, 1, []float64{nan, 0, 2, 3, 3, 3, nan, nan, nan, nan, nan}, nil},
		{"rates alone", `"time_s":[5,6,7],"pulse_rate_per_min":[null,70,0]`, 5, 1, []float64{0, 2, 0}, []float64{nan, 70, nan}},
		{"beats with rates", `"time_s":[1.5,2.2,3.5],"pulse_rate_per_min":[50,60,70]`,
			0, 1, []float64{0, 0, 2, 2, 2, 2, 2, 0, 0, nan, nan}, []float64{nan, nan, 50, 60, 70, 70, 70, nan, nan, nan, nan}},
		{"beats", `"time_s":[1,1.5,2]`,
			0, 1, []float64{0, 2, 2, 2, 2, 2, 0, 0, 0, nan, nan}, []float64{nan, nan, 120, 120, 120, 120, nan, nan, nan, nan, nan}},
		{"no beat", `"time_s":[]`, 0, 1, []float64{0, 0, 0, 0, 0, 0, 0, 0, 0, nan, nan}, nil},
		{"no row", `"time_s":[],"state":[]`, 0, 1, slices.Repeat([]float64{nan}, 11), nil},
		{"fine rows", `"time_s":[0.98,0.99,1,1.01],"state":[0,0,2,0]`,
			0, 1, []float64{nan, 2, 0, 0, 0, nan, nan, nan, nan, nan, nan}, nil},
		{"for each sample", `"state":[2` + strings.Repeat(",0", 19) + `]`, 0, 0.5, append([]float64{2}, make([]float64, 19)...), nil},
	} {
		result, err := resultOf(t, c.keys)
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
			continue
		}
		if c.rates == nil {
			c.rates = slices.Repeat([]float64{nan}, len(c.states))
		}
		d := result.Detection
		if d.State.StartSec != c.startSec || !casetest.Near(1/d.State.RateHz, c.hopSec, 1e-12) ||
			!floats.Same(d.State.Samples, c.states) || !floats.Same(d.RatePerMin.Samples, c.rates) {
			t.Errorf("%s: the states are %+v, and the rates %v", c.name, d.State, d.RatePerMin.Samples)
		}
	}
}

func TestAReasonIsTheCauseAColumnAndTheExplanation(t *testing.T) {
	result, err := resultOf(t, `"time_s":[5,6,8],"state":[0,2,0],"reason":["too weak","","no\npeak"]`)
	casetest.Check(t, err)
	var csv strings.Builder
	casetest.Check(t, result.Tables["seconds"]().WriteCSV(&csv))
	want := "time_s,state,pulse_rate_per_min,baseline_change,reason\n5,0,,,too weak\n6,2,,,\n7,,,,\n8,0,,,no peak\n"
	if csv.String() != want {
		t.Errorf("the table is %q", csv.String())
	}
	if e := result.Explain(5.2); e.TimeSec != 5 || e.Sentence != "No pulse detected. The reason that mine.py gives: too weak." {
		t.Errorf("the explanation is %+v", e)
	}
	if got := result.Status(6).Text; got != "Pulse detected" {
		t.Errorf("the status without a rate is %q", got)
	}
}

func TestWhatIsProbablyMeantOtherwiseIsWarnedOf(t *testing.T) {
	for keys, want := range map[string]string{
		`"time_s":[5,6],"state":[0,1],"pulse_rate_per_min":[0,80]`:  "State 1 is shown as a baseline drop",
		`"time_s":[5,6,7],"pulse_rate_per_min":[0,2,2.1]`:           "in Hz",
		`"time_s":[5,6,7],"pulse_rate_per_min":[2,40,41]`:           "",
		`"time_s":[0.05,0.1,0.15],"state":[0,2,2]`:                  "in minutes",
		`"time_s":[0.5,1,1.5],"state":[0,2,2]`:                      "",
		`"time_s":[1,1.7,2.9],"state":[2,2,2]`:                      "leave the state out",
		`"signals":{"name":"a","rate_hz":1,"samples":[1,1e300]}`:    "1 values are infinite",
		`"time_s":[5,6],"state":[2,2],"pulse_rate_per_min":[80,80]`: "",
	} {
		result, err := resultOf(t, keys)
		casetest.Check(t, err)
		if got := strings.Join(result.Warnings, " "); !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("%s warns %q, want %q", keys, got, want)
		}
	}
}

func TestTimesThatServeASignalAreNoDetection(t *testing.T) {
	result, err := resultOf(t, `"time_s":[2,4,6],"signals":{"name":"size","unit":"V","samples":[1,2,3]}`)
	casetest.Check(t, err)
	if result.Detection != nil || !strings.HasPrefix(result.Status(4).Text, "size 2") {
		t.Errorf("the detection is %v, and the status %q", result.Detection, result.Status(4).Text)
	}
}

func TestSpectraThatBeginAboveZeroKeepTheirRates(t *testing.T) {
	result, err := resultOf(t, `"spectra":{"name":"s","time_s":[5],"rate_per_min":[20,30],"power":[7,8]}`)
	casetest.Check(t, err)
	s := result.Panes["s"]().Spectra
	density := make([]float64, s.Bins)
	s.NewWorker()(0, density)
	if s.StepPerMin != 10 || !slices.Equal(density, []float64{0, 0, 7, 8}) {
		t.Errorf("the spectrum is %v in steps of %g /min", density, s.StepPerMin)
	}
}

var faults = map[string]string{
	`"state":[0,2]`:                                                   "time_s is missing",
	`"time_s":[1,1],"state":[0,2]`:                                    "must ascend, and 1 follows 1 (value 2 of 2)",
	`"time_s":[1,null],"state":[0,2]`:                                 "must be finite",
	`"time_s":[0,9000],"state":[0,2]`:                                 "runs from 0 to 9000 s, and the case from 0 to 10 s",
	`"time_s":[40,41],"state":[0,2]`:                                  "on the case's clock",
	`"time_s":[1],"state":[0.7]`:                                      "state is 0.7 at 1 s",
	`"time_s":[1],"state":[-1]`:                                       "state is -1",
	`"time_s":[1],"pulse_rate_per_min":[-3]`:                          "pulse_rate_per_min is -3",
	`"time_s":[1],"state":[0],"reason":["a","b"]`:                     "reason has 2 values",
	`"time_s":[1],"state":[0],"window_s":-1`:                          "window_s is -1",
	`"reason":["a"]`:                                                  "reason needs rows",
	`"signals":{"name":"a","samples":[1,2]}`:                          "Give its rate",
	`"signals":{"name":"a","rate_hz":-1}`:                             "the rate -1 Hz",
	`"signals":{"name":"indicator","rate_hz":1}`:                      `"indicator" is taken`,
	`"signals":{"name":"pulse/clean","rate_hz":1}`:                    "is taken",
	`"signals":{"name":"","rate_hz":1}`:                               "is no name",
	`"marks":{"name":"a","time_s":[1e9]}`:                             `the marks "a" runs from`,
	`"tables":{"name":"../up"}`:                                       "may therefore have no slash",
	`"time_s":[1],"tables":{"name":"seconds"}`:                        "is taken",
	`"time_s":[1],"measures":{"name":"analysed_s"}`:                   "is taken",
	`"tables":{"name":"t","columns":{"name":"time_s","texts":["a"]}}`: "is for seconds",

	`"spectra":{"name":"s","time_s":[1],"rate_per_min":[0,1],"power":[-20,1]}`:          "not in dB",
	`"spectra":{"name":"s","time_s":[1],"rate_per_min":[0,1],"power":[1]}`:              "1 times × 2 rates",
	`"spectra":{"name":"s","time_s":[1],"rate_per_min":[1,2,4],"power":[1,1,1]}`:        "even steps",
	`"spectra":{"name":"s","time_s":[1],"rate_per_min":[1e9,1000000001],"power":[1,1]}`: "too fine",
	`"marks":[{}` + strings.Repeat(",{}", maxPanes) + `]`:                               "the limit is 32",
}

func TestAFaultyResultIsRefusedInWords(t *testing.T) {
	for keys, want := range faults {
		_, err := resultOf(t, keys)
		casetest.WantError(t, err, want)
	}
}

// FuzzAnswer reads any bytes as a helper's, and uses whatever is accepted as the window and the commands would.
func FuzzAnswer(f *testing.F) {
	for keys := range faults {
		f.Add([]byte(marker + `{"result":{` + keys + "}}\n"))
	}
	f.Add([]byte(marker + `{"declaration":{"needs":{"roles":"ppg"},` +
		`"params":[{"name":"a","default":1,"least":1,"greatest":9,"log":true},{"name":"b","choices":["x","y"]}]}}` + "\n"))
	f.Add(append([]byte(marker+`{"blocks":[3],"result":{"time_s":{"block":0},"state":[0,2,3],"pulse_rate_per_min":[0,60,70],`+
		`"reason":["a","b","c"],"signals":[{"name":"a","samples":[1,2,3]},{"name":"b","rate_hz":2,"start_s":1,"samples":[1,null]}],`+
		`"spectra":{"name":"s","time_s":[1,2],"rate_per_min":[30,60],"power":[1,2,3,4]},"marks":{"name":"ppg","time_s":[3]},`+
		`"tables":{"name":"t","columns":[{"name":"time_s","numbers":[1]},{"name":"w","texts":["x"]}]},`+
		`"measures":{"name":"m","value":0.5}}}`+"\n"), wire.Bytes([]float64{2, 3, 7})...))
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(256 << 20)) // which bounds the blocks
	ppg, abp := casetest.Sine("PPG", "", 60, 10), casetest.Sine("ABP", "mmHg", 60, 10)
	c := cases.New(casetest.MadeSource("cpr-start 0, rosc 5, cpr-stop 10", ppg, abp))
	c.ChooseMethod(ppgOne)
	f.Fuzz(func(t *testing.T, data []byte) {
		message, err := wire.NewReader(bytes.NewReader(data), io.Discard).Read()
		if err != nil {
			return
		}
		if message.Declaration != nil {
			if m, err := Method("/mine.py", message.Declaration); err == nil {
				for _, spec := range m.Params {
					if value, err := spec.Parse(spec.Format(spec.Default)); err != nil || value != spec.Default {
						t.Errorf("the default of %+v reads back as %g: %v", spec, value, err)
					}
				}
			}
		}
		if message.Result != nil {
			if result, err := Result(ppgOne, c.Input(), c.PlainEvents(), message.Result); err == nil {
				use(t, c, result)
			}
		}
	})
}

func use(t *testing.T, c *cases.Case, result *method.Result) {
	t.Helper()
	for _, pane := range new(scene.Scene).Panes(c, result, result, false) {
		if s, has := pane.Signal(); has && (math.IsInf(s.Stats().Max, 0) || !(math.Abs(s.EndSec()) < 1e9)) {
			t.Errorf("the pane %s has the signal %+v", pane.Title, s)
		}
	}
	for _, name := range c.Method.TablesOf(result) {
		casetest.Check(t, scene.WithTimebase(c, result.Tables[name]()).WriteCSV(io.Discard))
	}
	if result.Status(5).Text == "" {
		t.Error("there is no status")
	}
	if result.Detection != nil {
		result.Explain(5)
		result.Between(0, 10)
		_, _ = (&score.Scorer{ListsStretches: true}).Score(t.Context(), c, result) // it may be unscorable
	}
}
