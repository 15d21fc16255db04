package report

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/sheet"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/dsp/signal"
)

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

// Locator converts the device pixels of a chart's image to its data.
// On a heat map, the rounded data coordinates are the cell's indices.
type Locator struct {
	x, y   scale
	pixels float64
}

// Data returns the data coordinates of a pixel, and whether it is within the axes.
func (l Locator) Data(xPx, yPx float64) (x, y float64, inside bool) {
	x, y = l.x.value(xPx/l.pixels), l.y.value(yPx/l.pixels)
	return x, y, l.x.shows(x) && l.y.shows(y)
}

// ChartImage draws a chart for the screen. An image that is too small for axes stays empty.
func ChartImage(chart figure.Chart, o ImageOptions) (*image.RGBA, Locator, error) {
	const mostPx, defaultTextSize = 16384, 11
	if min(o.WidthPx, o.HeightPx) < 1 || max(o.WidthPx, o.HeightPx) > mostPx {
		return nil, Locator{}, fmt.Errorf("a chart cannot be %d by %d pixels", o.WidthPx, o.HeightPx)
	}
	pixels, em := cmp.Or(o.Scale, 1), cmp.Or(o.TextSize, defaultTextSize)
	if !(pixels > 0 && pixels*em >= 1 && pixels*em <= mostPx) {
		return nil, Locator{}, errors.New("the scale and the text size of a chart must be positive")
	}
	background := figure.Background.On(o.Dark)
	if o.Background != nil {
		background = color.NRGBAModel.Convert(o.Background).(color.NRGBA)
	}
	s, picture := sheet.NewImage(o.WidthPx, o.HeightPx, pixels, background)
	f := painter{s, em, o.Dark, background}.chart(chart, s.Inset(0.2*em))
	return picture, Locator{f.x, f.y, pixels}, nil
}

// WriteChart writes a chart on white, 120 mm wide, and marks it if its data were not all recorded.
func WriteChart(w io.Writer, format Format, chart figure.Chart, origin signal.Origin) error {
	return format.Write(w, chart.Title, 120*pointsPerMM, 85*pointsPerMM, func(s *sheet.Sheet) error {
		p, box := onPaper(s), s.Inset(printTextSize/2)
		if origin != signal.Recorded {
			p.originMark(origin, at(box.Right, box.Top+0.7*p.em))
			box.Top += 1.5 * p.em
		}
		p.chart(chart, box)
		return nil
	})
}

// originMark says, to the left of a point, that data are simulated or a mixture. It returns its width.
func (p painter) originMark(origin signal.Origin, right sheet.Point) float64 {
	text := "Simulated data"
	switch origin {
	case signal.Recorded:
		return 0
	case signal.Mixture:
		text = "Mixture, not a real recording"
	case score.PartlySimulated:
		text = "Partly simulated data"
	}
	face := p.strong(figure.Amber)
	width := face.Width(text) + p.em
	box := sheet.Around(at(right.X-width/2, right.Y), width, 1.4*p.em)
	p.Boxes(sheet.Tint(p.colour(figure.Caution), shadeOpacity/2), box)
	p.Text(face, box.Centre(), sheet.Centre, text)
	return width
}

// chart draws a chart in a box.
func (p painter) chart(chart figure.Chart, box sheet.Box) frame {
	f, fits := newFrame(p, chart, box)
	if !fits {
		return frame{}
	}
	f.drawHeader()
	f.drawAxes()
	if chart.Heat != nil {
		f.drawHeat()
	}
	labels := newLabeller(p, f.area)
	for _, behind := range []bool{true, false} {
		for _, series := range chart.Series {
			if behind == (series.Style == figure.Spans) {
				f.drawSeries(series, labels)
			}
		}
	}
	labels.draw(chart.Heat != nil)
	return f
}
