package pairwindow

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
	"github.com/roscope/roscope/app/internal/workspace"
	"github.com/roscope/roscope/widgets"
)

// withPair opens the window on a case with a shock at 135 s, above one of 345 s with shocks at 60 and 185 s.
func withPair(t *testing.T) (main, u *paneltest.User, w *Window) {
	t.Helper()
	main = paneltest.WithCase(t)
	values := param.Values{"baseline_s": 5, "hands_off_s": 10, "cpr_s": 40, "shocks": 2, "post_rosc_s": 40, "vasopressor_mmhg": 40}
	lower := casetest.Simulated(t, "manual", values.With("vasopressor_delay_s", 0))
	lower.Group = "drug"
	w = Show(main.Host, nil, lower, "")
	main.Settle()
	return main, main.At(w.Window), w
}

func expectLocked(t *testing.T, w *Window, upperZeroSec, lowerZeroSec float64, view widgets.Interval, cursorSec float64) {
	t.Helper()
	for i, zeroSec := range []float64{upperZeroSec, lowerZeroSec} {
		line := w.halves()[i].timeline
		if got := shifted(line.View(), -zeroSec); !casetest.Near(got.From, view.From, 1e-9) || !casetest.Near(got.To, view.To, 1e-9) ||
			!casetest.Near(line.Cursor()-zeroSec, cursorSec, 1e-9) {
			t.Errorf("case %d shows %v with the cursor at %g, want %v and %g from %g s", i+1, line.View(), line.Cursor(), view, cursorSec, zeroSec)
		}
	}
}

func choose(u *paneltest.User, h *half, prefix string) {
	h.zeroChoice.SetSelectedIndex(slices.IndexFunc(h.zeroChoice.Options, func(o string) bool { return strings.HasPrefix(o, prefix) }))
	u.Settle()
}

func TestBothCasesMoveTogether(t *testing.T) {
	main, u, w := withPair(t)
	u.ExpectText("Manual CPR · drug")
	expectLocked(t, w, 135, 60, firstView, 0)
	w.lower.timeline.SetCursor(70)
	w.lower.timeline.Pan(5)
	expectLocked(t, w, 135, 60, widgets.Interval{From: -15, To: 75}, 10)
	u.ExpectText("Cursor at 0:10.00")
	w.upper.timeline.Select(130, 140)
	u.Keys("z")
	expectLocked(t, w, 135, 60, widgets.Interval{From: -5, To: 5}, 10)
	if got := w.lower.timeline.Selection(); got != (widgets.Interval{From: 55, To: 65}) {
		t.Errorf("the lower selection is %v", got)
	}
	u.Keys("f") // from the upper's start to the lower's end
	expectLocked(t, w, 135, 60, widgets.Interval{From: -135, To: 285}, 10)

	u.Click("To the zero")
	choose(u, w.upper, "cpr-start") // the lower goes along
	expectLocked(t, w, 40, 15, firstView, 0)
	choose(u, w.lower, "shock#2")
	choose(u, w.upper, "shock")
	expectLocked(t, w, 135, 185, firstView, 0)
	if main.Workspace.Unsaved() || main.Workspace.Case().Time != (cases.TimeChoice{}) {
		t.Error("the open case has been changed")
	}
}

func TestEachCaseReadsItsOwnValuesOnOneScale(t *testing.T) {
	_, u, w := withPair(t)
	choose(u, w.lower, "shock#2")
	w.upper.timeline.SetView(widgets.Interval{From: 115, To: 125})
	abp := slices.IndexFunc(w.upper.panes, func(p widgets.Pane) bool { return p.Title == "ABP" })
	for _, h := range w.halves() {
		low, high := h.stack.Range(abp)
		upperLow, upperHigh := w.upper.stack.Range(abp)
		inView := h.shown.Case.Signal(2).Slice(h.zeroSec-20, h.zeroSec-10).Stats()
		if low != upperLow || high != upperHigh || inView.Min < low || inView.Max > high {
			t.Errorf("%g to %g mmHg are drawn on a scale from %g to %g", inView.Min, inView.Max, low, high)
		}
	}
	if a, b := w.upper.panes[abp].Read(120), w.lower.panes[abp].Read(120); a == b || !strings.HasSuffix(b, "mmHg") {
		t.Errorf("the readings are %q and %q", a, b)
	}
	w.lower.stack.OnRanged(abp, 0, 300)
	if low, high := w.upper.stack.Range(abp); low != 0 || high != 300 {
		t.Errorf("with the lower range fixed, the upper is %g to %g", low, high)
	}
}

func TestTheUpperCaseFollowsTheMainWindowUntilAnotherIsOpened(t *testing.T) {
	main, u, w := withPair(t)
	ws := main.Workspace
	shock := slices.IndexFunc(ws.Case().Events, func(e cases.Event) bool { return e.Label == "shock" })
	ws.MoveEvent(shock, 140, 0)
	casetest.Check(t, ws.SetGroup("control", nil))
	ws.SetParam(casetest.Must(ws.Case().Method.Params.Find("mu")), 0.004)
	u.Settle()
	u.ExpectText("pig · control")
	expectLocked(t, w, 140, 60, firstView, 0)
	if mu := w.lower.shown.Case.Values()["mu"]; mu != 0.004 {
		t.Errorf("the lower case has mu = %g", mu)
	}

	ws.Edit("Delete all events", func(c *cases.Case) { c.Events = nil })
	u.Settle()
	if w.upper.zeroSec != 0 || !strings.Contains(w.upper.zeroChoice.Selected, "elapsed") {
		t.Errorf("without its event the zero is %q", w.upper.zeroChoice.Selected)
	}
	ws.Open(workspace.Loaded{Case: casetest.ThreeSources()})
	u.Settle()
	u.ExpectText("pig · control")
}

func TestTwoCasesOfAStudyOpenAtItsZero(t *testing.T) {
	u, folder := paneltest.WithCase(t), t.TempDir()
	paneltest.WriteCase(t, folder, "a.edf", 1)
	paneltest.WriteCase(t, folder, "b.edf", 2)
	casetest.WriteFile(t, folder, "groups.csv", "case,group\na,control\nb,drug\n")
	s := casetest.Must(study.Find([]string{folder}, casefile.Request{}))
	Open(u.Host, s[1], s[0], "cpr-start")
	u.Settle()
	content := u.OtherWindow("b.edf above a.edf").Content()
	var zeros []string
	for _, choice := range paneltest.Find[*kit.Choice](content) {
		zeros = append(zeros, choice.Selected)
	}
	text := paneltest.TextOf(content)
	if !slices.Equal(zeros, []string{"cpr-start at 0:40", "cpr-start at 0:40"}) ||
		!strings.Contains(text, "b · drug") || !strings.Contains(text, "a · control") {
		t.Errorf("the zeros are %q, and the window says:\n%s", zeros, text)
	}
}

func TestTheFigureHasThePanesAndTheViewOfTheWindow(t *testing.T) {
	_, u, w := withPair(t)
	for _, item := range w.paneItems() {
		if item.Label == "CO2" || item.Label == "Indicator" {
			item.Action()
		}
	}
	u.Settle()
	u.Click("Export a figure…")
	u.Click("Export…")
	path := filepath.Join(t.TempDir(), "both.svg")
	u.Answer(path)
	svg := string(casetest.Must(os.ReadFile(path)))
	for text, want := range map[string]int{">pig<": 1, ">Manual CPR · drug<": 1, ">CO2<": 2, ">ABP<": 2, ">Indicator<": 0, ">−20<": 2} {
		if got := strings.Count(svg, text); got != want {
			t.Errorf("the figure has %s %d times, want %d", text, got, want)
		}
	}
}
