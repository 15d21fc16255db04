package widgets

import (
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var (
	black = color.NRGBA{A: 0xff}
	white = color.NRGBA{0xff, 0xff, 0xff, 0xff}
	greys = func() (all []color.Color) {
		for i := range 256 {
			all = append(all, color.Gray{uint8(i)})
		}
		return all
	}()
)

// picture draws a pane, white on black.
func picture(pane Pane, view Interval, values bounds, w, h int) *image.RGBA {
	p := &plot{pane: pane, stale: true, frame: frame{view: view, values: values, look: look{unit: 1}, background: black, width: float32(w)}}
	p.image(w, h)
	return p.surface.Image
}

// brightest returns the greatest brightness in a rectangle of a picture.
func brightest(img *image.RGBA, x0, y0, x1, y1 int) (most uint8) {
	for y := y0; y < y1; y++ {
		for x := x0; x < x1; x++ {
			most = max(most, img.RGBAAt(x, y).G)
		}
	}
	return most
}

func TestPointsAndShadesAreWhereTheirTimesAre(t *testing.T) {
	pane := Pane{Layers: []Layer{
		{Kind: Points, Colour: white, Times: []float64{3}, Values: []float64{8}},
		{Kind: Shades, Colour: white, Times: []float64{-5, 5, 7}, Values: []float64{1, 5.001, 9}},
	}}
	img := picture(pane, Interval{From: 0, To: 10}, bounds{0, 10}, 100, 100)
	if brightest(img, 29, 19, 31, 21) < 200 || brightest(img, 20, 30, 45, 100) > 0 {
		t.Error("the point is not at its value alone")
	}
	for x, shaded := range map[int]bool{5: true, 15: false, 50: true, 60: false, 80: true, 95: false} {
		if got := brightest(img, x-1, 60, x+1, 61) > 0; got != shaded {
			t.Errorf("column %d is shaded: %t", x, got)
		}
	}
}

func TestStatsAreThoseOfAPlainLoop(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	samples := make([]float64, 50_021)
	for i := range samples {
		if samples[i] = random.NormFloat64(); i%1000 < 90 {
			samples[i] = math.NaN()
		}
	}
	trace := NewTrace(samples, 10, 1)
	for range 500 {
		from := random.IntN(len(samples))
		to := from + random.IntN(1+min(len(samples)-1-from, 1<<random.IntN(17)))
		least, greatest, sum, n := math.Inf(1), math.Inf(-1), 0.0, 0.0
		for _, v := range samples[from : to+1] {
			if !math.IsNaN(v) {
				least, greatest, sum, n = min(least, v), max(greatest, v), sum+v, n+1
			}
		}
		gotLeast, gotMean, gotGreatest := trace.Stats(Interval{float64(10 + from), float64(10 + to)})
		if n == 0 != math.IsNaN(gotMean) || n > 0 && (gotLeast != least || gotGreatest != greatest || math.Abs(gotMean-sum/n) > 1e-9) {
			t.Fatalf("samples %d to %d: %g, %g, %g; want %g, %g, %g", from, to, gotLeast, gotMean, gotGreatest, least, sum/n, greatest)
		}
		gotLeast, gotGreatest = NewTrace(samples[from:to+1], 10, 1).Range()
		if n == 0 != math.IsNaN(gotLeast) || n > 0 && (gotLeast != least || gotGreatest != greatest) {
			t.Fatalf("samples %d to %d by themselves: %g, %g; want %g, %g", from, to, gotLeast, gotGreatest, least, greatest)
		}
	}
}

func TestOneSampleShowsAtAnyZoomAndAGapStaysEmpty(t *testing.T) {
	samples := make([]float64, 3_000_000)
	const spike = 1_234_567
	samples[spike] = 0.9
	for i := 2_000_000; i < 2_500_000; i++ {
		samples[i] = math.NaN()
	}
	pane := Pane{Layers: []Layer{{Trace: NewTrace(samples, 0, 1), Colour: white}}}
	for length := 10.0; length < 4e6; length *= 3.7 {
		img := picture(pane, Interval{spike - 0.4*length, spike + 0.6*length}, bounds{-1, 1}, 500, 100)
		if brightest(img, 198, 4, 203, 8) < 60 || brightest(img, 0, 0, 140, 45) > 0 {
			t.Errorf("over %.0f samples the spike is not at its place and height", length)
		}
	}
	if img := picture(pane, Interval{0, 3e6}, bounds{-1, 1}, 600, 100); brightest(img, 402, 0, 498, 100) > 0 || brightest(img, 502, 49, 503, 51) < 150 {
		t.Error("the line must stop at the gap and go on after it")
	}
}

func TestOneCellOfASpectrogramShowsAtAnyZoom(t *testing.T) {
	const column, bin = 6789, 300
	s, err := NewSpectrogram(t.Context(), SpectrogramSource{StepSec: 1, BinWidth: 1, Columns: 20_001, Bins: 400, NewWorker: func() func(int, []float64) {
		return func(i int, power []float64) {
			for j := range power {
				power[j] = 1e-9 // −30 dB
			}
			if power[10] = 1e-6; i == column {
				power[bin] = 1e-6
			} else if i > 15_000 {
				copy(power, slices.Repeat([]float64{math.NaN()}, len(power)))
			}
		}
	}})
	if err != nil {
		t.Fatal(err)
	}
	pane := Pane{Spectrogram: s, Colours: ColourScale{Map: greys, FloorDB: -60}}
	for _, length := range []float64{20, 400, 501, 1700, 13_000} {
		img := picture(pane, Interval{column - 0.4*length, column + 0.6*length}, bounds{0, 400}, 500, 100)
		if peak, floor := brightest(img, 198, 24, 203, 26), brightest(img, 0, 0, 150, 90); peak < 225 || floor < 125 || floor > 129 {
			t.Errorf("over %g columns the cell has brightness %d and the rest %d, want about 255 and 127", length, peak, floor)
		}
	}
	if brightest(picture(pane, Interval{15_100, 21_000}, bounds{0, 400}, 500, 100), 0, 0, 500, 100) > 0 {
		t.Error("missing spectra were drawn")
	}
}

func TestStatesDifferWithoutTheirColours(t *testing.T) {
	styles := []StateStyle{{white, true, false}, {white, true, true}, {white, false, false}, {white, false, true}}
	img := picture(Pane{Layers: []Layer{{Kind: States, Trace: NewTrace([]float64{0, 1, 2, 3, math.NaN()}, 0.5, 1), Styles: styles}}}, Interval{0, 5}, bounds{0, 1}, 350, 28)
	var inks []int
	for state := range 5 {
		ink := 0
		for i := range 56 * 28 {
			ink += int(img.RGBAAt(70*state+7+i%56, i/56).G)
		}
		inks = append(inks, ink/(56*28))
	}
	for i, ink := range slices.Sorted(slices.Values(inks))[1:] {
		if ink-slices.Sorted(slices.Values(inks))[i] < 15 || inks[4] != 0 {
			t.Fatalf("mean brightness of the four states and of none: %v", inks)
		}
	}
}

func TestTicksAreRound(t *testing.T) {
	labels := func(ticks []tick) (all []string) {
		for _, t := range ticks {
			all = append(all, t.label)
		}
		return all
	}
	for _, c := range []struct{ got, want []string }{
		{labels(timeTicks(Interval{3500, 3800}, TimeLabels{}, 3)), []string{"1:00:00", "1:02:00"}},
		{labels(timeTicks(Interval{-0.25, 0.25}, TimeLabels{}, 3)), []string{"−0:00.2", "0:00.0", "0:00.2"}},
		{labels(valueTicks(bounds{-0.031, 0.025}, 1000, 3)), []string{"−20", "0", "20"}},
		{labels(valueTicks(bounds{69.2, 70.9}, 1, 2)), []string{"69.5", "70.0", "70.5"}},
	} {
		if !slices.Equal(c.got, c.want) {
			t.Errorf("ticks %q, want %q", c.got, c.want)
		}
	}
}

// BenchmarkFrame draws eight panes of a day, with a spectrogram and 10,000
// marks, at the size that they have in a window of 1920×1080.
func BenchmarkFrame(b *testing.B) {
	const day, rate, width, height = 86400, 250, 1426, 96
	random := rand.New(rand.NewPCG(3, 4))
	samples, marks := make([]float64, day*rate), make([]float64, 10_000)
	for i := range samples {
		sec := float64(i) / rate
		samples[i] = math.Sin(10.5*sec)*(0.6+0.3*math.Sin(sec/7)) + 0.02*random.NormFloat64()
	}
	for i := range marks {
		marks[i] = day/2 + 0.6*float64(i-5000)
	}
	line := Layer{Trace: NewTrace(samples, 0, rate), Colour: white}
	spectrogram, _ := NewSpectrogram(b.Context(), SpectrogramSource{StepSec: 1, BinWidth: 1, Columns: day, Bins: 402, NewWorker: func() func(int, []float64) {
		return func(i int, power []float64) {
			for j := range power {
				power[j] = 1 + samples[i+j]
			}
		}
	}})
	panes := append(slices.Repeat([]Pane{{Weight: 1, Layers: []Layer{line}}}, 6),
		Pane{Weight: 1, Layers: []Layer{line, {Kind: Marks, Times: marks, Colour: white}}},
		Pane{Weight: 2, Spectrogram: spectrogram, Colours: ColourScale{Map: greys, FloorDB: -50}, High: 400})
	for _, zoom := range []struct {
		name string
		sec  float64
	}{{"10s", 10}, {"90s", 90}, {"10min", 600}, {"1h", 3600}, {"24h", day}} {
		b.Run(zoom.name, func(b *testing.B) {
			view := Interval{day/2 - zoom.sec/2, day/2 + zoom.sec/2}
			var plots []*plot
			for _, pane := range panes {
				p := &plot{pane: pane, frame: frame{view: view, values: bounds{0, 400}, look: look{unit: 1}, width: width}}
				p.surface.Resize(width, int(pane.Weight)*height)
				plots = append(plots, p)
			}
			b.ReportAllocs()
			for b.Loop() {
				for _, p := range plots {
					if p.stale = true; p.pane.Spectrogram == nil {
						p.frame.values = p.pane.autoRange(view)
					}
				}
				drawStale(plots)
			}
		})
	}
}
