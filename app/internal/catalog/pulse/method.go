// Package pulse declares the method pulse: the algorithm of Wijshoff et al., 2015,
// which dsp/pulse computes. Equations, sections and figures are that paper's.
package pulse

import (
	"context"
	"maps"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog/internal/compressions"
	"github.com/roscope/roscope/app/internal/catalog/internal/cprsim"
	"github.com/roscope/roscope/app/internal/catalog/internal/detector"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/pulse"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/spectrum"
)

// Method is the declaration that the catalog lists.
var Method = &method.Method{
	Name:    "pulse",
	Title:   "Pulse during compressions",
	Summary: "Cancels the compressions in the PPG and looks for the heart's own pulse in what remains.",
	Source: "Wijshoff et al., Photoplethysmography-Based Algorithm for Detection " +
		"of Cardiogenic Output During Cardiopulmonary Resuscitation, 2015",
	Needs:  detector.Needs,
	Params: method.WithBridging(specs),
	Panes: []method.PaneSpec{
		{ID: "reference", Title: "Compressions", Role: method.TTI, Weight: 1},
		{ID: "reference-filtered", Title: "Band-passed reference"},
		{ID: "phase", Title: "Compression phase"},
		{ID: "envelope", Title: "Compression envelope"},
		{ID: "filtered", Title: "Band-passed PPG", Role: method.PPG, Weight: 1},
		{ID: "artifact", Title: "Artefact estimate"},
		{ID: "clean", Title: "Compression-free PPG", Weight: 1},
		{ID: "decimated", Title: "Decimated PPG"},
		{ID: "abp", Title: "ABP", Role: method.ABP, Weight: 1},
		{ID: "spectrogram", Title: "AR spectrogram", Weight: 2},
		{ID: "error-share", Title: "Prediction error"},
		{ID: "slow-share", Title: "Slow waves"},
		{ID: "baseline", Title: "PPG baseline"},
		{ID: "baseline-change", Title: "Baseline change", Weight: 0.8},
		{ID: "indicator", Title: "Indicator", Weight: 0.3},
	},
	Tables:           slices.Concat(detector.TableNames, []string{"weights"}),
	IntervalMeasures: method.PulseMeasures,
	Simulator:        cprsim.Automated,
	Start:            func(in method.Input) method.Runner { return (&runner{in: in}).run },
}

// runner keeps what outlives one run.
type runner struct {
	in method.Input

	// The reference, its warnings and the analyzer hold while the source stays the same.
	source    compressions.Source
	reference compression.Reference
	warnings  []string
	analyzer  *pulse.Analyzer

	// spectra is the spectrogram of the models that begin at spectraOf.
	spectraOf *pulse.Spectrum
	spectra   *figure.Spectra
}

// analysis is one run with all that its panes, tables and explanations read.
type analysis struct {
	*pulse.Result
	params    pulse.Params
	reference compression.Reference
	spectra   *figure.Spectra
}

func (r *runner) run(ctx context.Context, values param.Values, events []signal.Event) (*method.Result, error) {
	p := buildParams(values)
	if r.analyzer == nil || p.source != r.source {
		if err := r.useSource(p.source); err != nil {
			return nil, err
		}
	}
	out, err := r.analyzer.Run(ctx, p.Params)
	if out == nil {
		return nil, err
	}
	a := analysis{Result: out, params: p.Params, reference: r.reference}
	result := &method.Result{Panes: a.panesBeforeLMS(), Warnings: slices.Concat(r.warnings, out.Warnings)}
	if err != nil {
		return result, err
	}
	a.spectra, err = r.spectrogram(out, p.Spectrum)
	if err != nil {
		return nil, err
	}
	maps.Copy(result.Panes, a.panesAfterLMS())
	detection := &method.Detection{
		State:        out.State,
		RatePerMin:   out.RatePerMin,
		WindowSec:    p.Spectrum.WindowSec,
		Compressions: out.Compressions.Compressions,
		Filtered:     out.Filtered,
		Clean:        out.Clean,
		Envelope:     out.Envelope,
		Cause:        a.cause,
	}
	result.Detection = detection
	result.Tables = detector.Tables(detection, out.BaselineChange,
		func() table.Column { return table.Numbers("prediction_error", a.errorShares().Samples) },
		func() table.Column { return table.Numbers("low_frequency_share", a.slowShares().Samples) })
	result.Tables["weights"] = a.weightsTable
	result.Measures = detector.Measures(detection)
	result.Between = detection.Between(events)
	result.Status = func(sec float64) method.Status { return detector.Status(detection, sec) }
	result.Unused = a.unused()
	result.Explain = a.explain
	result.Charts = a.charts(events)
	return result, nil
}

// useSource makes an analyzer that takes the compressions from that source.
func (r *runner) useSource(source compressions.Source) error {
	ppg, _ := r.in.First(method.PPG)
	reference, warnings, err := compressions.Reference(r.in, source, &ppg)
	if err != nil {
		return err
	}
	r.source = source
	r.reference = reference
	r.warnings = warnings
	r.analyzer = pulse.NewAnalyzer(ppg, reference)
	return nil
}

// spectrogram returns the AR spectra. It returns the same pointer for as long as
// the models are the same, so that what was drawn of them can be kept.
func (r *runner) spectrogram(out *pulse.Result, p pulse.SpectrumParams) (*figure.Spectra, error) {
	all := out.Spectra
	if len(all) > 0 && r.spectraOf == &all[0] {
		return r.spectra, nil
	}
	grid, err := spectrum.NewARGrid(p.Order, p.StepPerMin/60, pulse.DecimatedRateHz)
	if err != nil {
		return nil, err
	}
	spectra := &figure.Spectra{
		StartSec:   out.State.StartSec,
		StepSec:    1 / out.State.RateHz,
		Columns:    len(all),
		StepPerMin: p.StepPerMin,
		Bins:       grid.Bins(),
		NewWorker: func() func(int, []float64) {
			return func(column int, density []float64) { grid.Density(density, all[column].Model) }
		},
	}
	if len(all) > 0 {
		r.spectraOf = &all[0]
		r.spectra = spectra
	}
	return spectra, nil
}
