package method

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/ecg"
	"github.com/roscope/roscope/dsp/signal"
)

// ecgWindowSec is the length of the signals that the paper evaluates.
const ecgWindowSec = 10

// An ecgWindow holds the figures of section 2.4 for 10 s. What needs the truth is
// NaN without it.
type ecgWindow struct {
	fromSec, toSec float64
	// compressed is the share of the time with compressions.
	compressed float64
	// removedDB is the variance as recorded over that of the cleaned ECG.
	removedDB, snrDB, restoredDB float64
	// The mean frequencies.
	recordedHz, cleanHz, trueHz float64
}

// underCPR reports whether the window counts in the measures.
func (w ecgWindow) underCPR() bool { return w.compressed >= 0.5 && !math.IsNaN(w.removedDB) }

func (w ecgWindow) of(c signal.Channel) signal.Channel { return c.Slice(w.fromSec, w.toSec) }

func (r *ecgArtifactRun) compareWindows(ctx context.Context) ([]ecgWindow, error) {
	windows := make([]ecgWindow, int((float64(len(r.ECG.Samples))+0.5)/r.ECG.RateHz/ecgWindowSec))
	for i := range windows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		w := &windows[i]
		w.fromSec, w.toSec = r.ECG.StartSec+float64(i)*ecgWindowSec, r.ECG.StartSec+float64(i+1)*ecgWindowSec
		recorded, clean, truth := w.of(r.ECG), w.of(r.Clean), w.of(r.truth)
		w.compressed = w.of(r.Gate).Stats().Mean
		w.removedDB = 10 * math.Log10(stat.Variance(recorded.Samples, nil)/stat.Variance(clean.Samples, nil))
		w.snrDB, w.restoredDB = ecg.SNR(truth.Samples, recorded.Samples), ecg.SNR(truth.Samples, clean.Samples)
		w.recordedHz, w.cleanHz, w.trueHz = ecg.MeanFrequency(recorded), ecg.MeanFrequency(clean), ecg.MeanFrequency(truth)
	}
	return windows, nil
}

func (r *ecgArtifactRun) windowsUnderCPR() []ecgWindow {
	return slices.DeleteFunc(slices.Clone(r.windows), func(w ecgWindow) bool { return !w.underCPR() })
}

// windowAt returns the window that holds a time, and reports whether it has a result.
func (r *ecgArtifactRun) windowAt(sec float64) (ecgWindow, bool) {
	i := math.Floor((sec - r.ECG.StartSec) / ecgWindowSec)
	if !(i >= 0 && i < float64(len(r.windows))) {
		return ecgWindow{}, false
	}
	return r.windows[int(i)], !math.IsNaN(r.windows[int(i)].removedDB)
}

// An ecgFigure is a column of the table of windows. Its mean under CPR is a measure.
type ecgFigure struct {
	key, label, unit string
	value            func(ecgWindow) float64
}

var (
	ecgRemoved    = ecgFigure{"removed_db", "Power removed", "dB", func(w ecgWindow) float64 { return w.removedDB }}
	ecgRecordedHz = ecgFigure{"recorded_mean_frequency_hz", "Mean frequency as recorded", "Hz", func(w ecgWindow) float64 { return w.recordedHz }}
	ecgCleanHz    = ecgFigure{"mean_frequency_hz", "Mean frequency, cleaned", "Hz", func(w ecgWindow) float64 { return w.cleanHz }}
	ecgTrueHz     = ecgFigure{"true_mean_frequency_hz", "True mean frequency", "Hz", func(w ecgWindow) float64 { return w.trueHz }}
	ecgErrorHz    = ecgFigure{"mean_frequency_error_hz", "Mean-frequency error Δ(MF)", "Hz", func(w ecgWindow) float64 { return w.trueHz - w.cleanHz }}
	ecgSNR        = ecgFigure{"snr_db", "SNR as recorded", "dB", func(w ecgWindow) float64 { return w.snrDB }}
	ecgRestored   = ecgFigure{"restored_snr_db", "Restored SNR", "dB", func(w ecgWindow) float64 { return w.restoredDB }}
)

func (r *ecgArtifactRun) figures() []ecgFigure {
	if r.hasTruth() {
		return []ecgFigure{ecgSNR, ecgRestored, ecgErrorHz, ecgRemoved, ecgRecordedHz, ecgCleanHz, ecgTrueHz}
	}
	return []ecgFigure{ecgRemoved, ecgRecordedHz, ecgCleanHz}
}

func (r *ecgArtifactRun) windowsTable() table.Table {
	t := table.Table{
		table.Of("time_s", r.windows, func(w ecgWindow) float64 { return w.toSec }),
		table.Of("compression_share", r.windows, func(w ecgWindow) float64 { return w.compressed }),
	}
	for _, f := range r.figures() {
		t = append(t, table.Of(f.key, r.windows, f.value))
	}
	return t
}

func (r *ecgArtifactRun) measures() []Measure {
	var all []Measure
	windows := r.windowsUnderCPR()
	for _, f := range r.figures() {
		mean, _ := finiteMeanSpread(table.Of("", windows, f.value).Numbers)
		all = append(all, Measure{Key: f.key, Label: f.label, Unit: f.unit, Value: mean, Decimals: 1})
	}
	return append(all, Measure{Key: "windows", Label: "10 s windows under CPR", Value: float64(len(windows))})
}

// track returns a figure as a layer with a sample in the middle of each window.
func (r *ecgArtifactRun) track(f ecgFigure, name string, kind figure.Kind, hue figure.Hue) figure.Layer {
	c := signal.Channel{Unit: f.unit, RateHz: 1.0 / ecgWindowSec, StartSec: r.ECG.StartSec + ecgWindowSec/2}
	c.Samples = table.Of("", r.windows, func(w ecgWindow) float64 {
		if v := f.value(w); !math.IsInf(v, 0) { // an SNR is infinite without an artefact
			return v
		}
		return math.NaN()
	}).Numbers
	return figure.Layer{Kind: kind, Name: name, Hue: hue, Signal: c, Behind: kind == figure.Line}
}

func (r *ecgArtifactRun) meanFrequencyPane() figure.Pane {
	layers := []figure.Layer{r.track(ecgRecordedHz, "as recorded", figure.Line, figure.Lime)}
	if r.hasTruth() {
		layers = append(layers, r.track(ecgTrueHz, "true", figure.Line, figure.Muted))
	}
	return figure.Pane{Hue: figure.Teal, Unit: "Hz", Layers: append(layers, r.track(ecgCleanHz, "cleaned", figure.Dots, figure.Teal))}
}

func (r *ecgArtifactRun) snrPane() figure.Pane {
	return figure.Pane{Hue: figure.Teal, Unit: "dB", Layers: []figure.Layer{
		r.track(ecgSNR, "as recorded", figure.Line, figure.Lime), r.track(ecgRestored, "cleaned", figure.Dots, figure.Teal),
	}}
}

func (r *ecgArtifactRun) status(sec float64) Status {
	w, ok := r.windowAt(sec)
	switch {
	case math.IsNaN(r.Clean.At(sec)):
		return Status{"No signal", figure.Muted}
	case r.Gate.At(sec) == 0:
		return Status{"No compressions: the ECG is as recorded", figure.Muted}
	case !ok:
		return Status{"Artefact removed", figure.Muted}
	case math.IsNaN(w.restoredDB - w.snrDB):
		return Status{fmt.Sprintf("%s dB removed · mean frequency %s Hz", figure.Fixed(w.removedDB, 1), figure.Fixed(w.cleanHz, 1)), figure.Muted}
	}
	status := Status{fmt.Sprintf("SNR from %s to %s dB", figure.Fixed(w.snrDB, 1), figure.Fixed(w.restoredDB, 1)), figure.Good}
	if w.restoredDB < w.snrDB {
		status.Hue = figure.Bad
	} else if w.restoredDB < 0 {
		status.Hue = figure.Caution
	}
	return status
}
