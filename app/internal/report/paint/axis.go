package paint

import (
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/scale"
	"github.com/roscope/roscope/app/internal/report/sheet"
)

// WidestLabel returns the greatest width of the ticks' texts in small type, or 0 if there are none.
func (p Painter) WidestLabel(ticks []scale.Tick) float64 {
	var width float64
	for _, t := range ticks {
		width = max(width, p.Small(figure.Muted).Width(t.Text))
	}
	return width
}

// LabelRow writes the labels under a horizontal axis. Each is centred on its
// place, moved in from the row's ends, and left out if it would touch an earlier one.
type LabelRow struct {
	painter        Painter
	y, left, right float64
	taken          []sheet.Box
}

// NewLabelRow returns an empty row whose middle is at the height y.
func (p Painter) NewLabelRow(y, left, right float64) *LabelRow {
	return &LabelRow{painter: p, y: y, left: left, right: right}
}

// Write writes a tick's label at x.
func (r *LabelRow) Write(x float64, text string) { r.WriteIn(r.painter.Small(figure.Muted), x, text) }

// WriteIn is Write in another type. It reports whether the text found room.
func (r *LabelRow) WriteIn(face sheet.Type, x float64, text string) bool {
	text = face.Fit(text, r.right-r.left)
	if text == "" {
		return false
	}
	width := face.Width(text)
	centre := sheet.At(max(r.left+width/2, min(r.right-width/2, x)), r.y)
	box := sheet.Around(centre, width+0.3*r.painter.Em, r.painter.Em)
	if box.OverlapsAny(r.taken) {
		return false
	}
	r.taken = append(r.taken, box)
	r.painter.Text(face, centre, sheet.Centre, text)
	return true
}
