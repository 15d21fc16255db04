package report

import (
	"bytes"
	"context"
	"image"
	"io"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/sheet"
	"github.com/roscope/roscope/app/internal/report/view"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/dsp/signal"
)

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
		if rapid.Bool().Draw(t, "named") {
			a.Names = texts.Draw(t, "names")
		}
		return a
	})
	series := rapid.Custom(func(t *rapid.T) figure.Series {
		return figure.Series{
			Style: figure.Style(rapid.IntRange(0, int(figure.Counts)).Draw(t, "style")), Name: rapid.String().Draw(t, "name"),
			Marker: figure.Style(rapid.IntRange(0, int(figure.Counts)).Draw(t, "marker")), Thin: rapid.Bool().Draw(t, "thin"),
			YHigh: numbers.Draw(t, "y high"),
			X:     numbers.Draw(t, "x"), Y: numbers.Draw(t, "y"), Labels: texts.Draw(t, "labels"),
		}
	})
	rapid.Check(t, func(t *rapid.T) {
		chart := figure.Chart{
			X: axis.Draw(t, "x"), Y: axis.Draw(t, "y"), Square: rapid.Bool().Draw(t, "square"),
			Series: rapid.SliceOfN(series, 0, 5).Draw(t, "series"),
		}
		if rapid.IntRange(0, 3).Draw(t, "heat") == 0 {
			chart.Heat = &figure.Heat{
				XNames: texts.Draw(t, "xs"), YNames: texts.Draw(t, "ys"),
				Values: rapid.SliceOfN(numbers, 0, 3).Draw(t, "cells"),
			}
		}
		size := image.Point{
			X: rapid.SampledFrom([]int{290, 1, 60, 500}).Draw(t, "width"),
			Y: rapid.SampledFrom([]int{170, 1, 45, 300}).Draw(t, "height"),
		}
		picture, _, err := ChartImage(chart, ImageOptions{WidthPx: size.X, HeightPx: size.Y})
		if err != nil || picture.Rect.Size() != size {
			t.Fatalf("got %v, %v", picture, err)
		}
		if err := WriteChart(io.Discard, sheet.PDF, chart, signal.Recorded); err != nil {
			t.Fatal(err)
		}
	})
}

func TestAnyViewIsDrawn(t *testing.T) {
	numbers, times := rapid.SliceOfN(anyNumber(), 0, 6), rapid.SampledFrom([]float64{0, -3, 1e-7, 2, 100, 1.7e9})
	layer := rapid.Custom(func(t *rapid.T) figure.Layer {
		return figure.Layer{
			Kind:     figure.Kind(rapid.IntRange(0, int(figure.Band)).Draw(t, "kind")),
			Name:     rapid.String().Draw(t, "name"),
			Behind:   rapid.Bool().Draw(t, "behind"),
			OwnScale: rapid.Bool().Draw(t, "own scale"),
			Signal: signal.Channel{
				RateHz:   rapid.SampledFrom([]float64{1, 0, 1e-6, 1e9}).Draw(t, "rate"),
				StartSec: times.Draw(t, "start"),
				Samples:  numbers.Draw(t, "samples"),
			},
			TimesSec: slices.Sorted(slices.Values(rapid.SliceOfN(times, 0, 4).Draw(t, "times"))),
			Values:   numbers.Draw(t, "values"),
			Low:      anyNumber().Draw(t, "low"), High: anyNumber().Draw(t, "high"),
		}
	})
	rapid.Check(t, func(t *rapid.T) {
		pane := figure.Pane{
			Layers: rapid.SliceOfN(layer, 0, 4).Draw(t, "layers"),
			Low:    anyNumber().Draw(t, "low"),
			High:   anyNumber().Draw(t, "high"),
		}
		if cells := numbers.Draw(t, "cells"); len(cells) > 4 {
			pane.Spectra = &figure.Spectra{StepSec: 1, Columns: 2 * (len(cells) - 5), StepPerMin: 1, Bins: len(cells)}
			pane.Spectra.NewWorker = func() func(int, []float64) {
				return func(_ int, density []float64) { copy(density, cells) }
			}
		}
		event := signal.Event{TimeSec: anyNumber().Draw(t, "event"), DurationSec: anyNumber().Draw(t, "duration")}
		view := View{
			Panes: []scene.Shown{{Pane: pane}}, FromSec: times.Draw(t, "from"), ToSec: times.Draw(t, "to"),
			Events:   []view.Event{{Event: event}},
			Timebase: figure.Timebase{ZeroSec: times.Draw(t, "zero"), TimeOfDay: rapid.Bool().Draw(t, "clock"), Caption: "from"},
			Options:  FigureOptions{Hints: true, Chatter: true, WidthMM: rapid.SampledFrom([]float64{0, 50}).Draw(t, "width")},
		}
		var file bytes.Buffer
		if err := WriteView(context.Background(), &file, sheet.SVG, view); (err == nil) != (view.FromSec < view.ToSec) {
			t.Fatalf("got %v", err)
		}
		_, drawing, _ := bytes.Cut(file.Bytes(), []byte("</defs>"))
		if bytes.Contains(drawing, []byte(",NaN")) || bytes.Contains(drawing, []byte("NaN,")) {
			t.Fatal("a coordinate is not a number")
		}
	})
}
