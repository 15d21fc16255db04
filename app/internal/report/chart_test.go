package report

import (
	"context"
	"image"
	"image/color"
	"io"
	"math"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/report/sheet"
	"github.com/roscope/roscope/dsp/signal"
)

var sidePanel = ImageOptions{WidthPx: 580, HeightPx: 340, Scale: 2, Dark: true}

func mustDraw(t *testing.T, chart figure.Chart) (*image.RGBA, Locator) {
	t.Helper()
	picture, locator, err := ChartImage(chart, sidePanel)
	if err != nil {
		t.Fatal(err)
	}
	return picture, locator
}

func colourAt(picture *image.RGBA, locator Locator, x, y float64) color.Color {
	xPx, yPx := locator.Pixel(x, y)
	return color.NRGBAModel.Convert(picture.At(int(xPx), int(yPx)))
}

func TestLocatorFindsWhatIsDrawn(t *testing.T) {
	for _, log := range []bool{false, true} {
		discs := figure.Series{Style: figure.Discs, Hue: figure.Rose, X: []float64{0.001, 0.4, 1}, Y: []float64{30, 2, 700}}
		picture, locator := mustDraw(t, figure.Chart{X: figure.Axis{Log: log}, Y: figure.Axis{Log: log}, Series: []figure.Series{discs}})
		for i, x := range discs.X {
			if got := colourAt(picture, locator, x, discs.Y[i]); got != figure.Rose.On(true) {
				t.Errorf("log %v: point %d has the colour %v", log, i, got)
			}
			if gotX, gotY, inside := locator.Data(locator.Pixel(x, discs.Y[i])); !inside || math.Abs(gotX-x)+math.Abs(gotY-discs.Y[i]) > 1e-9 {
				t.Errorf("log %v: point %d comes back as %g, %g", log, i, gotX, gotY)
			}
		}
		if _, _, inside := locator.Data(1, 339); inside {
			t.Error("a corner of the image is within the axes")
		}
	}
}

func TestHeatCellsTakeTheColourMap(t *testing.T) {
	heat := &figure.Heat{XNames: []string{"a", "b"}, YNames: []string{"c", "d"}, Values: [][]float64{{10, 20}, {math.NaN(), 15}}}
	picture, locator := mustDraw(t, figure.Chart{Heat: heat})
	for _, cell := range []struct {
		x, y float64
		want color.Color
	}{{0, 0, figure.ColourMap()[0]}, {1, 0, figure.ColourMap()[255]}, {1, 1, figure.ColourMap()[128]}, {0, 1, figure.Background.On(true)}} {
		if got := colourAt(picture, locator, cell.x+0.3, cell.y+0.3); got != color.NRGBAModel.Convert(cell.want) {
			t.Errorf("cell %g, %g is %v, want %v", cell.x, cell.y, got, cell.want)
		}
	}
}

func TestSquareGivesBothAxesOneScale(t *testing.T) {
	_, locator := mustDraw(t, figure.Chart{Square: true, X: figure.Axis{High: 3}, Y: figure.Axis{High: 2}})
	x0, y0 := locator.Pixel(0, 0)
	if x1, y1 := locator.Pixel(1, 1); !(math.Abs((x1-x0)-(y0-y1)) < 1e-9) {
		t.Errorf("a unit is %g pixels wide and %g high", x1-x0, y0-y1)
	}
}

func TestCrowdedLabelsStayApartAndInside(t *testing.T) {
	s, _ := sheet.NewImage(290, 170, 1, color.White)
	labels := newLabeller(painter{Sheet: s, em: 11}, s.Inset(10))
	for i := range 4 {
		labels.addPoint(at(275+float64(i), 80), "harmonic", figure.Ink)
	}
	var taken []sheet.Box
	for i, next := range labels.labels {
		box, _, found := labels.bestPlace(next, taken)
		if !found || overlapsAny(box, taken) || box.Right > 280.001 {
			t.Fatalf("label %d is at %v (found: %v) among %v", i, box, found, taken)
		}
		taken = append(taken, box)
	}
}

func TestTicks(t *testing.T) {
	for want, s := range map[string]scale{
		"0 100 200 300 400 ":               {low: 0, high: 400},
		"−0.2 0 0.2 0.4 ":                  {low: -0.3, high: 0.45},
		"70.630 70.635 70.640 ":            {low: 70.626, high: 70.644},
		"0.001 0.01 0.1 1 ":                {low: 0.001, high: 2, log: true},
		"0 5e−7 1.0e−6 1.5e−6 ":            {low: 0, high: 1.9e-6},
		"1.0e9 1.1e9 1.2e9 1.3e9 1.4e9 ":   {low: 1e9, high: 1.4e9},
		"−1.0e308 −5e307 0 5e307 1.0e308 ": {low: -1e308, high: 1e308},
	} {
		s.end = 400
		got := ""
		for _, tick := range s.ticks(100) {
			got += tick.text + " "
		}
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func anyNumber() *rapid.Generator[float64] {
	return rapid.OneOf(rapid.Float64(), rapid.Float64Range(-3, 3),
		rapid.SampledFrom([]float64{0, 1, math.NaN(), math.Inf(1), math.Inf(-1), math.MaxFloat64, -math.MaxFloat64, 5e-324}))
}

func TestAnyChartIsDrawn(t *testing.T) {
	numbers, texts := rapid.SliceOfN(anyNumber(), 0, 6), rapid.SliceOfN(rapid.String(), 0, 4)
	axis := rapid.Custom(func(t *rapid.T) figure.Axis {
		a := figure.Axis{Label: rapid.String().Draw(t, "label"), Log: rapid.Bool().Draw(t, "log")}
		if rapid.Bool().Draw(t, "fixed") {
			a.Low, a.High = anyNumber().Draw(t, "low"), anyNumber().Draw(t, "high")
		}
		return a
	})
	series := rapid.Custom(func(t *rapid.T) figure.Series {
		return figure.Series{
			Style: figure.Style(rapid.IntRange(0, int(figure.Spans)).Draw(t, "style")), Name: rapid.String().Draw(t, "name"),
			X: numbers.Draw(t, "x"), Y: numbers.Draw(t, "y"), Labels: texts.Draw(t, "labels"),
		}
	})
	rapid.Check(t, func(t *rapid.T) {
		chart := figure.Chart{X: axis.Draw(t, "x"), Y: axis.Draw(t, "y"), Square: rapid.Bool().Draw(t, "square"), Series: rapid.SliceOfN(series, 0, 5).Draw(t, "series")}
		if rapid.IntRange(0, 3).Draw(t, "heat") == 0 {
			chart.Heat = &figure.Heat{XNames: texts.Draw(t, "xs"), YNames: texts.Draw(t, "ys"), Values: rapid.SliceOfN(numbers, 0, 3).Draw(t, "cells")}
		}
		size := image.Pt(rapid.SampledFrom([]int{290, 1, 60, 500}).Draw(t, "width"), rapid.SampledFrom([]int{170, 1, 45, 300}).Draw(t, "height"))
		picture, _, err := ChartImage(chart, ImageOptions{WidthPx: size.X, HeightPx: size.Y})
		if err != nil || picture.Rect.Size() != size {
			t.Fatalf("got %v, %v", picture, err)
		}
		if err := WriteChart(io.Discard, sheet.PDF, chart, signal.Recorded); err != nil {
			t.Fatal(err)
		}
	})
}

var demo = sync.OnceValues(func() (*cases.Case, *method.Result) {
	c, err := cases.Demo(context.Background(), catalog.Default().Simulator)
	if err != nil {
		panic(err)
	}
	result, err := c.Run(context.Background(), &method.Session{})
	if err != nil {
		panic(err)
	}
	return c, result
})

func BenchmarkChartImage(b *testing.B) {
	c, result := demo()
	chart := *result.Explain(c.View.CursorSec).Chart
	for b.Loop() {
		if _, _, err := ChartImage(chart, sidePanel); err != nil {
			b.Fatal(err)
		}
	}
}

// Pixel returns where a point is drawn, or NaN if it has no place.
func (l Locator) Pixel(x, y float64) (xPx, yPx float64) {
	return l.x.place(x) * l.pixels, l.y.place(y) * l.pixels
}
