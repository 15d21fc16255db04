// Package measurements is the panel that collects what the traces do in the selected
// time into the case, and shows those measurements in a window of their own.
package measurements

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/part/writing"
	"github.com/roscope/roscope/app/internal/workspace"
)

type collector struct {
	host *panel.Host
	// window is nil unless it is open.
	window *window
}

// Add is the panel.
func Add(h *panel.Host) {
	c := &collector{host: h}
	h.Listen(workspace.CaseChanged, func() {
		if c.window != nil {
			c.window.update()
		}
	})
	h.Actions.Add(action.ViewSelect, func() []action.Action {
		return []action.Action{
			{Label: "Keep the selection's measurements…", Key: action.Plain("M"), Run: c.askLabel},
			{Label: "Measurements", Key: action.Ctrl(fyne.KeyM), Run: c.showWindow},
		}
	})
	h.Actions.Add(action.EditCopy, func() []action.Action {
		return []action.Action{{Label: "Copy the measurements", Disabled: c.none(), Run: c.copyTable}}
	})
	h.Actions.Add(action.Exports, func() []action.Action {
		export := func() { writing.Export(h, "Export the measurements", "-measurements", c.content()) }
		return []action.Action{{Label: "Measurements as CSV…", Disabled: c.none(), Run: export}}
	})
}

func (c *collector) none() bool { return len(c.host.Workspace.Case().Measurements) == 0 }

func (c *collector) askLabel() {
	h, selection := c.host, c.host.Timeline.Selection()
	if selection.Length() <= 0 {
		h.Tell("Nothing is selected", "Hold Shift and drag over a pane, or press S, to select the time to measure.")
		return
	}
	if _, settled := h.SettledOutcome(); !settled {
		return
	}
	usual := fmt.Sprintf("Measurement %d", len(h.Workspace.Case().Measurements)+1)
	hint := "Each trace's minimum, mean and maximum are saved with the case. Without a name it is “" + usual + "”."
	h.AskText("Name the measurement", hint, "Keep", func(label string) error {
		if label = strings.TrimSpace(label); label == "" {
			label = usual
		}
		if !h.Workspace.Measure(label, selection.From, selection.To) {
			return fmt.Errorf("no trace on show has a sample in those %.3g s", selection.Length())
		}
		h.Announce("Kept “" + label + "”. " + action.Ctrl(fyne.KeyM).String() + " shows all measurements")
		return nil
	})
}

func (c *collector) content() writing.Content {
	of := c.host.Workspace.Case()
	return writing.Table(func() table.Table { return scene.MeasurementsTable(of) })
}

// copyTable copies with tabs between the cells, which a spreadsheet pastes as columns.
func (c *collector) copyTable() {
	var text strings.Builder
	if !c.host.Report("Nothing was copied", scene.MeasurementsTable(c.host.Workspace.Case()).WriteTabbed(&text)) {
		c.host.Copy(text.String())
		c.host.Announce("Copied the measurements")
	}
}

func (c *collector) showWindow() {
	if c.window != nil {
		c.window.Native.RequestFocus()
		return
	}
	c.window = newWindow(c)
	c.window.Native.SetOnClosed(func() { c.window = nil })
}
