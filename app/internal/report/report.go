// Package report draws charts, the view and whole reports with gonum/plot, for
// the window and as PDF, SVG or PNG. Its functions are safe for concurrent use.
package report

import (
	"image"
	"image/color"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/sheet"
)

// Format is a kind of file that a figure can be written as.
type Format = sheet.Format

// FormatOf returns the format that a file's name asks for: PDF, SVG or PNG.
func FormatOf(path string) (Format, error) { return sheet.FormatOf(path) }

const (
	pointsPerMM = 72 / 25.4
	// printTextSize, in points, is what most journals ask for.
	printTextSize = 8.0
)

// painter is a sheet with its colours and the size of its text, in which all other sizes are given.
type painter struct {
	*sheet.Sheet
	em         float64
	dark       bool
	background color.NRGBA
}

func onPaper(s *sheet.Sheet) painter {
	return painter{Sheet: s, em: printTextSize, background: figure.Background.On(false)}
}

func (p painter) colour(hue figure.Hue) color.NRGBA { return hue.On(p.dark) }

func (p painter) plain(hue figure.Hue) sheet.Type {
	return sheet.Type{Size: p.em, Colour: p.colour(hue)}
}

func (p painter) small(hue figure.Hue) sheet.Type {
	return sheet.Type{Size: 0.9 * p.em, Colour: p.colour(hue)}
}

func (p painter) strong(hue figure.Hue) sheet.Type {
	return sheet.Type{Size: p.em, Colour: p.colour(hue), Bold: true}
}

func (p painter) pen(hue figure.Hue, widthEm float64, dashesEm ...float64) sheet.Pen {
	pen := sheet.Pen{Colour: p.colour(hue), Width: widthEm * p.em}
	for _, dash := range dashesEm {
		pen.Dashes = append(pen.Dashes, dash*p.em)
	}
	return pen
}

// hairline is a faint line that shows on any background.
func (p painter) hairline(opacity float64) sheet.Pen {
	return sheet.Pen{Colour: sheet.Tint(p.colour(figure.Muted), opacity), Width: 0.05 * p.em}
}

// The opacities of what lies behind the data.
const (
	gridOpacity  = 0.16
	axisOpacity  = 0.55
	shadeOpacity = 0.2
)

// mapColour returns the colour for a share of the colour map's range.
func mapColour(share float64) color.Color {
	colours := figure.ColourMap()
	if !(share > 0) {
		return colours[0]
	}
	return colours[int(min(share, 1)*float64(len(colours)-1)+0.5)]
}

// colourBar fills a box with the colour map, rising along its longer side.
func (p painter) colourBar(box sheet.Box) {
	width, height := max(1, int(box.Width()/p.Grain())), max(1, int(box.Height()/p.Grain()))
	bar := image.NewRGBA(image.Rect(0, 0, width, height))
	for y := range height {
		for x := range width {
			share := (float64(x) + 0.5) / float64(width)
			if height > width {
				share = 1 - (float64(y)+0.5)/float64(height)
			}
			bar.Set(x, y, mapColour(share))
		}
	}
	p.Image(box, bar)
}

func at(x, y float64) sheet.Point { return sheet.Point{X: x, Y: y} }
