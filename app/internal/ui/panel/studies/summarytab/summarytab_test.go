package summarytab

import (
	"archive/zip"
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/summary"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/basis"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/frame"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/shared"
)

// A session is a user at a window with just these tabs.
type session struct {
	*paneltest.User
	*Tabs
	t *testing.T
}

// withFolder returns the study of a.edf and b.edf, whose CPR begins at 40 s, and of some other files.
func withFolder(t *testing.T, files map[string]string) session {
	t.Helper()
	u, folder := paneltest.New(t), t.TempDir()
	u.Start(paneltest.WriteCase(t, folder, "a.edf", 1))
	paneltest.WriteCase(t, folder, "b.edf", 2)
	for name, content := range files {
		casetest.WriteFile(t, folder, name, content)
	}
	request := casefile.Request{Paths: []string{folder}}
	return begin(t, u, frame.Subject{Request: request, Disk: basis.Look(request, nil), FromViewer: true})
}

func begin(t *testing.T, u *paneltest.User, subject frame.Subject) session {
	t.Helper()
	w := frame.New(u.Host, subject)
	s := session{User: u.At(w.Window), Tabs: Add(w), t: t}
	w.Show(TableTitle)
	s.Settle()
	t.Cleanup(w.Native.Close)
	return s
}

// column returns the index of the column whose heading, in one line, begins so, or -1.
func (s session) column(heading string) int {
	for i, column := range s.table.grid.Texts() {
		if strings.HasPrefix(strings.ReplaceAll(column.Name, "\n", " "), heading) {
			return i
		}
	}
	return -1
}

func (s session) row(name, interval string) int {
	s.t.Helper()
	texts := s.table.grid.Texts()
	for i := range texts.Rows() {
		if texts[0].Texts[i] == name && strings.HasPrefix(texts[1].Texts[i], interval) {
			return i
		}
	}
	s.t.Fatalf("%s has no row %q; there are %q", name, interval, texts[1].Texts)
	return -1
}

func (s session) choose(choice interface{ SetSelected(string) }, option string) {
	choice.SetSelected(option)
	s.Settle()
}

// export picks the item that begins so, and returns the path of the file.
func (s session) export(label, name string) string {
	s.t.Helper()
	items := s.window.ExportItems()
	items[slices.IndexFunc(items, func(item *fyne.MenuItem) bool { return strings.HasPrefix(item.Label, label) })].Action()
	s.Settle()
	path := filepath.Join(s.t.TempDir(), name)
	s.Answer(path)
	s.ExpectDialog("Written")
	s.DismissDialogs()
	return path
}

func (s session) expectFresh() {
	s.t.Helper()
	if reason := s.work.Stale(); reason != "" {
		s.t.Fatalf("the figures are stale: %s", reason)
	}
}

// shownMean returns the mean of a column of the cycles that the main window has within its selection.
func (s session) shownMean(column int) float64 {
	cycles, selection := s.Workspace.Outcome().Result.Tables["cycles"](), s.Timeline.Selection()
	var values []float64
	for i, sec := range cycles[0].Numbers {
		if sec >= selection.From && sec < selection.To {
			values = append(values, cycles[column].Numbers[i])
		}
	}
	return stat.Mean(values, nil)
}

const diastolicColumn, cppColumn = 3, 5

func TestAClickOnAFigureShowsWhatItIsTheMeanOf(t *testing.T) {
	s := withFolder(t, nil)
	s.ExpectText("2 cases (simulated), with all parameters at their defaults.")
	row, column := s.row("b.edf", "1:00 to 2:00"), s.column("Diastolic pressure (mmHg)")
	s.table.grid.Select(widget.TableCellID{Row: row, Col: column})
	s.Settle()
	c, selection := s.Workspace.Case(), s.Timeline.Selection()
	if c.Title() != "b.edf" || c.Method.Name != "hemodynamics" || !casetest.Near(selection.From, 100, 0.01) {
		t.Fatalf("%s is open with %s, selecting %v", c.Title(), c.Method.Name, selection)
	}
	before := s.table.grid.Texts()[column].Texts[row]
	if want := figure.Fixed(s.shownMean(diastolicColumn), 1); before != want {
		t.Errorf("the table has %s, and the cycles there %s", before, want)
	}
	s.expectFresh()

	spec := casetest.Must(c.Method.Params.Find("diastole"))
	s.Workspace.SetParam(spec, 2)
	s.ExpectText("Out of date: “Diastole” has changed")
	s.Click("Compute again")
	s.ExpectText("hemodynamics with diastole=")
	after := s.table.grid.Texts()[column].Texts[row]
	if want := figure.Fixed(s.shownMean(diastolicColumn), 1); after != want || after == before {
		t.Errorf("the table has gone from %s to %s, and the cycles to %s", before, after, want)
	}
}

func TestAPointIsNamedAndOpened(t *testing.T) {
	s := withFolder(t, map[string]string{"groups.csv": "case,group\na,saline\nb,saline\n"})
	s.Click(PlotTitle)
	s.Native.Canvas().Capture() // which has the chart drawn
	s.Settle()
	point := s.row("b.edf", "0:00 to 1:00")
	at, drawn := s.plot.chart.PositionOf(point)
	if !drawn {
		t.Fatal("the point is not drawn")
	}
	s.plot.chart.MouseMoved(&desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: at}})
	s.plot.chart.Tapped(&fyne.PointEvent{Position: at})
	s.Settle()
	s.ExpectText("b.edf: " + figure.Fixed(s.shownMean(cppColumn), 1) + " mmHg\n0:00 to 1:00\nsaline: ")
	s.ExpectText(", n = 2")
	next, _ := s.plot.chart.PositionOf(point + 1)
	for share, interval := range map[float32]string{0.4: "0:00 to 1:00", 0.6: "1:00 to 2:00"} {
		onLine := at.AddXY(share*(next.X-at.X), share*(next.Y-at.Y))
		s.plot.chart.MouseMoved(&desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: onLine}})
		s.ExpectText("b.edf: ")
		s.ExpectText(interval)
	}
	s.plot.chart.MouseMoved(&desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(1, 1)}})
	if strings.Contains(s.Text(), "b.edf: ") {
		t.Error("a point is named from far away")
	}

	s.choose(s.plot.choice, "Compression rate (/min)")
	s.Settle()
	at, _ = s.plot.chart.PositionOf(point)
	s.plot.chart.Tapped(&fyne.PointEvent{Position: at})
	s.Settle()
	if name := s.Workspace.Case().Method.Name; name != "cpr-quality" {
		t.Errorf("%s is shown", name)
	}
	s.expectFresh()
	if svg := string(casetest.Must(os.ReadFile(s.export("The figure", "rate.svg")))); !strings.Contains(svg, "saline (n = 2)") ||
		!strings.Contains(svg, "Compression rate") || !strings.Contains(strings.ToLower(svg), "simulated") {
		t.Error("the figure lacks the group, the measure or the origin")
	}
}

func TestOtherIntervalsComeWithoutReadingAgain(t *testing.T) {
	s := withFolder(t, map[string]string{"b.events.csv": "time_s,duration_s,label\n70,20,adrenaline\n"})
	read := &s.figures.cases[0].Runs[0]
	s.choose(s.options.division, "CPR cycles")
	s.row("a.edf", "cycle 2")
	s.choose(s.options.division, "Marked intervals")
	s.row("b.edf", "adrenaline, 0:30 to 0:50")
	s.row("a.edf", "left out")

	s.choose(s.options.division, otherLength)
	for text, refusal := range map[string]string{"soon": "no time", "0": "0 s long", "-5": "from 1 to", "0.2": "from 1 to"} {
		s.Answer(text)
		s.ExpectDialog(refusal)
	}
	s.Answer("0:45")
	s.choose(s.options.zero, "adrenaline (1 of 2 cases)")
	s.row("b.edf", "−0:45 to 0:00")
	s.ExpectText("1 of 2 cases")
	s.Click("1 warning…")
	s.ExpectDialog(`Left out: a.edf: it has no event "adrenaline"`)
	s.DismissDialogs()

	file := casetest.Must(os.Open(s.export("The table as CSV", "table.csv")))
	defer file.Close()
	rows := casetest.Must(csv.NewReader(file).ReadAll())
	if len(rows)-1 != s.table.grid.Texts().Rows() || !slices.Equal(rows[2][:4], []string{"b.edf", "", "-90", "-45"}) {
		t.Errorf("%d lines, the third %q", len(rows), rows[2])
	}
	casetest.Check(t, casetest.Must(zip.OpenReader(s.export("Both as an Excel", "table.xlsx"))).Close())

	s.choose(s.options.zero, otherZero)
	s.Answer("shock#7")
	s.Click(PlotTitle)
	s.ExpectText("No case has a measure every 45 s from shock#7")
	if &s.figures.cases[0].Runs[0] != read {
		t.Error("the cases were read again")
	}
}

func TestOnlyTheCasesThatHaveChangedAreReadAgain(t *testing.T) {
	s := withFolder(t, nil)
	expectRead := func(want string, change func()) {
		t.Helper()
		before := s.figures.cases
		change()
		s.work.Compute()
		s.Settle()
		got := ""
		for i, c := range s.figures.cases {
			if &c.Runs[0] != &before[i].Runs[0] {
				got += c.Name[:1]
			}
		}
		if got != want {
			t.Fatalf("%q were read again, want %q", got, want)
		}
	}
	expectRead("a", func() { s.Workspace.AddEvent(signal.Event{TimeSec: 40, DurationSec: 60, Label: signal.LabelExclude}) })
	if cell := s.table.grid.Texts()[s.column("Diastolic")].Texts[s.row("a.edf", "0:00")]; cell != "" {
		t.Errorf("the excluded minute has a pressure of %s", cell)
	}
	expectRead("b", func() { casetest.WriteFile(t, s.window.Folder, "b.events.csv", "time_s,label\n70,bolus\n") })
	expectRead("b", func() { casetest.Check(t, os.Remove(filepath.Join(s.window.Folder, "b.events.csv"))) })
	expectRead("a", func() { s.Workspace.Undo() })
	expectRead("", func() { casetest.WriteFile(t, s.window.Folder, "groups.csv", "case,group\na,x\n") })
}

func TestTheReportHasTheIntervalsOfTheWindow(t *testing.T) {
	if _, err := exec.LookPath("pdftotext"); err != nil {
		shared.Lacking(t, "pdftotext")
	}
	s := withFolder(t, nil)
	s.choose(s.options.division, "Every 30 s")
	s.choose(s.options.zero, "shock")
	text := casetest.Must(exec.Command("pdftotext", s.export("The report", "study.pdf"), "-").Output())
	if !strings.Contains(string(text), "every 30 s from shock") {
		t.Errorf("the report says:\n%s", text)
	}
}

func TestACancelledChoiceLeavesTheFiguresStale(t *testing.T) {
	s := begin(t, paneltest.WithCase(t), frame.Subject{})
	s.options.choice.options.By = summary.ByCycle
	s.window.Refresh()
	s.ExpectText("Out of date: other intervals")
}

func TestColumnsThatNoCaseHasAreHidden(t *testing.T) {
	s := begin(t, paneltest.WithCase(t), frame.Subject{})
	if s.column("Systolic") < 0 || s.column("Group") >= 0 || s.column("Notes") >= 0 {
		t.Fatal("the columns are not those of a whole case without a group")
	}
	for i, channel := range s.Workspace.Case().Channels {
		if channel.Name == "ABP" {
			s.Workspace.SetRole(i, "")
		}
	}
	s.Workspace.AddEvent(signal.Event{TimeSec: 60, Label: "bolus"})
	s.Click("Compute again")
	if s.column("Systolic") >= 0 || s.column("Compression rate") < 0 || !slices.Contains(s.options.zero.Options, "bolus") {
		t.Errorf("the pressures are shown without an ABP, or the new mark is not among %q", s.options.zero.Options)
	}
}

func TestGroupsAreTypedIntoTheFoldersSheet(t *testing.T) {
	s := withFolder(t, map[string]string{"groups.csv": "case;weight\na;31,5\n"})
	s.Click(PlotTitle)
	s.ExpectText(ungroupedHint)
	s.Click("Groups…")
	s.Enter("a.edf", " saline ")
	s.Enter("b.edf", "=drug")
	s.Click("Save")
	s.expectFresh()
	groups := s.figures.summary.Groups
	if len(groups) != 2 || groups[0].Name != "=drug" || groups[1].Name != "saline" || s.Asking() {
		t.Fatalf("groups %+v; dialog %q", groups, s.DialogText())
	}
	if weight := s.table.grid.Texts()[s.column("weight")].Texts[0]; weight != "31,5" || strings.Contains(s.Text(), ungroupedHint) {
		t.Errorf("the weight is %q; the window says %s", weight, s.Text())
	}

	// The open case came by its group from the sheet, and must follow it even with unsaved work.
	s.open(s.figures.summary.Rows[0], nil)
	s.Settle()
	s.Workspace.DeleteEvent(0)
	s.Click("Groups…")
	s.Enter("a.edf", "sham")
	s.Click("Save")
	if group := s.figures.cases[0].Group; group != "sham" {
		t.Errorf("the group is %q", group)
	}

	sheet := casetest.WriteFile(t, s.window.Folder, "groups.csv", "something else\n")
	s.Click("Groups…")
	s.Enter("a.edf", "saline")
	s.Click("Save")
	s.ExpectDialog("no column has the heading")
	if kept := string(casetest.Must(os.ReadFile(sheet))); kept != "something else\n" {
		t.Errorf("a file that is no sheet has become %q", kept)
	}
}

func TestACaseFileKeepsItsOwnGroup(t *testing.T) {
	own := "format = 'roscope case'\nversion = 2\ngroup = 'drug'\n[[source]]\npath = 'b.edf'\n"
	s := withFolder(t, map[string]string{"b" + casefile.Extension: own})
	s.Click("Groups…")
	s.Enter("b.", "saline")
	s.Click("Save")
	s.ExpectDialog("stays in “drug”")
}

func TestTwoCasesAreShownOneAboveTheOther(t *testing.T) {
	s := withFolder(t, nil)
	s.Click(PlotTitle)
	s.Click("Two cases…")
	s.Click("Show")
	window := s.OtherWindow(" above ")
	if window == nil {
		t.Fatalf("there is no such window; the dialog says %q", s.DialogText())
	}
	if upper, lower, _ := strings.Cut(window.Title(), " above "); !strings.HasPrefix(upper, "a") || !strings.HasPrefix(lower, "b") {
		t.Errorf("the window is %q", window.Title())
	}
	if text := paneltest.TextOf(window.Content()); strings.Count(text, "hemodynamics") != 2 {
		t.Errorf("the plotted pressure's method is not that of both: %s", text)
	}
	window.Close()
}

func TestOtherGroupsMeasureNoCaseAgain(t *testing.T) {
	s := withFolder(t, map[string]string{"groups.csv": "case,group\na,saline\nbroken,drug\nnobody,drug\n", "broken.edf": "?"})
	before := s.figures.cases
	if before[2].Group != "drug" || !strings.Contains(strings.Join(before[0].Warnings, ""), "nobody") {
		t.Errorf("the case that cannot be read is in %q; the warnings are %q", before[2].Group, before[0].Warnings)
	}
	casetest.WriteFile(t, s.window.Folder, "groups.csv", "case,group\nb,sham\n")
	s.work.Compute()
	s.Settle()
	s.expectFresh()
	for i, want := range []string{"", "sham"} {
		c := s.figures.cases[i]
		again := &c.Runs[0] != &before[i].Runs[0]
		if again || c.Group != want || strings.Contains(strings.Join(c.Warnings, ""), "nobody") {
			t.Errorf("%s: measured again %v, group %q, warnings %q", c.Name, again, c.Group, c.Warnings)
		}
	}
}

func TestARangeOfTimeLimitsTheTableAndThePlot(t *testing.T) {
	s := withFolder(t, nil)
	all := len(s.figures.summary.Rows)
	s.Click(allTimes + "…")
	s.Enter("From", "1:00")
	s.Enter("To", "0:00")
	s.Click("Use")
	s.ExpectDialog("must end after")
	s.Enter("From", "0")
	s.Enter("To", "1:00")
	s.Click("Use")
	s.expectFresh()
	if axis := s.figures.summary.Chart("diastolic_mmhg").X; len(s.figures.summary.Rows) != 2 || axis.Low != 0 || axis.High != 1 {
		t.Errorf("%d rows, and the axis is %+v", len(s.figures.summary.Rows), axis)
	}
	s.Click("0:00 to 1:00…")
	s.Enter("From", "")
	s.Enter("To", "")
	s.Click("Use")
	if len(s.figures.summary.Rows) != all {
		t.Errorf("without limits there are %d rows of %d", len(s.figures.summary.Rows), all)
	}
}
