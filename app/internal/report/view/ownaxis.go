package view

import (
	"cmp"
	"strings"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/paint"
	"github.com/roscope/roscope/app/internal/report/scale"
	"github.com/roscope/roscope/app/internal/report/sheet"
)

// maxOwnAxes is how many axes stand to the right of one pane. The legend gives the range of any further one.
const maxOwnAxes = 2

// ownAxis is the scale of an overlaid channel that is in another unit than its pane.
type ownAxis struct {
	// layer counts in the pane's layers.
	layer  int
	values scale.Scale
	ticks  []scale.Tick
	// hasValues is false if the channel has no sample in view.
	hasValues bool
	isDrawn   bool
}

func ownAxesOf(layers []figure.Layer, fromSec, toSec float64) []ownAxis {
	var axes []ownAxis
	drawn := 0
	for i, layer := range layers {
		if !layer.OwnScale {
			continue
		}
		values := usualExtent(layer.Signal, fromSec, toSec)
		own := ownAxis{layer: i, values: values.Scale(0, 0, rangeMargin), hasValues: values.Found}
		if own.isDrawn = values.Found && drawn < maxOwnAxes; own.isDrawn {
			drawn++
		}
		axes = append(axes, own)
	}
	return axes
}

// width returns the room for the axis's ticks, numbers and upright label.
func (a ownAxis) width(p paint.Painter) float64 { return p.WidestLabel(a.ticks) + 2.1*p.Em }

// legendText names the axis's layer, and says where its scale is read.
func (a ownAxis) legendText(layer figure.Layer) string {
	unit := figure.Unit(layer.Signal.Unit)
	switch {
	case a.isDrawn:
		return layer.Name + " (" + strings.TrimPrefix(unit+", right axis", ", ") + ")"
	case a.hasValues:
		span := figure.Number(a.values.Low, 3) + " to " + figure.Number(a.values.High, 3)
		return layer.Name + " (" + strings.TrimSpace(span+" "+unit) + ")"
	}
	return layer.Name + " (no data)"
}

// onScaleOf returns the frame in which the pane's layer i is drawn.
func (f paneFrame) onScaleOf(i int) paneFrame {
	for _, own := range f.ownAxes {
		if own.layer == i {
			f.values.Low, f.values.High = own.values.Low, own.values.High
		}
	}
	return f
}

// drawOwnAxes draws the axes to the right of the pane, each in its channel's colour.
func (f paneFrame) drawOwnAxes() {
	x := f.area.Right
	for _, own := range f.ownAxes {
		if !own.isDrawn {
			continue
		}
		layer, values := f.Layers[own.layer], f.onScaleOf(own.layer).values
		pen, face := f.Pen(layer.Hue, 0.05), f.Small(layer.Hue)
		f.Down(pen, x, f.area.Top, f.area.Bottom)
		for _, t := range own.ticks {
			y := values.Place(t.Value)
			f.Across(pen, y, x, x+0.25*f.Em)
			f.Text(face, sheet.At(x+0.45*f.Em, y), sheet.Left, t.Text)
		}
		x += own.width(f.Painter)
		label := cmp.Or(figure.Unit(layer.Signal.Unit), layer.Name)
		f.Upright(face, sheet.At(x-0.9*f.Em, f.area.Centre().Y), face.Fit(label, f.area.Height()+f.Em))
	}
}
