// Package flow sets headings, paragraphs, tables, views and charts one under
// another on the A4 pages of a PDF. It knows nothing of what they say.
package flow

import (
	"io"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/paint"
	"github.com/roscope/roscope/app/internal/report/sheet"
	"github.com/roscope/roscope/dsp/signal"
)

// Em is the size of plain text. All lengths are in points.
const Em = paint.PrintTextSize

// The page, and the edges of the text on it.
const (
	pageWidth, pageHeight = 210 * paint.PointsPerMM, 297 * paint.PointsPerMM
	textLeft, textRight   = 17 * paint.PointsPerMM, pageWidth - 17*paint.PointsPerMM
	textTop, textBottom   = 22 * paint.PointsPerMM, pageHeight - 20*paint.PointsPerMM
	textWidth             = textRight - textLeft
)

// Flow is a document being set. It turns the page when that is full. Begin with
// Chapter, and end with Write. It is not for concurrent use.
type Flow struct {
	p    paint.Painter
	book *sheet.Book
	page int
	// frontPage, unless 0, is the first of the pages that were set last and are to stand first.
	frontPage int
	// y is where the next thing begins.
	y float64
	// title and origin head each page of a chapter.
	title  string
	origin signal.Origin
}

// New returns a document without pages. The title is that of the file.
func New(title string) *Flow {
	return &Flow{p: paint.OnPaper(nil), book: sheet.NewBook(title, pageWidth, pageHeight)}
}

// Page returns the number of the present page, counted from 1 in the order of setting, or 0 before the first.
func (f *Flow) Page() int { return f.page }

// BeginFront makes the pages that follow the first of the document. Call it once, before a Chapter.
func (f *Flow) BeginFront() { f.frontPage = f.page + 1 }

// Bookmark lists the present page in the document's outline.
func (f *Flow) Bookmark(title string) { f.book.Bookmark(title) }

// Space moves down by a height, or up if that is negative.
func (f *Flow) Space(height float64) { f.y += height }

// turnPage begins the next page, under a running head and the chapter's origin mark.
func (f *Flow) turnPage(head string) {
	f.page++
	f.p.Sheet = f.book.Page(f.page)
	f.y = textTop
	y := f.y - 2.5*Em
	room := textWidth - f.p.OriginMark(f.origin, sheet.At(textRight, y)) - Em
	face := f.p.Small(figure.Muted)
	f.p.Text(face, sheet.At(textLeft, y), sheet.Left, face.Fit(head, room))
}

// EnsureRoom turns the page unless it is empty or has a height left, and reports whether it did.
func (f *Flow) EnsureRoom(height float64) bool {
	full := f.y+height > textBottom && f.y > textTop
	if full {
		f.turnPage(f.title)
	}
	return full
}

// RoomUnderHeading returns the height that the page has left for the content of a section that began here.
func (f *Flow) RoomUnderHeading() float64 { return textBottom - f.y - 4*Em - sheet.EdgeTolerance }

// Chapter begins a page with a title. That page's running head is kind, such as
// "Case report", and that of the later ones the title. Each is marked with the origin of the data.
func (f *Flow) Chapter(kind, title string, origin signal.Origin) {
	f.title = title
	f.origin = origin
	f.turnPage(kind)
	const size = 2 * Em
	f.boldLine(title, size)
	f.y += 1.7 * size
}

// Heading begins a section, on a page that has room for a height of its content.
func (f *Flow) Heading(text string, height float64) {
	if !f.EnsureRoom(4*Em + max(height, 4*Em)) {
		f.y += 1.6 * Em
	}
	f.boldLine(text, 1.35*Em)
	f.y += 2.2 * Em
}

// boldLine writes one line, shortened to fit, and does not move down.
func (f *Flow) boldLine(text string, size float64) {
	face := f.p.Bold(figure.Ink)
	face.Size = size
	f.p.Text(face, sheet.At(textLeft, f.y+size/2), sheet.Left, face.Fit(text, textWidth))
}

// Paragraph sets a text over as many lines and pages as it takes.
func (f *Flow) Paragraph(hue figure.Hue, text string) {
	face := f.p.Plain(hue)
	for _, line := range face.Wrap(text, textWidth) {
		f.EnsureRoom(face.LineHeight())
		f.p.Text(face, sheet.At(textLeft, f.y+face.LineHeight()/2), sheet.Left, line)
		f.y += face.LineHeight()
	}
	f.y += 0.5 * Em
}

// Write gives each page the two texts of its footer, and writes the PDF. That ends the flow.
func (f *Flow) Write(w io.Writer, footer func(page, pages int) (left, right string)) error {
	face := f.p.Small(figure.Muted)
	y := textBottom + 2.6*f.p.Em
	pages, frontPages := f.book.Pages(), 0
	if f.frontPage > 0 {
		frontPages = pages - f.frontPage + 1
	}
	for page := 1; page <= pages; page++ {
		left, right := footer((page-1+frontPages)%pages+1, pages)
		f.p.Sheet = f.book.Page(page)
		f.p.Across(f.p.Hairline(paint.AxisOpacity), y-Em, textLeft, textRight)
		f.p.Text(face, sheet.At(textLeft, y), sheet.Left, left)
		f.p.Text(face, sheet.At(textRight, y), sheet.Right, right)
	}
	return f.book.WriteEndFirst(w, frontPages)
}
