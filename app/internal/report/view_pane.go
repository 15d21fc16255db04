package report

import (
	"cmp"
	"context"
	"image/color"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/sheet"
)

// paneFrame is a pane in its place on the sheet.
type paneFrame struct {
	painter
	paneLayout
	area sheet.Box
	time scale
}

func (f paneFrame) draw(ctx context.Context, timeTicks []tick) error {
	for _, t := range timeTicks {
		f.Down(f.hairline(gridOpacity), f.time.place(t.value), f.area.Top, f.area.Bottom)
	}
	for _, t := range f.ticks {
		y := f.values.place(t.value)
		f.Across(f.hairline(gridOpacity), y, f.area.Left, f.area.Right)
		f.Text(f.small(figure.Muted), at(f.area.Left-0.4*f.em, y), sheet.Right, t.text)
	}
	f.Across(f.hairline(axisOpacity), f.area.Bottom, f.area.Left, f.area.Right)
	if f.Spectra != nil {
		if err := f.drawSpectra(ctx); err != nil {
			return err
		}
	}
	for _, layer := range f.Layers {
		f.drawLayer(layer)
	}
	return ctx.Err()
}

// layerColour is a light shade on a spectrogram, and faint for a line that lies behind.
func (f paneFrame) layerColour(layer figure.Layer) color.NRGBA {
	colour := layer.Hue.On(f.Spectra != nil)
	if layer.Behind && f.Spectra == nil {
		return sheet.Tint(colour, 0.55)
	}
	return colour
}

// legendEntry is a text after a sample, which key draws in a box.
type legendEntry struct {
	text string
	key  func(sheet.Box)
}

func (f paneFrame) legend() []legendEntry {
	var entries []legendEntry
	for _, layer := range f.Layers {
		switch {
		case layer.Kind == figure.States && layer.Behind:
			entries = append(entries, legendEntry{text: "upper strip: " + layer.Name})
		case layer.Kind == figure.States:
			for _, state := range figure.Indicator() {
				entries = append(entries, legendEntry{state.Name, func(box sheet.Box) { f.drawState(box, state, state) }})
			}
		case layer.Name != "":
			entries = append(entries, legendEntry{layer.Name, func(box sheet.Box) { f.drawKey(layer, box) }})
		}
	}
	return entries
}

func (f paneFrame) drawKey(layer figure.Layer, box sheet.Box) {
	if f.Spectra != nil {
		f.Boxes(mapColour(0.25), box)
	}
	switch middle := box.Centre(); layer.Kind {
	case figure.Dots:
		f.drawDots(layer, dotRadiusEm*f.em, []sheet.Point{middle})
	case figure.Marks, figure.Bars:
		f.Boxes(f.layerColour(layer), sheet.Around(at(box.Right-0.3*f.em, middle.Y), 0.15*f.em, box.Height()))
	case figure.Band:
		f.Boxes(sheet.Tint(f.layerColour(layer), bandOpacity), box)
	default:
		f.Across(f.layerPen(layer), middle.Y, box.Left, box.Right)
	}
}

// drawCaption writes the title and the note from the left, and the colour bar and the legend from the right.
func (f paneFrame) drawCaption(y float64) {
	face, right := f.small(figure.Muted), f.time.end
	if f.Spectra != nil {
		right = f.drawColourScale(at(right, y)) - f.em
	}
	left := f.time.start
	write := func(face sheet.Type, text string, room float64) {
		if text = face.Fit(text, room); text != "" {
			f.Text(face, at(left, y), sheet.Left, text)
			left += face.Width(text) + 0.5*f.em
		}
	}
	write(f.strong(f.Hue), f.Title, 0.6*(right-left))
	if f.Unit != "" {
		write(face, "("+figure.Unit(f.Unit)+")", (right-left)/2)
	}
	for _, entry := range slices.Backward(f.legend()) {
		start := right - face.Width(entry.text) - keyWidthEm*f.em
		if start < left {
			break
		}
		if f.Text(face, at(right, y), sheet.Right, entry.text); entry.key != nil {
			entry.key(sheet.Around(at(start+0.65*f.em, y), 1.3*f.em, 0.9*f.em))
		}
		right = start - 0.9*f.em
	}
	if f.height == 0 {
		write(face, cmp.Or(f.Note, "Nothing to show."), right-left)
	} else {
		write(face, f.Note, right-left)
	}
}

// drawColourScale draws the colour bar to the left of a point, and returns where it begins.
func (f paneFrame) drawColourScale(right sheet.Point) (left float64) {
	face := f.small(figure.Muted)
	floorDB, ceilingDB := f.Setting.FloorDB, f.Setting.CeilingDB
	low, high := figure.Fixed(floorDB, 0), figure.Fixed(ceilingDB, 0)+" dB"
	if f.Setting.Normalised {
		high += " of each peak"
	}
	f.Text(face, right, sheet.Right, high)
	bar := sheet.Around(at(right.X-face.Width(high)-3.3*f.em, right.Y), 6*f.em, 0.7*f.em)
	f.colourBar(bar)
	f.Text(face, at(bar.Left-0.3*f.em, right.Y), sheet.Right, low)
	return bar.Left - 0.3*f.em - face.Width(low)
}
