package workspace

import (
	"cmp"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/scene"
)

// The functions here take panes of an Outcome. The layout may have changed since
// that was made, so they look each pane up again, and pass over one that is gone.

// TogglePane shows or hides a signal or, with stft, its spectrogram. A new pane
// goes above the indicator, or else last.
func (w *Workspace) TogglePane(id string, stft bool) {
	w.editLayout("Show or hide pane", "", func(layout []cases.Pane) []cases.Pane {
		if at := findPane(layout, id, stft); at >= 0 {
			return slices.Delete(layout, at, at+1)
		}
		return cases.WithPane(layout, cases.Pane{ID: id, STFT: stft, Weight: w.usualWeight(id, stft)})
	})
}

func (w *Workspace) usualWeight(id string, stft bool) float64 {
	if stft {
		return 2
	}
	spec, declared := w.Case().PaneSpecFor(id, w.ShownResult())
	if !declared {
		_, spec, _ = cases.Guest(id)
	}
	return cmp.Or(spec.Weight, 1)
}

// ChannelShown reports whether a pane of the Outcome draws a channel of the case as it is,
// whether that is a pane of its own, one of the method's, or an overlay.
func (w *Workspace) ChannelShown(channel int) bool { return len(w.panesShowing(channel)) > 0 }

func (w *Workspace) panesShowing(channel int) []scene.Shown {
	o := w.Outcome()
	if o == nil || channel >= len(o.Case.Channels) {
		return nil
	}
	ownID := o.Case.Channels[channel].ChannelID()
	return slices.DeleteFunc(slices.Clone(o.Panes), func(p scene.Shown) bool {
		return p.Setting.STFT || p.Setting.ID != ownID && !slices.Contains(p.Channels, channel)
	})
}

// ToggleChannel gives a channel a pane or, if it is shown, takes it out of all panes that draw it.
func (w *Workspace) ToggleChannel(channel int) {
	id, showing := w.Case().Channels[channel].ChannelID(), w.panesShowing(channel)
	if len(showing) == 0 {
		w.TogglePane(id, false)
		return
	}
	w.editLayout("Hide channel", "", func(layout []cases.Pane) []cases.Pane {
		for _, pane := range slices.Backward(showing) {
			at := placeOf(pane, layout)
			switch {
			case at < 0:
			case slices.Contains(layout[at].Overlay, id):
				layout[at].Overlay = without(layout[at].Overlay, id)
			case len(layout[at].Overlay) > 0: // the first of the overlaid takes the pane over
				heirs := layout[at].Overlay
				layout[at] = cases.Pane{ID: heirs[0], Overlay: heirs[1:], Weight: layout[at].Weight}
			default:
				layout = slices.Delete(layout, at, at+1)
			}
		}
		// One that the scene has left out as a repeat would now appear.
		return slices.DeleteFunc(layout, func(p cases.Pane) bool { return p.ID == id && !p.STFT })
	})
}

// ToggleOverlay draws a channel in another signal's pane, in place of any plain pane of its
// own. If it is there already, it gets a pane of its own again, below that one.
func (w *Workspace) ToggleOverlay(pane scene.Shown, channel int) {
	id := w.Case().Channels[channel].ChannelID()
	w.editLayout("Overlay a channel", "", func(layout []cases.Pane) []cases.Pane {
		at, own := placeOf(pane, layout), findPane(layout, id, false)
		switch {
		case at < 0 || at == own:
		case slices.Contains(layout[at].Overlay, id):
			layout[at].Overlay = without(layout[at].Overlay, id)
			if own < 0 {
				layout = slices.Insert(layout, at+1, cases.Pane{ID: id, Weight: 1})
			}
		default:
			layout[at].Overlay = append(slices.Clip(layout[at].Overlay), id)
			if own >= 0 && len(layout[own].Overlay) == 0 {
				layout[at].Weight += layout[own].Weight
				layout = slices.Delete(layout, own, own+1)
			}
		}
		return layout
	})
}

func without(ids []string, id string) []string {
	return slices.DeleteFunc(slices.Clone(ids), func(other string) bool { return other == id })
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
	c := w.edited(label, drag, func(c *cases.Case) { c.EditLayout(w.ShownResult(), change) })
	w.setCase(c, ChoicesChanged)
}

// ShownResult returns the result whose panes are on show, which may be partial. It is nil if there
// is none, or if it is of another method than the case's.
func (w *Workspace) ShownResult() *method.Result {
	if o := w.Outcome(); o != nil && o.Case.Method.Is(w.Case().Method) {
		return cmp.Or(o.LastGood, o.Result)
	}
	return nil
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
