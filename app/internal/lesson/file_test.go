package lesson

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/casefile"
)

const version1 = "../../../testdata/lesson-v1/every-key.lesson"

func readVersion1(tb testing.TB) *Lesson {
	tb.Helper()
	l, err := Read(version1)
	if err != nil {
		tb.Fatal(err)
	}
	return l
}

func TestVersion1IsReadForGood(t *testing.T) {
	l := readVersion1(t)
	simulated, _ := play(t, l.Steps[0])
	recorded, _ := play(t, l.Steps[1])
	c := simulated.Case
	values := simulated.Case.Sources[0].SimulatorValues
	for _, test := range [][2]string{
		{l.Steps[0].Text, "Two lines make one paragraph.\nThis is another."},
		{
			fmt.Sprint(c.Method.Params.Changes(c.Values()), values["seed"], values["cpr_s"], c.View, c.ShowTruth),
			"[mu=0.01 harmonics=5] 3 30 {10 40 20} true",
		},
		{fmt.Sprint(c.Layout()), "[{clean false 2 -0.1 0.1 false 0 0 false [] []} {channel:1.3 true 1 0 0 false -30 0 true [] []}]"},
		{fmt.Sprint(l.Steps[0].Read(simulated)), "[{μ 0.01 false} {Noise 1 × false}]"},
		{
			fmt.Sprintf("%s %s %q %v", recorded.Case.Title(), recorded.Case.Method.Name, recorded.Case.Path, recorded.Case.View),
			`daq.csv ecg-quality "" {0 2 1}`,
		},
		{fmt.Sprint(l.Steps[1].Read(recorded)), "[{Selection no selection false} {Your shock mark none yet false}]"},
	} {
		if test[0] != test[1] {
			t.Errorf("got %s, want %s", test[0], test[1])
		}
	}
}

func TestTheManualsExampleCanBePlayed(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/lessons.md")
	if err != nil {
		t.Fatal(err)
	}
	_, example, _ := strings.Cut(string(manual), "```toml")
	example, _, _ = strings.Cut(example, "```")
	l, err := parse([]byte(example), "")
	if err != nil {
		t.Fatal(err)
	}
	play(t, l.Steps[0])
}

func TestMistakesAreNamed(t *testing.T) {
	good := string(readVersion1(t).Content)
	for _, test := range [][3]string{
		{`format = "roscope lesson"`, "", "no lesson"},
		{"version = 1", "version = 2\n{{{", "version 2"},
		{"minutes = 2", "minutes = 2\n#" + strings.Repeat("x", maxBytes), "larger than"},
		{"minutes = 2", "a = " + strings.Repeat("{a=", 5000), "line 5: it is nested"},
		{`task = "Change both sliders."`, `task = "Change`, "line 23"},
		{"minutes = 2", `minutes = "two"`, "line 5"},
		{"answer =", "anwser =", "line 24: the key step.anwser is unknown"},
		{`task = "Change both sliders."`, "", "step 1: it needs a title, a task"},
		{"mu = 0.01", "mu = 7", "step 1: parameters: mu is 7"},
		{"seed = 3", "sede = 3", `step 1: values: there is no parameter "sede"`},
		{`["noise"]`, `["nose"]`, "step 1: case_sliders"},
		{`id = "clean"`, `id = "cleen"`, `step 1: pane 1: there is no pane "cleen"`},
		{"value.noise", "score.sensitive", `step 1: check 2: there is no score "sensitive"`},
		{"min = 2, max = 3", "min = 3, max = 2", "step 1: check 2: it needs a min"},
		{"selection.length", "length", `step 2: check 1: there is no quantity "length"`},
		{"view_s = [0, 2]", "view_s = [2, nan]", "step 2: view_s"},
		{"cursor_s = 1.5", "cursor_s = 15", "step 2: cursor_s: 15 is outside"},
		{"view_s = [0, 2]", "view_s = [0, 2]\nsimulator = 'manual'", "step 2: it needs either"},
		{"view_s = [10, 40]\ncursor_s = 20", "view_s = [1000, 4000]", `"A simulation": view_s is outside the case`},
		{`channel = "ABP"`, `channel = "CVP"`, `"A simulation": panes: there is no channel "CVP"`},
	} {
		path := filepath.Join(t.TempDir(), "mine.lesson")
		if err := os.WriteFile(path, []byte(strings.Replace(good, test[0], test[1], 1)), 0o600); err != nil {
			t.Fatal(err)
		}
		l, err := Read(path)
		if err == nil {
			_, err = l.Steps[0].Open(t.Context(), casefile.OpenOptions{})
		}
		if err == nil || !strings.Contains(err.Error(), test[2]) {
			t.Errorf("%.40q gives the error %v, want %q in it", test[1], err, test[2])
		}
	}
}

func TestAFileFromNotepadOpens(t *testing.T) {
	l, err := parse([]byte("\uFEFF"+strings.ReplaceAll(string(readVersion1(t).Content), "\n", "\r\n")), "")
	if err != nil || l.Steps[0].Text != readVersion1(t).Steps[0].Text {
		t.Errorf("the lesson is %v, and the error %v", l, err)
	}
}

func FuzzParse(f *testing.F) {
	l := readVersion1(f)
	c, err := l.Steps[1].Open(f.Context(), casefile.OpenOptions{})
	if err != nil {
		f.Fatal(err)
	}
	f.Add(l.Content)
	f.Add([]byte("format='roscope lesson'\nversion=1\ntitle='t'\n" +
		"[[step]]\ntitle='s'\ntask='t'\nsimulator='manual'\nview_s=[0,9]\n" +
		"check=[{of='rms.abp',during_s=[1,2],min=0},{of='rate_error',max=1}]"))
	f.Fuzz(func(t *testing.T, content []byte) {
		l, err := parse(content, "")
		if err != nil {
			return
		}
		for i, s := range l.Steps {
			if len(s.Read(Observation{Case: c})) == 0 || s.Method == nil || !(s.view.FromSec < s.view.ToSec) {
				t.Errorf("step %d is accepted as %+v", i+1, s)
			}
		}
	})
}
