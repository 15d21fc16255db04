package studies

import (
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/frame"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/scoretab"
)

// newWindow returns a study window that is not yet shown. Its tabs stand in this order.
func newWindow(h *panel.Host, subject frame.Subject) *frame.Window {
	return frame.New(h, subject,
		addScores,
	)
}

func addScores(w *frame.Window) {
	scoretab.Add(w, scoretab.Options{Sweep: func() { newSweepWindow(w.Host, w) }})
}
