package view

import (
	"bytes"
	"encoding/xml"
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/paint"
	"github.com/roscope/roscope/app/internal/report/sheet"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/dsp/signal"
)

// sine returns 100 s of a wave of 1 Hz around a level.
func sine(name, unit string, level, amplitude float64) signal.Channel {
	c := signal.Channel{Name: name, Unit: unit, RateHz: 100, Samples: make([]float64, 100*100)}
	for i := range c.Samples {
		c.Samples[i] = level + amplitude*math.Sin(2*math.Pi*c.Time(i))
	}
	return c
}

func viewOf(panes ...figure.Pane) View {
	v := View{ToSec: 100}
	for _, pane := range panes {
		v.Panes = append(v.Panes, scene.Shown{Pane: pane})
	}
	return v
}

func pageOf(t *testing.T, v View) Page {
	t.Helper()
	page, err := NewPage(v)
	if err != nil {
		t.Fatal(err)
	}
	return page
}

// expectTexts draws a view, and checks that it has each of some texts and none of others.
func expectTexts(t *testing.T, v View, wanted, unwanted []string) {
	t.Helper()
	var (
		file bytes.Buffer
		svg  struct {
			Texts   []string `xml:"g>text"`
			Upright []string `xml:"g>g>g>text"`
		}
	)
	if err := pageOf(t, v).Write(t.Context(), &file, sheet.SVG); err != nil {
		t.Fatal(err)
	}
	if err := xml.Unmarshal(file.Bytes(), &svg); err != nil {
		t.Fatal(err)
	}
	texts := slices.Concat(svg.Texts, svg.Upright)
	for _, text := range slices.Concat(wanted, unwanted) {
		if slices.Contains(texts, text) != slices.Contains(wanted, text) {
			t.Errorf("wrong about %q: the texts are %q", text, texts)
		}
	}
}

func TestRangeIgnoresASpikeAndMarksIt(t *testing.T) {
	c := sine("ECG", "mV", 0, 1)
	c.Samples[c.Index(51)] = 80
	v := viewOf(figure.Trace(c, figure.Ink))
	if values := pageOf(t, v).layouts[0].panes[0].values; math.Abs(values.High-1.1) > 0.01 || math.Abs(values.Low+1.1) > 0.01 {
		t.Errorf("the range is %g to %g", values.Low, values.High)
	}
	v.FromSec, v.ToSec = 50.5, 51.5
	if values := pageOf(t, v).layouts[0].panes[0].values; values.High < 80 {
		t.Errorf("zoomed in on the spike, the range ends at %g", values.High)
	}

	// Beside the spike's own thin line there is ink only where the arrowhead is.
	shown := scene.Shown{Pane: figure.Trace(c, figure.Ink)}
	shown.Low, shown.High = -10, 10
	colour := drawPane(t, shown, 100)
	if !isInked(colour(51.2, 9.55)) || isInked(colour(51.2, 7)) || isInked(colour(31.2, 9.55)) || isInked(colour(51.2, -9.55)) {
		t.Error("the mark is not at the top of the spike alone")
	}
}

func TestOverlaidChannelsHaveALegendAndTheirScales(t *testing.T) {
	pane := figure.Trace(sine("Aorta", "mmHg", 80, 20), figure.Rose)
	add := func(c signal.Channel, hue figure.Hue) {
		pane.Layers = append(pane.Layers, figure.Layer{Name: c.Name, Hue: hue, Overlaid: true, OwnScale: c.Unit != "mmHg", Signal: c})
	}
	add(sine("Right atrium", "mmHg", 10, 10), figure.Blue)
	add(sine("Flow", "ml/s", 3000, 1000), figure.Ink)
	add(sine("Pleth", "", 0, 1), figure.Teal)
	add(sine("Airway", "cmH2O", 20, 10), figure.Amber)
	v := viewOf(pane)
	v.WidthMM = 85 // too narrow for the legend in one row
	legend := []string{"Right atrium", "Flow (ml/s, right axis)", "Pleth (right axis)", "Airway (9.00 to 31.0 cmH2O)"}
	expectTexts(t, v, append(legend, "3000"), nil)
	if values := pageOf(t, v).layouts[0].panes[0].values; math.Abs(values.Low+5) > 0.01 || math.Abs(values.High-105) > 0.01 {
		t.Errorf("the shared scale is %g to %g", values.Low, values.High)
	}

	// A step in another unit fills the height of a pane whose own line is flat.
	step := signal.Channel{RateHz: 1, Samples: slices.Concat(slices.Repeat([]float64{5000}, 50), slices.Repeat([]float64{9000}, 50))}
	pane = figure.Trace(sine("", "", 0, 0), figure.Blue)
	pane.Low, pane.High = -1.1, 1.1
	pane.Layers = append(pane.Layers, figure.Layer{OwnScale: true, Signal: step})
	colour := drawPane(t, scene.Shown{Pane: pane}, 100)
	near := func(sec, value float64) bool {
		return slices.ContainsFunc([]color.Color{colour(sec, value-0.01), colour(sec, value), colour(sec, value+0.01)}, isInked)
	}
	if !near(22, -1) || !near(77, 1) || near(22, 1) || near(77, -1) {
		t.Error("the step is not drawn on its own scale")
	}
}

func TestTimeAxisIsRoundInItsBase(t *testing.T) {
	for _, c := range []struct {
		base       figure.Timebase
		name, text string
		atSec      float64
	}{
		{figure.Timebase{}, "time (m:ss)", "1:00", 60},
		{figure.Timebase{ZeroSec: 33.3, Caption: "from shock 2"}, "time from shock 2 (s)", "−20", 13.3},
		{figure.Timebase{ZeroSec: -207, Caption: "from arrest"}, "time from arrest (m:ss)", "4:00", 33},
		{figure.Timebase{ZeroSec: -86377, TimeOfDay: true, Caption: "clock time"}, "clock time (hh:mm:ss)", "00:00:00", 23},
	} {
		v := viewOf(figure.Trace(sine("ECG", "", 0, 1), figure.Ink))
		v.Timebase = c.base
		expectTexts(t, v, []string{c.name, c.text}, nil)
		for _, tick := range newTimeAxis(paint.OnPaper(nil), pageOf(t, v).layouts[0].time, c.base).ticks {
			if tick.Text == c.text && math.Abs(tick.Value-c.atSec) > 1e-6 {
				t.Errorf("%s stands at %g s, not %g", c.text, tick.Value, c.atSec)
			}
		}
	}
}

func TestAFigureHasOnlyWhatIsAskedForButItsOrigin(t *testing.T) {
	pane := figure.Trace(sine("ECG", "mV", 0, 1), figure.Ink)
	pane.Note = "a hint"
	v := viewOf(pane, figure.Pane{Title: "Depth", Note: "There is none."})
	v.Origin, v.Files = signal.Mixture, []string{"pig.edf", "co2.csv"}
	v.Events = []Event{{Event: signal.Event{TimeSec: 5, Label: "prompt"}}}
	always := []string{"Mixture, not a real recording", "ECG"}
	asked := []string{"a hint", "Depth", "There is none.", "pig.edf, co2.csv", "prompt", "A title that fills a line"}
	expectTexts(t, v, always, asked)
	v.Options = Options{Title: asked[5], Hints: true, FileNames: true, Chatter: true, WidthMM: minWidthMM}
	expectTexts(t, v, slices.Concat(always, asked), []string{"no data at this time"})
	v.FromSec, v.ToSec = 200, 300
	expectTexts(t, v, []string{"no data at this time"}, nil)
}

func TestAShockIsNamedAmongAnyNumberOfOthers(t *testing.T) {
	v := viewOf(figure.Trace(sine("ECG", "mV", 0, 1), figure.Ink))
	for i := range 1000 {
		v.Events = append(v.Events, Event{Event: signal.Event{TimeSec: float64(i) / 10, Label: "cpr-start"}, Rank: cases.Logged})
	}
	v.Events[300] = Event{Event: signal.Event{TimeSec: 30, Label: "shock", EnergyJ: 200}, Rank: cases.Shock}
	v.Events[305] = Event{Event: signal.Event{TimeSec: 30.5, Label: "adrenaline"}, Rank: cases.Marked}
	expectTexts(t, v, []string{"shock 200 J", "adrenaline"}, nil)
}

func TestAFigureHasTheSizeAskedFor(t *testing.T) {
	trace := figure.Trace(sine("ECG", "mV", 0, 1), figure.Ink)
	v := viewOf(trace, trace, trace)
	v.Panes[1].Setting.Weight = 0.01 // so that it is raised to the least height
	v.Title, v.Origin = "A title", signal.Simulated
	for _, size := range [][2]float64{{85, 55}, {180, 230}, {50, 600}} {
		v.WidthMM, v.HeightMM = size[0], size[1]
		if width, height := pageOf(t, v).SizeMM(); math.Abs(width-size[0]) > 1e-6 || math.Abs(height-size[1]) > 1e-6 {
			t.Errorf("%v mm came out as %g by %g", size, width, height)
		}
	}
	for _, c := range []struct {
		options Options
		want    string
	}{
		{Options{HeightMM: 25}, "too low for these panes: give 42 mm"},
		{Options{WidthMM: 10}, "the width must be"},
		{Options{HeightMM: math.NaN()}, "the height must be"},
	} {
		v.Options = c.options
		if _, err := NewPage(v); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v gives %v", c.options, err)
		}
	}
	v.Options = Options{HeightMM: 42}
	pageOf(t, v)
}
