package export

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2/container"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/part/figuredialog"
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
	parts, partNames, proposed := figuredialog.PartsOf(e.host.Timeline, e.host.Timebase())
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

// extensionsFor returns all extensions, that of the chosen format first.
func extensionsFor(chosen int) []string {
	return slices.Concat(formatExtensions[chosen:chosen+1], formatExtensions[:chosen], formatExtensions[chosen+1:])
}

func (e exporter) writeSignals(o *workspace.Outcome, path string, part widgets.Interval, withDerived bool) {
	h := e.host
	h.RunTask("Writing "+filepath.Base(path), func(ctx context.Context, _ func(float64)) func() {
		recording := o.Case.Recording()
		if withDerived {
			recording.Channels = append(recording.Channels, scene.Derived(ctx, o.Case, o.Result)...)
		}
		if ctx.Err() != nil {
			return func() {} // a guest's signals may be missing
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
