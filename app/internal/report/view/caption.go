package view

import (
	"cmp"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/paint"
	"github.com/roscope/roscope/app/internal/report/sheet"
)

const (
	legendGapEm = 0.9
	// colourBarEm is the room between the two levels of a colour bar.
	colourBarEm = 6.6
)

// caption is what stands above a pane: title, unit and note from the left, and the legend from
// the right. A legend that does not fit beside the title goes on in further rows.
type caption struct {
	title, unit string
	// rows has at least one row, which may be empty.
	rows [][]legendEntry
}

type legendEntry struct {
	text string
	// drawKey, if not nil, draws the sample that stands before the text.
	drawKey func(paneFrame, sheet.Box)
	// lowLevel, if not "", makes the entry a colour bar from that level to the one in text.
	lowLevel string
}

func (e legendEntry) width(p paint.Painter) float64 {
	face := p.Small(figure.Muted)
	if e.lowLevel != "" {
		return face.Width(e.lowLevel) + colourBarEm*p.Em + face.Width(e.text)
	}
	return paint.KeyWidthEm*p.Em + face.Width(e.text)
}

func (c caption) height(p paint.Painter) float64 {
	return (captionEm + legendRowEm*float64(len(c.rows)-1)) * p.Em
}

func layOutCaption(p paint.Painter, pane paneLayout, width float64) caption {
	face := p.Small(figure.Muted)
	var c caption
	if pane.Unit != "" {
		c.unit = face.Fit("("+figure.Unit(pane.Unit)+")", width/2)
	}
	c.title = p.Bold(pane.Hue).Fit(pane.Title, width-face.Width(c.unit)-0.5*p.Em)
	room := width - p.Bold(pane.Hue).Width(c.title) - face.Width(c.unit) - 1.5*p.Em
	entries := pane.legend()
	wholeWidth := -legendGapEm * p.Em
	for _, entry := range entries {
		wholeWidth += entry.width(p) + legendGapEm*p.Em
	}
	if wholeWidth > room && wholeWidth <= width {
		room = 0 // it stays in one piece, under the title
	}
	var row []legendEntry
	for _, entry := range entries {
		entry.text = face.Fit(entry.text, width-paint.KeyWidthEm*p.Em)
		if entry.width(p) > room {
			c.rows = append(c.rows, row)
			row, room = nil, width
		}
		row = append(row, entry)
		room -= entry.width(p) + legendGapEm*p.Em
	}
	c.rows = append(c.rows, row)
	return c
}

// legend names the layers that have a name and, if any channel is overlaid, the pane's own line too.
func (pane paneLayout) legend() []legendEntry {
	var entries []legendEntry
	namesOwnLine := slices.ContainsFunc(pane.Layers, func(l figure.Layer) bool { return l.Overlaid })
	for i, layer := range pane.Layers {
		text := layer.Name
		if namesOwnLine && layer.Kind == figure.Line && !layer.Behind {
			text = cmp.Or(text, pane.Title)
			namesOwnLine = false
		}
		if n := slices.IndexFunc(pane.ownAxes, func(own ownAxis) bool { return own.layer == i }); n >= 0 {
			text = pane.ownAxes[n].legendText(layer)
		}
		switch {
		case layer.Kind == figure.States && layer.Behind:
			entries = append(entries, legendEntry{text: "upper strip: " + layer.Name})
		case layer.Kind == figure.States:
			for _, state := range figure.Indicator() {
				drawKey := func(f paneFrame, box sheet.Box) { f.drawState(box, state, state) }
				entries = append(entries, legendEntry{text: state.Name, drawKey: drawKey})
			}
		case text != "":
			entries = append(entries, legendEntry{text: text, drawKey: func(f paneFrame, box sheet.Box) { f.drawKey(layer, box) }})
		}
	}
	if pane.Spectra != nil {
		high := figure.Fixed(pane.Setting.CeilingDB, 0) + " dB"
		if pane.Setting.Normalised {
			high += " of each peak"
		}
		entries = append(entries, legendEntry{text: high, lowLevel: figure.Fixed(pane.Setting.FloorDB, 0)})
	}
	return entries
}

// drawCaption writes the caption with its first row at the height y. The note gets the room that is left in that row.
func (f paneFrame) drawCaption(y float64) {
	left, right := f.time.Start, f.time.End
	writeAtLeft := func(face sheet.Type, text string) {
		if text != "" {
			f.Text(face, sheet.At(left, y), sheet.Left, text)
			left += face.Width(text) + 0.5*f.Em
		}
	}
	face := f.Small(figure.Muted)
	writeAtLeft(f.Bold(f.Hue), f.caption.title)
	writeAtLeft(face, f.caption.unit)
	noteEnd := f.drawLegendRow(f.caption.rows[0], sheet.At(right, y))
	for n, row := range f.caption.rows[1:] {
		f.drawLegendRow(row, sheet.At(right, y+float64(n+1)*legendRowEm*f.Em))
	}
	note := f.Note
	if f.height == 0 {
		note = cmp.Or(note, "Nothing to show.")
	}
	writeAtLeft(face, face.Fit(note, noteEnd-left))
}

// drawLegendRow draws entries that end at the point right, and returns where the room left of them ends.
func (f paneFrame) drawLegendRow(row []legendEntry, right sheet.Point) (left float64) {
	face := f.Small(figure.Muted)
	for _, entry := range slices.Backward(row) {
		start := right.X - entry.width(f.Painter)
		f.Text(face, right, sheet.Right, entry.text)
		if entry.lowLevel != "" {
			f.Text(face, sheet.At(start, right.Y), sheet.Left, entry.lowLevel)
			middle := sheet.At(start+face.Width(entry.lowLevel)+colourBarEm/2*f.Em, right.Y)
			f.ColourBar(sheet.Around(middle, (colourBarEm-0.6)*f.Em, 0.7*f.Em))
		} else if entry.drawKey != nil {
			entry.drawKey(f, sheet.Around(sheet.At(start+0.65*f.Em, right.Y), 1.3*f.Em, 0.9*f.Em))
		}
		right.X = start - legendGapEm*f.Em
	}
	return right.X
}

// drawKey draws the legend's sample of a layer in a box.
func (f paneFrame) drawKey(layer figure.Layer, box sheet.Box) {
	if f.Spectra != nil {
		f.Boxes(paint.MapColour(0.25), box)
	}
	middle := box.Centre()
	switch layer.Kind {
	case figure.Dots, figure.Points:
		f.drawDots(layer, dotRadiusEm*f.Em, []sheet.Point{middle})
	case figure.Marks, figure.Bars:
		f.Boxes(f.layerColour(layer), sheet.Around(sheet.At(box.Right-0.3*f.Em, middle.Y), 0.15*f.Em, box.Height()))
	case figure.Band, figure.Shades:
		f.Boxes(sheet.Tint(f.layerColour(layer), bandOpacity), box)
	default:
		f.Across(f.layerPen(layer), middle.Y, box.Left, box.Right)
	}
}
