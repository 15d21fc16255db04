package view

import (
	"errors"
	"image/color"
	"math"
	"slices"
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/paint"
	"github.com/roscope/roscope/app/internal/report/sheet"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/dsp/signal"
)

// drawPane draws the one pane of a view, and returns the colour at a time and a value.
func drawPane(t *testing.T, shown scene.Shown, toSec float64) func(sec, value float64) color.Color {
	t.Helper()
	s, picture := sheet.NewImage(1000, 300, 2, color.White)
	laid, err := LayOut(paint.OnPaper(s), View{Panes: []scene.Shown{shown}, ToSec: toSec}, s.Width(), s.Height())
	if err = errors.Join(err, laid.Draw(t.Context(), paint.OnPaper(s), sheet.At(0, 0))); err != nil {
		t.Fatal(err)
	}
	return func(sec, value float64) color.Color {
		x, y := laid.time.Place(sec), captionEm*paint.PrintTextSize+laid.panes[0].values.Place(value)
		return color.NRGBAModel.Convert(picture.At(int(2*x), int(2*y)))
	}
}

func isInked(c color.Color) bool { return color.GrayModel.Convert(c).(color.Gray).Y < 170 }

func TestEnvelopeKeepsPeaksAndGaps(t *testing.T) {
	c := signal.Channel{RateHz: 250, Samples: make([]float64, 3600*250)}
	c.Samples[700*250+1], c.Samples[1700*250+7] = 1, -1
	for i := c.Index(2500); i < c.Index(2530); i++ {
		c.Samples[i] = math.NaN()
	}
	colour := drawPane(t, scene.Shown{Pane: figure.Trace(c, figure.Ink)}, 3600)
	for _, p := range []struct {
		sec, value float64
		inked      bool
	}{
		{700, 0.97, true}, {1700, -0.97, true}, {730, 0.97, false}, {700, -0.4, false},
		{2480, 0, true}, {2515, 0, false}, {2550, 0, true},
	} {
		if got := colour(p.sec, p.value); isInked(got) != p.inked {
			t.Errorf("at %g s and %g the colour is %v", p.sec, p.value, got)
		}
	}
}

func TestPointsAndShadesAreWhereTheirTimesAre(t *testing.T) {
	colour := drawPane(t, scene.Shown{Pane: figure.Pane{High: 10, Layers: []figure.Layer{
		{Kind: figure.Points, TimesSec: []float64{3.3, 8.3}, Values: []float64{6.7, 2.7}},
		{Kind: figure.Shades, TimesSec: []float64{-5, 7}, Values: []float64{1, 9}},
	}}}, 10)
	if !isInked(colour(3.3, 6.7)) || !isInked(colour(8.3, 2.7)) || isInked(colour(3.3, 2.7)) {
		t.Error("the points are not at their values, or a shade covers one")
	}
	if plain := colour(5.3, 8.7); colour(0.7, 8.7) == plain || colour(7.3, 8.7) == plain || colour(9.3, 8.7) != plain {
		t.Error("the shades are not from their times to their values")
	}
}

func TestSpectrogramIsAgainstTheWholeCase(t *testing.T) {
	// The first tenth is 25 dB weaker than the rest, and one knock is far stronger.
	spectra := &figure.Spectra{StepSec: 1, Columns: 5000, StepPerMin: 1, Bins: 900, NewWorker: func() func(int, []float64) {
		return func(column int, density []float64) {
			for bin := range density {
				switch density[bin] = 1e-12; {
				case column >= 40 && column < 50:
					density[bin] = math.NaN()
				case bin > 500 || column == 3333 && bin > 300:
					density[bin] = 1e9
				case bin >= 100 && bin < 150 && column < 500:
					density[bin] = 7 * math.Pow(10, -2.5)
				case bin >= 100 && bin < 150:
					density[bin] = 7
				}
			}
		}
	}}
	shown := scene.Shown{Pane: figure.Pane{Spectra: spectra, High: 400}, Setting: cases.Pane{FloorDB: -50}}
	check := func(name string, got, want color.Color) {
		if got != color.NRGBAModel.Convert(want) {
			t.Errorf("%s is %v, want %v", name, got, want)
		}
	}
	colour := drawPane(t, shown, 100)
	check("the weak part", colour(22, 125), paint.MapColour(0.5))
	check("the floor", colour(22, 250), paint.MapColour(0))
	check("the gap", colour(44, 125), color.White)
	colour = drawPane(t, shown, 5000)
	check("the strong part", colour(2222, 125), paint.MapColour(1))
	if !slices.ContainsFunc([]float64{3328, 3333, 3338}, func(sec float64) bool { return !isInked(colour(sec, 350)) }) {
		t.Error("the knock is hidden")
	}
	spectra.Reference = 7 * math.Pow(10, 2.5)
	check("the strong part on another's scale", drawPane(t, shown, 5000)(2222, 125), paint.MapColour(0.5))
	shown.Setting.Normalised = true
	check("the normalised weak part", drawPane(t, shown, 100)(22, 125), paint.MapColour(1))
}
