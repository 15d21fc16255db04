// Package ecgartifact declares the method ecg-artifact: the removal of the
// compressions' artefact from the ECG, which dsp/ecg computes. Sections and
// figures are those of Rheinberger et al., 2008.
package ecgartifact

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog/internal/canceller"
	"github.com/roscope/roscope/app/internal/catalog/internal/cprsim"
	"github.com/roscope/roscope/app/internal/catalog/internal/ecginput"
	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/ecg"
	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/signal"
)

// Method is the declaration that the catalog lists.
var Method = &method.Method{
	Name:  "ecg-artifact",
	Title: "ECG through compressions",
	Summary: "Predicts the compressions' artefact in the ECG from a reference signal and subtracts it, " +
		"to show the rhythm beneath.",
	Source: "Adaptive lagged regression; see Rheinberger et al., Removal of CPR artifacts from the " +
		"ventricular fibrillation ECG by adaptive regression on lagged reference signals, 2008",
	Needs: []method.Need{
		{Roles: []method.Role{method.ECG}},
		{Roles: []method.Role{method.ABP, method.TTI, method.Accel, method.Depth, method.Reference}},
	},
	Params: method.WithBridging(specs),
	Panes: []method.PaneSpec{
		{ID: "reference", Title: "Reference", Weight: 0.7},
		{ID: "reference-filtered", Title: "Band-passed reference"},
		{ID: "envelope", Title: "Compression envelope"},
		{ID: "ecg", Title: "ECG as recorded", Role: method.ECG, Weight: 1.3},
		{ID: "ecg-artifact", Title: "Artefact estimate"},
		{ID: "ecg-clean", Title: "Compression-free ECG", Weight: 1.3},
		{ID: "ecg-true", Title: "True ECG", Weight: 1},
		{ID: "ecg-spectrogram", Title: "Spectrogram as recorded", Weight: 1.4},
		{ID: "ecg-clean-spectrogram", Title: "Compression-free spectrogram", Weight: 1.4},
		{ID: "mean-frequency", Title: "Mean frequency"},
		{ID: "restored-snr", Title: "Restored SNR"},
	},
	Tables:        []string{"waveforms", "windows"},
	Simulator:     simulator.Name,
	OwnSimulators: []*method.Simulator{simulator},
	Start:         func(in method.Input) method.Runner { return (&runner{in: in}).run },
}

var simulator = cprsim.VF{Name: "vf-under-cpr", Title: "VF under compressions", RateVariationPercent: 3, ViewSec: 16}.Simulator()

// runner keeps what outlives one run.
type runner struct {
	in method.Input

	// The rest holds while the source stays the same.
	source              ecginput.Source
	input               ecg.Input
	remover             *ecg.Remover
	truth               signal.Channel
	recordedSpectrogram func() figure.Pane
}

// analysis is one run with all that its panes, tables and charts read.
type analysis struct {
	*ecg.Removal
	input  ecg.Input
	params ecg.ArtifactParams
	// truth is the ECG without artefact at the recorded one's sample times. It has no samples if it is unknown.
	truth   signal.Channel
	windows []window
}

func (r *runner) run(ctx context.Context, values param.Values, _ []signal.Event) (*method.Result, error) {
	p := buildParams(values)
	if r.remover == nil || p.source != r.source {
		if err := r.useSource(p.source); err != nil {
			return nil, err
		}
	}
	out, err := r.remover.Run(ctx, p.ArtifactParams)
	if err != nil {
		return nil, err
	}
	a := &analysis{Removal: out, input: r.input, params: p.ArtifactParams, truth: r.truth}
	a.windows, err = a.measureWindows(ctx)
	if err != nil {
		return nil, err
	}
	return &method.Result{
		Panes: a.panes(r.recordedSpectrogram),
		Tables: method.TableFuncs{
			"waveforms": func() table.Table { return canceller.WaveformsTable(a.input.ECG, a.Clean) },
			"windows":   a.windowsTable,
		},
		Measures: a.measures(),
		Charts:   a.charts(),
		Warnings: out.Warnings,
		Unused:   a.unused(),
		Status:   a.status,
	}, nil
}

// useSource makes a remover that takes its reference from that source.
func (r *runner) useSource(source ecginput.Source) error {
	input, err := ecginput.Choose(r.in, source, method.ABP, method.TTI, method.Accel, method.Depth)
	if err != nil {
		return err
	}
	truth, err := trueECG(r.in, input.ECG)
	if err != nil {
		return err
	}
	r.source = source
	r.input = input
	r.remover = ecg.NewRemover(input)
	r.truth = truth
	r.recordedSpectrogram = recordedSpectrogram(input.ECG)
	return nil
}

// trueECG returns the ECG without artefact at the recorded one's sample times.
// It has no samples if the input has no such channel.
func trueECG(in method.Input, recorded signal.Channel) (signal.Channel, error) {
	references := in.Channels[method.Reference]
	i := slices.IndexFunc(references, func(c signal.Channel) bool { return ecginput.IsTrueECG(c, recorded) })
	if i < 0 {
		return signal.Channel{}, nil
	}
	truth, err := filter.Resample(references[i], recorded.RateHz)
	if err != nil {
		return signal.Channel{}, err
	}
	if truth.StartSec == recorded.StartSec && len(truth.Samples) == len(recorded.Samples) {
		return truth, nil
	}
	aligned := recorded
	aligned.Samples = numbers.Of(table.Times(recorded).Numbers, truth.At)
	return aligned, nil
}

func (a *analysis) hasTruth() bool { return len(a.truth.Samples) > 0 }

func (a *analysis) status(sec float64) method.Status {
	w, ok := a.windowAt(sec)
	switch {
	case math.IsNaN(a.Clean.At(sec)):
		return method.Status{Text: "No signal", Hue: figure.Muted}
	case a.Gate.At(sec) == 0:
		return method.Status{Text: "No compressions: the ECG is as recorded", Hue: figure.Muted}
	case !ok:
		return method.Status{Text: "Artefact removed", Hue: figure.Muted}
	case math.IsNaN(w.restoredDB - w.snrDB): // there is no truth, or no artefact
		text := fmt.Sprintf("%s dB removed · mean frequency %s Hz", figure.Fixed(w.removedDB, 1), figure.Fixed(w.cleanHz, 1))
		return method.Status{Text: text, Hue: figure.Muted}
	}
	text := fmt.Sprintf("SNR from %s to %s dB", figure.Fixed(w.snrDB, 1), figure.Fixed(w.restoredDB, 1))
	switch {
	case w.restoredDB < w.snrDB:
		return method.Status{Text: text, Hue: figure.Bad}
	case w.restoredDB <= turnedDownDB(w.snrDB):
		return method.Status{Text: text + ", no real gain", Hue: figure.Caution}
	}
	return method.Status{Text: text, Hue: figure.Good}
}

// turnedDownDB is the restored SNR that the best constant gain reaches without any reference. It is above the 0 dB of a flat line.
func turnedDownDB(snrDB float64) float64 { return 10 * math.Log10(1+math.Pow(10, snrDB/10)) }
