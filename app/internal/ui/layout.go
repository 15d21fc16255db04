package ui

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/scene"
)

// This file lets the user show, hide, move and set up panes.

func (v *viewer) connectLayout() {
	v.stack.OnResized = func(weights []float64) {
		v.editLayout("Resize panes", "", func(layout []cases.Pane) []cases.Pane {
			for i, shown := range v.outcome.panes {
				if at := v.placeOf(shown, layout); at >= 0 && i < len(weights) && !v.outcome.onlyNote(shown) {
					layout[at].Weight = math.Round(100*weights[i]) / 100
				}
			}
			return layout
		})
	}
	v.stack.OnMoved = func(pane, to int) { v.movePane(v.outcome.panes[pane], v.outcome.panes[to].Place) }
	v.stack.OnRanged = func(pane int, low, high float64) {
		v.editPane(v.outcome.panes[pane], "Scale pane", func(p *cases.Pane) { p.Low, p.High = low, high })
	}
	v.stack.OnShifted = func(pane int, bySec float64) { v.shiftSource(v.outcome.sourceOf(v.outcome.panes[pane]), bySec) }
	v.stack.OnMenu = func(pane int, at fyne.Position) {
		items := append(v.paneItems(pane), separator())
		widget.ShowPopUpMenuAtPosition(fyne.NewMenu("", append(items, v.showItems()...)...), v.window.Canvas(), at)
	}
}

// placeOf returns where a pane on screen is in the layout, which may have changed since, or −1.
func (v *viewer) placeOf(shown scene.Shown, layout []cases.Pane) int {
	same := func(p cases.Pane) bool { return p.ID == shown.Setting.ID && p.STFT == shown.Setting.STFT }
	if shown.Place < len(layout) && same(layout[shown.Place]) {
		return shown.Place
	}
	return slices.IndexFunc(layout, same)
}

func (v *viewer) editLayout(label, key string, change func([]cases.Pane) []cases.Pane) {
	v.edit(label, key, func(c *cases.Case) { c.SetLayout(change(c.Layout())) })
}

func (v *viewer) editPane(shown scene.Shown, label string, change func(*cases.Pane)) {
	v.editLayout(label, label+shown.Setting.ID, func(layout []cases.Pane) []cases.Pane {
		if at := v.placeOf(shown, layout); at >= 0 {
			change(&layout[at])
		}
		return layout
	})
}

// movePane moves a pane to a place in the layout, or with −1 hides it.
func (v *viewer) movePane(shown scene.Shown, to int) {
	v.editLayout("Arrange panes", "", func(layout []cases.Pane) []cases.Pane {
		at := v.placeOf(shown, layout)
		if at < 0 {
			return layout
		}
		pane := layout[at]
		if layout = slices.Delete(layout, at, at+1); to < 0 {
			return layout
		}
		return slices.Insert(layout, min(to, len(layout)), pane)
	})
}

// togglePane shows or hides a signal or its STFT. A new pane goes above the indicator.
func (v *viewer) togglePane(id string, stft bool) {
	v.editLayout("Show or hide pane", "", func(layout []cases.Pane) []cases.Pane {
		if at := slices.IndexFunc(layout, func(p cases.Pane) bool { return p.ID == id && p.STFT == stft }); at >= 0 {
			return slices.Delete(layout, at, at+1)
		}
		pane, at := cases.Pane{ID: id, STFT: stft, Weight: 1}, len(layout)
		if stft {
			pane.Weight = 2
		}
		for _, spec := range v.c.Method.Panes {
			if spec.ID == id && !stft {
				pane.Weight = cmp.Or(spec.Weight, 1)
			}
		}
		if indicator := slices.IndexFunc(layout, func(p cases.Pane) bool { return p.ID == cases.IndicatorID }); indicator >= 0 {
			at = indicator
		}
		return slices.Insert(layout, at, pane)
	})
}

// showItems returns the menus of all that can be shown.
func (v *viewer) showItems() []*fyne.MenuItem {
	layout, offers := v.c.Layout(), v.c.Offers()
	menu := func(label string, stft bool) *fyne.MenuItem {
		var items []*fyne.MenuItem
		for _, offer := range offers {
			if stft && !offer.HasSTFT {
				continue
			}
			isShown := slices.ContainsFunc(layout, func(p cases.Pane) bool { return p.ID == offer.ID && p.STFT == stft })
			items = append(items, checked(isShown, v.item(offer.Title, func() { v.togglePane(offer.ID, stft) })))
		}
		return submenu(label, items)
	}
	return []*fyne.MenuItem{
		menu("Show signal", false), menu("Show spectrogram (STFT) of", true),
		v.item("Reset the panes", func() { v.edit("Reset panes", "", (*cases.Case).ResetLayout) }),
	}
}

func paneName(shown scene.Shown) string {
	if shown.Setting.STFT {
		return shown.Title + " STFT"
	}
	return shown.Title
}

// paneItems returns the menu of one pane on screen.
func (v *viewer) paneItems(i int) []*fyne.MenuItem {
	panes := v.outcome.panes
	shown := panes[i]
	move := func(label string, to int) *fyne.MenuItem {
		return enabled(to >= 0 && to < len(panes), v.item(label, func() { v.movePane(shown, panes[to].Place) }))
	}
	scale := func(label string, factor float64) *fyne.MenuItem {
		return v.item(label, func() {
			v.editPane(shown, "Resize pane", func(p *cases.Pane) { p.Weight = cmp.Or(p.Weight, 1) * factor })
		})
	}
	items := []*fyne.MenuItem{
		v.item("Range…", func() { v.askRange(i) }),
		v.item("Automatic range", func() {
			v.editPane(shown, "Scale pane", func(p *cases.Pane) { p.Low, p.High, p.FloorDB, p.CeilingDB = 0, 0, 0, 0 })
		}),
	}
	if shown.Spectra != nil {
		hz := v.item("In Hz", func() { v.editPane(shown, "Change axis", func(p *cases.Pane) { p.Hz = !p.Hz }) })
		normalised := v.item("Each spectrum against its own peak", func() {
			v.editPane(shown, "Normalise", func(p *cases.Pane) { p.Normalised = !p.Normalised })
		})
		items = append(items, checked(shown.Setting.Hz, hz), checked(shown.Setting.Normalised, normalised))
	}
	return append(items, move("Move up", i-1), move("Move down", i+1), scale("Taller", 1.5), scale("Shorter", 1/1.5),
		v.item("Hide "+paneName(shown), func() { v.movePane(shown, -1) }))
}

// askRange asks for a pane's vertical range and, for a spectrogram, that of its colours.
func (v *viewer) askRange(i int) {
	shown := v.outcome.panes[i]
	factor, unit := 1.0, figure.Unit(shown.Unit)
	if shown.Spectra != nil && shown.Setting.Hz {
		factor, unit = 1.0/60, "Hz"
	}
	if unit != "" {
		unit = " (" + unit + ")"
	}
	low, high := v.stack.Range(i)
	floor, ceiling := shown.Setting.FloorDB, shown.Setting.CeilingDB
	labels, values := []string{"From" + unit, "To" + unit, "Darkest (dB)", "Brightest (dB)"}, []float64{low * factor, high * factor, floor, ceiling}
	if shown.Spectra == nil {
		labels = labels[:2]
	}
	f := newForm()
	var fields []*field
	for n, label := range labels {
		fields = append(fields, v.newField(typed(values[n], 5), nil))
		f.add(label, fields[n])
	}
	v.ask("Range of "+shown.Title, 340, 0, f.Container, cancelButton, button{label: "Apply",
		check: func() (err error) {
			for n := 0; n < len(fields) && err == nil; n++ {
				values[n], err = param.ParseNumber(fields[n].Text)
			}
			if err == nil && !(values[0] < values[1] && values[2] < values[3] && values[2] >= -300 && values[3] <= 300) {
				err = errors.New("each range must rise, and the colours must lie within ±300 dB")
			}
			return err
		},
		do: func() {
			v.editPane(shown, "Scale pane", func(p *cases.Pane) {
				if p.Low, p.High = values[0]/factor, values[1]/factor; shown.Spectra != nil {
					p.FloorDB, p.CeilingDB = values[2], values[3]
				}
			})
		},
	}).focus(fields[0])
}
