package report

import (
	"context"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/sheet"
	"github.com/roscope/roscope/dsp/signal"
)

// A page is A4. Its lengths are in points.
const (
	pageWidth, pageHeight = 210 * pointsPerMM, 297 * pointsPerMM
	pageLeft, pageRight   = 17 * pointsPerMM, pageWidth - 17*pointsPerMM
	pageTop, pageBottom   = 22 * pointsPerMM, pageHeight - 20*pointsPerMM
	textWidth             = pageRight - pageLeft
)

// A flow sets one thing under another, and turns the page when it is full.
type flow struct {
	painter
	book *sheet.Book
	page int
	y    float64
	// title and origin head each page of a chapter.
	title  string
	origin signal.Origin
}

func newFlow(title string) *flow {
	return &flow{painter: onPaper(nil), book: sheet.NewBook(title, pageWidth, pageHeight)}
}

func (f *flow) turn(heading string) {
	f.page++
	f.Sheet, f.y = f.book.Page(f.page), pageTop
	y := pageTop - 2.5*f.em
	room := textWidth - f.originMark(f.origin, at(pageRight, y)) - f.em
	f.Text(f.small(figure.Muted), at(pageLeft, y), sheet.Left, f.small(figure.Muted).Fit(heading, room))
}

// need turns the page unless a height is left on it, and reports whether it did.
func (f *flow) need(height float64) bool {
	full := f.y+height > pageBottom && f.y > pageTop
	if full {
		f.turn(f.title)
	}
	return full
}

// chapter begins a page with a title.
func (f *flow) chapter(kind, title string, origin signal.Origin) {
	f.title, f.origin = title, origin
	f.turn(kind)
	face := sheet.Type{Size: 2 * f.em, Colour: f.colour(figure.Ink), Bold: true}
	f.Text(face, at(pageLeft, f.y+face.Size/2), sheet.Left, face.Fit(title, textWidth))
	f.y += 1.7 * face.Size
}

// heading begins a section, on a page that has room for a height of it.
func (f *flow) heading(text string, height float64) {
	face := sheet.Type{Size: 1.35 * f.em, Colour: f.colour(figure.Ink), Bold: true}
	if !f.need(4*f.em + max(height, 4*f.em)) {
		f.y += 1.6 * f.em
	}
	f.Text(face, at(pageLeft, f.y+face.Size/2), sheet.Left, face.Fit(text, textWidth))
	f.y += 2.2 * f.em
}

func (f *flow) paragraph(hue figure.Hue, text string) {
	face := f.plain(hue)
	for _, line := range face.Wrap(text, textWidth) {
		f.need(face.LineHeight())
		f.Text(face, at(pageLeft, f.y+face.LineHeight()/2), sheet.Left, line)
		f.y += face.LineHeight()
	}
	f.y += 0.5 * f.em
}

// view draws panes in about a height, under a heading if that is not empty.
func (f *flow) view(ctx context.Context, heading string, v View, height float64) error {
	const mostPanes = 12 // more would not fit a page
	for first := 0; first == 0 || first < len(v.Panes); first += mostPanes {
		part := v
		part.Panes = v.Panes[first:min(first+mostPanes, len(v.Panes))]
		laid, err := layOutView(f.painter, part, textWidth, height)
		if err != nil {
			return err
		}
		if first == 0 && heading != "" {
			f.heading(heading, laid.height)
		}
		f.need(laid.height)
		if err := laid.draw(ctx, f.painter, at(pageLeft, f.y)); err != nil {
			return err
		}
		f.y += laid.height + f.em
	}
	return nil
}

// captioned is a chart with the words under it.
type captioned struct {
	figure.Chart
	caption string
}

// charts draws two in a row.
func (f *flow) charts(all []captioned) {
	const height, gap, captionLines = 150, 20, 3
	face, width := f.small(figure.Muted), (textWidth-gap)/2
	for i := 0; i < len(all); i += 2 {
		f.need(height + captionLines*face.LineHeight())
		most := 0
		for k, c := range all[i:min(i+2, len(all))] {
			left := pageLeft + float64(k)*(width+gap)
			f.chart(c.Chart, sheet.Box{Left: left, Top: f.y, Right: left + width, Bottom: f.y + height})
			for n, line := range fitLines(face, c.caption, width, captionLines) {
				f.Text(face, at(left, f.y+height+(float64(n)+0.7)*face.LineHeight()), sheet.Left, line)
				most = max(most, n+1)
			}
		}
		f.y += height + float64(most+1)*face.LineHeight()
	}
}
