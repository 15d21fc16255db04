// Package pulserobust declares the method pulse-robust: this project's own pulse
// detector, which dsp/robust computes.
package pulserobust

import (
	"context"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog/internal/compressions"
	"github.com/roscope/roscope/app/internal/catalog/internal/cprsim"
	"github.com/roscope/roscope/app/internal/catalog/internal/detector"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/robust"
	"github.com/roscope/roscope/dsp/signal"
)

// Method is the declaration that the catalog lists.
var Method = &method.Method{
	Name:  "pulse-robust",
	Title: "Pulse under uneven compressions",
	Summary: "Fits the compressions out of the PPG and tracks the heart's own rate through what remains, " +
		"with a confidence for each second.",
	Source: "This project's own; it is not published or clinically validated",
	Needs:  detector.Needs,
	Params: specs,
	Panes: []method.PaneSpec{
		{ID: "reference", Title: "Compressions", Role: method.TTI, Weight: 1},
		{ID: "envelope", Title: "Compression envelope"},
		{ID: "filtered", Title: "Band-passed PPG", Role: method.PPG, Weight: 1},
		{ID: "artifact", Title: "Artefact estimate"},
		{ID: "clean", Title: "Compression-free PPG", Weight: 1},
		{ID: "abp", Title: "ABP", Role: method.ABP, Weight: 1},
		{ID: "spectrogram", Title: "Spectrogram", Weight: 2},
		{ID: "baseline-change", Title: "Baseline change"},
		{ID: "confidence", Title: "Confidence", Weight: 0.8},
		{ID: "indicator", Title: "Indicator", Weight: 0.3},
	},
	Tables:    detector.TableNames,
	Simulator: cprsim.Manual,
	Start:     func(in method.Input) method.Runner { return (&runner{in: in}).run },
}

// runner keeps what outlives one run.
type runner struct {
	in method.Input

	// The warnings and the analyzer hold while the source stays the same.
	source   compressions.Source
	warnings []string
	analyzer *robust.Analyzer

	// spectra is the spectrogram of the windows that begin at spectraOf.
	spectraOf *robust.Window
	spectra   *figure.Spectra
}

// analysis is one run with all that its panes and explanations read.
type analysis struct {
	*robust.Result
	params robust.Params
}

func (r *runner) run(ctx context.Context, values param.Values, _ []signal.Event) (*method.Result, error) {
	p := buildParams(values)
	if r.analyzer == nil || p.source != r.source {
		if err := r.useSource(p.source); err != nil {
			return nil, err
		}
	}
	out, err := r.analyzer.Run(ctx, p.Params)
	if err != nil {
		return nil, err
	}
	a := analysis{Result: out, params: p.Params}
	detection := &method.Detection{
		State:        out.State,
		RatePerMin:   out.RatePerMin,
		WindowSec:    robust.WindowSec,
		Compressions: out.Compressions,
		Filtered:     func() signal.Channel { return out.Filtered },
		Clean:        func() signal.Channel { return out.Clean },
		Envelope:     func() signal.Channel { return out.Envelope },
	}
	confidence := func() table.Column { return table.Numbers("confidence", out.Confidence.Samples) }
	return &method.Result{
		Panes:     a.panes(r.spectrogram(out)),
		Tables:    detector.Tables(detection, out.BaselineChange, confidence),
		Measures:  detector.Measures(detection),
		Charts:    a.charts(),
		Warnings:  slices.Concat(r.warnings, out.Warnings),
		Status:    func(sec float64) method.Status { return a.status(detection, sec) },
		Explain:   a.explain,
		Detection: detection,
	}, nil
}

// useSource makes an analyzer that takes the compressions from that source. With
// Auto it hands over every reference, because picking one by the whole recording
// would look further ahead than is allowed.
func (r *runner) useSource(source compressions.Source) error {
	ppg, _ := r.in.First(method.PPG)
	reference, warnings, err := compressions.Reference(r.in, source, &ppg)
	if err != nil {
		return err
	}
	if len(warnings) > 0 && reference.Kind == compression.None {
		warnings = append(warnings,
			"Where the reference is missing there is no state. Set compressions_from to none to do without one.")
	}
	references := []compression.Reference{reference}
	if source == compressions.Auto {
		references = allReferences(r.in)
	}
	r.source = source
	r.warnings = warnings
	r.analyzer = robust.NewAnalyzer(ppg, references...)
	return nil
}

// allReferences returns a reference for each source that the input has, in Auto's order.
func allReferences(in method.Input) []compression.Reference {
	var all []compression.Reference
	for source := compressions.FromTTI; source < compressions.None; source++ {
		if reference, _, err := compressions.Reference(in, source, nil); err == nil {
			all = append(all, reference)
		}
	}
	return all
}

// spectrogram returns the windows' spectra. It returns the same pointer for as
// long as the windows are the same, so that what was drawn of them can be kept.
func (r *runner) spectrogram(out *robust.Result) *figure.Spectra {
	windows := out.Windows
	if len(windows) > 0 && r.spectraOf == &windows[0] {
		return r.spectra
	}
	r.spectra = windowSpectra(windows, out.State.StartSec)
	if len(windows) > 0 {
		r.spectraOf = &windows[0]
	}
	return r.spectra
}

// status is that of any detector, with the confidence if there is one.
func (a analysis) status(detection *method.Detection, sec float64) method.Status {
	status := detector.Status(detection, sec)
	if confidence := a.Confidence.At(sec); confidence >= 0 {
		status.Text += " · conf. " + wholePercent(confidence)
	}
	return status
}
