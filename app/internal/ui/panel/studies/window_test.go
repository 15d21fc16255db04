package studies

import (
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/scoretab"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/summarytab"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
	"github.com/roscope/roscope/app/internal/ui/part/loading"
	"github.com/roscope/roscope/testdata/shared"
)

// studyWindow returns the newest study window, and its tabs.
func studyWindow(t *testing.T, u *paneltest.User) (fyne.Window, *container.AppTabs) {
	t.Helper()
	u.Settle()
	window := u.OtherWindow("Study ")
	if window == nil {
		t.Fatalf("there is no study window; the dialog says %q", u.DialogText())
	}
	return window, paneltest.Find[*container.AppTabs](window.Content())[0]
}

func TestAStudyWithoutScoresOpensOnItsSummary(t *testing.T) {
	u := paneltest.New(t, Add)
	u.Start(shared.Path(t, "data/icu-cpr/a123l"))
	window, tabs := studyWindow(t, u)
	text := paneltest.TextOf(window.Content())
	if tabs.Selected().Text != summarytab.TableTitle || !strings.Contains(text, "0:00 to 1:00") {
		t.Fatalf("the tab %s says %s", tabs.Selected().Text, text)
	}
	tabs.SelectIndex(0)
	u.Settle()
	text = paneltest.TextOf(window.Content())
	if tabs.Selected().Text != scoretab.Title || !strings.Contains(text, "No case has a score") ||
		strings.Contains(text, "SpICO") || strings.Contains(text, "pooled") {
		t.Errorf("the tab %s says %s", tabs.Selected().Text, text)
	}
}

func TestTheOpenCaseHasOneSummaryWindow(t *testing.T) {
	u := paneltest.WithCase(t, Add)
	u.Pick("Summary of this case")
	first, tabs := studyWindow(t, u)
	if text := paneltest.TextOf(first.Content()); tabs.Selected().Text != summarytab.TableTitle || !strings.Contains(text, "pig.edf") {
		t.Fatalf("the tab %s says %s", tabs.Selected().Text, text)
	}
	u.Pick("Summary of this case")
	if again, _ := studyWindow(t, u); again != first {
		t.Error("a second window has opened")
	}
	first.Close()
	u.Pick("Summary of this case")
	if again, _ := studyWindow(t, u); again == first {
		t.Error("the closed window is used again")
	}
}

func TestBareRecordingsAreScoredByTheMainWindowsDetector(t *testing.T) {
	u, folder := paneltest.WithCase(t, Add), t.TempDir()
	paneltest.WriteCase(t, folder, "a.edf", 1)
	for _, c := range [][2]string{{"pulse-robust", "pulse-robust at its defaults"}, {"hemodynamics", "each case's own settings"}} {
		u.Workspace.SetMethod(casetest.Must(catalog.Find(c[0])))
		u.Settle()
		loading.Open(u.Host, []string{folder})
		window, _ := studyWindow(t, u)
		if text := paneltest.TextOf(window.Content()); !strings.Contains(text, "Scored with "+c[1]) {
			t.Errorf("with %s the study says %s", c[0], text)
		}
		window.Close()
	}
}
