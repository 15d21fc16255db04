package report

import (
	"context"
	"image"
	"io"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/chart"
	"github.com/roscope/roscope/app/internal/report/sheet"
	"github.com/roscope/roscope/app/internal/report/view"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/dsp/signal"
)

// This file offers the single figures of the packages below, so that the window and the commands import only this one.

type (
	// Format is a kind of file that a figure can be written as.
	Format = sheet.Format
	// View is panes on one time axis, as the window shows them.
	View = view.View
	// FigureOptions are a user's choices for the figure of a view.
	FigureOptions = view.Options
	// Page is a view laid out as a figure.
	Page = view.Page
	// ImageOptions say how a chart is drawn for the screen.
	ImageOptions = chart.ImageOptions
	// Locator converts the device pixels of a chart's image to its data.
	Locator = chart.Locator
)

// DefaultWidthMM is the width of a figure whose options name none.
const DefaultWidthMM = view.DefaultWidthMM

// FormatOf returns the format that a file's name asks for: PDF, SVG or PNG.
func FormatOf(path string) (Format, error) { return sheet.FormatOf(path) }

// WholeView returns some panes of a case from its start to its end; see [view.Whole].
func WholeView(c *cases.Case, panes []scene.Shown) View { return view.Whole(c, panes) }

// NewPage lays a view out as a figure for a paper; see [view.NewPage].
func NewPage(v View) (Page, error) { return view.NewPage(v) }

// IsEmpty reports whether a pane has nothing to draw, so that only a figure with hints shows it.
func IsEmpty(pane scene.Shown) bool { return view.IsEmpty(pane) }

// WriteView lays a view out and writes it.
func WriteView(ctx context.Context, w io.Writer, format Format, v View) error {
	page, err := view.NewPage(v)
	if err != nil {
		return err
	}
	return page.Write(ctx, w, format)
}

// ChartImage draws a chart for the screen; see [chart.Image].
func ChartImage(c figure.Chart, o ImageOptions) (*image.RGBA, Locator, error) {
	return chart.Image(c, o)
}

// WriteChart writes a chart as a figure for a paper; see [chart.Write].
func WriteChart(w io.Writer, format Format, c figure.Chart, origin signal.Origin) error {
	return chart.Write(w, format, c, origin)
}
