// Package smi declares the method smi: a PPG sensor's motion by self-mixing
// interferometry, which dsp/smi computes. Equations and figures are those of
// chapter 2 of Wijshoff's thesis.
package smi

import (
	"context"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/smi"
)

// Method is the declaration that the catalog lists.
var Method = &method.Method{
	Name:    "smi",
	Title:   "Sensor motion by laser",
	Summary: "Measures how a PPG sensor moves from its laser's monitor diode, and cancels that motion in the PPG.",
	Source:  "Wijshoff et al., J. Biomed. Opt. 17(11), 2012, and chapter 2 of Wijshoff's thesis",
	Needs: []method.Need{
		{Roles: []method.Role{method.Monitor}},
		{Roles: []method.Role{method.PPG}, Optional: true},
		{Roles: []method.Role{method.Reference}, Optional: true},
		{Roles: []method.Role{method.Depth}, Optional: true},
	},
	Params: method.WithBridging(specs),
	Panes: []method.PaneSpec{
		{ID: "monitor", Title: "Monitor diode", Role: method.Monitor},
		{ID: "carrier", Title: "Carrier phase"},
		{ID: "doppler", Title: "Doppler signals", Weight: 1},
		{ID: "normalised", Title: "Normalised Doppler signals"},
		{ID: "coherence", Title: "Doppler coherence", Weight: 0.6},
		{ID: "displacement", Title: "Displacement", Weight: 1.5},
		{ID: "displacement-error", Title: "Displacement error", Weight: 0.7},
		{ID: "filtered", Title: "Band-passed PPG", Role: method.PPG, Weight: 1},
		{ID: "coefficient", Title: "LMS coefficient"},
		{ID: "artifact", Title: "Artefact estimate"},
		{ID: "clean", Title: "Artefact-reduced PPG", Weight: 1},
	},
	Tables:        []string{"waveforms"},
	Simulator:     simulator.Name,
	OwnSimulators: []*method.Simulator{simulator},
	Start:         start,
}

// runner keeps what outlives one run.
type runner struct {
	in       method.Input
	analyzer *smi.Analyzer
}

// analysis is one run with all that its panes and table read.
type analysis struct {
	*smi.Result
	params smi.Params
}

func start(in method.Input) method.Runner {
	monitor, _ := in.First(method.Monitor)
	ppg, _ := in.First(method.PPG)
	return runner{in: in, analyzer: smi.NewAnalyzer(monitor, ppg)}.run
}

func (r runner) run(ctx context.Context, values param.Values, _ []signal.Event) (*method.Result, error) {
	p := buildParams(values)
	out, err := r.analyzer.Run(ctx, p)
	if err != nil {
		return nil, err
	}
	a := analysis{Result: out, params: p}
	result := &method.Result{
		Panes:    a.panes(),
		Tables:   method.TableFuncs{"waveforms": a.waveformsTable},
		Measures: a.measures(),
		Warnings: slices.Clone(out.Warnings),
		Unused:   a.unused(),
		Status:   a.status,
	}
	if reference, has := r.in.First(method.Depth); has {
		a.addAccuracy(result, reference)
	}
	if a.hasPPG() {
		if err := a.addReduction(result, r.in); err != nil {
			return nil, err
		}
	}
	return result, nil
}

func (a analysis) hasPPG() bool { return a.Clean.RateHz > 0 }

func (a analysis) status(sec float64) method.Status {
	um := a.Displacement.At(sec)
	if math.IsNaN(um) {
		return method.Status{Text: "No displacement here", Hue: figure.Muted}
	}
	text := "Displacement " + figure.Fixed(um, 1) + " µm"
	if a.Coherence.At(sec) < a.params.MinCoherence {
		return method.Status{Text: text + " · weak Doppler signal", Hue: figure.Caution}
	}
	return method.Status{Text: text, Hue: figure.Good}
}
