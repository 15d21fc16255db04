package export

import (
	"github.com/roscope/roscope/app/internal/report"
	"github.com/roscope/roscope/app/internal/ui/part/figuredialog"
	"github.com/roscope/roscope/app/internal/ui/part/writing"
)

func (e exporter) askFigure() {
	h := e.host
	o, settled := h.SettledOutcome()
	if !settled {
		return
	}
	if len(o.Panes) == 0 {
		h.Tell("Nothing to export", "No pane is shown.")
		return
	}
	figure := figuredialog.Figure{
		Whole: report.WholeView(o.Case, o.Panes),
		Zeros: figuredialog.TimeZeros(o.Case, h.Workspace.SelectedEvent(), h.Timeline.View()),
	}
	figure.Parts, figure.PartNames, _ = figuredialog.PartsOf(h.Timeline, h.Timebase())
	e.figure.Ask(h.Window, figure, func(v report.View) { writing.Export(h, "Export the figure", "", writing.View(v)) })
}
