package method

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/smi"
)

var smiMethod = &Method{
	Name:    "smi",
	Title:   "Sensor motion by laser",
	Summary: "Measures how a PPG sensor moves from its laser's monitor diode, and cancels that motion in the PPG.",
	Source:  "Wijshoff et al., J. Biomed. Opt. 17(11), 2012, and chapter 2 of Wijshoff's thesis",
	Needs: []Need{
		{Roles: []Role{Monitor}}, {Roles: []Role{PPG}, Optional: true},
		{Roles: []Role{Reference}, Optional: true}, {Roles: []Role{Depth}, Optional: true},
	},
	Params: smiSpecs,
	Panes: []PaneSpec{
		{ID: "monitor", Title: "Monitor diode", Role: Monitor},
		{ID: "carrier", Title: "Carrier phase"},
		{ID: "doppler", Title: "Doppler signals", Weight: 1},
		{ID: "normalised", Title: "Normalised Doppler signals"},
		{ID: "coherence", Title: "Doppler coherence", Weight: 0.6},
		{ID: "displacement", Title: "Displacement", Weight: 1.5},
		{ID: "displacement-error", Title: "Displacement error", Weight: 0.7},
		{ID: "filtered", Title: "Band-passed PPG", Role: PPG, Weight: 1},
		{ID: "coefficient", Title: "LMS coefficient"},
		{ID: "artifact", Title: "Artefact estimate"},
		{ID: "clean", Title: "Artefact-reduced PPG", Weight: 1},
	},
	Tables:    []string{"waveforms"},
	Simulator: "laser",
	Start: func(in Input) Runner {
		monitor, _ := in.First(Monitor)
		ppg, _ := in.First(PPG)
		return smiRunner{in, smi.NewAnalyzer(monitor, ppg)}.run
	},
}

type smiRunner struct {
	in       Input
	analyzer *smi.Analyzer
}

// smiRun is one run with all that its panes and table read.
type smiRun struct {
	*smi.Result
	params smi.Params
}

func (r smiRunner) run(ctx context.Context, values param.Values, _ []signal.Event) (*Result, error) {
	p := buildSMIParams(values)
	out, err := r.analyzer.Run(ctx, p)
	if err != nil {
		return nil, err
	}
	run := smiRun{out, p}
	extent := out.Displacement.Stats()
	result := &Result{
		Panes: run.panes(), Tables: map[string]func() table.Table{"waveforms": run.waveforms}, Status: run.status, Warnings: slices.Clone(out.Warnings),
		Measures: []Measure{
			{Key: "displacement_range_um", Label: "Displacement, peak to peak", Unit: "µm", Value: extent.Max - extent.Min, Decimals: 1},
			{Key: "doppler_lost_percent", Label: "Doppler signal lost", Unit: "%", Value: 100 * out.LostShare, Decimals: 1},
		},
	}
	if reference, has := r.in.First(Depth); has {
		run.addAccuracy(result, reference)
	}
	if run.hasPPG() {
		still, has := r.in.First(Reference)
		q := Measure{Key: "q_db", Label: "Reduction Q", Unit: "dB", Decimals: 1}
		if q.Value, err = out.ReductionDB(still); err != nil {
			return nil, err
		}
		if !has {
			q.Label += ", if there is no pulse"
			result.Warnings = append(result.Warnings, "Q takes the whole PPG for artefact, as no channel has the role reference, which is the same pulse without motion.")
		}
		result.Measures = append(result.Measures, q)
	}
	return result, nil
}

func (r smiRun) hasPPG() bool { return r.Clean.RateHz > 0 }

func (r smiRun) panes() map[string]func() figure.Pane {
	pair := func(y, x signal.Channel, yName, xName string) func() figure.Pane {
		return func() figure.Pane {
			return figure.Pane{Hue: figure.Violet, Unit: y.Unit, Layers: []figure.Layer{
				{Name: yName, Hue: figure.Violet, Signal: y}, {Name: xName, Hue: figure.Amber, Signal: x},
			}}
		}
	}
	panes := map[string]func() figure.Pane{
		"carrier":      plainPane(r.CarrierPhase, figure.Violet),
		"doppler":      pair(r.DopplerY, r.DopplerX, "vy", "vx"),
		"normalised":   pair(r.Y, r.X, "y", "x"),
		"coherence":    func() figure.Pane { return sharePane(r.Coherence, "least", r.params.MinCoherence) },
		"displacement": plainPane(r.Displacement, figure.Orange),
	}
	if r.hasPPG() {
		addCancellerPanes(panes, r.Filtered, r.Clean)
		panes["coefficient"] = plainPane(r.Coefficient, figure.Amber)
	}
	return panes
}

// addAccuracy compares the displacement with another measurement of it.
func (r smiRun) addAccuracy(result *Result, reference signal.Channel) {
	accuracy, err := r.Compare(reference)
	if err != nil {
		result.Warnings = append(result.Warnings, fmt.Sprintf("The displacement is not compared: %v.", err))
		return
	}
	result.Panes["displacement-error"] = plainPane(accuracy.Error, figure.Rose)
	result.Panes["displacement"] = func() figure.Pane {
		pane := untitled(r.Displacement, figure.Orange)
		pane.Layers = append(pane.Layers, figure.Layer{Name: reference.Name, Hue: figure.Muted, Behind: true, Signal: accuracy.Reference})
		return pane
	}
	result.Measures = append(result.Measures,
		Measure{Key: "error_um", Label: "Displacement error, RMS", Unit: "µm", Value: accuracy.ErrorUM, Decimals: 2},
		Measure{Key: "scale", Label: "Scale γ", Value: accuracy.Scale, Decimals: 3})
}

func (r smiRun) waveforms() table.Table {
	filtered, clean := r.Filtered, r.Clean
	if !r.hasPPG() {
		filtered = r.Displacement
		filtered.Samples = missing(len(filtered.Samples))
		clean = filtered
	}
	return slices.Insert(waveformsTable(filtered, clean), 1, table.Numbers("displacement_um", r.Displacement.Samples))
}

func (r smiRun) status(sec float64) Status {
	um := r.Displacement.At(sec)
	switch text := "Displacement " + figure.Fixed(um, 1) + " µm"; {
	case math.IsNaN(um):
		return Status{"No displacement here", figure.Muted}
	case r.Coherence.At(sec) < r.params.MinCoherence:
		return Status{text + " · weak Doppler signal", figure.Caution}
	default:
		return Status{text, figure.Good}
	}
}
