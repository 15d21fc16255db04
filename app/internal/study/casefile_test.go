package study

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/signal"
)

// version1 is never changed: every later roscope must read it.
const version1 = "../../../testdata/case-v1"

// copyOfVersion1 returns a folder with case.roscope and its recordings.
func copyOfVersion1(t *testing.T) (folder, casePath string) {
	t.Helper()
	folder = must(filepath.EvalSymlinks(t.TempDir()))
	check(t, os.CopyFS(folder, os.DirFS(version1)))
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
	for _, c := range []*Case{open(t, path), emptied, simulated(t, "manual", shortProtocol)} {
		other := filepath.Join(folder, "recordings", "any name")
		check(t, c.Save(other))
		back := open(t, other)
		if !reflect.DeepEqual(c.Recording(), back.Recording()) || !slices.Equal(c.Events, back.Events) || !slices.Equal(c.Layout(), back.Layout()) ||
			!reflect.DeepEqual(c.Values(), back.Values()) || !reflect.DeepEqual(c.Input(), back.Input()) || c.View != back.View || !c.SameWork(back) || back.Path != other {
			t.Errorf("%s came back changed from\n%s", c.Title(), must(os.ReadFile(other)))
		}
	}
}

func TestAnyTextSurvives(t *testing.T) {
	c := New(madeSource("", wave("PPG", "V", 60, 1)))
	anyText := rapid.OneOf(rapid.String(), rapid.Map(rapid.SliceOf(rapid.Byte()), func(b []byte) string { return string(b) }),
		rapid.SampledFrom([]string{"\ufffd", "\ufeff", `"""`, "\r\n", `\u0041`, "\nversion = 9\n", "\x7f", " "}))
	rapid.Check(t, func(r *rapid.T) {
		words := anyText.Draw(r, "text")
		c.Sources[0].Path, c.Channels[0].Name, c.Channels[0].Unit = "x"+words, words, words
		c.Events = []Event{{signal.Event{TimeSec: rapid.Float64Range(-1e20, 1e20).Draw(r, "time"), Label: words, Rater: words}, ByUser}}
		var content bytes.Buffer
		check(t, c.document(func(path string) string { return path }).write(&content))
		d, err := parseDocument(content.Bytes())
		if err != nil {
			r.Fatalf("%v in\n%s", err, &content)
		}
		if back := must(d.assemble(c.Sources)); !slices.Equal(back.Events, c.Events) || back.Channels[0].Name != words || back.Channels[0].Unit != words || string(d.Sources[0].Path) != "x"+words {
			r.Fatalf("the text is changed in\n%s", &content)
		}
	})
}

func TestEachEditIsADifferenceButTheView(t *testing.T) {
	c := open(t, filepath.Join(version1, "case.roscope"))
	for i, edit := range []func(*Case){
		func(c *Case) { c.View.CursorSec, c.ShowTruth, c.Path = 9, false, "" },
		func(c *Case) { c.SetValues(c.Values()) },
		func(c *Case) { c.SetValues(c.Values().With("mu", 0.1)) },
		func(c *Case) { c.RemoveEvent(0) },
		func(c *Case) { c.Events[0].Rater = "B" },
		func(c *Case) { c.SetScale(0, -1) },
		func(c *Case) { c.SetRole(0, "") },
		func(c *Case) { c.Channels[0].Name = "Snout" },
		func(c *Case) { c.SetClock(1, Clock{}) },
		func(c *Case) { c.Sources[1].Table = format.TableOptions{} },
		func(c *Case) { c.Remove(1) },
		func(c *Case) { c.ResetLayout() },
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
	newer := writeFile(t, folder, "newer.roscope", "format = \"roscope case\"\nversion = 2\nsource = <new syntax>")
	link := filepath.Join(folder, "link.roscope")
	check(t, os.Link(c.Sources[0].Path, link))
	for target, want := range map[string]string{
		c.Sources[1].Path: "recording", link: "recording", newer: "version 2", writeFile(t, folder, "other.csv", "1,2\n"): "no case file",
	} {
		before := must(os.ReadFile(target))
		if wantError(t, c.Save(target), want); !bytes.Equal(must(os.ReadFile(target)), before) {
			t.Errorf("%s is changed", target)
		}
	}
	_, err := Open(t.Context(), []string{newer}, OpenOptions{})
	wantError(t, err, "newer.roscope: it is of format version 2")
	wantError(t, c.Write(path, nil), "it is the case file")
}

func TestFaultsOfACaseFileAreNamed(t *testing.T) {
	folder, path := copyOfVersion1(t)
	good := string(must(os.ReadFile(path)))
	for _, test := range [][3]string{
		{good, "", "no case file"}, {"version = 1", "", "version is 0"}, {"mu = 0.004", "mu = 7", "parameters.pulse: mu is 7"},
		{`method = "pulse"`, `method = "x"`, `no method "x"`}, {"offset_s", "ofset_s", "source.ofset_s is unknown"},
		{"time_s = 0.2", "time_s = nan", "event 1"}, {"time_s = 0.2", "time_s = ", "line "}, {"source = 2", "source = 3", "source 3"},
		{`"abp"`, `"art"`, `no role "art"`}, {"drift_ppm = 200.0", "drift_ppm = -1e6", "source 2"}, {`label = "shock"`, "label = 5", "text in quotes"},
	} {
		_, err := Open(t.Context(), []string{writeFile(t, folder, "bad.roscope", strings.Replace(good, test[0], test[1], 1))}, OpenOptions{})
		wantError(t, err, "bad.roscope: ")
		wantError(t, err, test[2])
	}
	if edited := writeFile(t, folder, "notepad.txt", "\ufeff"+strings.ReplaceAll(good, "\n", "\r\n")); !open(t, edited).SameWork(open(t, path)) {
		t.Error("a byte order mark and CR LF change the case")
	}
}

func TestCaseMovesWithItsRecordingsAndThroughLinks(t *testing.T) {
	folder, path := copyOfVersion1(t)
	elsewhere := filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(filepath.Join(folder, "recordings"), elsewhere); err != nil {
		t.Skip(err)
	}
	check(t, open(t, path).Save(filepath.Join(elsewhere, "a.roscope")))
	check(t, open(t, filepath.Join(elsewhere, "daq.csv")).Save(filepath.Join(elsewhere, "b.roscope")))
	moved := filepath.Join(t.TempDir(), "moved")
	check(t, os.Rename(filepath.Join(folder, "recordings"), moved))
	for _, name := range []string{"a.roscope", "b.roscope"} {
		if warnings := open(t, filepath.Join(moved, name)).Recording().Warnings; len(warnings) > 0 {
			t.Errorf("%s: %q", name, warnings)
		}
	}
}

func TestMissingRecordingIsFoundOrRelocated(t *testing.T) {
	folder, path := copyOfVersion1(t)
	away := filepath.Join(folder, "away")
	check(t, os.Rename(filepath.Join(folder, "recordings"), away))
	writeFile(t, folder, "daq.csv", "time_s,PPG [V],TTI [Ohm],AI2 [V]\n0,1,2,3\n0.04,2,3,4\n0.08,1,2,3\n") // another animal's
	var missing MissingError
	if _, err := Open(t.Context(), []string{path}, OpenOptions{}); !errors.As(err, &missing) || missing.Path != filepath.Join(folder, "recordings", "daq.csv") {
		t.Fatalf("got %v", err)
	}
	c := must(Open(t.Context(), []string{path}, OpenOptions{Moved: map[string]string{missing.Path: filepath.Join(away, "daq.csv")}}))
	if c.Sources[1].Path != filepath.Join(away, "monitor.csv") {
		t.Errorf("the second recording is %s", c.Sources[1].Path)
	}
	check(t, os.Rename(path, filepath.Join(away, "case.roscope")))
	if beside := open(t, filepath.Join(away, "case.roscope")); !beside.SameWork(c) || !strings.Contains(fmt.Sprint(beside.Recording().Warnings), "was found in") {
		t.Errorf("beside the case file: %q", beside.Recording().Warnings)
	}
}

func TestChangedChannelsAreNotMisassigned(t *testing.T) {
	folder := t.TempDir()
	c := open(t, writeFile(t, folder, "r.csv", "time,A,B,C,D\n0,1,2,3,4\n0.01,5,6,7,8\n0.02,1,1,1,1\n"))
	for i, role := range []method.Role{method.PPG, method.TTI, method.ABP, method.ECG} {
		c.SetRole(i, role)
	}
	c.SetLayout([]Pane{{ID: "channel:1.1", Weight: 1}, {ID: "channel:1.3", Weight: 2}})
	check(t, c.Save(filepath.Join(folder, "c.roscope")))
	writeFile(t, folder, "r.csv", "time,B,A,Pleth,D\n0,2,1,3,9\n0.01,6,5,7,9\n0.02,1,1,1,1\n")
	c = open(t, filepath.Join(folder, "c.roscope"))
	if got := fmt.Sprint(roles(c), c.Layout()); got != "[[tti] [ppg] [] [ecg]] [{channel:1.2 false 1 0 0 false 0 0 false}]" {
		t.Errorf("got %s", got)
	}
	for i, want := range []string{`"C" [] is not found`, `"D" has other samples`, `"Pleth" [] is new`} {
		if warnings := c.Recording().Warnings; len(warnings) != 3 || !strings.Contains(warnings[i], want) {
			t.Errorf("%q is not in %q", want, warnings)
		}
	}
}

func TestCaseFileAddedToAnother(t *testing.T) {
	first := writeFile(t, t.TempDir(), "r.csv", "time,Pleth\n0,1\n0.01,2\n0.02,1\n")
	c := must(Open(t.Context(), []string{first, filepath.Join(version1, "case.roscope")}, OpenOptions{OffsetsSec: []float64{100}}))
	if got := fmt.Sprint(roles(c), c.Sources[2].Clock, c.Events[:2], c.Path); got != "[[ppg] [] [tti reference] [abp] [ecg] []] {100.25 200} [{{100.2 0 cpr-start  0 0} 1} {{100.5 0 shock  0 0} 2}]" {
		t.Errorf("got %s", got)
	}
}

const childVariable = "ROSCOPE_TEST_CHILD"

// startChild runs the calling test in another process, with childVariable set to value.
func startChild(t *testing.T, value string) (lines *bufio.Scanner, kill func()) {
	t.Helper()
	child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$", "-test.timeout=1m")
	child.Env = append(os.Environ(), childVariable+"="+value)
	reader, writer, err := os.Pipe()
	check(t, err)
	t.Cleanup(func() { reader.Close() })
	child.Stdout = writer
	check(t, errors.Join(child.Start(), writer.Close()))
	return bufio.NewScanner(reader), func() {
		check(t, child.Process.Kill())
		_ = child.Wait() // it reports the kill
	}
}

func TestKillDuringSavesLosesNothing(t *testing.T) {
	const ballast = 1 << 18 // makes a save take several writes
	if path := os.Getenv(childVariable); path != "" {
		for c := open(t, path); ; {
			c.AddEvent(Event{signal.Event{TimeSec: 9, Label: "note"}, ByUser})
			check(t, c.Save(path))
			fmt.Println(len(c.Events))
		}
	}
	_, path := copyOfVersion1(t)
	c := open(t, path)
	c.Events[0].Rater = strings.Repeat("x", ballast)
	check(t, c.Save(path))
	for round := range 8 {
		lines, kill := startChild(t, path)
		lines.Scan()
		time.Sleep(time.Duration(round) * 1100 * time.Microsecond)
		kill()
		var saved int
		for more := true; more; more = lines.Scan() {
			must(fmt.Sscan(lines.Text(), &saved))
		}
		if c = open(t, path); len(c.Events) < saved || len(c.Events) > saved+1 || len(c.Events[0].Rater) != ballast || len(c.Layout()) != 2 {
			t.Fatalf("%d events were saved, and the file has %d and %d panes", saved, len(c.Events), len(c.Layout()))
		}
	}
}

// Whatever is accepted can be used, saved and read again.
func FuzzCaseFile(f *testing.F) {
	f.Add(must(os.ReadFile(filepath.Join(version1, "case.roscope"))))
	f.Add([]byte("format='roscope case'\nversion=1\nsource=[{path=[255],channel=[{name='PPG',unit='V',scale=2}]}]\nlayout={pulse=[{id='channel:1.1'}]}"))
	f.Fuzz(func(t *testing.T, content []byte) {
		d, err := parseDocument(content)
		if err != nil {
			return
		}
		assemble := func(d document) *Case {
			var sources []Source
			for range d.Sources {
				sources = append(sources, madeSource("shock 1", wave("PPG", "V", 60, 1), wave("ECG", "", 60, 1)))
			}
			return must(d.assemble(sources))
		}
		c := assemble(d)
		new(Scene).Panes(c, nil, nil, true)
		c.Truth()
		var again bytes.Buffer
		check(t, c.document(absolute).write(&again))
		if back := assemble(must(parseDocument(again.Bytes()))); fmt.Sprint(back.document(absolute).Events) != fmt.Sprint(c.document(absolute).Events) || !slices.Equal(back.Layout(), c.Layout()) {
			t.Errorf("the case changes by being saved as\n%s", &again)
		}
	})
}

func BenchmarkCaseFileOfManyEvents(b *testing.B) {
	c, path := open(b, filepath.Join(version1, "case.roscope")), filepath.Join(b.TempDir(), "c.roscope")
	c.Events = slices.Repeat(c.Events[:1], 100_000)
	for name, work := range map[string]func(){"save": func() { check(b, c.Save(path)) }, "open": func() { open(b, path) }, "compare": func() { c.SameWork(c.Clone()) }} {
		check(b, c.Save(path))
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				work()
			}
		})
	}
}
