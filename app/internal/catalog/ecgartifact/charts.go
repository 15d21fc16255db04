package ecgartifact

import (
	"context"
	"errors"
	"math"

	"github.com/roscope/roscope/app/internal/catalog/internal/charts"
	"github.com/roscope/roscope/app/internal/catalog/internal/panes"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/ecg"
)

func (a *analysis) charts() []method.Chart {
	all := []method.Chart{
		{
			ID: "ecg-spectrum", Title: "Spectrum before and after", AtCursor: true,
			Caption: "The 10 s around the cursor. " +
				"Compressions are narrow peaks at the multiples of their rate; VF is the broad hill above 3 Hz.",
			Make: a.spectrumChart,
		},
		{
			ID: "coefficients", Title: "OLS coefficients", AtCursor: true,
			Caption: "The paper's figure 2: the weight of each lagged copy of the reference, from which ALR starts. " +
				"Negative lags are the reference's future.",
			Make: a.coefficientsChart,
		},
	}
	if a.hasTruth() {
		all = append(all, a.mixtureCharts()...)
	}
	return all
}

// spectrumChart shows the one-sided amplitude spectra of the window around a time.
func (a *analysis) spectrumChart(_ context.Context, sec float64) (figure.Chart, error) {
	const topHz = panes.ECGTopPerMin / 60
	w := window{fromSec: sec - windowSec/2, toSec: sec + windowSec/2}
	if clean := w.cut(a.Clean); len(clean.Samples) < 2 || clean.Stats().Missing > 0 {
		return figure.Chart{}, errors.New("the 10 s around the cursor have a gap")
	}
	yLabel := "amplitude"
	if unit := a.input.ECG.Unit; unit != "" {
		yLabel = figure.Unit(unit) + "/√Hz"
	}
	recorded, stepHz := ecg.Spectrum(w.cut(a.input.ECG))
	clean, _ := ecg.Spectrum(w.cut(a.Clean))
	axes := charts.SpectrumAxes{Step: stepHz, Top: topHz, Height: func(density float64) float64 { return math.Sqrt(2 * density) }}
	chart := figure.Chart{
		X:      figure.Axis{Label: "Hz", High: topHz},
		Y:      figure.Axis{Label: yLabel},
		Series: []figure.Series{axes.Curve("as recorded", figure.Amber, recorded), axes.Curve("cleaned", figure.Teal, clean)},
	}
	if a.hasTruth() {
		truth, _ := ecg.Spectrum(w.cut(a.truth))
		curve := axes.Curve("true", figure.Muted, truth)
		curve.Style = figure.Dashed
		chart.Series = append(chart.Series, curve)
	}
	return chart, nil
}

func (a *analysis) coefficientsChart(_ context.Context, sec float64) (figure.Chart, error) {
	weights := a.Coefficients(sec)
	if weights == nil {
		return figure.Chart{}, errors.New("there are no compressions at the cursor")
	}
	lagsSec := a.params.LagsSec()
	return figure.Chart{
		X: figure.Axis{Label: "lag (s)"},
		Y: figure.Axis{Label: "weight, in the ECG's unit"},
		Series: []figure.Series{
			{Style: figure.Levels, Hue: figure.Muted, Y: []float64{0}},
			{Hue: figure.Amber, X: lagsSec, Y: weights},
			{Style: figure.Discs, Hue: figure.Amber, X: lagsSec, Y: weights},
		},
	}, nil
}
