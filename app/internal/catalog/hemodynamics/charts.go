package hemodynamics

import (
	"context"
	"errors"
	"math"

	"github.com/roscope/roscope/app/internal/catalog/internal/charts"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/pressure"
	"github.com/roscope/roscope/dsp/signal"
)

func (a *analysis) charts() []method.Chart {
	return []method.Chart{{
		ID: "cycle", Title: "One cycle", AtCursor: true,
		Caption: "The compression or beat at the cursor, between the dashed lines. " +
			"The diastolic pressures are means over the shaded time.",
		Make: func(_ context.Context, sec float64) (figure.Chart, error) {
			c, is := a.cycleAt(sec)
			if !is {
				return figure.Chart{}, errors.New("there is no compression or beat at the cursor")
			}
			return a.cycleChart(c), nil
		},
	}}
}

// cycleChart shows both lines around a cycle, with what was read from them.
func (a *analysis) cycleChart(c pressure.Cycle) figure.Chart {
	marginSec := 0.3 * (c.EndSec - c.StartSec)
	curve := func(name string, hue figure.Hue, line signal.Channel) figure.Series {
		s := figure.Series{Name: name, Hue: hue}
		line = line.Slice(c.StartSec-marginSec, c.EndSec+marginSec)
		for i, v := range line.Samples {
			charts.AddPoint(&s, line.Time(i)-c.StartSec, v)
		}
		return s
	}
	diastole := []float64{c.DiastoleFromSec - c.StartSec, c.DiastoleToSec - c.StartSec}
	chart := figure.Chart{
		X: figure.Axis{Label: "time from the upstroke (s)"}, Y: figure.Axis{Label: unit},
		Series: []figure.Series{
			{Style: figure.Spans, Name: "diastole", Hue: diastolicHue, X: diastole},
			{Style: figure.Rules, Hue: figure.Muted, X: []float64{0, c.EndSec - c.StartSec}},
			curve("arterial", method.ABP.Hue(), a.Arterial.Signal),
		},
	}
	if a.lines.hasVenous() {
		chart.Series = append(chart.Series, curve("venous", method.CVP.Hue(), a.Venous.Signal))
	}
	tops := figure.Series{Style: figure.Discs, Hue: systolicHue}
	feet := figure.Series{Style: figure.Discs, Hue: diastolicHue}
	for _, r := range []pressure.Reading{c.Arterial, c.Venous} {
		if !math.IsNaN(r.Systolic + r.Diastolic) {
			charts.AddLabelledPoint(&tops, r.SystolicSec-c.StartSec, r.Systolic, figure.Rounded(r.Systolic, 0))
			charts.AddLabelledPoint(&feet, diastoleSec(c)-c.StartSec, r.Diastolic, figure.Rounded(r.Diastolic, 0))
		}
	}
	chart.Series = append(chart.Series, tops, feet)
	return chart
}
