package results_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/script"
	"github.com/roscope/roscope/app/internal/script/results"
	"github.com/roscope/roscope/dsp/signal"
)

// run loads a text as mine.csv, and runs it on a case of 20 s that is known by some paths.
func run(tb testing.TB, text string, casePaths ...string) (*method.Result, error) {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "mine.csv")
	casetest.Check(tb, os.WriteFile(path, []byte(text), 0o600))
	m, err := script.Load(tb.Context(), path)
	if err != nil {
		return nil, err
	}
	ppg := []signal.Channel{casetest.Sine("Pleth", "V", 90, 20)}
	in := method.Input{Channels: map[method.Role][]signal.Channel{method.PPG: ppg}, CasePaths: casePaths}
	return new(method.Session).Run(tb.Context(), m, in, nil, nil)
}

// rowsOf returns the rows that have a state, each as TIME:STATE or TIME:STATE@RATE.
func rowsOf(r *method.Result) string {
	var rows []string
	d := r.Detection
	for i, state := range d.State.Samples {
		if !math.IsNaN(state) {
			row := fmt.Sprintf("%.6g:%g@%g", d.State.Time(i), state, d.RatePerMin.Samples[i])
			rows = append(rows, strings.TrimSuffix(row, "@NaN"))
		}
	}
	return strings.Join(rows, " ")
}

func inUTF16(text string) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + text)) {
		data = append(data, byte(unit), byte(unit>>8))
	}
	return string(data)
}

func TestTablesAsProgramsWriteThem(t *testing.T) {
	const header, want = "time_s,state,pulse_rate_per_min\n", "5:0 6:2@72.5 7:2@80"
	for name, text := range map[string]string{
		"plain":         header + "5,0,\n6,2,72.5\n7,2,80\n",
		"pandas":        ",time_s,state,pulse_rate_per_min\n0,5.0,False,\n1,6.0,True,72.5\n2,7.0,True,80.0\n",
		"pandas, twice": ",Unnamed: 0," + header + "0,0,5,0,nan\n1,1,6,2,72.5\n2,2,7,2,80\n",
		"savetxt": "# time_s state pulse_rate_per_min\n5.0e+00 0.0e+00 nan\n" +
			"6.0e+00 2.0e+00 7.25e+01\n7.0e+00 2.0e+00 8.0e+01\n",
		"savetxt, commas": "# " + header + "5,0,inf\n6,2,72.5\n7,2,80\n",
		"writetable":      header + "5,0,NaN\r\n6,1,72.5\r\n7,1,80\r\n",
		"write.csv":       `"","time_s","state","pulse_rate_per_min"` + "\n\"1\",5,FALSE,NA\n\"2\",6,TRUE,72.5\n\"3\",7,TRUE,80\n",
		"write.table":     `"time_s" "state" "pulse_rate_per_min"` + "\n\"1\" 5 0 NA\n\"2\" 6 2 72.5\n\"3\" 7 2 80\n",
		"German sheet": "\ufeffsep=;\r\nTime_s;State;Pulse_rate_per_min;;\r\n5,000;FALSCH;#NV;;\r\n" +
			"6,000;WAHR;72,5;;\r\n7,000;WAHR;80;;\r\n;;;;\r\n",
		"quoted commas":     header + "5,0,\n6,2,\"72,5\"\n7,2,80\n",
		"Unicode text":      inUTF16("Time (s)\tstate\tpulse rate per min\r\n5\t0\t0\r\n6\t2\t72.5\r\n7\t2\t80\r\n"),
		"title and comment": "Pig 7, second try\n\n" + header + "5, 0, None\n# the shock\n\n6, 2, 72.5\n7, 2, 80\n",
		"joined, unsorted":  header + "7,2,80\n" + header + "5,0,\n6,2,72.5\n",
		"units":             header + "[s],,1/min\n5,0,\n6,2,72.5\n7,2,80\n",
		"rates only":        "pulse_rate_per_min,time_s\n#N/A,5\n72.5,6\n80,7\n",
		"a text column":     "time_s,note,state,pulse_rate_per_min\n5,\"a, b\",0,\n6,,2,72.5\n7,c,2,80\n",
	} {
		r, err := run(t, text)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := rowsOf(r); got != want || len(r.Warnings)+len(r.MorePanes) > 0 {
			t.Errorf("%s: the rows are %s, want %s; warnings %q, panes %v", name, got, want, r.Warnings, r.MorePanes)
		}
	}
}

func TestHopsGapsStatesAndWarnings(t *testing.T) {
	for _, c := range []struct{ text, rows, warning string }{
		{"time_s,state\n5,0\n5.5,3\n6,1\n", "5:0 5.5:3 6:1", ""},
		{"time_s,state\n4,0\n6,2\n8,\n14,0\n16,2\n", "4:0 6:2 14:0 16:2", ""},
		{"time_s,state,baseline_change\n5,0,0\n6,1,-0.1\n", "5:0 6:1", ""},
		{"time_s,state\n5,0\n6,2", "5:0 6:2", "mine.csv: line 3 has no line end"},
		{"time_s,state,pulse_rate_per_min\n5,0\n6,2,80\n", "5:0 6:2@80", "fewer cells than headings"},
		{"time_s,state,x\n5,0,1\n6,2,l\n", "5:0 6:2", `line 3: x is "l"`},
		{"time_s,state\n5000,0\n6000,2\n", "", "do not overlap the case: time_s runs from 5000 to 6000 s, and the case from 0 to 20"},
		{"time_s,pulse_rate_per_min\n-9,80\n-8,80\n", "", "do not overlap"},
		{"time_s,state\n5,0\n6,2\n900,2\n", "5:0 6:2", "1 of 3 rows lie outside"},
	} {
		r, err := run(t, c.text)
		casetest.Check(t, err)
		warnings := strings.Join(r.Warnings, "\n")
		if rowsOf(r) != c.rows || !strings.Contains(warnings, c.warning) || len(r.Warnings) != min(1, len(c.warning)) {
			t.Errorf("%q gives %s and %q, want %s and %q", c.text, rowsOf(r), warnings, c.rows, c.warning)
		}
	}
}

func TestFaultsAreToldWithTheirLine(t *testing.T) {
	for text, want := range map[string]string{
		"":                                      "mine.csv: the file is empty",
		"time_s,sta":                            "this has time_s, sta",
		"t,pulse\n1,2\n":                        `this begins with "t,pulse"`,
		"time_s,state\n":                        "a header but no row",
		"time_s,state,x\n5,0,1\n6":              "line 3 breaks off after 1 of 3 cells; is a program still writing",
		"time_s,state\n5,0\n6,Tr":               `line 3: state is "Tr"`,
		"time_s,state\n\n5,0.7\n":               "line 3: state is 0.7, and must be",
		"time_s,state\n#REF!,0\n":               `line 2: time_s is "#REF!"`,
		"time_s,state\n,0\n":                    "line 2: time_s is missing",
		"time_s,state\n0:05,0\n":                `line 2: time_s is "0:05"`,
		"time_s,state\n5,5,0\n":                 "line 2 has 3 cells, and the header has 2",
		"time_s,state,State\n":                  "line 1: columns 2 and 3 are both named state",
		"time_s,state,case\n5,0,\n":             "line 2: case is empty",
		"time_s,state\n5,0\n6,0\n5,2\n":         "lines 2 and 4 both have the time 5 s; the rows of several cases need a column case",
		"time_s;state\n5,5;0\n6,5;0\n7.5;0\n":   `line 4: time_s is "7.5", which is no number with the decimal mark ","`,
		"time_s,pulse_rate_per_min\n5,-1\n":     "line 2: pulse_rate_per_min is -1",
		"time_s,pulse_rate_per_min\n5,True\n":   `line 2: pulse_rate_per_min is "True"`,
		"time_s,state,window_s\n5,0,4\n6,0,5\n": "line 3: window_s is 5, and 4",
	} {
		if _, err := run(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives the error %v, want %q", text, err, want)
		}
	}
	_, err := script.Load(t.Context(), filepath.Join(t.TempDir(), "gone.csv"))
	casetest.WantError(t, err, "gone.csv: no such file")
}

func TestFurtherColumnsArePanesAndReasons(t *testing.T) {
	r := casetest.Must(run(t, "time_s,state,SNR [dB],indicator,x,x,empty,reason,window_s\n"+
		"5,0,3,1,1,2,,too weak,8\n6,2,9,1,1,2,,NA,8\n"))
	var names []string
	for _, spec := range r.MorePanes {
		names = append(names, spec.ID)
	}
	snr, _ := r.Panes["SNR [dB]"]().Signal()
	got := fmt.Sprintf("%q %g %q %q %g", names, snr.At(6), r.Detection.Cause(5), r.Detection.Cause(6), r.Detection.WindowSec)
	if want := `["SNR [dB]" "indicator 2" "x" "x 2"] 9 "too weak" "" 8`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestTheColumnCasePicksTheRows(t *testing.T) {
	const text = "time_s,pulse_rate_per_min,case\n5,61,1.edf\n5,62,11\n5,63,a/2.edf\n5,64,b\\2.edf\n5,65,/old/3.edf\n" +
		"5,66,1.roscope\n5,67,'-4.edf\n5,68,o\u0308.edf\n"
	for paths, want := range map[string]string{
		"/s/1.edf":              "5:2@61 []",
		"/s/11.edf":             "5:2@62 []",
		"/s/a/2.edf":            "5:2@63 []",
		"/s/b/2.edf":            "5:2@64 []",
		"/s/3.edf":              `5:2@65 [mine.csv: the rows of "/old/3.edf" are taken for /s/3.edf, in another folder.]`,
		"/s/1.roscope /s/1.edf": "5:2@66 []",
		"/s/x.roscope /s/1.edf": "5:2@61 []",
		"/s/-4.edf":             "5:2@67 []",
		"/s/ö.edf":              "5:2@68 []",
		"/s/c/2.edf":            `mine.csv: the rows of "a/2.edf" and of "b\\2.edf" both fit /s/c/2.edf`,
		"/s/21.edf":             "mine.csv: no row has the case 21.edf; its cases are 1.edf, 11, ",
		"":                      "mine.csv: its rows belong to named cases, and this case has no file",
	} {
		r, err := run(t, text, strings.Fields(paths)...)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(rowsOf(r), " ", r.Warnings)
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%s gets %s, want %s", paths, got, want)
		}
	}
}

func TestAChangedFileIsAnotherMethod(t *testing.T) {
	folder := t.TempDir()
	load := func(text string) *method.Method {
		return casetest.Must(script.Load(t.Context(), casetest.WriteFile(t, folder, "mine.csv", text)))
	}
	first := load("time_s,state\n5,0\n")
	if load("time_s,state\n5,0\n") != first || load("time_s,state\n5,2\n") == first {
		t.Error("the method must change when the content does, and only then")
	}
	if files := script.Files(first); len(files) != 1 || files[0] != first.Path || script.IsCode(first.Path) {
		t.Errorf("the files to watch are %v", files)
	}
}

func TestRecognize(t *testing.T) {
	for text, want := range map[string]bool{
		"time_s,state\n0,0\n0.004,0\n":               true,
		"time_s;state;x\n5,0;0;1\n6,0;0;1\n":         true,
		"time_s,state,ppg\n0,0,1\n0.004,0,2\n":       false,
		"time_s,ppg\n0,1\n1,2\n":                     false,
		"time_s,duration_s,label,rater\n5,0,rosc,\n": false,
	} {
		if got := results.Recognize(casetest.WriteFile(t, t.TempDir(), "a.csv", text)); got != want {
			t.Errorf("%q: got %v", text, got)
		}
	}
}

func FuzzLoad(f *testing.F) {
	f.Add("time_s,state,pulse_rate_per_min,x,case\n5,0,,1,a\n6,True,72.5,2,a\n")
	f.Add("\"time_s\";\"state\";reason;window_s\n\"1\";5,5;0;b;4\n\"2\";6,5;1;c;4")
	f.Fuzz(func(t *testing.T, text string) {
		if r, err := run(t, text, "/a.edf"); err == nil && len(r.Detection.State.Samples) != r.Tables["seconds"]().Rows() {
			t.Error("the table lacks rows")
		}
	})
}
