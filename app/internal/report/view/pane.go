package view

import (
	"context"
	"image/color"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/paint"
	"github.com/roscope/roscope/app/internal/report/scale"
	"github.com/roscope/roscope/app/internal/report/sheet"
)

// paneFrame is a pane in its place on the sheet.
type paneFrame struct {
	paint.Painter
	paneLayout
	area sheet.Box
	time scale.Scale
}

// draw draws any shades, the grid with its numbers, then any spectra, then the other layers.
func (f paneFrame) draw(ctx context.Context, timeTicks []scale.Tick) error {
	f.drawShades()
	grid := f.Hairline(paint.GridOpacity)
	for _, t := range timeTicks {
		f.Down(grid, f.time.Place(t.Value), f.area.Top, f.area.Bottom)
	}
	for _, t := range f.ticks {
		y := f.values.Place(t.Value)
		f.Across(grid, y, f.area.Left, f.area.Right)
		f.Text(f.Small(figure.Muted), sheet.At(f.area.Left-0.4*f.Em, y), sheet.Right, t.Text)
	}
	f.Across(f.Hairline(paint.AxisOpacity), f.area.Bottom, f.area.Left, f.area.Right)
	if f.Spectra != nil {
		if err := f.drawSpectra(ctx); err != nil {
			return err
		}
	}
	if f.lacksSamples() {
		f.Text(f.Small(figure.Muted), f.area.Centre(), sheet.Centre, "no data at this time")
	}
	f.drawOwnAxes()
	for i, layer := range f.Layers {
		f.onScaleOf(i).drawLayer(layer)
	}
	return ctx.Err()
}

// lacksSamples reports whether the pane has only lines, of which none has a sample in view.
func (f paneFrame) lacksSamples() bool {
	return f.Spectra == nil && !slices.ContainsFunc(f.Layers, func(l figure.Layer) bool {
		inView := withNeighbours(l.Signal, f.time.Low, f.time.High).Samples
		return l.Kind != figure.Line || slices.ContainsFunc(inView, func(v float64) bool { return !math.IsNaN(v) })
	})
}

// layerColour returns a light shade on a spectrogram, and else a faint one for a layer that lies behind.
func (f paneFrame) layerColour(layer figure.Layer) color.NRGBA {
	colour := layer.Hue.On(f.Spectra != nil)
	if layer.Behind && f.Spectra == nil {
		return sheet.Tint(colour, 0.55)
	}
	return colour
}

// grains returns the number of columns across the pane that are one sheet.Grain wide.
func (f paneFrame) grains() int { return int(math.Ceil(f.area.Width() / f.Grain())) }

// grainStart returns the place and the time at which one of those columns begins. Beyond the last it returns the pane's end.
func (f paneFrame) grainStart(grain int) (x, sec float64) {
	x = min(f.area.Left+float64(grain)*f.Grain(), f.area.Right)
	return x, f.time.Value(x)
}

// valueBox returns the part in the pane of a box between two places and two values.
func (f paneFrame) valueBox(left, right, low, high float64) sheet.Box {
	top, bottom := f.values.ClampedPlace(high), f.values.ClampedPlace(low)
	return sheet.Box{
		Left: max(left, f.area.Left), Right: min(right, f.area.Right),
		Top: min(top, bottom), Bottom: max(top, bottom),
	}
}
