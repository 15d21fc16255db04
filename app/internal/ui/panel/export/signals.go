package export

import (
	"context"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2/container"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/workspace"
	"github.com/roscope/roscope/widgets"
)

// The formats that signals are written in, and their extensions in the same order.
var (
	formatNames      = []string{"EDF+", "CSV", "MATLAB", "NumPy"}
	formatExtensions = []string{".edf", ".csv", ".mat", ".npz"}
)

// askSignals asks which part of the case to write, in which format, and whether with the derived signals.
func (e exporter) askSignals() {
	h := e.host
	o, settled := h.SettledOutcome()
	if !settled {
		return
	}
	parts, partNames, proposed := e.parts()
	part := h.NewChoice(partNames, partNames[proposed], nil)
	kind := h.NewChoice(formatNames, formatNames[0], nil)
	derived := h.NewCheck("With the derived signals in the panes", nil)
	derived.Display(o.Complete())
	kit.SetEnabled(derived, o.Complete())
	pickFile := func() {
		extensions := extensionsFor(kind.SelectedIndex())
		h.PickNewFile("Export the signals", h.Workspace.FileStem()+"-export", extensions, func(path string) {
			e.writeSignals(o, path, parts[part.SelectedIndex()], derived.Checked)
		})
	}
	content := container.NewVBox(part, kind, derived)
	h.Ask("Export signals and events", 420, 0, content, kit.Cancel, kit.Button{Label: "Export…", Do: pickFile})
}

// The places of the whole case and of the view among the parts. The selection, if there is one, comes after them.
const wholePart, viewPart = 0, 1

// parts returns the stretches of the case that can be written. It proposes the selection, or else the whole.
func (e exporter) parts() (parts []widgets.Interval, names []string, proposed int) {
	parts = []widgets.Interval{{From: math.Inf(-1), To: math.Inf(1)}}
	names = []string{"The whole case"}
	base := e.host.Timebase()
	add := func(name string, part widgets.Interval) {
		parts = append(parts, part)
		names = append(names, fmt.Sprintf("%s, %s to %s", name, base.Format(part.From, 1), base.Format(part.To, 1)))
	}
	add("The view", e.host.Timeline.View())
	if selection := e.host.Timeline.Selection(); selection.Length() > 0 {
		proposed = len(parts)
		add("The selection", selection)
	}
	return parts, names, proposed
}

// extensionsFor returns all extensions, that of the chosen format first.
func extensionsFor(chosen int) []string {
	return slices.Concat(formatExtensions[chosen:chosen+1], formatExtensions[:chosen], formatExtensions[chosen+1:])
}

func (e exporter) writeSignals(o *workspace.Outcome, path string, part widgets.Interval, withDerived bool) {
	h := e.host
	h.RunTask("Writing "+filepath.Base(path), func(context.Context, func(float64)) func() {
		recording := o.Case.Recording()
		if withDerived {
			recording.Channels = append(recording.Channels, scene.Derived(o.Case, o.Result)...)
		}
		warnings, err := casefile.Export(o.Case, path, recording.Slice(part.From, part.To))
		return func() {
			if h.Report("Nothing was written", err) {
				return
			}
			h.Announce("Wrote " + path)
			if len(warnings) > 0 {
				h.Tell("Wrote "+filepath.Base(path), strings.Join(warnings, "\n\n"))
			}
		}
	})
}
