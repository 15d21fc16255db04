package chart

import (
	"image"
	"image/color"
	"math"
	"testing"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/paint"
	"github.com/roscope/roscope/app/internal/report/sheet"
)

func mustDraw(t *testing.T, chart figure.Chart) (*image.RGBA, Locator) {
	t.Helper()
	picture, locator, err := Image(chart, ImageOptions{WidthPx: 580, HeightPx: 340, Scale: 2, Dark: true})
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
		axis := figure.Axis{Log: log}
		picture, locator := mustDraw(t, figure.Chart{X: axis, Y: axis, Series: []figure.Series{discs}})
		for i, x := range discs.X {
			if got := colourAt(picture, locator, x, discs.Y[i]); got != figure.Rose.On(true) {
				t.Errorf("log %v: point %d has the colour %v", log, i, got)
			}
			gotX, gotY, inside := locator.Data(locator.Pixel(x, discs.Y[i]))
			if !inside || math.Abs(gotX-x)+math.Abs(gotY-discs.Y[i]) > 1e-9 {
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
	}{
		{0, 0, figure.ColourMap()[0]},
		{1, 0, figure.ColourMap()[255]},
		{1, 1, figure.ColourMap()[128]},
		{0, 1, figure.Background.On(true)},
	} {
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
	labels := newLabeller(paint.Painter{Sheet: s, Em: 11}, s.Inset(10))
	for i := range 4 {
		labels.addPoint(sheet.At(275+float64(i), 80), "harmonic", figure.Ink)
	}
	var taken []sheet.Box
	for i, next := range labels.labels {
		box, _, found := labels.bestPlace(next, taken)
		if !found || box.OverlapsAny(taken) || box.Right > 280.001 {
			t.Fatalf("label %d is at %v (found: %v) among %v", i, box, found, taken)
		}
		taken = append(taken, box)
	}
}
