package sheet

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Format is a kind of file, by the ending of its name.
type Format string

// The formats.
const (
	PDF Format = ".pdf"
	SVG Format = ".svg"
	PNG Format = ".png"
)

const (
	pointsPerInch   = 72
	printDPI        = 300.0
	printPxPerPoint = printDPI / pointsPerInch
)

// FormatOf returns the format that a file's name asks for.
func FormatOf(path string) (Format, error) {
	format := Format(strings.ToLower(filepath.Ext(path)))
	if format != PDF && format != SVG && format != PNG {
		return "", fmt.Errorf("%s: the name must end in .pdf, .svg or .png", path)
	}
	return format, nil
}

// NewImage returns a sheet that draws into an image, with that many pixels to a unit of length.
func NewImage(widthPx, heightPx int, pxPerUnit float64, background color.Color) (*Sheet, *image.RGBA) {
	canvas := vgimg.NewWith(
		vgimg.UseWH(vg.Length(widthPx), vg.Length(heightPx)),
		vgimg.UseDPI(pointsPerInch),
		vgimg.UseBackgroundColor(background),
	)
	bounds := Box{Right: float64(widthPx) / pxPerUnit, Bottom: float64(heightPx) / pxPerUnit}
	return &Sheet{Box: bounds, canvas: canvas, pxPerUnit: pxPerUnit}, canvas.Image().(*image.RGBA)
}

// Write writes one white page of a size in points, on which draw has drawn.
func (f Format) Write(w io.Writer, title string, width, height float64, draw func(*Sheet) error) error {
	var (
		s      *Sheet
		finish func() error
	)
	switch f {
	case PDF:
		book := NewBook(title, width, height)
		s = book.Page(1)
		finish = func() error { return book.Write(w) }
	case SVG:
		canvas := vgsvg.NewWith(vgsvg.UseWH(vg.Length(width), vg.Length(height)), vgsvg.EmbedFonts(true))
		s = &Sheet{Box: Box{Right: width, Bottom: height}, canvas: canvas, hasFallbackFonts: true}
		finish = func() error { return writeSVG(w, canvas) }
		s.Boxes(color.White, s.Box)
	default:
		var picture *image.RGBA
		widthPx, heightPx := int(math.Ceil(width*printPxPerPoint)), int(math.Ceil(height*printPxPerPoint))
		s, picture = NewImage(widthPx, heightPx, printPxPerPoint, color.White)
		finish = func() error { return writePNG(w, picture) }
	}
	if err := draw(s); err != nil {
		return err
	}
	return finish()
}

// writeSVG mends what vgsvg writes: its sharp joins would overstate peaks, it
// names no font to fall back on, it does not stretch a picture, and it calls a PNG a
// JPEG. Each pattern holds a character that is escaped in text, so none can
// match a user's words.
func writeSVG(w io.Writer, canvas *vgsvg.Canvas) error {
	var svg strings.Builder
	if _, err := canvas.WriteTo(&svg); err != nil {
		return err
	}
	_, err := strings.NewReplacer(
		`<svg `, `<svg stroke-linejoin="round" `,
		`"font-family:Liberation Sans;`, `"font-family:'Liberation Sans',Arial,Helvetica,sans-serif;`,
		`<image `, `<image preserveAspectRatio="none" `,
		`"data:image/jpg;`, `"data:image/png;`,
	).WriteString(w, svg.String())
	return err
}

// writePNG adds the resolution, which image/png leaves out, so that the figure keeps its size in a document.
func writePNG(w io.Writer, picture image.Image) error {
	const headerLen, metresPerInch, perMetre = 33, 0.0254, 1
	var file bytes.Buffer
	if err := png.Encode(&file, picture); err != nil {
		return err
	}
	resolution := binary.BigEndian.AppendUint32(nil, uint32(math.Round(printDPI/metresPerInch)))
	body := slices.Concat([]byte("pHYs"), resolution, resolution, []byte{perMetre})
	chunk := append(binary.BigEndian.AppendUint32(nil, uint32(len(body)-len("pHYs"))), body...)
	chunk = binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(body))
	_, err := w.Write(slices.Insert(file.Bytes(), headerLen, chunk...))
	return err
}
