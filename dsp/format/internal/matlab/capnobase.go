package matlab

import (
	"maps"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/arrays"
	"github.com/roscope/roscope/dsp/signal"
)

// The CapnoBase benchmark (Karlen et al., IEEE TBME 60, 2013) has each signal in
// signal.NAME.y and its rate in param.samplingrate.NAME. What its rater marked
// is in labels.NAME.KIND.x, as sample numbers that count from 1.

// capnoBaseSignals returns the variables that have a rate in CapnoBase's layout, by the signal's name.
func (w *workspace) capnoBaseSignals() (samples, rates map[string]*arrays.Variable) {
	samples, rates = map[string]*arrays.Variable{}, map[string]*arrays.Variable{}
	for _, v := range w.Variables {
		if v.Scope == "param.samplingrate." && len(v.Numbers) == 1 {
			rates[v.Name] = v
		}
	}
	for _, v := range w.Variables {
		path := strings.Split(v.Path(), ".")
		if len(path) == 3 && path[0] == "signal" && path[2] == "y" && rates[path[1]] != nil && min(v.Rows, v.Columns) == 1 {
			samples[path[1]] = v
		}
	}
	return samples, rates
}

func (w *workspace) isCapnoBase() bool {
	samples, _ := w.capnoBaseSignals()
	return len(samples) > 0
}

func (w *workspace) addCapnoBase() error {
	samples, rates := w.capnoBaseSignals()
	used := map[*arrays.Variable]bool{}
	for _, name := range slices.Sorted(maps.Keys(samples)) {
		used[samples[name]], used[rates[name]] = true, true
		if err := w.Add(signal.Channel{Name: name, RateHz: rates[name].Numbers[0], Samples: samples[name].Numbers}); err != nil {
			return err
		}
	}
	others := slices.Clone(w.Skipped)
	for _, v := range w.Variables {
		path := strings.Split(v.Path(), ".")
		switch {
		case len(path) == 4 && path[0] == "labels" && path[3] == "x" && samples[path[1]] != nil:
			w.addCapnoBaseMarks(path[1], path[2], v.Numbers, rates[path[1]].Numbers[0])
		case used[v] || v.Path() == "labels.units.x":
		case path[0] == "reference" || path[0] == "SFresults" || path[0] == "meta":
			others = append(others, path[0])
		default:
			others = append(others, v.Path())
		}
	}
	w.WarnOf("of this CapnoBase file, the signals and the rater's marks are read; left out", slices.Compact(others))
	return nil
}

// addCapnoBaseMarks adds the marks of one kind. Those of artefacts come in pairs, of a beginning and an end.
func (w *workspace) addCapnoBaseMarks(name, kind string, sampleNumbers []float64, rateHz float64) {
	label, perEvent := kind+" ("+name+")", 1
	switch kind {
	case "startinsp":
		label = "breath"
	case "startexp":
		label = "expiration"
	case "peak":
		label = "beat (" + name + ")"
	case "artif":
		label, perEvent = "artefact ("+name+")", 2
	}
	for marks := range slices.Chunk(slices.Sorted(slices.Values(sampleNumbers)), perEvent) {
		from, to := slices.Min(marks), slices.Max(marks)
		if !(from >= 0 && to < 1e12) {
			w.Warn("labels.%s.%s.x: the marks %v are no sample numbers, and are left out", name, kind, marks)
			continue
		}
		event := signal.Event{TimeSec: (from - 1) / rateHz, DurationSec: (to - from) / rateHz, Label: label, Rater: "CapnoBase"}
		w.Events = append(w.Events, event)
	}
}
