package chart

import (
	"bytes"
	"math"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/sheet"
	"github.com/roscope/roscope/dsp/signal"
)

func TestASpreadIsShadedBetweenItsEdgesAndBrokenByAGap(t *testing.T) {
	spread := figure.Series{
		Style: figure.Spread, Hue: figure.Rose,
		X: []float64{0, 1, 2, 3.1}, Y: []float64{1, 3, math.NaN(), 1}, YHigh: []float64{5, 7, 7, 9},
	}
	picture, locator := mustDraw(t, figure.Chart{Series: []figure.Series{spread}})
	for point, want := range map[[2]float64]bool{
		{0.3, 3.3}: true, {0.8, 6.3}: true, {3.1, 8.7}: true, {0.8, 1.7}: false, {0.3, 6.3}: false, {1.7, 4.7}: false,
	} {
		if shaded := colourAt(picture, locator, point[0], point[1]) != figure.Background.On(true); shaded != want {
			t.Errorf("%v is shaded: %t", point, shaded)
		}
	}
}

func TestACrowdedRowOfCountsShowsEachChange(t *testing.T) {
	counts := figure.Series{Style: figure.Counts, Marker: figure.Squares}
	for i := range 200 {
		counts.X = append(counts.X, float64(i))
		counts.Labels = append(counts.Labels, []string{"17", "13"}[i/150])
	}
	counts.Labels[149] = "19" // it leaves no room for the 13 next to it, which must follow later
	var file bytes.Buffer
	if err := Write(&file, sheet.SVG, figure.Chart{Series: []figure.Series{counts}}, signal.Recorded); err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{">n<", ">17<", ">19<", ">13<"} {
		if n := strings.Count(file.String(), text); n != 1 {
			t.Errorf("%s is written %d times", text, n)
		}
	}
}
