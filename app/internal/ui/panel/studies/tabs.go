package studies

import (
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/comparetab"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/frame"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/scoretab"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/summarytab"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/sweepwindow"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/wrongtab"
)

// newWindow returns a study window that is not yet shown.
func newWindow(h *panel.Host, subject frame.Subject) *frame.Window {
	w := frame.New(h, subject)
	// The tabs stand in the order in which they are added.
	var summaries *summarytab.Tabs
	scores := scoretab.Add(w, scoretab.Options{
		Sweep: func() {
			w.ShowOwnMethod() // which is the one that is swept
			sweepwindow.Show(h, w)
		},
		Report: func() frame.Export { return summaries.ReportExport() },
	})
	summaries = summarytab.Add(w)
	wrongtab.Add(w, scores)
	comparetab.Add(w)
	leaveEmptyScores(w, scores)
	return w
}

// leaveEmptyScores turns a folder's window to the summary if it has opened on scores that no case has.
func leaveEmptyScores(w *frame.Window, scores *scoretab.Scores) {
	first := w.Folder != ""
	scores.Listen(func(_ frame.Input, rows []score.Row) {
		if first && !scoretab.AnyScored(rows) && w.Tab().Title == scoretab.Title {
			w.ShowTab(summarytab.TableTitle)
		}
		first = false
	})
}
