package method

import (
	"context"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/pulse"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/spectrum"
)

var pulseMethod = &Method{
	Name:    "pulse",
	Title:   "Pulse during compressions",
	Summary: "Cancels the compressions in the PPG and looks for the heart's own pulse in what remains.",
	Source:  "Wijshoff et al., Photoplethysmography-Based Algorithm for Detection of Cardiogenic Output During Cardiopulmonary Resuscitation, 2015",
	Needs:   []Need{{Roles: []Role{PPG}}, {Roles: []Role{TTI, Accel, Depth}, OrMarks: true, Optional: true}},
	Params:  pulseSpecs,
	Panes: []PaneSpec{
		{ID: "reference", Title: "Compressions", Role: TTI, Weight: 1},
		{ID: "reference-filtered", Title: "Band-passed reference"},
		{ID: "phase", Title: "Compression phase"},
		{ID: "envelope", Title: "Compression envelope"},
		{ID: "filtered", Title: "Band-passed PPG", Role: PPG, Weight: 1},
		{ID: "artifact", Title: "Artefact estimate"},
		{ID: "clean", Title: "Compression-free PPG", Weight: 1},
		{ID: "decimated", Title: "Decimated PPG"},
		{ID: "abp", Title: "ABP", Role: ABP, Weight: 1},
		{ID: "spectrogram", Title: "AR spectrogram", Weight: 2},
		{ID: "error-share", Title: "Prediction error"},
		{ID: "slow-share", Title: "Slow waves"},
		{ID: "baseline", Title: "PPG baseline"},
		{ID: "baseline-change", Title: "Baseline change", Weight: 0.8},
		{ID: "indicator", Title: "Indicator", Weight: 0.3},
	},
	Tables:    []string{"seconds", "compressions", "waveforms"},
	Simulator: "automated",
	Start:     func(in Input) Runner { return (&pulseRunner{in: in}).run },
}

// pulseRunner keeps what outlives one run.
type pulseRunner struct {
	in Input

	choice    referenceChoice
	reference compression.Reference
	warnings  []string
	analyzer  *pulse.Analyzer

	spectraOf *pulse.Spectrum
	spectra   *figure.Spectra
}

// pulseRun is one run with all that its panes, tables and explanations read.
type pulseRun struct {
	*pulse.Result
	params    pulse.Params
	ppg       signal.Channel
	reference compression.Reference
	spectra   *figure.Spectra
}

func (r *pulseRunner) run(ctx context.Context, values param.Values, events []signal.Event) (*Result, error) {
	p := buildPulseParams(values)
	ppg, _ := r.in.First(PPG)
	if r.analyzer == nil || p.reference != r.choice {
		reference, warnings, err := r.in.compressionReference(p.reference, &ppg)
		if err != nil {
			return nil, err
		}
		r.choice, r.reference, r.warnings, r.analyzer = p.reference, reference, warnings, pulse.NewAnalyzer(ppg, reference)
	}
	out, err := r.analyzer.Run(ctx, p.Params)
	if out == nil {
		return nil, err
	}
	run := pulseRun{Result: out, params: p.Params, ppg: ppg, reference: r.reference}
	result := &Result{Panes: run.frontPanes(), Warnings: slices.Concat(r.warnings, out.Warnings)}
	if err != nil {
		return result, err
	}
	if run.spectra, err = r.arSpectra(out, p.Spectrum); err != nil {
		return nil, err
	}
	run.addBackPanes(result.Panes)
	result.Detection = &Detection{
		State: out.State, RatePerMin: out.RatePerMin, WindowSec: p.Spectrum.WindowSec, Compressions: out.Compressions.Compressions,
		Filtered: out.Filtered, Clean: out.Clean, Envelope: out.Envelope,
	}
	result.Tables = result.Detection.tables(out.BaselineChange,
		func() table.Column { return table.Numbers("prediction_error", run.errorShares().Samples) },
		func() table.Column { return table.Numbers("low_frequency_share", run.slowShares().Samples) })
	result.Measures, result.Status = result.Detection.measures(), result.Detection.status
	result.Explain, result.Charts = run.explain, run.charts(events)
	return result, nil
}

// arSpectra returns the spectrogram, the same one for as long as the models are.
func (r *pulseRunner) arSpectra(out *pulse.Result, p pulse.SpectrumParams) (*figure.Spectra, error) {
	all := out.Spectra
	if len(all) > 0 && r.spectraOf == &all[0] {
		return r.spectra, nil
	}
	grid, err := spectrum.NewARGrid(p.Order, p.StepPerMin/60, pulse.DecimatedRateHz)
	if err != nil {
		return nil, err
	}
	spectra := &figure.Spectra{
		StartSec: out.State.StartSec, StepSec: 1 / out.State.RateHz, Columns: len(all), StepPerMin: p.StepPerMin, Bins: grid.Bins(),
		NewWorker: func() func(int, []float64) {
			return func(column int, density []float64) { grid.Density(density, all[column].Model) }
		},
	}
	if len(all) > 0 {
		r.spectraOf, r.spectra = &all[0], spectra
	}
	return spectra, nil
}

// window returns the row nearest to a time, or one outside the rows.
func (r pulseRun) window(sec float64) int {
	return int(math.Floor(max(-1, min((sec-r.State.StartSec)*r.State.RateHz+0.5, float64(len(r.Decisions))))))
}
