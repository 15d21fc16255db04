package report

import (
	"fmt"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/sheet"
)

// headerItem is a title, the name of an axis, or an entry of the legend.
type headerItem struct {
	face sheet.Type
	text string
	// key, if not nil, is the series whose sample stands before the text.
	key *figure.Series
	// flushRight moves the item, and those after it in its row, to the right.
	flushRight bool
	box        sheet.Box
}

const keyWidthEm = 1.6

func (f *frame) headerItems() []headerItem {
	var items []headerItem
	if f.compact {
		items = append(items, headerItem{face: f.small(figure.Muted), text: f.Y.Label}, headerItem{face: f.small(figure.Ink), text: f.Title})
	} else {
		items = append(items, headerItem{face: f.strong(figure.Ink), text: f.Title})
	}
	for i, series := range f.Series {
		items = append(items, headerItem{face: f.small(figure.Muted), text: series.Name, key: &f.Series[i], flushRight: true})
	}
	if f.Heat != nil {
		items = append(items, headerItem{face: f.small(figure.Muted), text: f.Heat.Label, flushRight: true})
	}
	return items
}

// layOutHeader sets the items in rows, in at most a third of the box, and returns where they end.
func (f *frame) layOutHeader() (bottom float64) {
	rowHeight, gap := 1.25*f.em, 0.8*f.em
	x, y, leftOut := f.box.Left, f.box.Top, 0
	for _, item := range f.headerItems() {
		var width float64
		if item.key != nil {
			width = keyWidthEm * f.em
		}
		if item.text = item.face.Fit(item.text, f.box.Width()-width); item.text == "" {
			continue
		}
		if width += item.face.Width(item.text); x+width > f.box.Right+1e-6 || leftOut > 0 {
			if y+2*rowHeight > f.box.Top+f.box.Height()/3 {
				leftOut++
				continue
			}
			x, y = f.box.Left, y+rowHeight
		}
		item.box = sheet.Box{Left: x, Top: y, Right: x + width, Bottom: y + rowHeight}
		f.header, x = append(f.header, item), x+width+gap
	}
	if len(f.header) == 0 {
		return f.box.Top
	}
	if last := &f.header[len(f.header)-1]; leftOut > 0 && last.key != nil {
		last.key, last.text = nil, last.face.Fit(fmt.Sprintf("+%d", leftOut+1), last.box.Width())
	}
	return y + rowHeight
}

func (f *frame) drawHeader() {
	rowEnds := map[float64]float64{}
	for _, item := range f.header {
		rowEnds[item.box.Top] = item.box.Right
	}
	for _, item := range f.header {
		x, y := item.box.Left, item.box.Centre().Y
		if item.flushRight {
			x += f.box.Right - rowEnds[item.box.Top]
		}
		if item.key != nil {
			f.drawKey(*item.key, sheet.Around(at(x+0.65*f.em, y), 1.3*f.em, 0.8*f.em))
			x += keyWidthEm * f.em
		}
		f.Text(item.face, at(x, y), sheet.Left, item.text)
	}
}

func (f *frame) drawKey(s figure.Series, box sheet.Box) {
	switch s.Style {
	case figure.Solid, figure.Dashed, figure.Levels:
		f.Across(f.seriesPen(s), box.Centre().Y, box.Left, box.Right)
	case figure.Rules:
		f.Down(f.seriesPen(s), box.Centre().X, box.Top, box.Bottom)
	case figure.Spans:
		f.Boxes(sheet.Tint(f.colour(s.Hue), shadeOpacity), box)
	default:
		f.drawMarkers(s, []sheet.Point{at(box.Right-0.35*f.em, box.Centre().Y)})
	}
}
