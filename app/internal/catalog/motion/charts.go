package motion

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/motion"
)

func (a analysis) charts() []method.Chart {
	return []method.Chart{{
		ID: "intervals", Title: "Intervals against the ECG",
		Caption: "ΔIBI of equation 3.26 for each beat, before and after the artefact was reduced.",
		Make:    a.intervalsChart,
	}}
}

func (a analysis) intervalsChart(context.Context, float64) (figure.Chart, error) {
	if len(a.RPeaksSec) == 0 {
		return figure.Chart{}, errors.New("there is no ECG with R-peaks to compare with")
	}
	return figure.Chart{
		X: figure.Axis{Label: "R–R interval (s)"},
		Y: figure.Axis{Label: "ΔIBI (ms)"},
		Series: []figure.Series{
			intervalErrors("before", figure.Crosses, figure.Blue, a.Before),
			intervalErrors("after", figure.Discs, figure.Teal, a.After),
		},
	}, nil
}

// intervalErrors has a point for each beat that has an R–R interval to compare with.
func intervalErrors(name string, style figure.Style, hue figure.Hue, beats *motion.Beats) figure.Series {
	compared := slices.DeleteFunc(slices.Clone(beats.All), func(b motion.Beat) bool { return math.IsNaN(b.ErrorSec()) })
	return figure.Series{
		Name: name, Style: style, Hue: hue,
		X: numbers.Of(compared, beatRRSec),
		Y: numbers.Of(compared, beatErrorMS),
	}
}

// spectrumChart shows the spectrum that the tracker saw in a row, with the rates of the pulse and the steps.
func (a analysis) spectrumChart(row int) figure.Chart {
	power := figure.Series{Name: "PPG, with the reference fitted out", Hue: figure.Teal, Y: a.Track.Spectra[row]}
	for bin := range power.Y {
		power.X = append(power.X, float64(a.Track.FirstPerMin+bin))
	}
	rule := func(label string, hue figure.Hue, perMin float64) figure.Series {
		return figure.Series{Style: figure.Rules, Hue: hue, X: []float64{perMin}, Labels: []string{label}}
	}
	label, hue := "pulse", figure.Good
	if a.Track.Verdicts[row] != motion.Clear {
		label, hue = "doubtful", figure.Caution
	}
	chart := figure.Chart{
		X:      figure.Axis{Label: "/min"},
		Y:      figure.Axis{Label: "power over its mean"},
		Series: []figure.Series{power, rule(label, hue, a.Track.RatePerMin.Samples[row])},
	}
	if stepsPerMin := a.StepRatePerMin.Samples[row]; stepsPerMin > 0 {
		chart.Series = append(chart.Series, rule("steps", figure.Orange, stepsPerMin))
	}
	return chart
}
