package method

import (
	"context"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/ecg"
	"github.com/roscope/roscope/dsp/signal"
)

var ecgQualityMethod = &Method{
	Name:    "ecg-quality",
	Title:   "CPR quality from the ECG",
	Summary: "Estimates the compressions in the ECG with the impedance as reference, and counts and judges them every 5 s.",
	Source:  "A study of CPR quality assessment by empirical mode decomposition and an LMS filter, in patients with asystole",
	Needs:   []Need{{Roles: []Role{ECG}}, {Roles: []Role{TTI, Depth, Accel, ABP, Reference}}},
	Params:  ecgQualitySpecs,
	Panes: []PaneSpec{
		{ID: "reference", Title: "Reference", Role: TTI, Weight: 1},
		{ID: "reference-filtered", Title: "Reference after EMD"},
		{ID: "ecg", Title: "ECG as recorded", Role: ECG, Weight: 1},
		{ID: "ecg-filtered", Title: "ECG after EMD"},
		{ID: "ecg-artifact", Title: "Estimated CPR signal", Weight: 1},
		{ID: "ecg-clean", Title: "Compression-free ECG"},
		{ID: "spectrogram", Title: "Spectrogram of the estimate", Weight: 1.5},
		{ID: "count", Title: "Compressions in an epoch"},
		{ID: "compression-rate", Title: "Compression rate", Weight: 1},
		{ID: "kurtosis", Title: "Spectral kurtosis", Weight: 1},
	},
	Tables:    []string{"epochs", "waveforms"},
	Simulator: "uneven-cpr",
	Start:     func(in Input) Runner { return (&ecgQualityRunner{in: in}).run },
}

// ecgQualityRunner keeps what outlives one run.
type ecgQualityRunner struct {
	in Input

	choice   ecgReferenceChoice
	input    ecg.Input
	assessor *ecg.Assessor

	spectrogramOf Identity
	spectrogram   func() figure.Pane
}

// ecgQualityRun is one run with all that its panes, tables and charts read.
type ecgQualityRun struct {
	*ecg.Assessment
	input  ecg.Input
	params ecg.QualityParams
	// marksSec are a device's compressions. With them, each epoch has its count and rate.
	marksSec                  []float64
	deviceCounts, deviceRates []float64
}

func (r *ecgQualityRunner) run(ctx context.Context, values param.Values, _ []signal.Event) (*Result, error) {
	p := buildECGQualityParams(values)
	if r.assessor == nil || p.reference != r.choice {
		input, err := r.in.ecgInput(p.reference, TTI, Depth, Accel, ABP)
		if err != nil {
			return nil, err
		}
		r.choice, r.input, r.assessor = p.reference, input, ecg.NewAssessor(input)
	}
	out, err := r.assessor.Run(ctx, p.QualityParams)
	if err != nil {
		return nil, err
	}
	if id := Identify(out.Estimate); id != r.spectrogramOf {
		r.spectrogramOf, r.spectrogram = id, ecgSpectrogram(out.Estimate, figure.Amber)
	}
	run := &ecgQualityRun{Assessment: out, input: r.input, params: p.QualityParams}
	run.tallyMarks(r.in.Marks)
	return &Result{
		Panes: run.panes(r.spectrogram), Measures: run.measures(), Charts: run.charts(),
		Status: run.status, Explain: run.explain, Warnings: out.Warnings,
		Tables: map[string]func() table.Table{
			"epochs":    run.epochsTable,
			"waveforms": func() table.Table { return waveformsTable(out.ECG, difference(out.ECG, out.Estimate)) },
		},
	}, nil
}

func epochCount(e ecg.Epoch) float64    { return e.Count }
func epochRate(e ecg.Epoch) float64     { return e.RatePerMin }
func epochKurtosis(e ecg.Epoch) float64 { return e.Kurtosis }

// epochGood is 1 or 0, or NaN for an epoch with a gap.
func epochGood(e ecg.Epoch) float64 {
	if e.Good() {
		return 1
	}
	return 0 * e.Count
}

func (r *ecgQualityRun) column(value func(ecg.Epoch) float64) []float64 {
	return table.Of("", r.Epochs, value).Numbers
}

func (r *ecgQualityRun) epochsTable() table.Table {
	t := table.Table{
		table.Of("time_s", r.Epochs, func(e ecg.Epoch) float64 { return e.ToSec }),
		table.Of("count", r.Epochs, epochCount), table.Of("rate_per_min", r.Epochs, epochRate),
		table.Of("kurtosis", r.Epochs, epochKurtosis), table.Of("good", r.Epochs, epochGood),
		table.Of("fundamental_hz", r.Epochs, func(e ecg.Epoch) float64 { return e.FundamentalHz }),
		table.Of("ecg_peak_hz", r.Epochs, func(e ecg.Epoch) float64 { return e.PeakHz }),
	}
	if len(r.marksSec) > 0 {
		t = append(t, table.Numbers("device_count", r.deviceCounts), table.Numbers("device_rate_per_min", r.deviceRates))
	}
	return t
}

func (r *ecgQualityRun) measures() []Measure {
	rated := slices.DeleteFunc(slices.Clone(r.Epochs), func(e ecg.Epoch) bool { return math.IsNaN(e.RatePerMin) })
	rate, _ := finiteMeanSpread(r.column(epochRate))
	good, _ := finiteMeanSpread(table.Of("", rated, epochGood).Numbers)
	return append([]Measure{
		{Key: "compressions", Label: "Compressions", Value: float64(len(r.CompressionsSec))},
		{Key: "compression_rate_per_min", Label: "Compression rate", Unit: "/min", Value: rate, Decimals: 1},
		{Key: "good_epochs_percent", Label: "Good epochs, of those with CPR", Unit: "%", Value: 100 * good},
	}, r.deviceMeasures()...)
}

func (r *ecgQualityRun) panes(spectrogram func() figure.Pane) map[string]func() figure.Pane {
	marked := func(pane figure.Pane, name string, timesSec []float64) func() figure.Pane {
		if len(timesSec) > 0 {
			pane = withMarks(pane, name, timesSec)
		}
		return func() figure.Pane { return pane }
	}
	return map[string]func() figure.Pane{
		"reference":          marked(figure.Trace(r.input.Reference.Channel, figure.Amber), "device's mark", r.marksSec),
		"reference-filtered": plainPane(r.Reference, figure.Amber),
		"ecg":                plainPane(r.input.ECG, figure.Lime),
		"ecg-filtered":       plainPane(r.ECG, figure.Lime),
		"ecg-artifact":       marked(untitled(r.Estimate, figure.Amber), "compression", r.CompressionsSec),
		"ecg-clean":          func() figure.Pane { return untitled(difference(r.ECG, r.Estimate), figure.Teal) },
		"spectrogram": func() figure.Pane {
			pane := spectrogram()
			pane.Layers = []figure.Layer{{Kind: figure.Dots, Name: "compression rate", Signal: r.perEpoch("/min", r.column(epochRate))}}
			return pane
		},
		"count": func() figure.Pane { return r.epochPane("", r.column(epochCount), r.deviceCounts) },
		"compression-rate": func() figure.Pane {
			return r.epochPane("/min", r.column(epochRate), r.deviceRates, figure.Layer{Kind: figure.Band, Name: "guideline", Hue: figure.Good, Low: rateTarget.low, High: rateTarget.high})
		},
		"kurtosis": r.kurtosisPane,
	}
}

// perEpoch places a value in the middle of each epoch.
func (r *ecgQualityRun) perEpoch(unit string, values []float64) signal.Channel {
	c := signal.Channel{Unit: unit, RateHz: 1 / r.params.EpochSec, Samples: values}
	if len(r.Epochs) > 0 {
		c.StartSec = r.Epochs[0].FromSec + r.params.EpochSec/2
	}
	return c
}

// epochPane shows a value of each epoch over the device's, if there is one.
func (r *ecgQualityRun) epochPane(unit string, own, device []float64, under ...figure.Layer) figure.Pane {
	if len(device) > 0 {
		under = append(under, figure.Layer{Name: "device", Hue: figure.Muted, Behind: true, Signal: r.perEpoch(unit, device)})
	}
	return figure.Pane{Hue: figure.Violet, Unit: unit, Layers: append(under, figure.Layer{Kind: figure.Dots, Hue: figure.Violet, Signal: r.perEpoch(unit, own)})}
}

func (r *ecgQualityRun) kurtosisPane() figure.Pane {
	failed := figure.Layer{Kind: figure.Marks, Name: "epoch not good", Hue: figure.Bad}
	for _, e := range r.Epochs {
		if e.RatePerMin > 0 && !e.Good() {
			failed.TimesSec = append(failed.TimesSec, (e.FromSec+e.ToSec)/2)
		}
	}
	return r.epochPane("", r.column(epochKurtosis), nil,
		figure.Layer{Kind: figure.Band, Name: "good", Hue: figure.Good, Low: r.params.MinKurtosis, High: r.params.MaxKurtosis}, failed)
}
