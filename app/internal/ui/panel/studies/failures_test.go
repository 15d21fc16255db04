package studies

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/preset"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/study/wrong"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/basis"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/comparetab"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/frame"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/scoretab"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/wrongtab"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
)

// twoAnimalsOn returns the study of two simulated animals with the main window's settings, on a tab.
func twoAnimalsOn(t *testing.T, title string) (main, user *paneltest.User, window *frame.Window) {
	t.Helper()
	main, folder := paneltest.New(t, Add), t.TempDir()
	main.Start(paneltest.WriteCase(t, folder, "a.edf", 1))
	paneltest.WriteCase(t, folder, "b.edf", 2)
	request := casefile.Request{Paths: []string{folder}}
	window = newWindow(main.Host, frame.Subject{Request: request, Disk: basis.Look(request, nil), FromViewer: true})
	t.Cleanup(window.Native.Close)
	window.Show(title)
	main.Settle()
	return main, main.At(window.Window), window
}

func TestAClickOpensTheCaseInAWrongStretch(t *testing.T) {
	main, user, window := twoAnimalsOn(t, wrongtab.Title)
	all := wrong.Of(casetest.Must(casetest.Must(window.Input()).Study.Score(t.Context(), nil)))
	user.ExpectText(all.Totals())
	tables := paneltest.Find[*widget.Table](window.Native.Content())
	causes, stretches := tables[0], tables[1]
	opened := map[string]bool{}
	for line, cause := range all.ByCause()[:3] {
		causes.Select(widget.TableCellID{Row: line})
		listed := all.With(cause)
		if rows, _ := stretches.Length(); rows != cause.Stretches {
			t.Fatalf("%d stretches are listed for %+v", rows, cause)
		}
		for _, row := range []int{0, len(listed) - 1} {
			stretches.Select(widget.TableCellID{Row: row})
			main.Settle()
			want, sec := listed[row], main.Timeline.Cursor()
			detected := main.Workspace.Outcome().Result.Detection.State.At(sec) > 0
			if main.Workspace.Case().Title() != want.Name || sec < want.FromSec || sec >= want.ToSec() ||
				detected != (want.Kind != score.MissedPulse) {
				t.Errorf("%s is open at %g s, for %+v", main.Workspace.Case().Title(), sec, want)
			}
			opened[want.Name] = true
		}
	}
	user.Click("Show all")
	if rows, _ := stretches.Length(); rows != len(all) || len(opened) != 2 {
		t.Errorf("%d of %d stretches are listed; %v were opened", rows, len(all), opened)
	}
}

func TestTheSettingsAreComparedWithThePinAndAPreset(t *testing.T) {
	main, user, window := twoAnimalsOn(t, comparetab.Title)
	w := main.Workspace
	user.ExpectText("Both sides have the same method")
	// The menu has the pin, the two detectors' defaults, and then the presets.
	choose := func(button string, item int) {
		user.Click(button)
		menu := paneltest.Find[*widget.PopUpMenu](window.Native.Canvas().Overlays().Top())[0]
		for range item + 1 {
			menu.ActivateNext()
		}
		menu.TriggerLast()
		main.Settle()
	}
	setOrder := func(order float64) {
		w.Apply("Order", cases.Setting{Method: w.Case().Method, Values: w.Case().Values().With("ar_order", order)})
	}
	setOrder(8)
	w.TogglePin()
	setOrder(24)
	main.Settle()
	user.Click("Compute again")
	user.ExpectText("This: pulse with ar_order=24. Against: pulse with ar_order=8.")
	w.TogglePin()
	w.TogglePin()
	main.Settle()
	user.ExpectText("Out of date: the other side, the pinned setting (A), has changed")
	w.Undo()
	w.Undo()

	library := preset.Library{Folder: main.Settings.PresetFolder()}
	casetest.Must(library.Save(preset.Preset{Method: w.Case().Method, Values: w.Case().Values().With("mu", 0.01), Name: "quick"}))
	choose("the pinned setting (A)", 3)
	user.ExpectText("Against: pulse with mu=0.01, ar_order=24.")
	pooled := score.Pooled(casetest.Must(casetest.Must(window.Input()).Study.Score(t.Context(), nil)))
	window.ExportItems()[0].Action()
	main.Settle()
	path := filepath.Join(t.TempDir(), "out.csv")
	user.Answer(path)
	want := fmt.Sprintf("pooled,simulated,%.12g,", pooled.Score.Specificity.Percent())
	if got := string(casetest.Must(os.ReadFile(path))); !strings.Contains(got, want) {
		t.Errorf("%q is not in\n%s", want, got)
	}
	window.DismissDialogs()

	w.TogglePin()
	w.TogglePin()
	main.Settle()
	if reason := window.Tab().Work.Stale(); reason != "" {
		t.Errorf("another pin, which is not compared, puts it out of date: %s", reason)
	}
	quick := casetest.Must(library.Save(preset.Preset{Method: w.Case().Method, Values: w.Case().Values().With("mu", 0.005), Name: "quick"}))
	main.Until(func() bool {
		return strings.Contains(user.Text(), "Out of date: the other side, pulse with the preset quick, has")
	})
	user.Click("Compute again")
	user.ExpectText("Against: pulse with mu=0.005, ar_order=24.")
	casetest.Check(t, os.Remove(quick.Path))
	window.Refresh()
	user.ExpectText("Out of date: the preset quick is gone")

	w.TogglePin()
	choose("pulse with the preset quick", 0)
	user.ExpectText("No setting is pinned")
	window.ExportItems()[0].Action()
	main.Settle()
	user.ExpectDialog("because the other side is now the pinned setting")
}

func TestCasesOfDifferentMethodsAreNotPooledInSilence(t *testing.T) {
	main, folder := paneltest.New(t, Add), t.TempDir()
	main.Start(paneltest.WriteCase(t, folder, "a.edf", 1))
	paneltest.WriteCase(t, folder, "b.edf", 2)
	casetest.WriteFile(t, folder, "b.roscope", "format = 'roscope case'\nversion = 2\nmethod = 'pulse-robust'\n[[source]]\npath = 'b.edf'\n")
	request := casefile.Request{Paths: []string{folder}}
	for _, fromViewer := range []bool{false, true} {
		window := newWindow(main.Host, frame.Subject{Request: request, Disk: basis.Look(request, nil), FromViewer: fromViewer})
		t.Cleanup(window.Native.Close)
		window.Show("")
		for _, title := range []string{scoretab.Title, wrongtab.Title} {
			window.ShowTab(title)
			main.Settle()
			text := main.At(window.Window).Text()
			if strings.Contains(text, "a.edf has the method pulse and b.roscope has pulse-robust") == fromViewer {
				t.Errorf("with the main window's settings %t, the tab %s says:\n%s", fromViewer, title, text)
			}
		}
	}
}
