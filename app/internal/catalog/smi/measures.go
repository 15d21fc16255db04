package smi

import (
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog/internal/canceller"
	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/catalog/internal/panes"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/signal"
)

// waveformsTable has the same columns with and without a PPG; without, the PPG's are empty.
func (a analysis) waveformsTable() table.Table {
	filtered, clean := a.Filtered, a.Clean
	if !a.hasPPG() {
		empty := a.Displacement
		empty.Samples = numbers.Missing(len(empty.Samples))
		filtered, clean = empty, empty
	}
	return slices.Insert(canceller.WaveformsTable(filtered, clean), 1, table.Numbers("displacement_um", a.Displacement.Samples))
}

// measures returns those that need only the monitor diode.
func (a analysis) measures() []method.Measure {
	extent := a.Displacement.Stats()
	rangeUM := extent.Max - extent.Min
	return []method.Measure{
		{Key: "displacement_range_um", Label: "Displacement, peak to peak", Unit: "µm", Value: rangeUM, Decimals: 1},
		{Key: "doppler_lost_percent", Label: "Doppler signal lost", Unit: "%", Value: 100 * a.LostShare, Decimals: 1},
	}
}

// addAccuracy adds the panes and measures that compare the displacement with
// another measurement of it, or a warning if the two cannot be compared.
func (a analysis) addAccuracy(result *method.Result, reference signal.Channel) {
	accuracy, err := a.Compare(reference)
	if err != nil {
		result.Warnings = append(result.Warnings, fmt.Sprintf("The displacement is not compared: %v.", err))
		return
	}
	const unrelatedShare = 0.7 // of the reference's RMS, so half of its power
	if !(accuracy.ErrorUM < unrelatedShare*accuracy.ReferenceUM) {
		result.Warnings = append(result.Warnings, fmt.Sprintf(
			"The displacement hardly follows %s: the error is most of that channel's own %.3g µm RMS. Are they on one clock?",
			reference.Name, accuracy.ReferenceUM))
	}
	result.Panes["displacement-error"] = panes.Plain(accuracy.Error, figure.Rose)
	result.Panes["displacement"] = func() figure.Pane {
		pane := panes.Trace(a.Displacement, figure.Orange)
		behind := figure.Layer{Name: reference.Name, Hue: figure.Muted, Behind: true, Signal: accuracy.Reference}
		pane.Layers = append(pane.Layers, behind)
		return pane
	}
	result.Measures = append(result.Measures,
		method.Measure{Key: "error_um", Label: "Displacement error, RMS", Unit: "µm", Value: accuracy.ErrorUM, Decimals: 2},
		method.Measure{Key: "scale", Label: "Scale γ", Value: accuracy.Scale, Decimals: 3})
}

// addReduction adds the measure Q: how far the artefact in the PPG was reduced.
// Without the same pulse free of motion to compare with, it also adds a warning.
func (a analysis) addReduction(result *method.Result, in method.Input) error {
	motionFree, hasMotionFree := in.First(method.Reference)
	reductionDB, err := a.ReductionDB(motionFree)
	if err != nil {
		return err
	}
	q := method.Measure{Key: "q_db", Label: "Reduction Q", Unit: "dB", Value: reductionDB, Decimals: 1}
	if !hasMotionFree {
		q.Label += ", if there is no pulse"
		result.Warnings = append(result.Warnings,
			"Q takes the whole PPG for artefact, as no channel has the role reference, which is the same pulse without motion.")
	}
	result.Measures = append(result.Measures, q)
	return nil
}
