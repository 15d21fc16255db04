package casefile

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/safefile"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/signal"
)

// version1 is never changed: every later roscope must read it.
const version1 = "../../../testdata/case-v1"

// copyOfVersion1 returns a folder with case.roscope and its recordings.
func copyOfVersion1(t *testing.T) (folder, casePath string) {
	t.Helper()
	folder = casetest.Must(filepath.EvalSymlinks(t.TempDir()))
	casetest.Check(t, os.CopyFS(folder, os.DirFS(version1)))
	return folder, filepath.Join(folder, "case.roscope")
}

func TestVersion1IsReadForGood(t *testing.T) {
	c := open(t, filepath.Join(version1, "case.roscope"))
	abp, ecg := c.Signal(c.Holders(method.ABP)[0]), c.Signal(c.Holders(method.ECG)[0])
	for i, test := range [][2]string{
		{fmt.Sprint(c.Recording().Warnings, len(c.Sources), len(c.Channels)), "[] 2 5"},
		{fmt.Sprintf("%s %s %.1f", abp.Name, abp.Unit, abp.Samples[0]), "Aorta mmHg 96.8"},
		{fmt.Sprintf("%.4f %g %g", ecg.RateHz, ecg.StartSec, ecg.Samples[1]), "19.9960 0.25 0.841"},
		{fmt.Sprint(c.Channels[1].Roles, c.Sources[1].Table.Separator), "[tti reference];"},
		{fmt.Sprint(c.Events), "[{{0.2 0 cpr-start  0 0} -1} {{0.5 0 shock  0 0} 1} {{0.75 0.5 exclude A 0 0} -1} {{1.5 0 \"μ\" \\ Ω\nΔ B 51 102} -1}]"},
		{fmt.Sprint(c.Method.Name, c.Method.Params.Changes(c.Values())), "pulse[mu=0.004 ar_order=22 ppg_kind=raw invert_ppg=true]"},
		{fmt.Sprint(c.Layout()), "[{clean false 1 -0.05 0.05 false 0 0 false} {channel:2.1 true 2 0 0 true -40 -5 true}]"},
		{fmt.Sprint(c.View, c.ShowTruth), "{0.5 1.75 1} true"},
	} {
		if test[0] != test[1] {
			t.Errorf("line %d is %s, want %s", i+1, test[0], test[1])
		}
	}
	s := open(t, filepath.Join(version1, "simulated.roscope"))
	if got := s.Sources[0]; got.Simulator.Name != "manual" || got.SimulatorValues["seed"] != 7 || s.Origin() != signal.Simulated || len(s.Holders(method.PPG)) != 1 {
		t.Errorf("the simulated case has %s with %v", got.Simulator.Name, got.SimulatorValues)
	}
}

func TestSavedCaseComesBackTheSame(t *testing.T) {
	folder, path := copyOfVersion1(t)
	emptied := open(t, path)
	emptied.SetLayout(nil)
	emptied.Events, emptied.Channels[0].Name, emptied.Channels[0].Unit, emptied.Channels[0].Roles = nil, "", "", nil
	for _, c := range []*cases.Case{open(t, path), emptied, casetest.Simulated(t, "manual", casetest.ShortProtocol)} {
		other := filepath.Join(folder, "recordings", "any name")
		casetest.Check(t, Save(c, other))
		back := open(t, other)
		if !reflect.DeepEqual(c.Recording(), back.Recording()) || !slices.Equal(c.Events, back.Events) || !slices.Equal(c.Layout(), back.Layout()) ||
			!reflect.DeepEqual(c.Values(), back.Values()) || !reflect.DeepEqual(c.Input(), back.Input()) || c.View != back.View || !c.SameWork(back) || back.Path != other {
			t.Errorf("%s came back changed from\n%s", c.Title(), casetest.Must(os.ReadFile(other)))
		}
	}
}

func TestAnyTextSurvives(t *testing.T) {
	c := cases.New(casetest.MadeSource("", casetest.Sine("PPG", "V", 60, 1)))
	anyText := rapid.OneOf(rapid.String(), rapid.Map(rapid.SliceOf(rapid.Byte()), func(b []byte) string { return string(b) }),
		rapid.SampledFrom([]string{"\ufffd", "\ufeff", `"""`, "\r\n", `\u0041`, "\nversion = 9\n", "\x7f", " "}))
	rapid.Check(t, func(r *rapid.T) {
		words := anyText.Draw(r, "text")
		c.Sources[0].Path, c.Channels[0].Name, c.Channels[0].Unit = "x"+words, words, words
		c.Events = []cases.Event{{Event: signal.Event{TimeSec: rapid.Float64Range(-1e20, 1e20).Draw(r, "time"), Label: words, Rater: words}, Source: cases.ByUser}}
		var content bytes.Buffer
		casetest.Check(t, newDocument(c, func(path string) string { return path }).write(&content))
		d, err := parseDocument(content.Bytes())
		if err != nil {
			r.Fatalf("%v in\n%s", err, &content)
		}
		if back := casetest.Must(d.assemble(c.Sources)); !slices.Equal(back.Events, c.Events) || back.Channels[0].Name != words || back.Channels[0].Unit != words || string(d.Sources[0].Path) != "x"+words {
			r.Fatalf("the text is changed in\n%s", &content)
		}
	})
}

func TestEachEditIsADifferenceButTheView(t *testing.T) {
	c := open(t, filepath.Join(version1, "case.roscope"))
	for i, edit := range []func(*cases.Case){
		func(c *cases.Case) { c.View.CursorSec, c.ShowTruth, c.Path = 9, false, "" },
		func(c *cases.Case) { c.SetValues(c.Values()) },
		func(c *cases.Case) { c.SetValues(c.Values().With("mu", 0.1)) },
		func(c *cases.Case) { c.RemoveEvent(0) },
		func(c *cases.Case) { c.Events[0].Rater = "B" },
		func(c *cases.Case) { c.SetScale(0, -1) },
		func(c *cases.Case) { c.SetRole(0, "") },
		func(c *cases.Case) { c.Channels[0].Name = "Snout" },
		func(c *cases.Case) { c.SetClock(1, cases.Clock{}) },
		func(c *cases.Case) { c.Sources[1].Table = format.TableOptions{} },
		func(c *cases.Case) { c.Remove(1) },
		func(c *cases.Case) { c.ResetLayout() },
	} {
		edited := c.Clone()
		if edit(edited); c.SameWork(edited) != (i < 2) {
			t.Errorf("after edit %d the work is the same: %t", i, i >= 2)
		}
	}
}

func TestSaveSparesOtherFiles(t *testing.T) {
	folder, path := copyOfVersion1(t)
	c := open(t, path)
	newer := casetest.WriteFile(t, folder, "newer.roscope", "format = \"roscope case\"\nversion = 2\nsource = <new syntax>")
	link := filepath.Join(folder, "link.roscope")
	casetest.Check(t, os.Link(c.Sources[0].Path, link))
	for target, want := range map[string]string{
		c.Sources[1].Path: "recording", link: "recording", newer: "version 2", casetest.WriteFile(t, folder, "other.csv", "1,2\n"): "no case file",
	} {
		before := casetest.Must(os.ReadFile(target))
		if casetest.WantError(t, Save(c, target), want); !bytes.Equal(casetest.Must(os.ReadFile(target)), before) {
			t.Errorf("%s is changed", target)
		}
	}
	_, err := Open(t.Context(), []string{newer}, OpenOptions{})
	casetest.WantError(t, err, "newer.roscope: it is of format version 2")
	casetest.WantError(t, Write(c, path, nil), "it is the case file")
}

func TestFaultsOfACaseFileAreNamed(t *testing.T) {
	folder, path := copyOfVersion1(t)
	good := string(casetest.Must(os.ReadFile(path)))
	for _, test := range [][3]string{
		{good, "", "no case file"}, {"version = 1", "", "version is 0"}, {"mu = 0.004", "mu = 7", "parameters.pulse: mu is 7"},
		{`method = "pulse"`, `method = "x"`, `no method "x"`}, {"offset_s", "ofset_s", "source.ofset_s is unknown"},
		{"time_s = 0.2", "time_s = nan", "event 1"}, {"time_s = 0.2", "time_s = ", "line "}, {"source = 2", "source = 3", "source 3"},
		{`"abp"`, `"art"`, `no role "art"`}, {"drift_ppm = 200.0", "drift_ppm = -1e6", "source 2"}, {`label = "shock"`, "label = 5", "text in quotes"},
	} {
		_, err := Open(t.Context(), []string{casetest.WriteFile(t, folder, "bad.roscope", strings.Replace(good, test[0], test[1], 1))}, OpenOptions{})
		casetest.WantError(t, err, "bad.roscope: ")
		casetest.WantError(t, err, test[2])
	}
	if edited := casetest.WriteFile(t, folder, "notepad.txt", "\ufeff"+strings.ReplaceAll(good, "\n", "\r\n")); !open(t, edited).SameWork(open(t, path)) {
		t.Error("a byte order mark and CR LF change the case")
	}
}

func TestCaseMovesWithItsRecordingsAndThroughLinks(t *testing.T) {
	folder, path := copyOfVersion1(t)
	elsewhere := filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(filepath.Join(folder, "recordings"), elsewhere); err != nil {
		t.Skip(err)
	}
	casetest.Check(t, Save(open(t, path), filepath.Join(elsewhere, "a.roscope")))
	casetest.Check(t, Save(open(t, filepath.Join(elsewhere, "daq.csv")), filepath.Join(elsewhere, "b.roscope")))
	moved := filepath.Join(t.TempDir(), "moved")
	casetest.Check(t, os.Rename(filepath.Join(folder, "recordings"), moved))
	for _, name := range []string{"a.roscope", "b.roscope"} {
		if warnings := open(t, filepath.Join(moved, name)).Recording().Warnings; len(warnings) > 0 {
			t.Errorf("%s: %q", name, warnings)
		}
	}
}

func TestMissingRecordingIsFoundOrRelocated(t *testing.T) {
	folder, path := copyOfVersion1(t)
	away := filepath.Join(folder, "away")
	casetest.Check(t, os.Rename(filepath.Join(folder, "recordings"), away))
	casetest.WriteFile(t, folder, "daq.csv", "time_s,PPG [V],TTI [Ohm],AI2 [V]\n0,1,2,3\n0.04,2,3,4\n0.08,1,2,3\n") // another animal's
	var missing MissingError
	if _, err := Open(t.Context(), []string{path}, OpenOptions{}); !errors.As(err, &missing) || missing.Path != filepath.Join(folder, "recordings", "daq.csv") {
		t.Fatalf("got %v", err)
	}
	c := casetest.Must(Open(t.Context(), []string{path}, OpenOptions{Moved: map[string]string{missing.Path: filepath.Join(away, "daq.csv")}}))
	if c.Sources[1].Path != filepath.Join(away, "monitor.csv") {
		t.Errorf("the second recording is %s", c.Sources[1].Path)
	}
	casetest.Check(t, os.Rename(path, filepath.Join(away, "case.roscope")))
	if beside := open(t, filepath.Join(away, "case.roscope")); !beside.SameWork(c) || !strings.Contains(fmt.Sprint(beside.Recording().Warnings), "was found in") {
		t.Errorf("beside the case file: %q", beside.Recording().Warnings)
	}
}

func TestChangedChannelsAreNotMisassigned(t *testing.T) {
	folder := t.TempDir()
	c := open(t, casetest.WriteFile(t, folder, "r.csv", "time,A,B,C,D\n0,1,2,3,4\n0.01,5,6,7,8\n0.02,1,1,1,1\n"))
	for i, role := range []method.Role{method.PPG, method.TTI, method.ABP, method.ECG} {
		c.SetRole(i, role)
	}
	c.SetLayout([]cases.Pane{{ID: "channel:1.1", Weight: 1}, {ID: "channel:1.3", Weight: 2}})
	casetest.Check(t, Save(c, filepath.Join(folder, "c.roscope")))
	casetest.WriteFile(t, folder, "r.csv", "time,B,A,Pleth,D\n0,2,1,3,9\n0.01,6,5,7,9\n0.02,1,1,1,1\n")
	c = open(t, filepath.Join(folder, "c.roscope"))
	if got := fmt.Sprint(casetest.Roles(c), c.Layout()); got != "[[tti] [ppg] [] [ecg]] [{channel:1.2 false 1 0 0 false 0 0 false}]" {
		t.Errorf("got %s", got)
	}
	for i, want := range []string{`"C" [] is not found`, `"D" has other samples`, `"Pleth" [] is new`} {
		if warnings := c.Recording().Warnings; len(warnings) != 3 || !strings.Contains(warnings[i], want) {
			t.Errorf("%q is not in %q", want, warnings)
		}
	}
}

func TestCaseFileAddedToAnother(t *testing.T) {
	first := casetest.WriteFile(t, t.TempDir(), "r.csv", "time,Pleth\n0,1\n0.01,2\n0.02,1\n")
	c := casetest.Must(Open(t.Context(), []string{first, filepath.Join(version1, "case.roscope")}, OpenOptions{OffsetsSec: []float64{100}}))
	if got := fmt.Sprint(casetest.Roles(c), c.Sources[2].Clock, c.Events[:2], c.Path); got != "[[ppg] [] [tti reference] [abp] [ecg] []] {100.25 200} [{{100.2 0 cpr-start  0 0} 1} {{100.5 0 shock  0 0} 2}]" {
		t.Errorf("got %s", got)
	}
}

func TestKillDuringSavesLosesNothing(t *testing.T) {
	const ballast = 1 << 18 // makes a save take several writes
	if path := os.Getenv(casetest.ChildVariable); path != "" {
		for c := open(t, path); ; {
			c.AddEvent(cases.Event{Event: signal.Event{TimeSec: 9, Label: "note"}, Source: cases.ByUser})
			casetest.Check(t, Save(c, path))
			fmt.Println(len(c.Events))
		}
	}
	_, path := copyOfVersion1(t)
	c := open(t, path)
	c.Events[0].Rater = strings.Repeat("x", ballast)
	casetest.Check(t, Save(c, path))
	for round := range 8 {
		lines, kill := casetest.StartChild(t, path)
		lines.Scan()
		time.Sleep(time.Duration(round) * 1100 * time.Microsecond)
		kill()
		var saved int
		for more := true; more; more = lines.Scan() {
			casetest.Must(fmt.Sscan(lines.Text(), &saved))
		}
		if c = open(t, path); len(c.Events) < saved || len(c.Events) > saved+1 || len(c.Events[0].Rater) != ballast || len(c.Layout()) != 2 {
			t.Fatalf("%d events were saved, and the file has %d and %d panes", saved, len(c.Events), len(c.Layout()))
		}
	}
}

// Whatever is accepted can be used, saved and read again.
func FuzzCaseFile(f *testing.F) {
	f.Add(casetest.Must(os.ReadFile(filepath.Join(version1, "case.roscope"))))
	f.Add([]byte("format='roscope case'\nversion=1\nsource=[{path=[255],channel=[{name='PPG',unit='V',scale=2}]}]\nlayout={pulse=[{id='channel:1.1'}]}"))
	f.Fuzz(func(t *testing.T, content []byte) {
		d, err := parseDocument(content)
		if err != nil {
			return
		}
		assemble := func(d document) *cases.Case {
			var sources []cases.Source
			for range d.Sources {
				sources = append(sources, casetest.MadeSource("shock 1", casetest.Sine("PPG", "V", 60, 1), casetest.Sine("ECG", "", 60, 1)))
			}
			return casetest.Must(d.assemble(sources))
		}
		c := assemble(d)
		new(scene.Scene).Panes(c, nil, nil, true)
		score.TruthOf(c)
		var again bytes.Buffer
		casetest.Check(t, newDocument(c, safefile.Absolute).write(&again))
		if back := assemble(casetest.Must(parseDocument(again.Bytes()))); fmt.Sprint(newDocument(back, safefile.Absolute).Events) != fmt.Sprint(newDocument(c, safefile.Absolute).Events) || !slices.Equal(back.Layout(), c.Layout()) {
			t.Errorf("the case changes by being saved as\n%s", &again)
		}
	})
}

func BenchmarkCaseFileOfManyEvents(b *testing.B) {
	c, path := open(b, filepath.Join(version1, "case.roscope")), filepath.Join(b.TempDir(), "c.roscope")
	c.Events = slices.Repeat(c.Events[:1], 100_000)
	for name, work := range map[string]func(){"save": func() { casetest.Check(b, Save(c, path)) }, "open": func() { open(b, path) }, "compare": func() { c.SameWork(c.Clone()) }} {
		casetest.Check(b, Save(c, path))
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				work()
			}
		})
	}
}

func TestVersion1KeepsAMixture(t *testing.T) {
	folder, _ := copyOfVersion1(t)
	path := filepath.Join(folder, "mixture.roscope")
	want := param.Values{"rate_per_min": 90, "size": 25, cases.PulseStart: 0.5, "irregularity": 3}
	if c := open(t, path); !reflect.DeepEqual(c.AddedPulse(), want) || c.Origin() != signal.Mixture || len(c.Recording().Warnings) > 0 {
		t.Errorf("the added pulse is %v, and the warnings %v", c.AddedPulse(), c.Recording().Warnings)
	}
	casetest.Check(t, os.WriteFile(path, []byte(strings.Replace(string(casetest.Must(os.ReadFile(path))), "= 90", "= 9000", 1)), 0o600))
	if _, err := Open(t.Context(), []string{path}, OpenOptions{}); err == nil || !strings.Contains(err.Error(), `"PPG": added_pulse: rate_per_min is 9000`) {
		t.Errorf("a rate out of range gives the error %v", err)
	}
}

func TestParametersOfEveryMethodComeBack(t *testing.T) {
	for _, m := range catalog.All() {
		for _, end := range []func(param.Spec) float64{func(s param.Spec) float64 { return s.Min }, func(s param.Spec) float64 { return s.Max }} {
			values := param.Values{}
			for _, spec := range m.Params {
				values[spec.Name] = end(spec)
			}
			c := cases.New(casetest.MadeSource(""))
			c.Method = m
			c.SetValues(values)
			var content strings.Builder
			casetest.Check(t, newDocument(c, safefile.Absolute).write(&content))
			if back := casetest.Must(casetest.Must(parseDocument([]byte(content.String()))).assemble(c.Sources)); back.Method != m || !maps.Equal(back.Values(), values) {
				t.Errorf("%s came back from a case file as %v", m.Name, back.Values())
			}
		}
	}
}
