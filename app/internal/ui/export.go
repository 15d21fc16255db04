package ui

import (
	"context"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/widgets"
)

var figureExtensions = []string{".pdf", ".svg", ".png"}

func (v *viewer) exportItems() []*fyne.MenuItem {
	var tables []*fyne.MenuItem
	for _, name := range v.c.Method.Tables {
		tables = append(tables, v.item(name+"…", func() { v.exportResultTable(name) }))
	}
	return []*fyne.MenuItem{
		key(ctrl, fyne.KeyE, v.item("The view as a figure…", v.exportView)),
		key(ctrl, fyne.KeyP, v.item("A report as PDF…", func() {
			v.export("Write a report", "-report", []string{".pdf"}, v.reportWriter(study.Of(v.onScreen())))
		})),
		submenu("A table as CSV", append(tables, v.item("score…", v.exportScore))),
		v.item("Signals as EDF+ or CSV…", v.exportSignals),
		v.item("Events as CSV…", v.exportEvents),
	}
}

// export asks for a file named after the case, and writes it.
func (v *viewer) export(title, suffix string, extensions []string, write writer) {
	v.writeFile(title, v.stem()+suffix, extensions, sparing(v.c), write, func(path string) { v.announce("Wrote " + path) })
}

// settled returns the outcome if it is that of the case as it is now, and else says so.
func (v *viewer) settled() (*outcome, bool) {
	if !v.current() {
		v.announce("The result is still being computed: try again in a moment")
	}
	return v.outcome, v.current()
}

// finished is as settled, for what needs a whole result.
func (v *viewer) finished() (*outcome, bool) {
	o, ok := v.settled()
	return o, ok && !v.report("There is no result", o.err)
}

func (v *viewer) exportView() {
	o, ok := v.settled()
	if !ok {
		return
	}
	if len(o.panes) == 0 {
		v.tell("Nothing to export", "No pane is shown.")
		return
	}
	view := report.WholeView(o.c, o.panes)
	view.FromSec, view.ToSec = v.timeline.View().From, v.timeline.View().To
	v.export("Export the view", "", figureExtensions, func(ctx context.Context, w io.Writer, path string, _ func(float64)) error {
		kind, err := report.FormatOf(path)
		if err != nil {
			return err
		}
		return report.WriteView(ctx, w, kind, view)
	})
}

func chartWriter(chart figure.Chart, origin signal.Origin) writer {
	return func(_ context.Context, w io.Writer, path string, _ func(float64)) error {
		kind, err := report.FormatOf(path)
		if err != nil {
			return err
		}
		return report.WriteChart(w, kind, chart, origin)
	}
}

func (p *program) reportWriter(cases study.Study) writer {
	return func(ctx context.Context, w io.Writer, _ string, progress func(float64)) error {
		_, err := report.Write(ctx, w, cases, report.Options{Version: p.version, Progress: progress}) // a case that fails gets a page that says why
		return err
	}
}

func tableWriter(rows func() table.Table) writer {
	return func(_ context.Context, w io.Writer, _ string, _ func(float64)) error { return rows().WriteCSV(w) }
}

func (v *viewer) exportTable(name string, rows func() table.Table) {
	v.export("Export the table", "-"+name, []string{".csv"}, tableWriter(rows))
}

func (v *viewer) exportResultTable(name string) {
	if o, ok := v.finished(); ok {
		v.exportTable(name, o.result.Tables[name])
	}
}

func (v *viewer) exportEvents() {
	events := v.c.PlainEvents()
	v.export("Export the events", ".events", []string{".csv"}, func(_ context.Context, w io.Writer, _ string, _ func(float64)) error {
		return format.WriteEvents(w, events)
	})
}

func (v *viewer) exportSignals() {
	o, ok := v.settled()
	if !ok {
		return
	}
	parts := []widgets.Interval{{From: math.Inf(-1), To: math.Inf(1)}, v.timeline.View()}
	describe := func(name string, i widgets.Interval) string {
		return fmt.Sprintf("%s, %s to %s", name, figure.Clock(i.From, 1), figure.Clock(i.To, 1))
	}
	names := []string{"The whole case", describe("The view", parts[1])}
	if s := v.timeline.Selection(); s.Length() > 0 {
		parts, names = append(parts, s), append(names, describe("The selection", s))
	}
	part, kind, derived := v.newChoice(names, names[2*(len(names)-2)], nil), v.newChoice([]string{"EDF+", "CSV"}, "EDF+", nil), v.newCheck("With the derived signals in the panes", nil)
	tick(derived, o.complete())
	setEnabled(derived, o.complete())
	v.ask("Export signals and events", 420, 0, container.NewVBox(part, kind, derived), cancelButton, button{label: "Export…", do: func() {
		chosen, withDerived := parts[part.SelectedIndex()], derived.Checked
		extensions := [][]string{{".edf", ".csv"}, {".csv", ".edf"}}[kind.SelectedIndex()]
		v.pickSave("Export the signals", v.stem()+"-export", extensions, func(path string) { v.writeSignals(o, path, chosen, withDerived) })
	}})
}

func (v *viewer) writeSignals(o *outcome, path string, part widgets.Interval, derived bool) {
	v.runTask("Writing "+filepath.Base(path), func(context.Context, func(float64)) func() {
		recording := o.c.Recording()
		if derived {
			recording.Channels = append(recording.Channels, scene.Derived(o.c, o.result)...)
		}
		warnings, err := casefile.Export(o.c, path, recording.Slice(part.From, part.To))
		return func() {
			if v.report("Nothing was written", err) {
				return
			}
			if v.announce("Wrote " + path); len(warnings) > 0 {
				v.tell("Wrote "+filepath.Base(path), strings.Join(warnings, "\n\n"))
			}
		}
	})
}

// sparing returns a function that writes a file, but never over one of the case's own.
func sparing(c *cases.Case) func(path string, write func(io.Writer) error) error {
	return func(path string, write func(io.Writer) error) error { return casefile.Write(c, path, write) }
}
