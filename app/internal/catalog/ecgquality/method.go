// Package ecgquality declares the method ecg-quality: the compressions as the ECG
// shows them, judged epoch by epoch, which dsp/ecg computes. Sections and figures
// are those of the study that the declaration names.
package ecgquality

import (
	"context"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog/internal/canceller"
	"github.com/roscope/roscope/app/internal/catalog/internal/cprsim"
	"github.com/roscope/roscope/app/internal/catalog/internal/ecginput"
	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/catalog/internal/panes"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/ecg"
	"github.com/roscope/roscope/dsp/signal"
)

// Method is the declaration that the catalog lists.
var Method = &method.Method{
	Name:    "ecg-quality",
	Title:   "CPR quality from the ECG",
	Summary: "Estimates the compressions in the ECG with the impedance as reference, and counts and judges them every 5 s.",
	Source:  "A study of CPR quality assessment by empirical mode decomposition and an LMS filter, in patients with asystole",
	Needs: []method.Need{
		{Roles: []method.Role{method.ECG}},
		{Roles: []method.Role{method.TTI, method.Depth, method.Accel, method.ABP, method.Reference}},
	},
	Params: method.WithBridging(specs),
	Panes: []method.PaneSpec{
		{ID: "reference", Title: "Reference", Role: method.TTI, Weight: 1},
		{ID: "reference-filtered", Title: "Reference after EMD"},
		{ID: "ecg", Title: "ECG as recorded", Role: method.ECG, Weight: 1},
		{ID: "ecg-filtered", Title: "ECG after EMD"},
		{ID: "ecg-artifact", Title: "Estimated CPR signal", Weight: 1},
		{ID: "ecg-clean", Title: "Compression-free ECG"},
		{ID: "spectrogram", Title: "Spectrogram of the estimate", Weight: 1.5},
		{ID: "locking", Title: "ECG's locking", Weight: 0.7},
		{ID: "count", Title: "Compressions in an epoch"},
		{ID: "compression-rate", Title: "Compression rate", Weight: 1},
		{ID: "kurtosis", Title: "Spectral kurtosis", Weight: 1},
	},
	Tables:        []string{"epochs", "waveforms"},
	Simulator:     simulator.Name,
	OwnSimulators: []*method.Simulator{simulator},
	Start:         func(in method.Input) method.Runner { return (&runner{in: in}).run },
}

var simulator = cprsim.VF{Name: "uneven-cpr", Title: "Uneven manual CPR", RateVariationPercent: 9, ViewSec: 60}.Simulator()

// runner keeps what outlives one run.
type runner struct {
	in method.Input

	// The input and the assessor hold while the source stays the same.
	source   ecginput.Source
	input    ecg.Input
	assessor *ecg.Assessor

	// spectrogram is that of the estimate with the identity spectrogramOf.
	spectrogramOf method.Identity
	spectrogram   func() figure.Pane
}

// analysis is one run with all that its panes, tables and charts read.
type analysis struct {
	*ecg.Assessment
	input  ecg.Input
	params ecg.QualityParams
	device deviceTally
}

func (r *runner) run(ctx context.Context, values param.Values, _ []signal.Event) (*method.Result, error) {
	p := buildParams(values)
	if r.assessor == nil || p.source != r.source {
		input, err := ecginput.Choose(r.in, p.source, method.TTI, method.Depth, method.Accel, method.ABP)
		if err != nil {
			return nil, err
		}
		r.source = p.source
		r.input = input
		r.assessor = ecg.NewAssessor(input)
	}
	out, err := r.assessor.Run(ctx, p.QualityParams)
	if err != nil {
		return nil, err
	}
	if id := method.Identify(out.Estimate); id != r.spectrogramOf {
		r.spectrogramOf = id
		r.spectrogram = panes.ECGSpectrogram(out.Estimate, figure.Amber)
	}
	a := &analysis{Assessment: out, input: r.input, params: p.QualityParams, device: tallyMarks(r.in.Marks, out.Epochs)}
	result := &method.Result{
		Panes: a.panes(r.spectrogram),
		Tables: method.TableFuncs{
			"epochs":    a.epochsTable,
			"waveforms": func() table.Table { return canceller.WaveformsTable(a.ECG, a.clean()) },
		},
		Measures: a.measures(),
		Charts:   a.charts(),
		Warnings: a.warnings(),
		Unused:   a.unused(),
		Status:   a.status,
		Explain:  a.explain,
	}
	for _, c := range a.comparisons() {
		result.Measures = append(result.Measures, c.measures()...)
		result.Charts = append(result.Charts, c.charts()...)
	}
	return result, nil
}

func (a *analysis) warnings() []string {
	if !a.mostlyCannotTell() {
		return a.Warnings
	}
	return append(slices.Clone(a.Warnings), "Most epochs cannot tell, so there is no mean rate and no comparison with a device: "+
		"the others may have passed by chance. Are the ECG and the reference on one clock?")
}

// clean returns the ECG less the estimate of the compressions in it.
func (a *analysis) clean() signal.Channel { return numbers.Difference(a.ECG, a.Estimate) }
