package ui

import (
	"context"
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report"
)

// A chartView shows a chart, which is drawn off the UI thread at the raster's exact size.
type chartView struct {
	widget.BaseWidget
	// onTap, if not nil, takes a click inside the axes, in the chart's coordinates.
	onTap    func(x, y float64)
	textSize float32

	lane    *lane
	raster  *canvas.Raster
	chart   *figure.Chart
	asked   report.ImageOptions
	picture *image.RGBA
	locator report.Locator
}

func (sh *shell) newChartView(textSize float32) *chartView {
	c := &chartView{lane: sh.newLane(), textSize: textSize}
	c.raster = canvas.NewRaster(c.image)
	c.ExtendBaseWidget(c)
	return c
}

func (c *chartView) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(c.raster) }

// set shows a chart, or with nil nothing.
func (c *chartView) set(chart *figure.Chart) {
	if c.chart = chart; chart == nil {
		c.lane.stop()
		c.picture = nil
		c.raster.Refresh()
	} else if c.asked.WidthPx > 0 {
		c.draw()
	}
}

func (c *chartView) image(w, h int) image.Image {
	options := report.ImageOptions{
		WidthPx: w, HeightPx: h, Scale: float64(unit()) * float64(w) / float64(max(1, c.Size().Width)),
		TextSize: float64(c.textSize), Dark: isDark(), Background: shade(figure.Panel),
	}
	if options != c.asked {
		if c.asked = options; c.chart != nil {
			c.draw()
		}
	}
	if c.picture == nil {
		return image.NewRGBA(image.Rect(0, 0, 1, 1))
	}
	return c.picture
}

func (c *chartView) draw() {
	chart, options := *c.chart, c.asked
	c.lane.submit(func(context.Context) func() {
		picture, locator, err := report.ChartImage(chart, options)
		return func() {
			if c.picture, c.locator = picture, locator; err != nil {
				c.lane.failed(err)
			}
			c.raster.Refresh()
		}
	})
}

func (c *chartView) Tapped(e *fyne.PointEvent) {
	if c.onTap == nil || c.picture == nil {
		return
	}
	scale := float64(c.picture.Rect.Dx()) / float64(c.Size().Width)
	if x, y, inside := c.locator.Data(scale*float64(e.Position.X), scale*float64(e.Position.Y)); inside {
		c.onTap(x, y)
	}
}
