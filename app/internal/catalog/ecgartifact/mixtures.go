package ecgartifact

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/catalog/internal/charts"
	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/ecg"
)

// algorithmLooks gives each algorithm its colour and its points in a chart.
var algorithmLooks = [...]struct {
	hue   figure.Hue
	style figure.Style
}{
	ecg.ALR: {hue: figure.Teal, style: figure.Discs},
	ecg.OLS: {hue: figure.Amber, style: figure.Rings},
	ecg.RLS: {hue: figure.Violet, style: figure.Crosses},
}

// mixtureCharts returns the paper's evaluation on mixtures, which needs the true ECG.
func (a *analysis) mixtureCharts() []method.Chart {
	const mixtures = "this case's true ECG and artefact, mixed anew at each SNR in up to 14 windows of 10 s. " +
		"Means, with a bar of one standard deviation to each side."
	return []method.Chart{
		{
			ID: "restored-snr", Title: "Restored SNR against SNR",
			Caption: "The paper's figure 3, on " + mixtures,
			Make:    func(ctx context.Context, _ float64) (figure.Chart, error) { return a.mixtureChart(ctx, restoredSNR) },
		},
		{
			ID: "mean-frequency-error", Title: "Mean-frequency error against SNR",
			Caption: "The paper's figure 4, the true mean frequency less the estimate, on " + mixtures,
			Make:    func(ctx context.Context, _ float64) (figure.Chart, error) { return a.mixtureChart(ctx, frequencyError) },
		},
	}
}

// mixtureChart plots a quantity against the SNR of a mixture, for each algorithm.
func (a *analysis) mixtureChart(ctx context.Context, q quantity) (figure.Chart, error) {
	windows := a.windowsToMix()
	if len(windows) == 0 {
		return figure.Chart{}, errors.New("there are no 10 s with both compressions and the true ECG")
	}
	chart := figure.Chart{
		X: figure.Axis{Label: "SNR of the mixture (dB)", Low: -12, High: 12},
		Y: figure.Axis{Label: fmt.Sprintf("%s (%s)", q.label, q.unit)},
	}
	p := a.params
	for i, looks := range algorithmLooks {
		p.Algorithm = ecg.Algorithm(i)
		means := figure.Series{Name: strings.ToUpper(algorithmNames[i]), Hue: looks.hue, Style: looks.style}
		bars := figure.Series{Hue: looks.hue}
		for snrDB := -10.0; snrDB <= 10; snrDB += 5 {
			values := make([]float64, len(windows))
			for k, w := range windows {
				mixed, err := a.mixAndRemove(ctx, w, snrDB, p)
				if err != nil {
					return figure.Chart{}, err
				}
				values[k] = q.value(mixed)
			}
			mean, sd := numbers.FiniteMeanSD(values)
			x := snrDB + 0.3*float64(i-1) // the algorithms stand side by side
			charts.AddPoint(&means, x, mean)
			charts.AddPoint(&bars, x, mean-sd)
			charts.AddPoint(&bars, x, mean+sd)
			charts.AddPoint(&bars, x, math.NaN()) // breaks the line
		}
		line := figure.Series{Hue: looks.hue, X: means.X, Y: means.Y}
		chart.Series = append(chart.Series, bars, line, means)
	}
	return chart, nil
}

// windowsToMix returns up to 14 windows, evenly spread over those under CPR that have a finite SNR.
func (a *analysis) windowsToMix() []window {
	const maxWindows = 14 // as many as the paper's two data sets have
	usable := slices.DeleteFunc(a.windowsUnderCPR(), func(w window) bool { return math.IsNaN(w.snrDB) || math.IsInf(w.snrDB, 0) })
	picked := make([]window, min(maxWindows, len(usable)))
	for k := range picked {
		picked[k] = usable[k*len(usable)/len(picked)]
	}
	return picked
}

// mixAndRemove scales a window's artefact to give that SNR, and removes it. It
// returns the window with the restored SNR and the cleaned mean frequency of that mixture.
func (a *analysis) mixAndRemove(ctx context.Context, w window, snrDB float64, p ecg.ArtifactParams) (window, error) {
	truth := w.cut(a.truth)
	in := a.input
	in.ECG = w.cut(in.ECG)
	in.Reference.Channel = w.cut(in.Reference.Channel)
	in.Witness.Channel = w.cut(in.Witness.Channel)
	artifact := numbers.Difference(in.ECG, truth)
	in.ECG.Samples = ecg.Mix(truth.Samples, artifact.Samples, snrDB)
	out, err := ecg.NewRemover(in).Run(ctx, p)
	if err != nil {
		return w, err
	}
	w.restoredDB = ecg.SNR(truth.Samples, out.Clean.Samples)
	w.cleanHz = ecg.MeanFrequency(out.Clean)
	return w, nil
}
