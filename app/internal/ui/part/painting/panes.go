// Package painting turns an outcome's figures and events into the widgets' panes and markers, in the theme's colours.
package painting

import (
	"cmp"
	"image/color"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/workspace"
	"github.com/roscope/roscope/widgets"
)

// noteWeight is the height of a pane that only says why it is empty.
const noteWeight = 0.35

var layerKinds = map[figure.Kind]widgets.Kind{
	figure.Line:   widgets.Line,
	figure.Dots:   widgets.Dots,
	figure.States: widgets.States,
	figure.Marks:  widgets.Marks,
	figure.Bars:   widgets.Bars,
	figure.Level:  widgets.Level,
	figure.Band:   widgets.Band,
	figure.Points: widgets.Points,
	figure.Shades: widgets.Shades,
}

// StackPanes returns the outcome's panes with their readings. The pictures must have been made of that outcome.
func (p Pictures) StackPanes(o *workspace.Outcome) []widgets.Pane {
	panes := make([]widgets.Pane, len(o.Panes))
	for i, shown := range o.Panes {
		pane := p.WidgetPane(shown.Pane)
		pane.Weight = shown.Setting.Weight
		pane.Shiftable = SourceOf(o.Case, shown) > 0
		switch {
		case shown.Spectra != nil:
			p.addSpectrogram(&pane, shown)
		case HasOnlyNote(o, shown):
			pane.Note = cmp.Or(pane.Note, "No result.")
			pane.Weight = noteWeight
		case len(shown.Layers) == 0:
			pane.Note = "Computing…"
		}
		p.addReadings(&pane, shown.Pane)
		panes[i] = pane
	}
	return panes
}

// HasOnlyNote reports whether a pane is empty, and not just waiting for the result.
func HasOnlyNote(o *workspace.Outcome, pane scene.Shown) bool {
	return !o.Pending && len(pane.Layers) == 0 && pane.Spectra == nil
}

func (p Pictures) addSpectrogram(pane *widgets.Pane, shown scene.Shown) {
	pane.Spectrogram = p.spectrograms[keyOf(shown)]
	pane.Colours.Map = figure.ColourMap()
	pane.Colours.FloorDB = shown.Setting.FloorDB
	pane.Colours.CeilingDB = shown.Setting.CeilingDB
	pane.AxisUnit = "/min"
	if shown.Setting.Hz {
		pane.AxisFactor = HzPerPerMin
		pane.AxisUnit = "Hz"
	}
}

// HzPerPerMin turns a rate in /min into Hz.
const HzPerPerMin = 1.0 / 60

// WidgetPane returns one of the outcome's panes, or of its overview, without readings.
func (p Pictures) WidgetPane(from figure.Pane) widgets.Pane {
	pane := widgets.Pane{Title: from.Title, Note: from.Note, Colour: kit.Colour(from.Hue), Low: from.Low, High: from.High}
	for _, l := range from.Layers {
		layer := widgets.Layer{
			Kind:   layerKinds[l.Kind],
			Name:   l.Name,
			Colour: kit.Colour(l.Hue),
			Behind: l.Behind,
			Trace:  p.traces[method.Identify(l.Signal)],
			Times:  l.TimesSec,
			Values: l.Values,
			Low:    l.Low,
			High:   l.High,
			Styles: stateStyles(),
		}
		needsTrace := l.Kind == figure.Line || l.Kind == figure.Dots || l.Kind == figure.States
		if needsTrace && layer.Trace == nil {
			continue
		}
		if l.Overlaid {
			describeOverlay(&layer, l)
		}
		if from.Spectra != nil {
			layer.Colour = colourOverSpectrogram(l)
		}
		pane.Layers = append(pane.Layers, layer)
	}
	return pane
}

func stateStyles() []widgets.StateStyle {
	var styles []widgets.StateStyle
	for _, state := range figure.Indicator() {
		styles = append(styles, widgets.StateStyle{Colour: kit.Colour(state.Hue), Low: state.Low, Hatched: state.Hatched})
	}
	return styles
}

// colourOverSpectrogram returns a colour of the dark theme, for a spectrogram is dark in both.
func colourOverSpectrogram(l figure.Layer) color.Color {
	const dark = true
	switch {
	case l.Behind && l.Kind == figure.Line:
		return figure.Lime.On(dark)
	case l.Behind:
		return figure.Teal.On(dark)
	}
	return l.Hue.On(dark)
}

// SourceOf returns the source of the channel that a pane shows, or 0 for a derived signal.
func SourceOf(c *cases.Case, pane scene.Shown) int {
	if i, isChannel := c.PaneChannel(pane.Setting.ID); isChannel {
		return c.Channels[i].Source
	}
	return 0
}

// Marker returns an event as it is drawn above the panes.
func Marker(e cases.Event, rank cases.Rank) widgets.Marker {
	return widgets.Marker{
		Interval: widgets.Interval{From: e.TimeSec, To: e.TimeSec + e.DurationSec},
		Label:    figure.EventText(e.Event),
		Colour:   kit.Colour(figure.EventHue(e.Label)),
		Priority: int(rank),
	}
}
