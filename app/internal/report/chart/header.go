package chart

import (
	"fmt"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/paint"
	"github.com/roscope/roscope/app/internal/report/sheet"
)

// headerItem is a title, the name of an axis, or an entry of the legend.
type headerItem struct {
	face sheet.Type
	text string
	// key, if not nil, is the series whose sample stands before the text.
	key *figure.Series
	// flushRight moves the item right by the room that is left at the end of its row.
	flushRight bool
	box        sheet.Box
}

// headerItems returns the items in reading order. Some may have no text.
func (f *frame) headerItems() []headerItem {
	muted := f.Small(figure.Muted)
	items := []headerItem{{face: f.Bold(figure.Ink), text: f.Title}}
	if f.compact {
		items = []headerItem{{face: muted, text: f.Y.Label}, {face: f.Small(figure.Ink), text: f.Title}}
	}
	for i, series := range f.Series {
		items = append(items, headerItem{face: muted, text: series.Name, key: &f.Series[i], flushRight: true})
	}
	if f.Heat != nil {
		items = append(items, headerItem{face: muted, text: f.Heat.Label, flushRight: true})
	}
	return items
}

// layOutHeader sets the items in rows, in at most a third of the box, and returns
// where they end. If the legend does not fit, its last entry counts those not shown.
func (f *frame) layOutHeader() (bottom float64) {
	rowHeight, gap := 1.25*f.Em, 0.8*f.Em
	x, y := f.box.Left, f.box.Top
	leftOut := 0
	for _, item := range f.headerItems() {
		var width float64
		if item.key != nil {
			width = f.keyWidth(*item.key)
		}
		item.text = item.face.Fit(item.text, f.box.Width()-width)
		if item.text == "" {
			continue
		}
		width += item.face.Width(item.text)
		if x+width > f.box.Right+1e-6 || leftOut > 0 {
			if y+2*rowHeight > f.box.Top+f.box.Height()/3 {
				leftOut++
				continue
			}
			x, y = f.box.Left, y+rowHeight
		}
		item.box = sheet.Box{Left: x, Top: y, Right: x + width, Bottom: y + rowHeight}
		f.header = append(f.header, item)
		x = item.box.Right + gap
	}
	if len(f.header) == 0 {
		return f.box.Top
	}
	if last := &f.header[len(f.header)-1]; leftOut > 0 && last.key != nil {
		last.key = nil
		last.text = last.face.Fit(fmt.Sprintf("+%d", leftOut+1), last.box.Width())
	}
	return y + rowHeight
}

func (f *frame) drawHeader() {
	rowEnds := map[float64]float64{} // by the row's top
	for _, item := range f.header {
		rowEnds[item.box.Top] = item.box.Right
	}
	for _, item := range f.header {
		x, y := item.box.Left, item.box.Centre().Y
		if item.flushRight {
			x += f.box.Right - rowEnds[item.box.Top]
		}
		if item.key != nil {
			width := f.keyWidth(*item.key) - 0.3*f.Em
			f.drawKey(*item.key, sheet.Around(sheet.At(x+width/2, y), width, 0.8*f.Em))
			x += f.keyWidth(*item.key)
		}
		f.Text(item.face, sheet.At(x, y), sheet.Left, item.text)
	}
}

// keyWidth returns the room for the legend's sample of a series. A line needs more for its dashes to show beside a marker.
func (f *frame) keyWidth(s figure.Series) float64 {
	if isMarker(s.Marker) {
		return 1.8 * paint.KeyWidthEm * f.Em
	}
	return paint.KeyWidthEm * f.Em
}

// drawKey draws the legend's sample of a series in a box.
func (f *frame) drawKey(s figure.Series, box sheet.Box) {
	switch s.Style {
	case figure.Solid, figure.Dashed, figure.Dotted, figure.DashDotted, figure.Levels:
		f.Across(f.seriesPen(s), box.Centre().Y, box.Left, box.Right)
		f.drawMarkers(s.Marker, s.Hue, []sheet.Point{box.Centre()})
	case figure.Rules:
		f.Down(f.seriesPen(s), box.Centre().X, box.Top, box.Bottom)
	case figure.Spans, figure.Spread:
		f.Boxes(sheet.Tint(f.Colour(s.Hue), paint.ShadeOpacity), box)
	default:
		f.drawMarkers(s.Style, s.Hue, []sheet.Point{sheet.At(box.Right-0.35*f.Em, box.Centre().Y)})
	}
}
