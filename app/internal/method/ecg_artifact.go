package method

import (
	"context"
	"slices"
	"sync"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/ecg"
	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/signal"
)

var ecgArtifactMethod = &Method{
	Name:    "ecg-artifact",
	Title:   "ECG through compressions",
	Summary: "Predicts the compressions' artefact in the ECG from a reference signal and subtracts it, to show the rhythm beneath.",
	Source:  "Adaptive lagged regression; see Rheinberger et al., Removal of CPR artifacts from the ventricular fibrillation ECG by adaptive regression on lagged reference signals, 2008",
	Needs:   []Need{{Roles: []Role{ECG}}, {Roles: []Role{ABP, TTI, Accel, Depth, Reference}}},
	Params:  ecgArtifactSpecs,
	Panes: []PaneSpec{
		{ID: "reference", Title: "Reference", Weight: 0.7},
		{ID: "reference-filtered", Title: "Band-passed reference"},
		{ID: "envelope", Title: "Compression envelope"},
		{ID: "ecg", Title: "ECG as recorded", Role: ECG, Weight: 1.3},
		{ID: "ecg-artifact", Title: "Artefact estimate"},
		{ID: "ecg-clean", Title: "Compression-free ECG", Weight: 1.3},
		{ID: "ecg-true", Title: "True ECG", Weight: 1},
		{ID: "ecg-spectrogram", Title: "Spectrogram as recorded", Weight: 1.4},
		{ID: "ecg-clean-spectrogram", Title: "Compression-free spectrogram", Weight: 1.4},
		{ID: "mean-frequency", Title: "Mean frequency"},
		{ID: "restored-snr", Title: "Restored SNR"},
	},
	Tables:    []string{"waveforms", "windows"},
	Simulator: "vf-under-cpr",
	Start:     func(in Input) Runner { return (&ecgArtifactRunner{in: in}).run },
}

// ecgArtifactRunner keeps what outlives one run.
type ecgArtifactRunner struct {
	in Input

	choice      ecgReferenceChoice
	input       ecg.Input
	remover     *ecg.Remover
	truth       signal.Channel
	spectrogram func() figure.Pane
}

// ecgArtifactRun is one run with all that its panes, tables and charts read.
type ecgArtifactRun struct {
	*ecg.Removal
	ecg.Input
	params ecg.ArtifactParams
	// truth has the ECG's sample times, or no samples if it is unknown.
	truth   signal.Channel
	windows []ecgWindow
}

func (r *ecgArtifactRunner) run(ctx context.Context, values param.Values, _ []signal.Event) (*Result, error) {
	p := buildECGArtifactParams(values)
	if r.remover == nil || p.reference != r.choice {
		input, err := r.in.ecgInput(p.reference, ABP, TTI, Accel, Depth)
		if err != nil {
			return nil, err
		}
		if r.truth, err = r.in.trueECG(input.ECG); err != nil {
			return nil, err
		}
		r.choice, r.input, r.remover, r.spectrogram = p.reference, input, ecg.NewRemover(input), ecgSpectrogram(input.ECG, figure.Lime)
	}
	out, err := r.remover.Run(ctx, p.ArtifactParams)
	if err != nil {
		return nil, err
	}
	run := &ecgArtifactRun{Removal: out, Input: r.input, params: p.ArtifactParams, truth: r.truth}
	if run.windows, err = run.compareWindows(ctx); err != nil {
		return nil, err
	}
	panes := run.panes()
	panes["ecg-spectrogram"] = r.spectrogram
	return &Result{
		Panes: panes, Measures: run.measures(), Charts: run.charts(), Status: run.status, Warnings: out.Warnings,
		Tables: map[string]func() table.Table{
			"waveforms": func() table.Table { return waveformsTable(run.ECG, out.Clean) },
			"windows":   run.windowsTable,
		},
	}, nil
}

// trueECG returns the ECG without artefact at the recorded one's sample times.
// It has no samples if the input has no such channel.
func (in Input) trueECG(recorded signal.Channel) (signal.Channel, error) {
	i := slices.IndexFunc(in.Channels[Reference], in.isTrueECG)
	if i < 0 {
		return signal.Channel{}, nil
	}
	source, err := filter.Resample(in.Channels[Reference][i], recorded.RateHz)
	if err != nil || source.StartSec == recorded.StartSec && len(source.Samples) == len(recorded.Samples) {
		return source, err
	}
	recorded.Samples = table.Of("", table.Times(recorded).Numbers, source.At).Numbers
	return recorded, nil
}

func (r *ecgArtifactRun) hasTruth() bool { return len(r.truth.Samples) > 0 }

func (r *ecgArtifactRun) panes() map[string]func() figure.Pane {
	panes := map[string]func() figure.Pane{
		"reference": func() figure.Pane {
			pane := figure.Trace(r.Input.Reference.Channel, figure.Amber)
			if r.Input.Reference.Kind == compression.None && len(r.Witness.Samples) == 0 {
				pane.Note = "A pulse in it would be taken for compressions."
			}
			return pane
		},
		"reference-filtered":    plainPane(r.Removal.Reference, figure.Amber),
		"envelope":              plainPane(r.Gate, figure.Amber),
		"ecg":                   plainPane(r.ECG, figure.Lime),
		"ecg-artifact":          plainPane(r.Artifact, figure.Amber),
		"ecg-clean":             plainPane(r.Clean, figure.Teal),
		"ecg-clean-spectrogram": ecgSpectrogram(r.Clean, figure.Teal),
		"mean-frequency":        r.meanFrequencyPane,
	}
	if r.hasTruth() {
		panes["ecg-true"], panes["restored-snr"] = plainPane(r.truth, figure.Muted), r.snrPane
	}
	return panes
}

// ecgTopPerMin, 12 Hz, is above the frequencies of VF.
const ecgTopPerMin = 720

// ecgSpectrogram returns the entry of Result.Panes for the short-time spectra of an ECG.
func ecgSpectrogram(c signal.Channel, hue figure.Hue) func() figure.Pane {
	return sync.OnceValue(func() figure.Pane {
		pane := figure.Pane{Hue: hue, Unit: "/min", High: ecgTopPerMin}
		var err error
		if pane.Spectra, err = figure.STFT(c, figure.STFTRate(c, ecgTopPerMin)); err != nil {
			pane.Note = err.Error()
		}
		return pane
	})
}
