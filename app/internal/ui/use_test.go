package ui

import (
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/dsp/signal"
)

// typeOn gives a control the focus and then a key, as Fyne's driver does.
func (u *user) typeOn(control fyne.Focusable, name fyne.KeyName) {
	u.window.Canvas().Focus(control)
	control.TypedKey(&fyne.KeyEvent{Name: name})
	u.settle()
}

func TestEnterAndEscapeWorkWhateverHasTheFocus(t *testing.T) {
	u, _ := withCase(t)
	list, box := u.newChoice([]string{"a", "b"}, "a", nil), u.newCheck("", nil)
	for _, c := range []struct {
		focus func(*modal) fyne.Focusable
		key   fyne.KeyName
		want  string
	}{
		{func(m *modal) fyne.Focusable { return m.buttons[1] }, fyne.KeyReturn, "Discard"},
		{func(m *modal) fyne.Focusable { return m.buttons[2] }, fyne.KeyEscape, "Cancel"},
		{func(*modal) fyne.Focusable { return list }, fyne.KeyReturn, "Save"},
		{func(*modal) fyne.Focusable { return box }, fyne.KeyEscape, "Cancel"},
	} {
		var pressed string
		named := func(label string) button { return button{label: label, do: func() { pressed = label }} }
		dialog := u.ask("?", 400, 0, row(box, list, nil), named("Cancel"), named("Discard"), named("Save"))
		if u.typeOn(c.focus(dialog), c.key); pressed != c.want {
			t.Fatalf("%s pressed %q, want %q", c.key, pressed, c.want)
		}
	}
	u.window.Canvas().Focus(u.tune.pin)
	if u.pickItem("Tune"); u.window.Canvas().Focused() != nil {
		t.Error("a button keeps the keys after Ctrl+1")
	}
}

func TestTypingAfterAClickReplacesANumber(t *testing.T) {
	u, _ := withCase(t)
	u.window.Show()
	f, click := u.tune.params.rows["mu"].number, &desktop.MouseEvent{Button: desktop.MouseButtonPrimary}
	f.MouseDown(click)
	f.MouseUp(click)
	test.Type(f, "0.004")
	if u.typeOn(f, fyne.KeyReturn); u.c.Values()["mu"] != 0.004 {
		t.Errorf("μ is %g; dialog %q", u.c.Values()["mu"], dialogText(u.shell))
	}
}

func TestAFolderOnTheCommandLineIsAStudy(t *testing.T) {
	u, folder := newUser(t, t.TempDir()), t.TempDir()
	writeCase(t, folder, "a.edf", 1)
	u.start(casefile.Request{Paths: []string{folder}})
	u.settle()
	isStudy := func(w fyne.Window) bool { return strings.HasPrefix(w.Title(), "Study ") }
	if u.c == nil || !slices.ContainsFunc(u.app.Driver().AllWindows(), isStudy) {
		t.Errorf("the first case or the study is not shown; dialog %q", dialogText(u.shell))
	}
}

func TestThePanesOfTheLastCaseAreDimmedAtOnce(t *testing.T) {
	u, _ := withCase(t)
	if u.show(u.c.Clone()); !u.overdue {
		t.Error("the old panes pass for those of the new case")
	}
	if u.settle(); u.overdue {
		t.Error("the new panes stay dimmed")
	}
}

func TestAFileOfEventsAloneSaysWhatToDo(t *testing.T) {
	u := newUser(t, t.TempDir())
	u.start(casefile.Request{Paths: []string{put(t, "marks.csv", "time_s,duration_s,label,rater\n10,0,shock,\n50,0,rosc,\n")}})
	if u.settle(); !strings.Contains(u.notice.text.Text, "no signal") || !u.shows(channelsTabIndex) {
		t.Errorf("the notice is %q, and tab %d is shown", u.notice.text.Text, u.tabs.SelectedIndex())
	}
}

func TestTheEventsTabOpensAtTheCursor(t *testing.T) {
	u, _ := withCase(t)
	u.edit("Mark", "", func(c *cases.Case) {
		for sec := range 200 {
			c.AddEvent(cases.Event{Event: signal.Event{TimeSec: float64(sec), Label: "note"}})
		}
	})
	u.timeline.GoTo(100)
	u.openTab(eventsTabIndex)
	inMiddle := u.events.list.GetScrollOffset()
	u.events.list.ScrollToBottom()
	if share := inMiddle / u.events.list.GetScrollOffset(); !(share > 0.4 && share < 0.6) {
		t.Errorf("the list is scrolled by %.2f of its length, want about half", share)
	}
}

func TestCPRQualityShowsItsFiguresAndLittleOfAnEmptyPane(t *testing.T) {
	u, _ := withCase(t)
	u.edit("Change role", "", func(c *cases.Case) {
		for _, channel := range c.Holders("accel") {
			c.SetRole(channel, "")
		}
	})
	cprQuality := slices.IndexFunc(u.methodItems(), func(item *fyne.MenuItem) bool { return item.Label == "CPR quality" })
	u.methodItems()[cprQuality].Action()
	u.settle()
	if text := labelsOf(u.tune.inspector.Container); !strings.Contains(text, "Compression fraction") {
		t.Errorf("the side panel says %q", text)
	}
	depth := slices.Index(u.paneNames(), "Compression depth")
	if panes := u.outcome.stackPanes(); panes[depth].Weight >= panes[0].Weight/2 {
		t.Errorf("the note %q has the weight %g", panes[depth].Note, panes[depth].Weight)
	}
}

func TestOneParameterIsSweptAlone(t *testing.T) {
	u, _ := withCase(t)
	w := u.newSweepWindow(nil)
	w.axes[0].values.SetText("0.001,0.004")
	w.axes[1].choice.SetSelectedIndex(0)
	w.axes[1].choice.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	if u.settle(); w.sweep == nil || len(w.sweep.Settings) != 2 || w.hint.Visible() {
		t.Errorf("swept %+v; dialog %q", w.sweep, dialogText(w.shell))
	}
}

func TestEverySliderRisesAndHoldsItsDefault(t *testing.T) {
	for _, m := range catalog.All() {
		for _, spec := range m.Params {
			if r := sliderRange(spec); spec.Choices == nil && !(r.Min < r.Max && r.Min <= r.Default && r.Default <= r.Max) {
				t.Errorf("%s of %s has the slider %+v", spec.Name, m.Name, r)
			}
		}
	}
}

func TestALongDialogScrollsByKeyboard(t *testing.T) {
	u := newUser(t, t.TempDir())
	u.tell("Notes", strings.Repeat("a line\n", 100))
	scroll := u.modals[0].content.(*container.Scroll)
	u.keys(fyne.KeyPageDown)
	down := scroll.Offset.Y
	if u.keys(fyne.KeyPageUp, fyne.KeyPageUp); down < scroll.Size().Height/2 || scroll.Offset.Y != 0 {
		t.Errorf("scrolled down to %g and back to %g", down, scroll.Offset.Y)
	}
}

func TestOnAProjectorTheAnswerLeavesTheChartInView(t *testing.T) {
	u, _ := withCase(t)
	u.window.Resize(fyne.NewSize(1280, 690)) // 720 less the menu bar
	u.pickItem("3. ")
	u.keys(fyne.KeyF5)
	u.pickItem("Show me")
	u.expectDone(true)
	page, chart := u.learn.page, u.learn.inspector.frame
	top := u.app.Driver().AbsolutePositionForObject
	if over := top(chart).Y + chart.Size().Height - top(page.scroll).Y - page.scroll.Size().Height; over > 0 || page.scroll.Offset.Y > 0 {
		t.Errorf("the chart is cut off by %g, and the page is scrolled by %g", over, page.scroll.Offset.Y)
	}
}

func TestAnEnlargedChartTakesTheRoomThatNoTextNeeds(t *testing.T) {
	u, _ := withCase(t)
	u.keys("W")
	besideText := u.enlarged.chart.Size().Width
	u.pickItem("3. ")
	if alone := u.enlarged.chart.Size().Width; alone < besideText+300 {
		t.Errorf("the chart is %g wide alone, and %g beside an explanation", alone, besideText)
	}
}

func TestTheSignOfUnsavedWorkComesBeforeTheTitle(t *testing.T) {
	u, _ := withCase(t)
	before := u.toolbar.title.Text
	if u.keys("3"); before != "pig.edf" || u.toolbar.title.Text != "• pig.edf" {
		t.Errorf("the title was %q, and after a mark is %q", before, u.toolbar.title.Text)
	}
}
