package cli

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/script"
	"github.com/roscope/roscope/app/internal/script/scripttest"
	"github.com/roscope/roscope/app/internal/trust"
)

// inFolderWithScript makes a working folder with mine.py and, in the folder study, a recording and
// two case files that name that script, one as its method and one as its pin.
func inFolderWithScript(t *testing.T) {
	t.Helper()
	scripttest.NeedPython(t)
	for _, variable := range []string{"XDG_CONFIG_HOME", "AppData"} {
		t.Setenv(variable, t.TempDir())
	}
	inFolderWith(t, map[string]string{
		"mine.py":   casetest.Detector("start=slider(60, 0, 180)", "1 / float(start - 7)"),
		"mine.toml": "method = 'mine.py'\nstart = 20\n",
	})
	t.Cleanup(script.StopAll)
	casetest.Check(t, os.Mkdir("study", 0o777))
	succeed(t, shellWords("simulate -o study/pig.edf --set baseline_s=5 --set hands_off_s=10 --set cpr_s=40 --set post_rosc_s=5")...)
	const head, source = "format = 'roscope case'\nversion = 2\n", "[[source]]\npath = 'pig.edf'\n"
	putFile(t, "study/a.roscope", head+"method = '../mine.py'\n"+source+"[parameters.'../mine.py']\nstart = 40\n")
	putFile(t, "study/b.roscope", head+source+"[pin]\nmethod = '../mine.py'\n")
}

// commandsOnACase has every command that reads a case or runs a method, without its files.
var commandsOnACase = []string{
	"analyze", "analyze --each", "analyze --set start=3", "explain --at 30", "score", "sweep --vary start=10,20",
	"plot -o out.png", "report -o out.pdf", "convert --derived -o out.csv", "info", "summarize", "failures", "compare",
}

func TestNoFileRunsAScriptByItself(t *testing.T) {
	inFolderWithScript(t)
	for _, command := range commandsOnACase {
		for _, files := range []string{"study/a.roscope", "study/b.roscope", "study", ".", "mine.py", "study/pig.edf --params mine.toml"} {
			c := invoke(t, shellWords(command+" "+files)...)
			if casetest.HasRun(t, "mine.py") {
				t.Fatalf("roscope %s %s has run the script", command, files)
			}
			if files == "study/a.roscope" && command != "info" && !strings.Contains(c.stderr, "--trust") {
				t.Errorf("roscope %s %s does not tell of --trust: %s", command, files, c.stderr)
			}
		}
	}
	invoke(t, "__complete", "analyze", "--method", "mine.py", "--set", "")
	request := succeed(t, "study/a.roscope").viewed
	if c := casetest.Must(request.Open(t.Context())); !c.Method.IsStandIn() || casetest.HasRun(t, "mine.py") {
		t.Fatal("completion or the viewer has run the script")
	}
	succeed(t, "analyze", "study/a.roscope", "--trust")
	if !casetest.HasRun(t, "mine.py") {
		t.Fatal("the mark of a run is missing even with --trust, so this test proves nothing")
	}
	expectExit(t, 1, "analyze", "study/a.roscope") // --trust holds once
}

func TestANamedOrTrustedScriptServesEveryCommand(t *testing.T) {
	inFolderWithScript(t)
	for line, wantSec := range map[string]float64{
		"study/pig.edf --method mine.py":                    60,
		"study/pig.edf --method mine.py --set start=25":     25,
		"study/pig.edf --method mine.py --params mine.toml": 20,
		"study/a.roscope --method mine.py":                  40,
		"study/a.roscope --trust":                           40,
		"study/a.roscope --trust --set start=41":            41,
	} {
		columns := succeed(t, shellWords("analyze "+line)...).columns(t)
		if got := columns["time_s"][slices.IndexFunc(columns["state"], func(s float64) bool { return s > 0 })]; got != wantSec {
			t.Errorf("%s: the pulse begins at %g s, want %g", line, got, wantSec)
		}
	}
	for _, command := range commandsOnACase {
		if command != "info" {
			succeed(t, shellWords(command+" study/a.roscope --trust")...)
		}
	}
	if out := succeed(t, "methods", "mine.py").stdout; !strings.Contains(out, "start") {
		t.Errorf("methods does not list the script's slider: %s", out)
	}
	casetest.Check(t, trust.Users().Add("mine.py"))
	succeed(t, "analyze", "study/a.roscope")
}

func TestOnlyACommandThatRunsMethodsLoadsAnAgreedScript(t *testing.T) {
	inFolderWithScript(t)
	casetest.Check(t, trust.Users().Add("mine.py"))
	succeed(t, "info", "study/a.roscope")
	if casetest.HasRun(t, "mine.py") {
		t.Error("info has run the script")
	}
	succeed(t, "analyze", "study/a.roscope")
	if !casetest.HasRun(t, "mine.py") {
		t.Error("analyze has not run it either")
	}
}

func TestACaseSavedOnItsRecordingIsPlottedWithoutItsScript(t *testing.T) {
	inFolderWithScript(t)
	putFile(t, "study/a.roscope", string(casetest.Must(os.ReadFile("study/a.roscope")))+"[view]\nrecording = true\n")
	succeed(t, "plot", "study/a.roscope", "-o", "out.svg")
	if c := casetest.Must(succeed(t, "study/a.roscope").viewed.Open(t.Context())); !c.ShowRecording {
		t.Error("the viewer does not open on the recording")
	}
}

func TestPlotFindsAScriptsPaneThatIsHidden(t *testing.T) {
	inFolderWithScript(t)
	putFile(t, "mine.py", strings.Replace(casetest.Detector("start=slider(60, 0, 180)", "pass"), "time_s=t,", "time_s=t, signals={'ramp': t},", 1))
	const layout = "[[layout.'mine.py']]\nid = 'more-panes'\nhidden = ['ramp']\n"
	putFile(t, "study/a.roscope", string(casetest.Must(os.ReadFile("study/a.roscope")))+layout)
	for flags, want := range map[string]bool{"--pane ramp": true, "--pane ppg": false} {
		succeed(t, shellWords("plot study/a.roscope --trust -o out.svg "+flags)...)
		if drawn := strings.Contains(string(casetest.Must(os.ReadFile("out.svg"))), ">ramp<"); drawn != want {
			t.Errorf("with %s the pane is drawn: %t", flags, drawn)
		}
	}
}

func TestAFailingScriptIsToldWithItsLineAndNeverWrittenOver(t *testing.T) {
	inFolderWithScript(t)
	_, stderr := expectExit(t, 1, shellWords("analyze study/pig.edf --method mine.py --set start=7")...)
	for _, want := range []string{"mine.py", "line 8", "ZeroDivisionError", "1 / float(start - 7)"} {
		if !strings.Contains(stderr, want) {
			t.Errorf("%q is not in %s", want, stderr)
		}
	}
	for _, command := range []string{"analyze", "score"} {
		if _, stderr := expectExit(t, 1, command, "study/pig.edf", "--method", "mine.py", "-o", "mine.py"); !strings.Contains(stderr, "cannot write") {
			t.Errorf("%s over its script: %s", command, stderr)
		}
	}

	putFile(t, "mine.py", "if if")
	expectExit(t, 1, "analyze", "study/pig.edf", "--method", "mine.py")
	request := succeed(t, "study/pig.edf", "--method", "mine.py", "--set", "start=9").viewed
	c := casetest.Must(request.Open(t.Context()))
	if filepath.Base(c.Method.Path) != "mine.py" || c.SettingOf(c.Method).Unread["start"] != "9" || !request.Allows(c.Method.Path) {
		t.Errorf("the viewer opens on %+v, and should wait for the script to be mended", c.SettingOf(c.Method))
	}
}
