package widgets

import (
	"math"
	"testing"
)

func TestAShocksSpikeIsCutOffAndMarked(t *testing.T) {
	const rateHz, shockSec = 100, 30
	samples := make([]float64, 60*rateHz)
	for i := range samples {
		samples[i] = math.Sin(2 * math.Pi * float64(i) / rateHz)
	}
	samples[shockSec*rateHz] = 400
	pane := Pane{Layers: []Layer{{Trace: NewTrace(samples, 0, rateHz), Colour: black}}}
	view := Interval{0, 60}
	values := pane.autoRange(view)
	if values.low > -1 || values.high < 1 || values.high > 1.5 {
		t.Fatalf("the range of a sine with a spike is %v", values)
	}

	// The line is as black as the ground, so all that shows is the mark.
	p := &plot{pane: pane, stale: true, frame: frame{view: view, values: values, look: look{unit: 1, ink: white}, background: black, width: 600}}
	p.image(600, 100)
	img := p.surface.Image
	if brightest(img, 295, 0, 305, 6) < 200 || brightest(img, 0, 0, 290, 100) > 0 || brightest(img, 310, 0, 600, 100) > 0 {
		t.Error("the mark must stand at the top, at the spike and nowhere else")
	}
}
