// Package saving has the dialogs that save the case, and that keep the user from leaving it unsaved.
package saving

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
)

// Save saves the case to its file, and asks for one if it has none.
func Save(h *panel.Host) { save(h, func() {}) }

// SaveAs asks for a file, and saves the case to it.
func SaveAs(h *panel.Host) { saveAs(h, func() {}) }

// BeforeLeaving calls leave once the open case, if there is one, is saved or the
// user has given it up. It first closes a scratch case, so that the user sees
// the work that the question is about.
func BeforeLeaving(h *panel.Host, leave func()) {
	h.Workspace.CloseScratch()
	if !h.Workspace.Unsaved() {
		leave()
		return
	}
	// The case may be edited while it is being written, so that is looked at again.
	saveAndLeave := func() { save(h, func() { BeforeLeaving(h, leave) }) }
	text := kit.Paragraph("The work on " + h.Workspace.Case().Title() + " has changes that are not saved.")
	h.Ask("Save the changes?", 460, 0, text,
		kit.Cancel, kit.Button{Label: "Discard", Do: leave}, kit.Button{Label: "Save", Do: saveAndLeave})
}

func save(h *panel.Host, saved func()) {
	switch path := h.Workspace.Case().Path; {
	case path == "":
		saveAs(h, saved)
	case len(h.Workspace.Overruled()) > 0:
		askToReplace(h, path, saved)
	default:
		saveTo(h, path, saved)
	}
}

// askToReplace names the settings that saving would take from the case's file, and saves as the user chooses.
func askToReplace(h *panel.Host, path string, saved func()) {
	const mostNamed = 6
	lost := h.Workspace.Overruled()
	text := "The study opened " + filepath.Base(path) + " with the main window's settings. The file has its own, " +
		"which saving would replace:\n\n" + strings.Join(lost[:min(len(lost), mostNamed)], "\n")
	if len(lost) > mostNamed {
		text += fmt.Sprintf("\nand %d more", len(lost)-mostNamed)
	}
	h.Ask("Replace the case's own settings?", 520, 0, kit.Paragraph(text), kit.Cancel,
		kit.Button{Label: "Replace", Do: func() { saveTo(h, path, saved) }},
		kit.Button{Label: "Save as…", Do: func() { saveAs(h, saved) }})
}

func saveAs(h *panel.Host, saved func()) {
	h.PickNewFile("Save the case", h.Workspace.FileStem(), []string{casefile.Extension}, func(path string) {
		saveTo(h, path, saved)
	})
}

func saveTo(h *panel.Host, path string, saved func()) {
	write := h.Workspace.Save(path, func(err error) {
		if h.Report("The case is not saved", err) {
			return
		}
		h.Settings.AddRecent([]string{path})
		h.Actions.Refresh()
		h.Announce("Saved " + path)
		saved()
	})
	h.RunTask("Saving "+filepath.Base(path), func(ctx context.Context, _ func(float64)) func() { return write(ctx) })
}
