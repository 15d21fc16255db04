package frame

import (
	"io"

	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/app/internal/safefile"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/part/writing"
)

// Export is an item of the button Export.
type Export struct {
	Label string
	// Suffix follows the study's name in the name that is proposed for the file, as in "-scores".
	Suffix string
	// Content is called on the main thread once the figures are known to be current, with the study as it is.
	Content func(Input) writing.Content
}

// ExportItems returns the menu of the button Export for the tab in view.
func (w *Window) ExportItems() []*fyne.MenuItem {
	tab := w.Tab()
	if tab.Exports == nil || tab.Work.figures == nil {
		return nil
	}
	var items []*fyne.MenuItem
	for _, export := range tab.Exports() {
		items = append(items, fyne.NewMenuItem(export.Label, func() {
			w.lookThen(w.NewQueue(), func() { w.exportIfCurrent(tab.Work, export) })
		}))
	}
	return items
}

// exportIfCurrent asks for a file and writes it. Figures that are out of date must first be computed again.
func (w *Window) exportIfCurrent(work *Work, export Export) {
	reason := work.Stale()
	if work.running != nil {
		reason = "they are being computed anew"
	}
	if reason != "" {
		again := kit.Button{Label: "Compute and export", Do: func() {
			work.ComputeThen(func() { w.exportIfCurrent(work, export) })
		}}
		w.Ask("These figures are out of date", 520, 0, kit.Paragraph("They cannot be exported, because "+reason+"."), kit.Cancel, again)
		return
	}
	in, err := w.Input()
	if w.Report("Nothing was written", err) {
		return
	}
	store := func(path string, write func(io.Writer) error) error {
		return in.Study.Write(path, func(file io.Writer) error { // not called for a file of the study
			w.Jobs.Dispatch(func() { *w.watcher.exported = append(*w.watcher.exported, safefile.Absolute(path)) })
			return write(file)
		})
	}
	writing.Ask(w.Window, "Export", w.Name()+export.Suffix, export.Content(in), store, func(path string) { w.Tell("Written", path) })
}
