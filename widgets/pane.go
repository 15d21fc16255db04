package widgets

import (
	"image/color"
	"math"
	"slices"
	"sort"
)

// Pane describes one strip of a Stack.
type Pane struct {
	Title  string
	Colour color.Color
	// Note stands under the title or, if the pane has no signal, in its place.
	Note string
	// Weight is the pane's share of the height.
	Weight float64
	// Low and High fix the vertical range; if they are equal it follows what is in view,
	// but for a brief spike many times the signal's size. A line is marked where it leaves the range.
	Low, High float64
	// AxisFactor, if set, multiplies the values for the axis. AxisUnit, if set,
	// stands at its top; it is for a pane whose Read does not tell the unit.
	AxisFactor float64
	AxisUnit   string
	// Spectrogram, if not nil, lies under the layers, in the colours of Colours.
	Spectrogram *Spectrogram
	Colours     ColourScale
	Layers      []Layer
	// Read, if not nil, gives the text for the value at the cursor, and Measure
	// that for the selection.
	Read    func(sec float64) string
	Measure func(Interval) string
	// Shiftable lets the pane be dragged in time with the shortcut key held.
	Shiftable bool
}

// ColourScale maps a spectrogram's levels to colours. 0 dB is the level that the
// peaks of all but the strongest 2 % of its columns stay below.
type ColourScale struct {
	// Map runs from weak to strong, and is not empty.
	Map                []color.Color
	FloorDB, CeilingDB float64
}

// Kind is how a layer is drawn.
type Kind int

// The kinds of layer, with the fields that each reads.
const (
	// Line joins the samples of Trace.
	Line Kind = iota
	// Dots marks each sample of Trace.
	Dots
	// States colours the pane by Trace, whose samples are indices into Styles.
	States
	// Marks puts a tick at the foot of the pane at each of Times.
	Marks
	// Bars rise from 0 to Values at Times.
	Bars
	// Level is a dotted line at Low, labelled with Name.
	Level
	// Band shades from Low to High.
	Band
	// Points puts a dot at each of Values, at Times.
	Points
	// Shades tints the pane's whole height from each of Times to the time in Values. They do not overlap.
	Shades
)

// Layer is one thing drawn in a pane.
type Layer struct {
	Kind Kind
	// Name, if set, stands in the legend.
	Name   string
	Colour color.Color
	// Behind draws the layer quietly, for comparison with the others.
	Behind bool
	Trace  *Trace
	Styles []StateStyle
	// Times ascend.
	Times, Values []float64
	Low, High     float64
	// OwnScale stretches a Line over the pane's height by itself, whatever the pane's range.
	OwnScale bool
	// Read, if not nil, gives the text for the value at the cursor, which stands in the legend.
	Read func(sec float64) string
}

// StateStyle is the look of one state: a full or a low bar, plain or hatched.
type StateStyle struct {
	Colour       color.Color
	Low, Hatched bool
}

// Marker is a labelled moment or interval, drawn across all panes.
type Marker struct {
	Interval
	Label    string
	Colour   color.Color
	Selected bool
	// Priority decides which labels are written where there is not room for all.
	// Of many markers in view, only those above 0 keep their lines across the panes.
	Priority int
}

// looksLike reports whether two panes are drawn alike in the same vertical range.
func (p Pane) looksLike(q Pane) bool {
	return p.Spectrogram == q.Spectrogram && p.AxisFactor == q.AxisFactor &&
		p.Colours.FloorDB == q.Colours.FloorDB && p.Colours.CeilingDB == q.Colours.CeilingDB && slices.Equal(p.Colours.Map, q.Colours.Map) &&
		slices.EqualFunc(p.Layers, q.Layers, func(a, b Layer) bool {
			return a.Kind == b.Kind && a.Colour == b.Colour && a.Behind == b.Behind && a.Trace == b.Trace &&
				a.Low == b.Low && a.High == b.High && a.OwnScale == b.OwnScale &&
				slices.Equal(a.Styles, b.Styles) && slices.Equal(a.Times, b.Times) && slices.Equal(a.Values, b.Values)
		})
}

// hasAxis reports whether the height in the pane stands for a value.
func (p Pane) hasAxis() bool {
	hasValues := func(l Layer) bool { return l.Kind != States && l.Kind != Marks && l.Kind != Shades }
	return p.Spectrogram != nil || slices.ContainsFunc(p.Layers, hasValues)
}

// beyond says where the pane's signals are if the view lies wholly before or
// after them, and else returns "". Marks and bars have no beginning or end.
func (p Pane) beyond(view Interval) string {
	span := noBounds
	if s := p.Spectrogram; s != nil && s.columns > 0 {
		span = span.with(s.startSec-s.stepSec/2, s.startSec+float64(s.columns)*s.stepSec)
	}
	for _, l := range p.Layers {
		if first, last := l.visible(view); last > first {
			return ""
		} else if t := l.Trace; t != nil && len(t.samples) > 0 {
			span = span.with(t.startSec, t.startSec+float64(len(t.samples))/t.rateHz)
		}
	}
	switch {
	case span.valid() && view.To < span.low:
		return "This begins later in the case."
	case span.valid() && view.From > span.high:
		return "This ends earlier in the case."
	}
	return ""
}

// visible returns which of the layer's times are in an interval, as from and to.
func (l Layer) visible(i Interval) (from, to int) {
	return sort.SearchFloat64s(l.Times, i.From), sort.SearchFloat64s(l.Times, math.Nextafter(i.To, math.Inf(1)))
}
