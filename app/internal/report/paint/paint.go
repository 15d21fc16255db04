// Package paint is the look that charts, views and report pages share: their
// type, pens and colours, and the small parts that more than one of them draws.
package paint

import (
	"image"
	"image/color"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/sheet"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	// PointsPerMM converts millimetres to the unit of a printed sheet.
	PointsPerMM = 72 / 25.4
	// PrintTextSize is the size of text, in points, that most journals ask for.
	PrintTextSize = 8.0
	// KeyWidthEm is the room for the sample that stands before a legend's text.
	KeyWidthEm = 1.6
)

// The opacities of what lies behind the data.
const (
	GridOpacity  = 0.16
	AxisOpacity  = 0.55
	ShadeOpacity = 0.2
)

// Painter is a sheet with a look. Without a sheet it can measure text, but not draw.
type Painter struct {
	*sheet.Sheet
	// Em is the size of plain text. Other sizes are multiples of it, and have names that end in Em.
	Em float64
	// Dark chooses the shades for a dark background.
	Dark       bool
	Background color.NRGBA
}

// OnPaper returns the painter for print, on white. The sheet may be nil.
func OnPaper(s *sheet.Sheet) Painter {
	return Painter{Sheet: s, Em: PrintTextSize, Background: figure.Background.On(false)}
}

// Colour returns the shade of a hue that suits the background.
func (p Painter) Colour(hue figure.Hue) color.NRGBA { return hue.On(p.Dark) }

// Plain returns the type of ordinary text.
func (p Painter) Plain(hue figure.Hue) sheet.Type {
	return sheet.Type{Size: p.Em, Colour: p.Colour(hue)}
}

// Small returns the type of tick labels and legends.
func (p Painter) Small(hue figure.Hue) sheet.Type {
	return sheet.Type{Size: 0.9 * p.Em, Colour: p.Colour(hue)}
}

// Bold returns the type of titles.
func (p Painter) Bold(hue figure.Hue) sheet.Type {
	return sheet.Type{Size: p.Em, Colour: p.Colour(hue), Bold: true}
}

// Pen returns a pen that is solid, or draws and leaves out the given lengths in turn.
func (p Painter) Pen(hue figure.Hue, widthEm float64, dashesEm ...float64) sheet.Pen {
	pen := sheet.Pen{Colour: p.Colour(hue), Width: widthEm * p.Em}
	for _, dash := range dashesEm {
		pen.Dashes = append(pen.Dashes, dash*p.Em)
	}
	return pen
}

// Hairline returns a thin grey pen that shows on any background.
func (p Painter) Hairline(opacity float64) sheet.Pen {
	return sheet.Pen{Colour: sheet.Tint(p.Colour(figure.Muted), opacity), Width: 0.05 * p.Em}
}

// MapColour returns the colour at a share of figure.ColourMap. A share outside
// 0 to 1 gets the nearer end, and NaN the weakest colour.
func MapColour(share float64) color.Color {
	colours := figure.ColourMap()
	if !(share > 0) {
		return colours[0]
	}
	return colours[int(min(share, 1)*float64(len(colours)-1)+0.5)]
}

// ColourBar fills a box with the colour map, rising along its longer side.
func (p Painter) ColourBar(box sheet.Box) {
	width := max(1, int(box.Width()/p.Grain()))
	height := max(1, int(box.Height()/p.Grain()))
	bar := image.NewRGBA(image.Rect(0, 0, width, height))
	for y := range height {
		for x := range width {
			share := (float64(x) + 0.5) / float64(width)
			if height > width {
				share = 1 - (float64(y)+0.5)/float64(height)
			}
			bar.Set(x, y, MapColour(share))
		}
	}
	p.Image(box, bar)
}

// originText returns the words that mark data of an origin, which are none for recorded data.
func originText(origin signal.Origin) string {
	switch origin {
	case signal.Recorded:
		return ""
	case signal.Mixture:
		return "Mixture, not a real recording"
	case score.PartlySimulated:
		return "Partly simulated data"
	}
	return "Simulated data"
}

// OriginMarkWidth returns the width of the OriginMark, which is 0 for recorded data.
func (p Painter) OriginMarkWidth(origin signal.Origin) float64 {
	if origin == signal.Recorded {
		return 0
	}
	return p.Bold(figure.Amber).Width(originText(origin)) + p.Em
}

// OriginMark draws the badge of simulated data or a mixture, ending at the point
// right, and returns its width. For recorded data it draws nothing and returns 0.
func (p Painter) OriginMark(origin signal.Origin, right sheet.Point) float64 {
	width := p.OriginMarkWidth(origin)
	if width > 0 {
		box := sheet.Around(sheet.At(right.X-width/2, right.Y), width, 1.4*p.Em)
		p.Boxes(sheet.Tint(p.Colour(figure.Caution), ShadeOpacity/2), box)
		p.Text(p.Bold(figure.Amber), box.Centre(), sheet.Centre, originText(origin))
	}
	return width
}
