package report

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"io"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/report/sheet"
	"github.com/roscope/roscope/app/internal/report/view"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/dsp/signal"
)

const awkward = `μ Ω Δ − <script>alert("&")</script> {nb} (\) 中`

func awkwardView() View {
	c := signal.Channel{Name: "ΔBL\x00", RateHz: 1, Samples: []float64{-1, 2, 0}}
	return View{
		Options: FigureOptions{Title: awkward}, Origin: signal.Mixture, Panes: []scene.Shown{{Pane: figure.Trace(c, figure.Blue)}},
		Events: []view.Event{{Event: signal.Event{TimeSec: 1, Label: "]]>😀\xff"}, Rank: cases.Marked}}, ToSec: 2,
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
	text := poppler(t, file.Bytes(), "pdftotext", "-raw", "-", "-")
	if want := strings.Replace(awkward, "中", "□", 1); !strings.Contains(text, want) {
		t.Errorf("%q is not in %q", want, text)
	}
	if fonts := poppler(t, file.Bytes(), "pdffonts", "-"); strings.Count(fonts, "Identity-H       yes") != 2 {
		t.Errorf("the two fonts are not embedded:\n%s", fonts)
	}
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

var sidePanel = ImageOptions{WidthPx: 580, HeightPx: 340, Scale: 2, Dark: true}

func BenchmarkChartImage(b *testing.B) {
	c, result := demo()
	chart := *result.Explain(c.View.CursorSec).Chart
	for b.Loop() {
		if _, _, err := ChartImage(chart, sidePanel); err != nil {
			b.Fatal(err)
		}
	}
}
