package toolbar

import (
	"testing"

	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
	"github.com/roscope/roscope/app/internal/workspace"
	"github.com/roscope/roscope/dsp/signal"
)

func withToolbar(t *testing.T) (u *paneltest.User, bar *toolbar) {
	t.Helper()
	u = paneltest.WithCase(t, func(h *panel.Host) { bar = newToolbar(h) })
	return u, bar
}

func TestTheSignOfUnsavedWorkComesBeforeTheTitle(t *testing.T) {
	u, bar := withToolbar(t)
	before := bar.title.Text
	u.Workspace.AddEvent(signal.Event{Label: "note"})
	if before != "pig.edf" || bar.title.Text != "• pig.edf" {
		t.Errorf("the title was %q, and after a mark is %q", before, bar.title.Text)
	}
}

func TestPlayingMovesTheCursorUntilAnotherCaseIsOpened(t *testing.T) {
	u, bar := withToolbar(t)
	u.Timeline.GoTo(100.5)
	u.Keys(fyne.KeySpace)
	bar.player.advance(2)
	if sec := u.Timeline.Cursor(); sec < 102.5 || sec > 110 || !bar.player.playing() {
		t.Errorf("playing on from 100.5 s, the cursor is at %g", sec)
	}
	u.Workspace.Open(workspace.Loaded{Case: u.Workspace.Case()})
	if bar.player.playing() {
		t.Error("it plays on in another case")
	}
}
