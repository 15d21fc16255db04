// Package chart draws a figure.Chart, with its header, axes and labels: into a
// box of a page, into an image for the screen, or as a file of its own.
package chart

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/paint"
	"github.com/roscope/roscope/app/internal/report/scale"
	"github.com/roscope/roscope/app/internal/report/sheet"
	"github.com/roscope/roscope/dsp/signal"
)

// Draw draws a chart in a box and returns the scales of its axes. If the box is
// too small for axes it draws nothing, and the scales show no value.
func Draw(p paint.Painter, chart figure.Chart, box sheet.Box) (x, y scale.Scale) {
	f, fits := newFrame(p, chart, box)
	if !fits {
		return scale.Scale{}, scale.Scale{}
	}
	f.drawHeader()
	f.drawVerticalAxis()
	f.drawHorizontalAxis()
	if chart.Heat != nil {
		f.drawHeat()
	}
	f.drawCounts()
	// Shades lie behind the other series, and labels over all.
	for _, series := range chart.Series {
		switch series.Style {
		case figure.Spans:
			f.drawSpans(series)
		case figure.Spread:
			f.drawSpread(series)
		}
	}
	labels := newLabeller(p, f.area)
	for _, series := range chart.Series {
		f.drawSeries(series, labels)
	}
	labels.draw(chart.Heat != nil)
	return f.x, f.y
}

// Write writes a chart on white, 120 mm wide, and marks it if its data were not all recorded.
func Write(w io.Writer, format sheet.Format, chart figure.Chart, origin signal.Origin) error {
	const width, height = 120 * paint.PointsPerMM, 85 * paint.PointsPerMM
	return format.Write(w, chart.Title, width, height, func(s *sheet.Sheet) error {
		p := paint.OnPaper(s)
		box := s.Inset(p.Em / 2)
		if origin != signal.Recorded {
			p.OriginMark(origin, sheet.At(box.Right, box.Top+0.7*p.Em))
			box.Top += 1.5 * p.Em
		}
		Draw(p, chart, box)
		return nil
	})
}

// ImageOptions say how a chart is drawn for the screen.
type ImageOptions struct {
	WidthPx, HeightPx int
	// Scale is the number of device pixels in a logical one; 0 stands for 1.
	Scale float64
	// TextSize is in logical pixels; 0 stands for 11.
	TextSize float64
	Dark     bool
	// Background is figure.Background if it is nil.
	Background color.Color
}

// Image draws a chart for the screen. An image that is too small for axes stays empty.
func Image(chart figure.Chart, o ImageOptions) (*image.RGBA, Locator, error) {
	const maxPx, defaultTextSize = 16384, 11
	if min(o.WidthPx, o.HeightPx) < 1 || max(o.WidthPx, o.HeightPx) > maxPx {
		return nil, Locator{}, fmt.Errorf("a chart cannot be %d by %d pixels", o.WidthPx, o.HeightPx)
	}
	pxPerUnit := cmp.Or(o.Scale, 1)
	em := cmp.Or(o.TextSize, defaultTextSize)
	if !(pxPerUnit > 0 && pxPerUnit*em >= 1 && pxPerUnit*em <= maxPx) {
		return nil, Locator{}, errors.New("the scale and the text size of a chart must be positive")
	}
	background := figure.Background.On(o.Dark)
	if o.Background != nil {
		background = color.NRGBAModel.Convert(o.Background).(color.NRGBA)
	}
	s, picture := sheet.NewImage(o.WidthPx, o.HeightPx, pxPerUnit, background)
	p := paint.Painter{Sheet: s, Em: em, Dark: o.Dark, Background: background}
	x, y := Draw(p, chart, s.Inset(0.2*em))
	return picture, Locator{x, y, pxPerUnit}, nil
}

// Locator converts the device pixels of a chart's image to its data.
// On a heat map, the rounded data coordinates are the cell's indices.
type Locator struct {
	x, y      scale.Scale
	pxPerUnit float64
}

// Data returns the data coordinates of a pixel, and whether it is within the axes.
func (l Locator) Data(xPx, yPx float64) (x, y float64, inside bool) {
	x = l.x.Value(xPx / l.pxPerUnit)
	y = l.y.Value(yPx / l.pxPerUnit)
	return x, y, l.x.Shows(x) && l.y.Shows(y)
}

// Pixel returns where a point is drawn, or NaN if it has no place.
func (l Locator) Pixel(x, y float64) (xPx, yPx float64) {
	return l.x.Place(x) * l.pxPerUnit, l.y.Place(y) * l.pxPerUnit
}
