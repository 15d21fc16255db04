package report

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"image"
	"image/color"
	"io"
	"math"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/sheet"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/dsp/signal"
)

// drawPane draws the one pane of a view, and returns the colour at a time and a value.
func drawPane(t *testing.T, shown scene.Shown, toSec float64) func(sec, value float64) color.Color {
	t.Helper()
	s, picture := sheet.NewImage(1000, 300, 2, color.White)
	laid, err := layOutView(onPaper(s), View{Panes: []scene.Shown{shown}, ToSec: toSec}, s.Width(), s.Height())
	if err = errors.Join(err, laid.draw(t.Context(), onPaper(s), at(0, 0))); err != nil {
		t.Fatal(err)
	}
	return func(sec, value float64) color.Color {
		pixel := image.Pt(int(2*laid.time.place(sec)), int(2*(captionEm*printTextSize+laid.panes[0].values.place(value))))
		return color.NRGBAModel.Convert(picture.At(pixel.X, pixel.Y))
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
	}{{700, 0.97, true}, {1700, -0.97, true}, {730, 0.97, false}, {700, -0.4, false}, {2480, 0, true}, {2515, 0, false}, {2550, 0, true}} {
		if got := colour(p.sec, p.value); isInked(got) != p.inked {
			t.Errorf("at %g s and %g the colour is %v", p.sec, p.value, got)
		}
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
	check("the weak part", colour(22, 125), mapColour(0.5))
	check("the floor", colour(22, 250), mapColour(0))
	check("the gap", colour(44, 125), color.White)
	colour = drawPane(t, shown, 5000)
	check("the strong part", colour(2222, 125), mapColour(1))
	if !slices.ContainsFunc([]float64{3328, 3333, 3338}, func(sec float64) bool { return !isInked(colour(sec, 350)) }) {
		t.Error("the knock is hidden")
	}
	shown.Setting.Normalised = true
	check("the normalised weak part", drawPane(t, shown, 100)(22, 125), mapColour(1))
}

const awkward = `μ Ω Δ − <script>alert("&")</script> {nb} (\) 中`

func awkwardView() View {
	c := signal.Channel{Name: "ΔBL\x00", RateHz: 1, Samples: []float64{-1, 2, 0}}
	return View{
		Title: awkward, Origin: signal.Mixture, Panes: []scene.Shown{{Pane: figure.Trace(c, figure.Blue)}},
		Events: []signal.Event{{TimeSec: 1, Label: "]]>😀\xff"}}, ToSec: 2,
	}
}

func TestTextStaysTextInSVG(t *testing.T) {
	var file bytes.Buffer
	if err := WriteView(t.Context(), &file, sheet.SVG, awkwardView()); err != nil {
		t.Fatal(err)
	}
	var svg struct {
		Style string   `xml:"defs>style"`
		Texts []string `xml:"g>text"`
	}
	if err := xml.Unmarshal(file.Bytes(), &svg); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{awkward, "ΔBL□", "]]>😀\ufffd", "Mixture, not a real recording"} {
		if !slices.Contains(svg.Texts, want) {
			t.Errorf("%q is not among %q", want, svg.Texts)
		}
	}
	if !strings.Contains(svg.Style, "data:font/ttf") {
		t.Error("no font is embedded")
	}
}

// poppler returns what one of Poppler's programs prints of a PDF.
func poppler(t *testing.T, pdf []byte, program string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skip(err)
	}
	command := exec.CommandContext(t.Context(), program, args...)
	command.Stdin = bytes.NewReader(pdf)
	out, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v: %s", program, err, out)
	}
	return string(out)
}

func TestSymbolsSurviveInPDF(t *testing.T) {
	var file bytes.Buffer
	if err := WriteView(t.Context(), &file, sheet.PDF, awkwardView()); err != nil {
		t.Fatal(err)
	}
	if text, want := poppler(t, file.Bytes(), "pdftotext", "-raw", "-", "-"), strings.Replace(awkward, "中", "□", 1); !strings.Contains(text, want) {
		t.Errorf("%q is not in %q", want, text)
	}
	if fonts := poppler(t, file.Bytes(), "pdffonts", "-"); strings.Count(fonts, "Identity-H       yes") != 2 {
		t.Errorf("the two fonts are not embedded:\n%s", fonts)
	}
}

func demoView() View {
	c, result := demo()
	return WholeView(c, new(scene.Scene).Panes(c, result, nil, false))
}

func TestAnHourIsSmall(t *testing.T) {
	view := demoView()
	view.ToSec = 3600
	for _, format := range []Format{sheet.PDF, sheet.SVG} {
		var file bytes.Buffer
		if err := WriteView(t.Context(), &file, format, view); err != nil || file.Len() > 5e6 {
			t.Errorf("%s: %d bytes, %v", format, file.Len(), err)
		}
		if svg := file.String(); strings.Count(svg, "<image ") != strings.Count(svg, `<image preserveAspectRatio="none"`) {
			t.Error("a picture does not fill its box")
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := WriteView(ctx, io.Discard, sheet.PDF, view); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled, it returns %v", err)
	}
}

func TestAnyViewIsDrawn(t *testing.T) {
	numbers, times := rapid.SliceOfN(anyNumber(), 0, 6), rapid.SampledFrom([]float64{0, -3, 1e-7, 2, 100, 1.7e9})
	layer := rapid.Custom(func(t *rapid.T) figure.Layer {
		return figure.Layer{
			Kind: figure.Kind(rapid.IntRange(0, int(figure.Band)).Draw(t, "kind")), Name: rapid.String().Draw(t, "name"), Behind: rapid.Bool().Draw(t, "behind"),
			Signal:   signal.Channel{RateHz: rapid.SampledFrom([]float64{1, 0, 1e-6, 1e9}).Draw(t, "rate"), StartSec: times.Draw(t, "start"), Samples: numbers.Draw(t, "samples")},
			TimesSec: slices.Sorted(slices.Values(rapid.SliceOfN(times, 0, 4).Draw(t, "times"))), Values: numbers.Draw(t, "values"),
			Low: anyNumber().Draw(t, "low"), High: anyNumber().Draw(t, "high"),
		}
	})
	rapid.Check(t, func(t *rapid.T) {
		pane := figure.Pane{Layers: rapid.SliceOfN(layer, 0, 4).Draw(t, "layers"), Low: anyNumber().Draw(t, "low"), High: anyNumber().Draw(t, "high")}
		if cells := numbers.Draw(t, "cells"); len(cells) > 4 {
			pane.Spectra = &figure.Spectra{StepSec: 1, Columns: 2 * (len(cells) - 5), StepPerMin: 1, Bins: len(cells), NewWorker: func() func(int, []float64) {
				return func(_ int, density []float64) { copy(density, cells) }
			}}
		}
		view := View{
			Panes: []scene.Shown{{Pane: pane}}, FromSec: times.Draw(t, "from"), ToSec: times.Draw(t, "to"),
			Events: []signal.Event{{TimeSec: anyNumber().Draw(t, "event"), DurationSec: anyNumber().Draw(t, "duration")}},
		}
		var file bytes.Buffer
		if err := WriteView(context.Background(), &file, sheet.SVG, view); (err == nil) != (view.FromSec < view.ToSec) {
			t.Fatalf("got %v", err)
		}
		if _, drawing, _ := bytes.Cut(file.Bytes(), []byte("</defs>")); bytes.Contains(drawing, []byte(",NaN")) || bytes.Contains(drawing, []byte("NaN,")) {
			t.Fatal("a coordinate is not a number")
		}
	})
}

func BenchmarkWriteView(b *testing.B) {
	view := demoView()
	for _, format := range []Format{sheet.PDF, sheet.SVG, sheet.PNG} {
		b.Run(string(format), func(b *testing.B) {
			for b.Loop() {
				if err := WriteView(b.Context(), io.Discard, format, view); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
