package view

import (
	"cmp"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/paint"
	"github.com/roscope/roscope/app/internal/report/sheet"
)

// drawCaption writes the line above a pane at the height y: title, unit and note
// from the left, colour bar and legend from the right. The note gets the room that is left.
func (f paneFrame) drawCaption(y float64) {
	left, right := f.time.Start, f.time.End
	if f.Spectra != nil {
		right = f.drawColourScale(sheet.At(right, y)) - f.Em
	}
	writeAtLeft := func(face sheet.Type, text string, room float64) {
		text = face.Fit(text, room)
		if text != "" {
			f.Text(face, sheet.At(left, y), sheet.Left, text)
			left += face.Width(text) + 0.5*f.Em
		}
	}
	face := f.Small(figure.Muted)
	writeAtLeft(f.Bold(f.Hue), f.Title, 0.6*(right-left))
	if f.Unit != "" {
		writeAtLeft(face, "("+figure.Unit(f.Unit)+")", (right-left)/2)
	}
	for _, entry := range slices.Backward(f.legend()) {
		start := right - face.Width(entry.text) - paint.KeyWidthEm*f.Em
		if start < left {
			break
		}
		f.Text(face, sheet.At(right, y), sheet.Right, entry.text)
		if entry.drawKey != nil {
			entry.drawKey(sheet.Around(sheet.At(start+0.65*f.Em, y), 1.3*f.Em, 0.9*f.Em))
		}
		right = start - 0.9*f.Em
	}
	note := f.Note
	if f.height == 0 {
		note = cmp.Or(note, "Nothing to show.")
	}
	writeAtLeft(face, note, right-left)
}

type legendEntry struct {
	text string
	// drawKey, if not nil, draws the sample that stands before the text.
	drawKey func(sheet.Box)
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

// drawKey draws the legend's sample of a layer in a box.
func (f paneFrame) drawKey(layer figure.Layer, box sheet.Box) {
	if f.Spectra != nil {
		f.Boxes(paint.MapColour(0.25), box)
	}
	middle := box.Centre()
	switch layer.Kind {
	case figure.Dots:
		f.drawDots(layer, dotRadiusEm*f.Em, []sheet.Point{middle})
	case figure.Marks, figure.Bars:
		f.Boxes(f.layerColour(layer), sheet.Around(sheet.At(box.Right-0.3*f.Em, middle.Y), 0.15*f.Em, box.Height()))
	case figure.Band:
		f.Boxes(sheet.Tint(f.layerColour(layer), bandOpacity), box)
	default:
		f.Across(f.layerPen(layer), middle.Y, box.Left, box.Right)
	}
}

// drawColourScale draws the colour bar between its two levels, ending at the point right, and returns where they begin.
func (f paneFrame) drawColourScale(right sheet.Point) (left float64) {
	low := figure.Fixed(f.Setting.FloorDB, 0)
	high := figure.Fixed(f.Setting.CeilingDB, 0) + " dB"
	if f.Setting.Normalised {
		high += " of each peak"
	}
	face := f.Small(figure.Muted)
	f.Text(face, right, sheet.Right, high)
	bar := sheet.Around(sheet.At(right.X-face.Width(high)-3.3*f.Em, right.Y), 6*f.Em, 0.7*f.Em)
	f.ColourBar(bar)
	lowEnd := bar.Left - 0.3*f.Em
	f.Text(face, sheet.At(lowEnd, right.Y), sheet.Right, low)
	return lowEnd - face.Width(low)
}
