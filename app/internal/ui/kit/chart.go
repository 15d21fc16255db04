package kit

import (
	"context"
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/job"
	"github.com/roscope/roscope/app/internal/report"
)

// ChartView shows a chart. It is drawn in the background, at the exact size in
// pixels, and the old picture stays until the new one is ready.
type ChartView struct {
	widget.BaseWidget
	// OnTap, if not nil, takes a click inside the axes, in the chart's coordinates.
	OnTap func(x, y float64)

	window   *Window
	textSize float32
	drawing  *job.Queue
	raster   *canvas.Raster
	chart    *figure.Chart
	// options are the size and colours that Fyne last asked for.
	options report.ImageOptions
	picture *image.RGBA
	locator report.Locator
}

// NewChartView returns an empty view whose charts have text of that size.
func (w *Window) NewChartView(textSize float32) *ChartView {
	c := &ChartView{window: w, textSize: textSize, drawing: w.NewQueue()}
	c.raster = canvas.NewRaster(c.currentPicture)
	c.ExtendBaseWidget(c)
	return c
}

// CreateRenderer implements fyne.Widget.
func (c *ChartView) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(c.raster) }

// SetChart shows a chart, or with nil nothing.
func (c *ChartView) SetChart(chart *figure.Chart) {
	c.chart = chart
	if chart == nil {
		c.drawing.Stop()
		c.picture = nil
		c.raster.Refresh()
	} else if c.options.WidthPx > 0 {
		c.draw()
	}
}

// currentPicture returns the last picture, and orders another if the size or the theme has changed.
func (c *ChartView) currentPicture(widthPx, heightPx int) image.Image {
	options := report.ImageOptions{
		WidthPx:    widthPx,
		HeightPx:   heightPx,
		Scale:      float64(scale()) * float64(widthPx) / float64(max(1, c.Size().Width)),
		TextSize:   float64(c.textSize),
		Dark:       isDark(),
		Background: Colour(figure.Panel),
	}
	if options != c.options {
		c.options = options
		if c.chart != nil {
			c.draw()
		}
	}
	if c.picture == nil {
		return image.NewRGBA(image.Rect(0, 0, 1, 1))
	}
	return c.picture
}

func (c *ChartView) draw() {
	chart, options := *c.chart, c.options
	c.drawing.Submit(func(context.Context) func() {
		picture, locator, err := report.ChartImage(chart, options)
		return func() {
			c.picture = picture
			c.locator = locator
			c.window.Report("Internal error", err)
			c.raster.Refresh()
		}
	})
}

// Tapped implements fyne.Tappable.
func (c *ChartView) Tapped(e *fyne.PointEvent) {
	if c.OnTap == nil || c.picture == nil {
		return
	}
	pxPerUnit := float64(c.picture.Rect.Dx()) / float64(c.Size().Width)
	x, y, inside := c.locator.Data(pxPerUnit*float64(e.Position.X), pxPerUnit*float64(e.Position.Y))
	if inside {
		c.OnTap(x, y)
	}
}
