// Package export is the panel whose actions write the case's figures, reports, tables, signals and events.
package export

import (
	"io"

	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/app/internal/report"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/part/figuredialog"
	"github.com/roscope/roscope/app/internal/ui/part/writing"
	"github.com/roscope/roscope/dsp/format"
)

type exporter struct {
	host   *panel.Host
	figure *figuredialog.Choices
}

// Add is the panel.
func Add(h *panel.Host) {
	e := exporter{host: h, figure: figuredialog.NewChoices()}
	h.Actions.Add(action.Exports, e.actions)
	h.Actions.Add(action.FileSave, func() []action.Action {
		return []action.Action{action.Submenu("Export", h.Actions.In(action.Exports))}
	})
	h.Actions.Add(action.EventsFiles, func() []action.Action {
		return []action.Action{{ID: action.ExportEvents, Label: "Export events…", Run: e.events}}
	})
}

func (e exporter) actions() []action.Action {
	var tables []action.Action
	for _, name := range e.host.Workspace.TableNames() {
		tables = append(tables, action.Action{Label: name + "…", Run: func() { e.resultTable(name) }})
	}
	tables = append(tables, action.Action{Label: "score…", Run: e.scoreTable})
	return []action.Action{
		{Label: "The view as a figure…", Key: action.Ctrl(fyne.KeyE), Run: e.askFigure},
		{Label: "A report as PDF…", Key: action.Ctrl(fyne.KeyP), Run: e.report},
		action.Submenu("A table as CSV", tables),
		{Label: "Signals as EDF+, CSV, MATLAB or NumPy…", Run: e.askSignals},
		{ID: action.ExportEvents, Label: "Events as CSV…", Run: e.events},
	}
}

func (e exporter) report() {
	h := e.host
	content := writing.Report(study.Of(h.Workspace.CaseWithView()), report.Options{Version: h.Version})
	writing.Export(h, "Write a report", "-report", content)
}

func (e exporter) resultTable(name string) {
	if o, complete := e.host.CompleteOutcome(); complete && o.Result.Tables[name] != nil {
		e.table(name, func() table.Table { return scene.WithTimebase(o.Case, o.Result.Tables[name]()) })
	}
}

func (e exporter) scoreTable() {
	s, settled := e.host.SettledScores()
	if !settled {
		return
	}
	c := s.Of.Case
	row := score.Row{Name: c.Title(), Origin: c.Origin(), Score: s.Live, Method: c.Method, Values: c.Values()}
	e.table("score", func() table.Table { return score.Table([]score.Row{row}) })
}

func (e exporter) table(name string, rows func() table.Table) {
	writing.Export(e.host, "Export the table", "-"+name, writing.Table(rows))
}

func (e exporter) events() {
	events := e.host.Workspace.Case().PlainEvents()
	content := writing.Bytes(".csv", func(w io.Writer) error { return format.WriteEvents(w, events) })
	writing.Export(e.host, "Export the events", ".events", content)
}
