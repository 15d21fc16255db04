package method

import (
	"context"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/robust"
	"github.com/roscope/roscope/dsp/signal"
)

var robustMethod = &Method{
	Name:    "pulse-robust",
	Title:   "Pulse under uneven compressions",
	Summary: "Fits the compressions out of the PPG and tracks the heart's own rate through what remains, with a confidence for each second.",
	Source:  "This project's own; it is not published or clinically validated",
	Needs:   pulseMethod.Needs,
	Params:  robustSpecs,
	Panes: []PaneSpec{
		{ID: "reference", Title: "Compressions", Role: TTI, Weight: 1},
		{ID: "envelope", Title: "Compression envelope"},
		{ID: "filtered", Title: "Band-passed PPG", Role: PPG, Weight: 1},
		{ID: "artifact", Title: "Artefact estimate"},
		{ID: "clean", Title: "Compression-free PPG", Weight: 1},
		{ID: "abp", Title: "ABP", Role: ABP, Weight: 1},
		{ID: "spectrogram", Title: "Spectrogram", Weight: 2},
		{ID: "baseline-change", Title: "Baseline change"},
		{ID: "confidence", Title: "Confidence", Weight: 0.8},
		{ID: "indicator", Title: "Indicator", Weight: 0.3},
	},
	Tables:    pulseMethod.Tables,
	Simulator: "manual",
	Start:     func(in Input) Runner { return (&robustRunner{in: in}).run },
}

// robustRunner keeps what outlives one run.
type robustRunner struct {
	in Input

	choice   referenceChoice
	warnings []string
	analyzer *robust.Analyzer

	spectraOf *robust.Window
	spectra   *figure.Spectra
}

// robustRun is one run with all that its panes and explanations read.
type robustRun struct {
	*robust.Result
	params robust.Params
}

func (r *robustRunner) run(ctx context.Context, values param.Values, _ []signal.Event) (*Result, error) {
	p := buildRobustParams(values)
	if r.analyzer == nil || p.reference != r.choice {
		if err := r.choose(p.reference); err != nil {
			return nil, err
		}
	}
	out, err := r.analyzer.Run(ctx, p.Params)
	if err != nil {
		return nil, err
	}
	run := robustRun{out, p.Params}
	detection := &Detection{
		State: out.State, RatePerMin: out.RatePerMin, WindowSec: robust.WindowSec, Compressions: out.Compressions,
		Filtered: atHand(out.Filtered), Clean: atHand(out.Clean), Envelope: atHand(out.Envelope),
	}
	return &Result{
		Panes: run.panes(r.spectrogram(out)), Warnings: slices.Concat(r.warnings, out.Warnings),
		Tables:    detection.tables(out.BaselineChange, func() table.Column { return table.Numbers("confidence", out.Confidence.Samples) }),
		Detection: detection, Measures: detection.measures(), Explain: run.explain, Charts: run.charts(),
		Status: func(sec float64) Status {
			status := detection.status(sec)
			if confidence := out.Confidence.At(sec); confidence >= 0 {
				status.Text += " · conf. " + wholePercent(confidence)
			}
			return status
		},
	}, nil
}

// choose makes the analyzer. With auto it hands over every reference, because
// picking one by the whole recording would look further ahead than is allowed.
func (r *robustRunner) choose(choice referenceChoice) error {
	ppg, _ := r.in.First(PPG)
	reference, warnings, err := r.in.compressionReference(choice, &ppg)
	if err != nil {
		return err
	}
	references := []compression.Reference{reference}
	if choice == autoReference {
		references = nil
		for option := ttiReference; option < noReference; option++ {
			if reference, _, err := r.in.compressionReference(option, nil); err == nil {
				references = append(references, reference)
			}
		}
	}
	if len(warnings) > 0 && reference.Kind == compression.None {
		warnings = append(warnings, "Where the reference is missing there is no state. Set compressions_from to none to do without one.")
	}
	r.choice, r.warnings, r.analyzer = choice, warnings, robust.NewAnalyzer(ppg, references...)
	return nil
}

// spectrogram returns the same spectra for as long as the windows are the same.
func (r *robustRunner) spectrogram(out *robust.Result) *figure.Spectra {
	windows := out.Windows
	if len(windows) > 0 && r.spectraOf == &windows[0] {
		return r.spectra
	}
	r.spectra = &figure.Spectra{
		StartSec: out.State.StartSec, StepSec: 1, Columns: len(windows), StepPerMin: robust.StepPerMin, Bins: robust.Bins,
		NewWorker: func() func(int, []float64) {
			return func(column int, density []float64) {
				for i := copy(density, windows[column].Power); i < len(density); i++ {
					density[i] = math.NaN()
				}
			}
		},
	}
	if len(windows) > 0 {
		r.spectraOf = &windows[0]
	}
	return r.spectra
}

func (r robustRun) panes(spectra *figure.Spectra) map[string]func() figure.Pane {
	panes := map[string]func() figure.Pane{
		"envelope":    plainPane(r.Envelope, figure.Amber),
		"spectrogram": func() figure.Pane { return ratePane(spectra, r.RatePerMin) },
		"baseline-change": func() figure.Pane {
			if r.BaselineChange.Stats().Missing == len(r.Windows) {
				return figure.Pane{Hue: figure.Violet, Note: "The baseline is not used: this PPG has none, as on a monitor."}
			}
			return sharePane(r.BaselineChange, "ΔBL", r.params.DeltaBL)
		},
		"confidence": func() figure.Pane {
			pane := sharePane(r.Confidence, "least", r.params.MinConfidence)
			pane.Low, pane.High = -5, 105
			return pane
		},
		"indicator": func() figure.Pane { return indicatorPane(r.State) },
	}
	addCancellerPanes(panes, r.Filtered, r.Clean)
	if len(r.Compressions) > 0 {
		var shown []signal.Channel
		if len(r.Reference.Samples) > 0 {
			shown = []signal.Channel{r.Reference}
		}
		panes["reference"] = compressionPane(shown, r.Reference.Name, r.Compressions)
	}
	return panes
}
