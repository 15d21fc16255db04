package painting

import (
	"math"
	"testing"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/widgets"
)

func TestAReadingIsNotOverPrecise(t *testing.T) {
	for want, c := range map[string]signal.Channel{
		"101 /min": {Unit: "/min", Samples: []float64{100.674, 100.2, 101}},
		"1":        {Samples: []float64{1, math.NaN(), 0}},
		"1.000":    {Samples: []float64{1, 0.5, 0}},
		"0.36 mV":  {Unit: "mV", Samples: []float64{0.3612, -1.5, 1.5}},
	} {
		c.RateHz = 1
		var pane widgets.Pane
		addTraceReadings(&pane, figure.Layer{Signal: c}, widgets.NewTrace(c.Samples, 0, 1), c.Unit)
		if got := pane.Read(0); got != want {
			t.Errorf("%v reads %q, want %q", c.Samples, got, want)
		}
	}
}
