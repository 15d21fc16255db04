package ui

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/widgets"
)

// This file turns an outcome's figures into the widgets' panes, in the theme's colours.

var layerKinds = map[figure.Kind]widgets.Kind{
	figure.Line: widgets.Line, figure.Dots: widgets.Dots, figure.States: widgets.States, figure.Marks: widgets.Marks,
	figure.Bars: widgets.Bars, figure.Level: widgets.Level, figure.Band: widgets.Band,
}

func (o *outcome) stackPanes() []widgets.Pane {
	panes := make([]widgets.Pane, len(o.panes))
	for i, shown := range o.panes {
		pane := o.widgetPane(shown.Pane)
		pane.Weight, pane.Shiftable = shown.Setting.Weight, o.sourceOf(shown) > 0
		if len(shown.Layers) == 0 && o.pending {
			pane.Note = "Computing…"
		} else if len(shown.Layers) == 0 {
			pane.Note = cmp.Or(pane.Note, "No result.")
		}
		if o.onlyNote(shown) {
			pane.Weight = noteWeight
		}
		if shown.Spectra != nil {
			pane.Note = shown.Note
			pane.Spectrogram, pane.Colours.Map, pane.AxisUnit = o.spectrograms[keyOf(shown)], figure.ColourMap(), "/min"
			pane.Colours.FloorDB, pane.Colours.CeilingDB = shown.Setting.FloorDB, shown.Setting.CeilingDB
			if shown.Setting.Hz {
				pane.AxisFactor, pane.AxisUnit = 1.0/60, "Hz"
			}
		}
		o.addReadings(&pane, shown.Pane)
		panes[i] = pane
	}
	return panes
}

// noteWeight is the height of a pane that only says why it is empty.
const noteWeight = 0.35

func (o *outcome) onlyNote(pane scene.Shown) bool {
	return !o.pending && len(pane.Layers) == 0 && pane.Spectra == nil
}

// sourceOf returns the source of the channel that a pane shows, or 0 for a derived signal.
func (o *outcome) sourceOf(pane scene.Shown) int {
	if i, is := o.c.PaneChannel(pane.Setting.ID); is {
		return o.c.Channels[i].Source
	}
	return 0
}

func (o *outcome) widgetPane(p figure.Pane) widgets.Pane {
	pane := widgets.Pane{Title: p.Title, Note: p.Note, Colour: shade(p.Hue), Low: p.Low, High: p.High}
	for _, l := range p.Layers {
		layer := widgets.Layer{
			Kind: layerKinds[l.Kind], Name: l.Name, Colour: shade(l.Hue), Behind: l.Behind,
			Trace: o.traces[method.Identify(l.Signal)], Times: l.TimesSec, Values: l.Values, Low: l.Low, High: l.High,
		}
		if layer.Trace == nil && l.Kind <= figure.States {
			continue
		}
		if p.Spectra != nil { // it is dark in either theme
			layer.Colour = overSpectrogram(l)
		}
		for _, state := range figure.Indicator() {
			layer.Styles = append(layer.Styles, widgets.StateStyle{Colour: shade(state.Hue), Low: state.Low, Hatched: state.Hatched})
		}
		pane.Layers = append(pane.Layers, layer)
	}
	return pane
}

func overSpectrogram(l figure.Layer) color.Color {
	switch {
	case l.Behind && l.Kind == figure.Line:
		return figure.Lime.On(true)
	case l.Behind:
		return figure.Teal.On(true)
	}
	return l.Hue.On(true)
}

// addReadings gives a pane its value at the cursor and its measures of the selection.
func (o *outcome) addReadings(pane *widgets.Pane, p figure.Pane) {
	own := slices.IndexFunc(p.Layers, func(l figure.Layer) bool { return !l.Behind && (l.Signal.RateHz > 0 || l.Kind == figure.Bars) })
	if own < 0 {
		return
	}
	layer, factor, unit := p.Layers[own], cmp.Or(pane.AxisFactor, 1), cmp.Or(pane.AxisUnit, p.Unit)
	switch layer.Kind {
	case figure.States:
		pane.Read = func(sec float64) string {
			if state := layer.Signal.At(sec); state >= 0 && int(state) < len(figure.Indicator()) {
				return figure.Indicator()[int(state)].Name
			}
			return "no state"
		}
	case figure.Bars:
		pane.Read = func(sec float64) string { return reading(nearestBar(layer, sec), 1, unit) }
	default:
		trace := o.traces[method.Identify(layer.Signal)]
		least, greatest := trace.Range()
		if unit == "V" && max(greatest, -least) < 1 {
			factor, unit, pane.AxisFactor = 1000, "mV", 1000
		}
		// Three digits of the signal's whole range: more would be noise.
		decimals := 2 - int(math.Floor(math.Log10(cmp.Or(factor*(greatest-least), 1)/2)))
		if layer.Kind == figure.Dots && unit == "/min" || math.IsNaN(least) {
			decimals = 0
		}
		pane.Read = func(sec float64) string { return reading(factor*layer.Signal.At(sec), decimals, unit) }
		pane.Measure = func(i widgets.Interval) string {
			least, mean, greatest := trace.Stats(i)
			return fmt.Sprintf("min %s · mean %s · max %s",
				reading(factor*least, decimals, ""), reading(factor*mean, decimals, ""), reading(factor*greatest, decimals, unit))
		}
	}
}

// reading writes a value. The unit stays when it is missing, for it is the axis's too.
func reading(value float64, decimals int, unit string) string {
	text := figure.Fixed(value, max(decimals, 0))
	if decimals > 7 || math.Abs(value) >= 1e8 {
		text = figure.Number(value, 4)
	}
	if unit == "" {
		return text
	}
	return text + " " + figure.Unit(unit)
}

func nearestBar(bars figure.Layer, sec float64) float64 {
	value, within := math.NaN(), 1.0
	after, _ := slices.BinarySearch(bars.TimesSec, sec)
	for i := max(after-1, 0); i < min(after+1, len(bars.TimesSec)); i++ {
		if off := math.Abs(bars.TimesSec[i] - sec); off <= within {
			value, within = bars.Values[i], off
		}
	}
	return value
}
