// Package pulserobust declares the method pulse-robust: this project's own pulse
// detector, which dsp/robust computes.
package pulserobust

import (
	"context"
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog/internal/compressions"
	"github.com/roscope/roscope/app/internal/catalog/internal/cprsim"
	"github.com/roscope/roscope/app/internal/catalog/internal/detector"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/robust"
	"github.com/roscope/roscope/dsp/signal"
)

// Method is the declaration that the catalog lists.
var Method = &method.Method{
	Name:  "pulse-robust",
	Title: "Pulse under uneven compressions",
	Summary: "Fits the compressions out of the PPG and asks whether what remains follows the ECG's QRS complexes, " +
		"or without an ECG tracks the heart's own rate through it, with a confidence for each second.",
	Source:          "This project's own; it is not published or clinically validated",
	Needs:           append(slices.Clone(detector.Needs), method.Need{Roles: []method.Role{method.ECG}, Optional: true}),
	ReadsUnassigned: mayRead,
	Params:          method.WithBridging(specs),
	Panes: []method.PaneSpec{
		{ID: "reference", Title: "Compressions", Role: method.TTI, Weight: 1},
		{ID: "envelope", Title: "Compression envelope"},
		{ID: "ecg", Title: "ECG", Role: method.ECG, Weight: 0.8},
		{ID: "filtered", Title: "Band-passed PPG", Role: method.PPG, Weight: 1},
		{ID: "artifact", Title: "Artefact estimate"},
		{ID: "clean", Title: "Compression-free PPG", Weight: 1},
		{ID: "site2-clean", Title: "Compression-free PPG, second site", Weight: 1},
		{ID: "abp", Title: "ABP", Role: method.ABP, Weight: 1},
		{ID: "spectrogram", Title: "Spectrogram", Weight: 2},
		{ID: "baseline-change", Title: "Baseline change"},
		{ID: "amplitude", Title: "Pulse amplitude", Weight: 0.7},
		{ID: "irregularity", Title: "Pulse irregularity"},
		{ID: "confidence", Title: "Confidence", Weight: 0.8},
		{ID: "indicator", Title: "Indicator", Weight: 0.3},
		{ID: "site2-indicator", Title: "Second site", Weight: 0.3},
	},
	Tables:           append(slices.Clone(detector.TableNames), "beats", "pauses"),
	IntervalMeasures: method.PulseMeasures,
	Simulator:        cprsim.Manual,
	Start:            func(in method.Input) method.Runner { return (&runner{in: in}).run },
}

// runner keeps what outlives one run.
type runner struct {
	in method.Input

	// The warnings and the analyzers hold while the source stays the same. Without a second PPG, second is nil.
	source           compressions.Source
	warnings         []string
	analyzer, second *robust.Analyzer

	// spectra is the spectrogram of the windows that begin at spectraOf.
	spectraOf *robust.Window
	spectra   *figure.Spectra
}

// analysis is one run with all that its panes and explanations read.
type analysis struct {
	*robust.Result
	params robust.Params
	// second is the result of the second PPG, or nil.
	second *robust.Result
	// ecg is the lead that is shown. It is empty if none is used.
	ecg signal.Channel
}

func (r *runner) run(ctx context.Context, values param.Values, events []signal.Event) (*method.Result, error) {
	p := buildParams(values)
	p.IgnoreECG = !p.useECG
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
	if p.useECG {
		a.ecg, _ = r.in.First(method.ECG)
	}
	warnings := slices.Concat(r.warnings, out.Warnings)
	if r.second != nil {
		if a.second, err = r.second.Run(ctx, p.Params); ctx.Err() != nil {
			return nil, ctx.Err()
		} else if err != nil {
			warnings = append(warnings, fmt.Sprintf("The second PPG is left out: %v.", err))
		}
	}
	detection := &method.Detection{
		State:        out.State,
		RatePerMin:   out.RatePerMin,
		WindowSec:    robust.WindowSec,
		Compressions: out.Compressions,
		Filtered:     func() signal.Channel { return out.Filtered },
		Clean:        func() signal.Channel { return out.Clean },
		Envelope:     func() signal.Channel { return out.Envelope },
		Cause:        a.cause,
	}
	return &method.Result{
		Panes:     a.panes(r.spectrogram(out)),
		Tables:    a.tables(detection),
		Measures:  append(detector.Measures(detection), a.measures()...),
		Between:   detection.Between(events),
		Charts:    a.charts(),
		Warnings:  warnings,
		Unused:    a.unused(r.in),
		Status:    func(sec float64) method.Status { return a.status(detection, sec) },
		Explain:   a.explain,
		Detection: detection,
	}, nil
}

// useSource makes the analyzers, which take the compressions from that source.
func (r *runner) useSource(source compressions.Source) error {
	signals, warnings, err := gather(r.in, source)
	if err != nil {
		return err
	}
	r.source = source
	r.warnings = warnings
	r.analyzer = robust.NewAnalyzerFor(signals)
	if ppg, has := secondSite(r.in); has {
		signals.PPG = ppg
		r.second = robust.NewAnalyzerFor(signals)
	}
	return nil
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

// status is that of any detector with the confidence, unless the finding says more.
func (a analysis) status(detection *method.Detection, sec float64) method.Status {
	switch findingAt(a.Result, sec) {
	case robust.DeadPPG:
		return method.Status{Text: "Cannot tell · the PPG is dead", Hue: figure.Muted}
	case robust.Unconfirmed:
		return method.Status{Text: "Cannot tell · pulse or compressions", Hue: figure.Muted}
	case robust.OutOfStep:
		return method.Status{Text: "Cannot tell · out of step with the QRS", Hue: figure.Muted}
	case robust.OrganisedNoPulse:
		return method.Status{Text: "Organised rhythm, no pulse", Hue: figure.Bad}
	}
	status := detector.Status(detection, sec)
	if confidence := a.Confidence.At(sec); confidence >= 0 {
		status.Text += " · conf. " + wholePercent(confidence)
	}
	return status
}
