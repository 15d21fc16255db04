package ecgartifact

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/ecg"
	"github.com/roscope/roscope/dsp/signal"
)

// windowSec is the length of the signals that the paper evaluates.
const windowSec = 10

// A window holds the quantities of section 2.4 for 10 s. Those that need the
// truth are NaN without it.
type window struct {
	fromSec, toSec float64
	// compressedShare is the share of the time with compressions.
	compressedShare float64
	// removedDB is the variance as recorded over that of the cleaned ECG.
	removedDB float64
	// snrDB and restoredDB are the SNR as recorded and cleaned.
	snrDB, restoredDB float64
	// These are the mean frequencies of the recorded, the cleaned and the true ECG.
	recordedHz, cleanHz, trueHz float64
}

// underCPR reports whether the window counts in the measures.
func (w window) underCPR() bool { return w.compressedShare >= 0.5 && !math.IsNaN(w.removedDB) }

// cut returns the part of a signal that lies in the window.
func (w window) cut(c signal.Channel) signal.Channel { return c.Slice(w.fromSec, w.toSec) }

// measureWindows divides the ECG into whole windows, from its start.
func (a *analysis) measureWindows(ctx context.Context) ([]window, error) {
	whole := a.input.ECG
	windows := make([]window, int((float64(len(whole.Samples))+0.5)/whole.RateHz/windowSec))
	for i := range windows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		w := &windows[i]
		w.fromSec = whole.StartSec + float64(i)*windowSec
		w.toSec = whole.StartSec + float64(i+1)*windowSec
		recorded, clean, truth := w.cut(whole), w.cut(a.Clean), w.cut(a.truth)
		w.compressedShare = w.cut(a.Gate).Stats().Mean
		w.removedDB = 10 * math.Log10(stat.Variance(recorded.Samples, nil)/stat.Variance(clean.Samples, nil))
		w.snrDB = ecg.SNR(truth.Samples, recorded.Samples)
		w.restoredDB = ecg.SNR(truth.Samples, clean.Samples)
		w.recordedHz = ecg.MeanFrequency(recorded)
		w.cleanHz = ecg.MeanFrequency(clean)
		w.trueHz = ecg.MeanFrequency(truth)
	}
	return windows, nil
}

// windowsUnderCPR returns a new list of the windows that count in the measures.
func (a *analysis) windowsUnderCPR() []window {
	return slices.DeleteFunc(slices.Clone(a.windows), func(w window) bool { return !w.underCPR() })
}

// windowAt returns the window that holds a time, and reports whether it has a result.
func (a *analysis) windowAt(sec float64) (window, bool) {
	i := math.Floor((sec - a.input.ECG.StartSec) / windowSec)
	if !(i >= 0 && i < float64(len(a.windows))) {
		return window{}, false
	}
	w := a.windows[int(i)]
	return w, !math.IsNaN(w.removedDB)
}

// A quantity is a column of the table of windows. Its mean under CPR is a measure with the same key.
type quantity struct {
	key, label, unit string
	value            func(window) float64
}

var (
	removedPower = quantity{
		key: "removed_db", label: "Power removed", unit: "dB",
		value: func(w window) float64 { return w.removedDB },
	}
	recordedFrequency = quantity{
		key: "recorded_mean_frequency_hz", label: "Mean frequency as recorded", unit: "Hz",
		value: func(w window) float64 { return w.recordedHz },
	}
	cleanFrequency = quantity{
		key: "mean_frequency_hz", label: "Mean frequency, cleaned", unit: "Hz",
		value: func(w window) float64 { return w.cleanHz },
	}
	trueFrequency = quantity{
		key: "true_mean_frequency_hz", label: "True mean frequency", unit: "Hz",
		value: func(w window) float64 { return w.trueHz },
	}
	frequencyError = quantity{
		key: "mean_frequency_error_hz", label: "Mean-frequency error Δ(MF)", unit: "Hz",
		value: func(w window) float64 { return w.trueHz - w.cleanHz },
	}
	recordedSNR = quantity{
		key: "snr_db", label: "SNR as recorded", unit: "dB",
		value: func(w window) float64 { return w.snrDB },
	}
	restoredSNR = quantity{
		key: "restored_snr_db", label: "Restored SNR", unit: "dB",
		value: func(w window) float64 { return w.restoredDB },
	}
)

// quantities returns those that this run can give, in the order of the table.
func (a *analysis) quantities() []quantity {
	if a.hasTruth() {
		return []quantity{
			recordedSNR, restoredSNR, frequencyError, removedPower, recordedFrequency, cleanFrequency, trueFrequency,
		}
	}
	return []quantity{removedPower, recordedFrequency, cleanFrequency}
}

func (a *analysis) windowsTable() table.Table {
	t := table.Table{
		table.Of("time_s", a.windows, func(w window) float64 { return w.toSec }),
		table.Of("compression_share", a.windows, func(w window) float64 { return w.compressedShare }),
	}
	for _, q := range a.quantities() {
		t = append(t, table.Of(q.key, a.windows, q.value))
	}
	return t
}

func (a *analysis) measures() []method.Measure {
	var all []method.Measure
	windows := a.windowsUnderCPR()
	for _, q := range a.quantities() {
		mean, _ := numbers.FiniteMeanSD(numbers.Of(windows, q.value))
		all = append(all, method.Measure{Key: q.key, Label: q.label, Unit: q.unit, Value: mean, Decimals: 1})
	}
	return append(all, method.Measure{Key: "windows", Label: "10 s windows under CPR", Value: float64(len(windows))})
}
