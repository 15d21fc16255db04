package sheet

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// Book is a PDF document whose pages have one size.
type Book struct {
	size   Box
	canvas *pdfCanvas
}

// NewBook returns a document without pages. Its size is in points.
func NewBook(title string, width, height float64) *Book {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width, Ht: height}})
	doc.SetAutoPageBreak(false, 0)
	doc.SetLineJoinStyle("round")
	doc.SetCreator("roscope", false)
	doc.SetTitle(encodable(title), true)
	return &Book{Box{Right: width, Bottom: height}, &pdfCanvas{doc: doc, height: height, embedded: map[string]bool{}}}
}

// Pages returns the number of pages.
func (b *Book) Pages() int { return b.canvas.doc.PageCount() }

// Page returns a page, counted from 1, and adds the pages up to it. Only the
// page that was last asked for can be drawn on.
func (b *Book) Page(number int) *Sheet {
	doc := b.canvas.doc
	doc.SetPage(b.Pages())
	for b.Pages() < number && doc.Ok() {
		doc.AddPage()
	}
	doc.SetPage(number)
	return &Sheet{Box: b.size, canvas: b.canvas}
}

// Bookmark lists the current page in the document's outline.
func (b *Book) Bookmark(title string) {
	b.canvas.use(regular()) // fpdf encodes the title for the font in use
	b.canvas.doc.Bookmark(encodable(title), 0, 0)
}

// encodable replaces the characters that fpdf cannot put into UTF-16.
func encodable(text string) string {
	return strings.Map(func(r rune) rune {
		if r > math.MaxUint16 {
			return missingGlyph
		}
		return r
	}, printable(text))
}

// Write ends the document and writes it.
func (b *Book) Write(w io.Writer) error { return b.WriteEndFirst(w, 0) }

// WriteEndFirst is Write, with the last pages moved to the front. So a summary can be drawn when all else is known.
func (b *Book) WriteEndFirst(w io.Writer, pages int) error {
	b.Page(b.Pages())
	if pages == 0 {
		return b.canvas.doc.Output(w)
	}
	var file bytes.Buffer
	if err := b.canvas.doc.Output(&file); err != nil {
		return err
	}
	// fpdf cannot move a page. The order of the pages is that of one list of references, and to
	// rotate that in place changes no offset in the file.
	found := pageList.FindAllSubmatch(file.Bytes(), -1)
	if len(found) != 1 {
		return errors.New("the PDF's list of pages cannot be found")
	}
	list := found[0][1]
	references := bytes.SplitAfter(list, []byte("R "))
	first := b.Pages() - pages
	copy(list, bytes.Join(slices.Concat(references[first:], references[:first]), nil))
	_, err := file.WriteTo(w)
	return err
}

var pageList = regexp.MustCompile(`<</Type /Pages\n/Kids \[((?:\d+ 0 R )+)\]`)

// pdfCanvas takes the place of gonum's vgpdf, whose text is limited to Windows-1252.
type pdfCanvas struct {
	doc      *fpdf.Fpdf
	height   float64
	embedded map[string]bool
	images   int
}

func (c *pdfCanvas) place(p vg.Point) (x, y float64) { return p.X.Points(), c.height - p.Y.Points() }

func (c *pdfCanvas) SetLineWidth(width vg.Length) { c.doc.SetLineWidth(width.Points()) }

func (c *pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	dashes := make([]float64, len(pattern))
	for i, dash := range pattern {
		dashes[i] = dash.Points()
	}
	c.doc.SetDashPattern(dashes, offset.Points())
}

func (c *pdfCanvas) SetColor(colour color.Color) {
	plain := color.NRGBAModel.Convert(colour).(color.NRGBA)
	r, g, b := int(plain.R), int(plain.G), int(plain.B)
	c.doc.SetDrawColor(r, g, b)
	c.doc.SetFillColor(r, g, b)
	c.doc.SetTextColor(r, g, b)
	c.doc.SetAlpha(float64(plain.A)/math.MaxUint8, "Normal")
}

func (c *pdfCanvas) Push() { c.doc.TransformBegin() }

func (c *pdfCanvas) Pop() { c.doc.TransformEnd() }

func (c *pdfCanvas) Translate(by vg.Point) { c.doc.TransformTranslate(by.X.Points(), -by.Y.Points()) }

func (c *pdfCanvas) Rotate(rad float64) { c.doc.TransformRotate(rad*180/math.Pi, 0, c.height) }

func (c *pdfCanvas) Stroke(path vg.Path) { c.trace(path, "D") }

func (c *pdfCanvas) Fill(path vg.Path) { c.trace(path, "F") }

func (c *pdfCanvas) trace(path vg.Path, style string) {
	for _, step := range path {
		x, y := c.place(step.Pos)
		switch step.Type {
		case vg.MoveComp:
			c.doc.MoveTo(x, y)
		case vg.LineComp:
			c.doc.LineTo(x, y)
		case vg.CurveComp:
			x1, y1 := c.place(step.Control[0])
			x2, y2 := c.place(step.Control[1])
			c.doc.CurveBezierCubicTo(x1, y1, x2, y2, x, y)
		case vg.CloseComp:
			c.doc.ClosePath()
		}
	}
	c.doc.DrawPath(style)
}

func (c *pdfCanvas) use(face font.Face) {
	name := face.Name()
	if !c.embedded[name] {
		var ttf bytes.Buffer
		_, err := face.Face.WriteSourceTo(nil, &ttf)
		c.doc.SetError(err)
		c.doc.AddUTF8FontFromBytes(name, "", ttf.Bytes())
		c.embedded[name] = true
	}
	c.doc.SetFont(name, "", face.Font.Size.Points())
}

func (c *pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	c.use(face)
	x, y := c.place(at)
	c.doc.Text(x, y, text)
}

func (c *pdfCanvas) DrawImage(box vg.Rectangle, picture image.Image) {
	var file bytes.Buffer
	c.doc.SetError(png.Encode(&file, picture))
	c.images++
	name := strconv.Itoa(c.images)
	options := fpdf.ImageOptions{ImageType: "png", AllowNegativePosition: true}
	c.doc.RegisterImageOptionsReader(name, options, &file)
	c.doc.SetAlpha(1, "Normal")
	x, y := c.place(vg.Point{X: box.Min.X, Y: box.Max.Y})
	c.doc.ImageOptions(name, x, y, box.Size().X.Points(), box.Size().Y.Points(), false, options, 0, "")
}
