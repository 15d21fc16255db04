package frame

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/basis"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
	"github.com/roscope/roscope/app/internal/ui/part/writing"
	"github.com/roscope/roscope/app/internal/workspace"
	"github.com/roscope/roscope/dsp/signal"
)

// A bench is a window with two tabs, each of whose figures are the cases as they were read.
type bench struct {
	*paneltest.User
	t      *testing.T
	main   *paneltest.User
	window *Window
	folder string
	// runs and read are by the tab's title.
	runs map[string]int
	read map[string][]*cases.Case
	// during, if not nil, is called in the background in each run.
	during func(context.Context) error
}

// newBench returns the study of a folder with a.edf and b.edf, of which the first is open.
func newBench(t *testing.T, fromViewer bool) *bench {
	t.Helper()
	folder := t.TempDir()
	u := paneltest.New(t)
	u.Start(paneltest.WriteCase(t, folder, "a.edf", 1))
	casetest.Check(t, os.WriteFile(filepath.Join(folder, "b.edf"), casetest.Must(os.ReadFile(filepath.Join(folder, "a.edf"))), 0o600))
	request := casefile.Request{Paths: []string{folder}}
	b := benchOf(t, u, Subject{Request: request, Disk: basis.Look(request, nil), FromViewer: fromViewer})
	b.folder = folder
	return b
}

func benchOf(t *testing.T, u *paneltest.User, subject Subject) *bench {
	t.Helper()
	b := &bench{t: t, main: u, runs: map[string]int{}, read: map[string][]*cases.Case{}}
	b.window = New(u.Host, subject)
	b.addTab("First", basis.Reads{Groups: true})
	b.addTab("Second", basis.Reads{AllMethods: true, Pin: true})
	b.User = u.At(b.window.Window)
	b.window.Show("")
	b.Settle()
	t.Cleanup(func() {
		if !b.window.Closed() {
			b.window.Native.Close()
		}
	})
	return b
}

func (b *bench) addTab(title string, reads basis.Reads) {
	start := func(in Input) Task {
		b.runs[title]++
		during := b.during
		return func(ctx context.Context, _ func(float64)) (func(), error) {
			if during != nil {
				if err := during(ctx); err != nil {
					return nil, err
				}
			}
			var read []*cases.Case
			for _, member := range in.Study {
				c, _, _ := member.Open(ctx)
				read = append(read, c)
			}
			return func() { b.read[title] = read }, nil
		}
	}
	export := Export{Suffix: "-counts", Content: func(Input) writing.Content {
		text := strconv.Itoa(len(b.read[title]))
		return writing.Bytes(".csv", func(w io.Writer) error { return errorOf(io.WriteString(w, text)) })
	}}
	b.window.AddTab(Tab{
		Title:   title,
		Content: widget.NewLabel("figures"),
		Work:    b.window.NewWork(Plan{Doing: "Reading", Start: start, Reads: reads}),
		Exports: func() []Export { return []Export{export} },
	})
}

func errorOf(_ int, err error) error { return err }

func (b *bench) expectStale(reason string) {
	b.t.Helper()
	b.Settle()
	b.ExpectText("Out of date: ")
	b.ExpectText(reason)
	if !b.window.banner.veil.Visible() {
		b.t.Fatal("the old figures are not dimmed")
	}
}

func (b *bench) expectFresh() {
	b.t.Helper()
	b.Settle()
	if b.window.banner.bar.Visible() || b.window.banner.veil.Visible() {
		b.t.Fatalf("the figures do not count as current: %s", b.Text())
	}
}

// look lets the window look at the folder, as it does by itself from time to time.
func (b *bench) look() {
	b.window.lookThen(b.window.NewQueue(), func() {})
	b.Settle()
}

func (b *bench) write(name, content string) {
	casetest.Check(b.t, os.WriteFile(filepath.Join(b.folder, name), []byte(content), 0o600))
	b.look()
}

func (b *bench) setMu(value float64) {
	for _, spec := range b.Workspace.Case().Method.Params {
		if spec.Name == "mu" {
			b.Workspace.SetParam(spec, value)
			b.Workspace.EndDrag()
		}
	}
}

func (b *bench) open(member int, place Place) {
	b.window.Open(casetest.Must(b.window.Input()).Study[member], place)
	b.Settle()
}

func find(t *testing.T, name string) *method.Method {
	t.Helper()
	return casetest.Must(catalog.Find(name))
}

func TestATabIsComputedOnceAndOnlyWhenShown(t *testing.T) {
	b := newBench(t, false)
	b.expectFresh()
	if b.runs["First"] != 1 || b.runs["Second"] != 0 || len(b.read["First"]) != 2 {
		t.Fatalf("runs %v", b.runs)
	}
	b.Click("Second")
	b.Click("First")
	b.Click("Second")
	if b.runs["First"] != 1 || b.runs["Second"] != 1 {
		t.Errorf("runs %v", b.runs)
	}
}

func TestEachChangeOfTheSettingsIsNamedAndCanBeTakenBack(t *testing.T) {
	b := newBench(t, true)
	w := b.Workspace
	newer := *w.Case().Method
	preset := cases.Setting{Method: w.Case().Method, Values: w.Case().Values().With("mu", 0.01).With("ar_order", 12)}
	for reason, change := range map[string]func(){
		"to 0.01":                         func() { b.setMu(0.01) },
		"from pulse to pulse-robust":      func() { w.SetMethod(find(t, "pulse-robust")) },
		"there is a new version of pulse": func() { w.Edit("Reload", func(c *cases.Case) { c.UseMethod(&newer) }) },
		"2 parameters":                    func() { w.Apply("Preset", preset) },
		"the marks of a.edf have changed": func() { w.DeleteEvent(0) },
		"the channels or files of a.edf":  func() { w.DescribeChannel(0, "Lead II", "mV", 2) },
	} {
		change()
		b.expectStale(reason)
		w.Undo()
		b.expectFresh()
	}
	w.TogglePin()
	w.TogglePane(w.Case().Method.Panes[0].ID, false)
	b.expectFresh()
	if b.runs["First"] != 1 {
		t.Errorf("%d runs", b.runs["First"])
	}
}

func TestOnlyATabThatReadsThemFollowsOtherMethods(t *testing.T) {
	b := newBench(t, true)
	b.Click("Second")
	robust := find(t, "pulse-robust")
	spec := robust.Params[0]
	b.Workspace.Edit("Other", func(c *cases.Case) { c.Params[robust.Name] = robust.Params.Complete(nil).With(spec.Name, spec.Max) })
	b.expectStale(spec.Label)
	b.Click("Compute again")
	if got := b.read["Second"][1].Params[robust.Name][spec.Name]; got != spec.Max {
		t.Errorf("the other case has %s = %g", spec.Name, got)
	}
	b.Click("First")
	b.expectFresh()
}

func TestASliderTunesOneCaseUntilItsSettingsAreGivenToAll(t *testing.T) {
	b := newBench(t, false)
	b.setMu(0.01)
	b.expectStale("in a.edf alone")
	b.Click("Compute again")
	b.expectFresh()
	if read := b.read["First"]; read[0].Values()["mu"] != 0.01 || read[1].Values()["mu"] == 0.01 {
		t.Fatalf("μ is %g and %g", read[0].Values()["mu"], read[1].Values()["mu"])
	}
	b.setMu(0.02)
	b.Click("Use these settings for all cases")
	b.expectFresh()
	if mu := b.read["First"][1].Values()["mu"]; mu != 0.02 {
		t.Errorf("the other case has μ %g", mu)
	}
}

func TestANewVersionOfAMethodReachesTheCasesThatHaveItAsTheirOwn(t *testing.T) {
	b := newBench(t, false)
	newer := *b.Workspace.Case().Method
	b.Workspace.Edit("Reload", func(c *cases.Case) { c.UseMethod(&newer) })
	b.expectStale("a new version of pulse")
	b.Workspace.Undo()
	b.expectFresh()
	b.Workspace.Redo()
	b.Click("Compute again")
	b.expectFresh()
	if b.read["First"][1].Method != &newer {
		t.Error("the other case ran the old version")
	}
}

func TestUnsavedMarksCountUntilTheyAreDiscarded(t *testing.T) {
	b := newBench(t, false)
	b.write("a.events.csv", "time_s,label\n200,rosc\n")
	b.Click("Compute again")
	b.Workspace.AddEvent(signal.Event{TimeSec: 50, Label: "adrenaline"})
	b.Click("Compute again")
	has := func(e signal.Event) bool { return cases.HasEvent(b.read["First"][0].PlainEvents(), e) }
	if !has(signal.Event{TimeSec: 50, Label: "adrenaline"}) || !has(signal.Event{TimeSec: 200, Label: signal.LabelROSC}) {
		t.Fatalf("events %v", b.read["First"][0].Events)
	}
	b.Workspace.AddEvent(signal.Event{TimeSec: 210, Label: signal.LabelROSC})
	b.Click("Compute again")
	if !has(signal.Event{TimeSec: 210, Label: signal.LabelROSC}) {
		t.Fatalf("the events file has replaced the user's mark: %v", b.read["First"][0].Events)
	}

	b.open(1, Place{})
	b.main.ExpectDialog("not saved")
	b.main.Click("Cancel")
	if !b.Workspace.Unsaved() || b.Workspace.Case().Title() != "a.edf" {
		t.Fatal("the work is lost")
	}
	b.expectFresh()
	b.open(1, Place{})
	b.main.Click("Discard")
	b.expectStale("a.edf had unsaved changes")
}

func TestEachChangeOnDiskIsNamed(t *testing.T) {
	b := newBench(t, false)
	b.write("notes.pdf", "no case")
	b.expectFresh()
	b.write("b.events.csv", "time_s,label\n200,rosc\n")
	b.expectStale("b.events.csv is new")
	b.Click("Compute again")
	b.write("b.events.csv", "time_s,label\n201,rosc\n")
	b.expectStale("b.events.csv has changed on disk")
	b.write("b.events.csv", "time_s,label\n200,rosc\n")
	b.expectFresh()
	b.write("groups.csv", "case,group\na.edf,x\n")
	b.expectStale("groups.csv is new")
	casetest.Check(t, os.Remove(filepath.Join(b.folder, "groups.csv")))
	b.look()
	b.expectFresh()
	paneltest.WriteCase(t, b.folder, "b.edf", 2)
	b.look()
	b.expectStale("b.edf has changed on disk")
	b.Click("Compute again")
	casetest.Check(t, os.Rename(filepath.Join(b.folder, "a.edf"), filepath.Join(t.TempDir(), "a.edf")))
	b.Until(func() bool { return strings.Contains(b.Text(), "a.edf is gone") }) // by the window's own watch
	b.Click("Compute again")
	if len(b.read["First"]) != 1 {
		t.Errorf("%d cases", len(b.read["First"]))
	}
	casetest.Check(t, os.RemoveAll(b.folder))
	b.look()
	b.expectStale("b.edf is gone")
	b.Click("Compute again")
	b.ExpectText("is no longer there")
}

func TestStaleFiguresAreNotExported(t *testing.T) {
	b := newBench(t, false)
	// The window has had no time to notice this.
	paneltest.WriteCase(t, b.folder, "c.edf", 3)
	b.window.ExportItems()[0].Action()
	b.Settle()
	b.ExpectDialog("c.edf is new")
	b.Click("Compute and export")
	path := filepath.Join(b.folder, "counts.csv")
	b.Answer(path)
	if got := string(casetest.Must(os.ReadFile(path))); got != "3" {
		t.Errorf("the file counts %s cases", got)
	}
	b.look()
	b.expectFresh()
}

func TestAnExportSparesTheFilesOfTheStudy(t *testing.T) {
	b := newBench(t, false)
	const recording = "time,ppg\n0,1\n1,2\n"
	b.write("c.csv", recording)
	b.Click("Compute again")
	b.window.ExportItems()[0].Action()
	b.Settle()
	path := filepath.Join(b.folder, "c.csv")
	b.Answer(path)
	b.Click("Replace")
	b.ExpectDialog("is read from it")
	b.look()
	b.expectFresh()
	if got := string(casetest.Must(os.ReadFile(path))); got != recording {
		t.Errorf("the recording has become %q", got)
	}
}

func TestALessonsCaseIsShownWithoutLosingTheWorkSetAside(t *testing.T) {
	b := benchOf(t, paneltest.WithCase(t), Subject{})
	w := b.Workspace
	w.DeleteEvent(0)
	w.OpenScratch(casetest.Simulated(t, "automated", nil))
	b.Click("Compute again")
	b.open(0, Place{FromSec: 700, ToSec: 760, Method: find(t, "cpr-quality")})
	if !w.Scratch() || b.Timeline.Cursor() != 730 {
		t.Fatalf("%s is open, at %g", w.Case().Title(), b.Timeline.Cursor())
	}
	w.CloseScratch()
	if !w.Unsaved() || w.Case().Title() != "pig.edf" {
		t.Error("the user's work is lost")
	}
}

func TestAMethodThatTheUserChoosesCountsEvenIfTheStudyOnceShowedIt(t *testing.T) {
	b := newBench(t, true)
	quality := find(t, "cpr-quality")
	b.open(1, Place{Method: quality})
	b.Workspace.SetMethod(find(t, "pulse"))
	b.expectFresh()
	b.Workspace.SetMethod(quality)
	b.expectStale("from pulse to cpr-quality")
}

func TestARunCanBeCancelledAndAFailureIsTold(t *testing.T) {
	b := newBench(t, true)
	b.setMu(0.01)
	b.during = func(ctx context.Context) error {
		<-ctx.Done()
		return nil
	}
	b.window.Tab().Work.Compute()
	b.Until(func() bool { return strings.Contains(b.Text(), "Reading 2 cases…") })
	b.Click("Cancel")
	b.expectStale("to 0.01")
	b.during = func(context.Context) error { return errors.New("the disk is on fire") }
	b.Click("Compute again")
	b.ExpectText("The disk is on fire.")
	b.during = func(context.Context) error { panic("a bug") }
	b.Click("Compute again")
	b.ExpectText("a bug")
	b.during = nil
	b.Click("Compute again")
	b.expectFresh()
}

func TestAChangeDuringARunLeavesItsFiguresStale(t *testing.T) {
	b := newBench(t, true)
	release := make(chan struct{})
	b.during = func(context.Context) error {
		<-release
		return nil
	}
	b.window.Tab().Work.Compute()
	b.Until(func() bool { return b.runs["First"] == 2 })
	b.setMu(0.01)
	close(release)
	b.expectStale("to 0.01")
}

func TestOpeningACaseAtAPlaceLeavesTheFiguresCurrent(t *testing.T) {
	for _, fromViewer := range []bool{false, true} {
		b := newBench(t, fromViewer)
		w, quality := b.Workspace, find(t, "cpr-quality")
		for _, member := range []int{1, 1, 0} {
			b.open(member, Place{FromSec: 100, ToSec: 160, Method: quality})
			view, selection := b.Timeline.View(), b.Timeline.Selection()
			if w.Case().Title() != "ab"[member:member+1]+".edf" || w.Case().Method != quality || w.Unsaved() ||
				view.From != 94 || view.To != 166 || selection.From != 100 || selection.To != 160 {
				t.Fatalf("%s with %s at %v, selecting %v", w.Case().Title(), w.Case().Method.Name, view, selection)
			}
			b.expectFresh()
		}
		b.open(0, Place{})
		b.expectFresh()
		if w.Case().Method.Name != "pulse" || w.Unsaved() {
			t.Fatalf("%s is shown; unsaved: %v", w.Case().Method.Name, w.Unsaved())
		}

		w.DeleteEvent(0)
		b.Click("Compute again")
		b.open(0, Place{FromSec: 50, ToSec: 50, Method: quality})
		b.expectFresh()
		if b.main.Asking() || !w.Unsaved() || w.Case().Method != quality || b.Timeline.Cursor() != 50 {
			t.Errorf("the open case was not kept: %q, cursor at %g", b.main.DialogText(), b.Timeline.Cursor())
		}
	}
}

func TestAStudyOfTheOpenCaseFollowsIt(t *testing.T) {
	b := benchOf(t, paneltest.WithCase(t), Subject{})
	b.Workspace.DeleteEvent(0)
	b.expectStale("the marks of pig.edf")
	b.Click("Compute again")
	b.Workspace.Open(workspace.Loaded{Case: casetest.Simulated(t, "automated", nil)})
	b.expectStale("another case is open")
	b.Click("Compute again")
	if read := b.read["First"]; len(read) != 1 || read[0].Title() != b.Workspace.Case().Title() {
		t.Errorf("read %v", read)
	}

	b.window.Native.Close()
	b.Workspace.DeleteEvent(0)
	b.Settle()
	if !b.window.Closed() {
		t.Error("the window has not noticed that it was closed")
	}
}
