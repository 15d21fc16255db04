package workspace

import (
	"cmp"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/scene"
)

// The functions here take panes of an Outcome. The layout may have changed since
// that was made, so they look each pane up again, and pass over one that is gone.

// HasPane reports whether the layout has a signal or, with stft, its spectrogram.
func (w *Workspace) HasPane(id string, stft bool) bool {
	return findPane(w.Case().Layout(), id, stft) >= 0
}

// TogglePane shows or hides a signal or, with stft, its spectrogram. A new pane
// goes above the indicator, or else last.
func (w *Workspace) TogglePane(id string, stft bool) {
	w.editLayout("Show or hide pane", "", func(layout []cases.Pane) []cases.Pane {
		if at := findPane(layout, id, stft); at >= 0 {
			return slices.Delete(layout, at, at+1)
		}
		at := slices.IndexFunc(layout, func(p cases.Pane) bool { return p.ID == cases.IndicatorID })
		if at < 0 {
			at = len(layout)
		}
		return slices.Insert(layout, at, cases.Pane{ID: id, STFT: stft, Weight: w.usualWeight(id, stft)})
	})
}

func (w *Workspace) usualWeight(id string, stft bool) float64 {
	if stft {
		return 2
	}
	for _, spec := range w.Case().Method.Panes {
		if spec.ID == id {
			return cmp.Or(spec.Weight, 1)
		}
	}
	return 1
}

// HidePane takes a pane out of the layout.
func (w *Workspace) HidePane(pane scene.Shown) {
	w.editLayout("Arrange panes", "", func(layout []cases.Pane) []cases.Pane {
		if at := placeOf(pane, layout); at >= 0 {
			return slices.Delete(layout, at, at+1)
		}
		return layout
	})
}

// MovePane moves a pane to where another is.
func (w *Workspace) MovePane(pane, target scene.Shown) {
	w.editLayout("Arrange panes", "", func(layout []cases.Pane) []cases.Pane {
		at := placeOf(pane, layout)
		if at < 0 {
			return layout
		}
		moved := layout[at]
		layout = slices.Delete(layout, at, at+1)
		return slices.Insert(layout, min(target.Place, len(layout)), moved)
	})
}

// ResizePanes gives each of some panes its weight, rounded to two decimals.
func (w *Workspace) ResizePanes(panes []scene.Shown, weights []float64) {
	w.editLayout("Resize panes", "", func(layout []cases.Pane) []cases.Pane {
		for i, pane := range panes {
			if at := placeOf(pane, layout); at >= 0 {
				layout[at].Weight = math.Round(100*weights[i]) / 100
			}
		}
		return layout
	})
}

// EditPane changes how a pane is set up. Successive edits of one pane with one label are one undo step.
func (w *Workspace) EditPane(pane scene.Shown, label string, change func(*cases.Pane)) {
	w.editLayout(label, label+pane.Setting.ID, func(layout []cases.Pane) []cases.Pane {
		if at := placeOf(pane, layout); at >= 0 {
			change(&layout[at])
		}
		return layout
	})
}

// ResetPanes goes back to the method's own layout.
func (w *Workspace) ResetPanes() { w.Edit("Reset panes", (*cases.Case).ResetLayout) }

func (w *Workspace) editLayout(label, drag string, change func([]cases.Pane) []cases.Pane) {
	c := w.edited(label, drag, func(c *cases.Case) { c.SetLayout(change(c.Layout())) })
	w.setCase(c, ChoicesChanged)
}

// placeOf returns where a pane of an outcome is in a layout, or −1.
func placeOf(pane scene.Shown, layout []cases.Pane) int {
	id, stft := pane.Setting.ID, pane.Setting.STFT
	if pane.Place < len(layout) && layout[pane.Place].ID == id && layout[pane.Place].STFT == stft {
		return pane.Place // of two equal panes, the right one
	}
	return findPane(layout, id, stft)
}

func findPane(layout []cases.Pane, id string, stft bool) int {
	return slices.IndexFunc(layout, func(p cases.Pane) bool { return p.ID == id && p.STFT == stft })
}
