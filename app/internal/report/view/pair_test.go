package view

import (
	"math"
	"testing"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/dsp/signal"
)

// ramps returns a view of a pressure and a voltage that both are slope times the time, for 100 s.
func ramps(slope, zeroSec float64) View {
	v := View{Timebase: figure.Timebase{ZeroSec: zeroSec, Caption: "from shock"}}
	for _, unit := range []string{"mmHg", "V"} {
		c := signal.Channel{Name: unit, Unit: unit, RateHz: 10, Samples: make([]float64, 1000)}
		for i := range c.Samples {
			c.Samples[i] = slope * c.Time(i)
		}
		v.Panes = append(v.Panes, scene.Shown{Pane: figure.Trace(c, figure.Teal)})
	}
	return v
}

func TestAPairHasItsZerosInLineAndOneScaleForPressures(t *testing.T) {
	v, below := ramps(1, 20), ramps(1000, 70)
	below.Panes = append(below.Panes, below.Panes[1])
	v.Below, v.FromSec, v.ToSec, v.HeightMM = &below, 10, 40, 150
	page, err := NewPage(v)
	if err != nil {
		t.Fatal(err)
	}
	upper, lower := page.layouts[0], page.layouts[1]
	for _, sec := range []float64{-10, 0, 20} {
		if a, b := upper.time.Place(20+sec), lower.time.Place(70+sec); math.Abs(a-b) > 1e-9 {
			t.Errorf("%g s from the zero is at %g above and %g below", sec, a, b)
		}
	}
	a, b := upper.panes[0].values, lower.panes[0].values
	if a.Low != b.Low || a.High != b.High || a.Low > 10 || a.High < 90_000 {
		t.Errorf("the pressures range from %g to %g and from %g to %g", a.Low, a.High, b.Low, b.High)
	}
	if high := upper.panes[1].values.High; high > 50 {
		t.Errorf("the upper voltage ranges up to %g", high)
	}
	if _, heightMM := page.SizeMM(); math.Abs(heightMM-150) > 1e-6 || math.Abs(upper.panes[0].height-lower.panes[0].height) > 1e-6 {
		t.Errorf("the page is %g mm high, and the panes %g and %g pt", heightMM, upper.panes[0].height, lower.panes[0].height)
	}
	if v.Panes[0].High != 0 || below.Panes[0].High != 0 {
		t.Error("the caller's panes have been changed")
	}
}
