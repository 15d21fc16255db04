package method

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/dsp/ecg"
)

func (r *ecgArtifactRun) charts() []Chart {
	charts := []Chart{
		{ID: "ecg-spectrum", Title: "Spectrum before and after", AtCursor: true, Make: r.spectrumChart,
			Caption: "The 10 s around the cursor. Compressions are narrow peaks at the multiples of their rate; VF is the broad hill above 3 Hz."},
		{ID: "coefficients", Title: "OLS coefficients", AtCursor: true, Make: r.coefficientsChart,
			Caption: "The paper's figure 2: the weight of each lagged copy of the reference, from which ALR starts. Negative lags are the reference's future."},
	}
	if !r.hasTruth() {
		return charts
	}
	const remixed = "this case's true ECG and artefact, mixed anew at each SNR in up to 14 windows of 10 s. Means, with a bar of one standard deviation to each side."
	return append(charts,
		Chart{ID: "restored-snr", Title: "Restored SNR against SNR", Caption: "The paper's figure 3, on " + remixed,
			Make: func(ctx context.Context, _ float64) (figure.Chart, error) { return r.mixturesChart(ctx, ecgRestored) }},
		Chart{ID: "mean-frequency-error", Title: "Mean-frequency error against SNR", Caption: "The paper's figure 4, the true mean frequency less the estimate, on " + remixed,
			Make: func(ctx context.Context, _ float64) (figure.Chart, error) { return r.mixturesChart(ctx, ecgErrorHz) }},
	)
}

func (r *ecgArtifactRun) spectrumChart(_ context.Context, sec float64) (figure.Chart, error) {
	w := ecgWindow{fromSec: sec - ecgWindowSec/2, toSec: sec + ecgWindowSec/2}
	if clean := w.of(r.Clean); len(clean.Samples) < 2 || clean.Stats().Missing > 0 {
		return figure.Chart{}, errors.New("the 10 s around the cursor have a gap")
	}
	const topHz = ecgTopPerMin / 60
	chart := figure.Chart{X: figure.Axis{Label: "Hz", High: topHz}, Y: figure.Axis{Label: figure.Unit(r.ECG.Unit) + "/√Hz"}}
	if r.ECG.Unit == "" {
		chart.Y.Label = "amplitude"
	}
	oneSided := func(density float64) float64 { return math.Sqrt(2 * density) }
	recorded, stepHz := ecg.Spectrum(w.of(r.ECG))
	clean, _ := ecg.Spectrum(w.of(r.Clean))
	chart.Series = []figure.Series{
		ecgSpectrumCurve("as recorded", figure.Amber, recorded, stepHz, topHz, oneSided),
		ecgSpectrumCurve("cleaned", figure.Teal, clean, stepHz, topHz, oneSided),
	}
	if r.hasTruth() {
		truth, _ := ecg.Spectrum(w.of(r.truth))
		curve := ecgSpectrumCurve("true", figure.Muted, truth, stepHz, topHz, oneSided)
		curve.Style = figure.Dashed
		chart.Series = append(chart.Series, curve)
	}
	return chart, nil
}

func (r *ecgArtifactRun) coefficientsChart(_ context.Context, sec float64) (figure.Chart, error) {
	lags, weights := r.params.LagsSec(), r.Coefficients(sec)
	if weights == nil {
		return figure.Chart{}, errors.New("there are no compressions at the cursor")
	}
	return figure.Chart{
		X: figure.Axis{Label: "lag (s)"}, Y: figure.Axis{Label: "weight, in the ECG's unit"},
		Series: []figure.Series{
			{Style: figure.Levels, Hue: figure.Muted, Y: []float64{0}},
			{Hue: figure.Amber, X: lags, Y: weights}, {Style: figure.Discs, Hue: figure.Amber, X: lags, Y: weights},
		},
	}, nil
}

// mixturesChart plots a figure against the SNR of a mixture, for each algorithm.
func (r *ecgArtifactRun) mixturesChart(ctx context.Context, f ecgFigure) (figure.Chart, error) {
	const most = 14 // as many as the paper's two data sets have
	windows := slices.DeleteFunc(r.windowsUnderCPR(), func(w ecgWindow) bool { return !(math.Abs(w.snrDB) < math.Inf(1)) })
	if len(windows) == 0 {
		return figure.Chart{}, errors.New("there are no 10 s with both compressions and the true ECG")
	}
	chart := figure.Chart{X: figure.Axis{Label: "SNR of the mixture (dB)", Low: -12, High: 12}, Y: figure.Axis{Label: fmt.Sprintf("%s (%s)", f.label, f.unit)}}
	p, count := r.params, min(most, len(windows))
	for i, name := range ecgAlgorithmNames {
		p.Algorithm = ecg.Algorithm(i)
		hue := [...]figure.Hue{figure.Teal, figure.Amber, figure.Violet}[i]
		means := figure.Series{Name: strings.ToUpper(name), Hue: hue, Style: [...]figure.Style{figure.Discs, figure.Rings, figure.Crosses}[i]}
		bars := figure.Series{Hue: hue}
		for snrDB := -10.0; snrDB <= 10; snrDB += 5 {
			values := make([]float64, count)
			for k := range values {
				mixed, err := r.remix(ctx, windows[k*len(windows)/count], snrDB, p)
				if err != nil {
					return figure.Chart{}, err
				}
				values[k] = f.value(mixed)
			}
			mean, spread := finiteMeanSpread(values)
			x := snrDB + 0.3*float64(i-1) // side by side
			means.X, means.Y = append(means.X, x), append(means.Y, mean)
			bars.X, bars.Y = append(bars.X, x, x, x), append(bars.Y, mean-spread, mean+spread, math.NaN())
		}
		chart.Series = append(chart.Series, bars, figure.Series{Hue: hue, X: means.X, Y: means.Y}, means)
	}
	return chart, nil
}

// remix scales a window's artefact to give that SNR, and removes it.
func (r *ecgArtifactRun) remix(ctx context.Context, w ecgWindow, snrDB float64, p ecg.ArtifactParams) (ecgWindow, error) {
	truth, in := w.of(r.truth), r.Input
	in.ECG, in.Reference.Channel, in.Witness.Channel = w.of(in.ECG), w.of(in.Reference.Channel), w.of(in.Witness.Channel)
	in.ECG.Samples = ecg.Mix(truth.Samples, difference(in.ECG, truth).Samples, snrDB)
	out, err := ecg.NewRemover(in).Run(ctx, p)
	if err != nil {
		return w, err
	}
	w.restoredDB, w.cleanHz = ecg.SNR(truth.Samples, out.Clean.Samples), ecg.MeanFrequency(out.Clean)
	return w, nil
}
