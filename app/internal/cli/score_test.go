package cli

import (
	"encoding/csv"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/cmdline"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
)

// inFolderOfAnimals moves to a new folder with the simulated pig1.edf and pig2.edf.
func inFolderOfAnimals(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	for _, seed := range []string{"1", "2"} {
		expectExit(t, 0, strings.Fields("simulate --set baseline_s=5 --set hands_off_s=10 --set cpr_s=70 --set cycle_s=90 "+
			"--set post_rosc_s=5 --seed "+seed+" -o pig"+seed+".edf")...)
	}
}

type printedScore struct {
	Case, Origin, Error      string
	Specificity, Sensitivity float64
	DelaySec                 *float64 `json:"delay_s"`
}

func TestScoreAgreesWithACountOfAnalyze(t *testing.T) {
	inFolderOfAnimals(t)
	putFile(t, "marks.csv", "time_s,duration_s,label,rater\n"+
		"20.5,0,cpr-start,\n120,0,rosc,A\n125.5,0,rosc,B\n160,0,rosc,C\n170.5,0,cpr-stop,\n")
	var right, all [2]float64
	for _, name := range []string{"pig1.edf", "pig2.edf"} {
		seconds, _ := expectExit(t, 0, "analyze", name, "--set", "ar_order=24")
		rows, _ := csv.NewReader(strings.NewReader(seconds)).ReadAll()
		for _, row := range rows[1:] {
			sec, _ := strconv.ParseFloat(row[0], 64)
			for i, counts := range []bool{sec > 20.5 && sec < 90, sec > 125.5 && sec < 170.5} { // the shock is at 90 s
				if counts {
					all[i]++
					if (row[1] != "0") == (i == 1) {
						right[i]++
					}
				}
			}
		}
	}
	var printed struct {
		Cases  []printedScore
		Pooled printedScore
	}
	out, _ := expectExit(t, 0, "score", "pig1.edf", "pig2.edf", "--events", "marks.csv", "--set", "ar_order=24", "--json")
	decodeInto(t, out, &printed)
	got := fmt.Sprintf("%d %s %.6f %.6f", len(printed.Cases), printed.Pooled.Origin,
		printed.Pooled.Specificity, printed.Pooled.Sensitivity)
	want := fmt.Sprintf("2 simulated %.6f %.6f", 100*right[0]/all[0], 100*right[1]/all[1])
	if got != want || printed.Pooled.DelaySec == nil {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestScoreAndSweepOnBadInput(t *testing.T) {
	inFolderOfAnimals(t)
	putFile(t, "unmarked.csv", "time,PPG\n0,1\n0.01,2\n0.02,1\n")
	for _, test := range []struct {
		line           string
		status, rows   int
		stderr, stdout string
	}{
		{"score .", 0, 5, "left out: unmarked.csv", "\npooled,simulated,"},
		{"score pig1.edf gone.edf", 1, 4, "gone.edf", "\npig1.edf,simulated,"},
		{
			"score unmarked.csv", 1, 0,
			"cpr-start and cpr-stop are not marked; mark the case in the viewer, or give the marks with --events",
			"",
		},
		{"score pig1.edf --events gone.csv", 1, 0, "gone.csv", ""},
		{"score . -o pig2.edf", 1, 0, "pig2.edf is read from it", ""},
		{"score pig1.edf pig2.edf --offset 3", 2, 0, "--offset", ""},
		{"score . --events a --events b", 2, 0, "2 times for 3 cases", ""},
		{"sweep . --vary mu=0.002,0.5 --vary ppg_kind=raw,monitor", 0, 5, "Leave one case out: specificity", "\n0.5,raw,,,"},
		{"sweep pig1.edf --vary ar_order=10:20:3", 0, 4, "needs two cases", "\n15,"},
		{"sweep unmarked.csv --vary mu=0.002", 1, 0, "--events", ""},
		{"sweep pig1.edf", 2, 0, "vary", ""},
		{"sweep pig1.edf --vary mu=5", 2, 0, "mu is 5", ""},
		{"sweep pig1.edf --vary mu=0.1 --vary k1=2 --vary k2=2", 2, 0, "one or two", ""},
	} {
		out, remarks := expectExit(t, test.status, strings.Fields(test.line)...)
		if strings.Count(out, "\n") != test.rows ||
			!strings.Contains(out, test.stdout) ||
			!strings.Contains(remarks, test.stderr) {
			t.Errorf("%s prints\n%s%s", test.line, out, remarks)
		}
	}
}

func TestBestOfASweepScoresTheSameAlone(t *testing.T) {
	inFolderOfAnimals(t)
	var sweep, alone struct {
		Best     map[string]float64
		Pooled   printedScore
		HeldOut  *printedScore `json:"leave_one_case_out"`
		Settings []printedScore
	}
	out, _ := expectExit(t, 0, "sweep", ".", "--vary", "ar_order=4,18", "--vary", "delta_bl=-0.06:-0.02:3", "--json")
	decodeInto(t, out, &sweep)
	out, _ = expectExit(t, 0, "score", ".", "--json",
		"--set", fmt.Sprint("ar_order=", sweep.Best["ar_order"]), "--set", fmt.Sprint("delta_bl=", sweep.Best["delta_bl"]))
	decodeInto(t, out, &alone)
	var highest float64
	for _, s := range sweep.Settings {
		highest = max(highest, s.Specificity+s.Sensitivity)
	}
	if len(sweep.Settings) != 6 ||
		sweep.HeldOut == nil ||
		alone.Pooled.Specificity+alone.Pooled.Sensitivity != highest ||
		sweep.Pooled.Sensitivity != alone.Pooled.Sensitivity {
		t.Errorf("the sweep gives %+v, and its best alone %+v", sweep, alone.Pooled)
	}
}

// runInShell has a real shell split a line into its roscope commands, and returns what the last one prints.
func runInShell(t *testing.T, line string) (stdout string) {
	t.Helper()
	if _, err := exec.LookPath("sh"); err != nil || filepath.Separator != '/' {
		t.Skip("this test needs a POSIX shell")
	}
	words, err := exec.CommandContext(t.Context(), "sh", "-c", `roscope() { printf '%s\0' "$@"; printf '\1'; }; `+line).Output()
	if err != nil {
		t.Fatalf("%s: %v", line, err)
	}
	for command := range strings.SplitSeq(strings.TrimSuffix(string(words), "\x00\x01"), "\x00\x01") {
		stdout, _ = expectExit(t, 0, strings.Split(command, "\x00")...)
	}
	return stdout
}

func TestCopiedCommandGivesWhatIsOnScreen(t *testing.T) {
	inFolderOfAnimals(t)
	const odd = "-it's a $HOME\n\"*\" μ.edf"
	if err := os.Rename("pig2.edf", odd); err != nil {
		t.Skip(err)
	}
	c, err := casefile.Open(t.Context(), []string{"pig1.edf", odd}, casefile.OpenOptions{OffsetsSec: []float64{-0.6}})
	if err != nil {
		t.Fatal(err)
	}
	reproduces := func(saved *cases.Case, want string) {
		t.Helper()
		var shown strings.Builder
		result, err := c.Run(t.Context(), &method.Session{})
		if err != nil || result.Tables["seconds"]().WriteCSV(&shown) != nil {
			t.Fatal(err)
		}
		line, caveat := cmdline.Analyze(c, saved)
		if caveat != "" || !strings.Contains(line, want) || runInShell(t, line) != shown.String() {
			t.Errorf("%s lacks %q or gives another result. %s", line, want, caveat)
		}
	}
	reproduces(nil, "--offset -0.6")
	c.SetRole(5, method.PPG)
	c.SetRole(1, "")
	c.SetValues(param.Values{"mu": 0.004, "ppg_kind": 2})
	reproduces(nil, "--channel ppg=6 --channel tti= ")

	c.SetScale(5, -1)
	c.AddEvent(cases.Event{Event: signal.Event{Label: "note"}, Source: cases.ByUser})
	c.Path = "c.roscope"
	if casefile.Save(c, c.Path) != nil {
		t.Fatal("the case cannot be saved")
	}
	saved := c.Clone()
	c.SetValues(param.Values{"ppg_kind": 2})
	reproduces(saved, "c.roscope --set mu=0.002")
	c.SetClock(1, cases.Clock{DriftPPM: 50})
	_, caveat := cmdline.Analyze(c, saved)
	if !strings.Contains(caveat, "a clock's drift, a channel's scale or unit, the changes to events") {
		t.Errorf("the caveat is %q", caveat)
	}

	source, err := cases.Simulate(t.Context(), catalog.Simulators()[1], param.Values{
		"baseline_s": 5, "hands_off_s": 5, "cpr_s": 30, "cycle_s": 20, "post_rosc_s": 5,
	})
	if err != nil {
		t.Fatal(err)
	}
	c = cases.New(source)
	reproduces(nil, "roscope simulate --preset manual")
}
