package painting

import (
	"context"
	"sync"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/app/internal/workspace"
	"github.com/roscope/roscope/widgets"
)

// Pictures holds the signals and spectra of one outcome in the form that the
// widgets draw from. Making them is too slow for the main thread.
type Pictures struct {
	traces       map[method.Identity]*widgets.Trace
	spectrograms map[spectrogramKey]*widgets.Spectrogram
}

// A spectrogramKey has all that a spectrogram's picture depends on.
type spectrogramKey struct {
	spectra    *figure.Spectra
	bins       int
	normalised bool
}

func keyOf(pane scene.Shown) spectrogramKey {
	const mostBins = 1e6
	binsInView := int(max(0, min(pane.High/pane.Spectra.StepPerMin, mostBins))) + 2
	return spectrogramKey{spectra: pane.Spectra, bins: min(pane.Spectra.Bins, binsInView), normalised: pane.Setting.Normalised}
}

// NewPainter returns the preparer that makes each outcome's pictures and hands
// them to adopt. What an outcome shares with the one before is not made again.
func NewPainter(adopt func(Pictures)) workspace.Preparer {
	var last Pictures
	return func(ctx context.Context, o *workspace.Outcome) func() {
		var (
			made    Pictures
			tracing sync.WaitGroup
		)
		tracing.Go(func() { made.traces = makeTraces(o, last.traces) })
		made.spectrograms = makeSpectrograms(ctx, o, last.spectrograms)
		tracing.Wait()
		last = made
		return func() { adopt(made) }
	}
}

func makeTraces(o *workspace.Outcome, last map[method.Identity]*widgets.Trace) map[method.Identity]*widgets.Trace {
	traces := map[method.Identity]*widgets.Trace{}
	add := func(pane figure.Pane) {
		for _, layer := range pane.Layers {
			id, signal := method.Identify(layer.Signal), layer.Signal
			switch {
			case !(signal.RateHz > 0) || traces[id] != nil:
			case last[id] != nil:
				traces[id] = last[id]
			default:
				traces[id] = widgets.NewTrace(signal.Samples, signal.StartSec, signal.RateHz)
			}
		}
	}
	for _, shown := range o.Panes {
		add(shown.Pane)
	}
	for _, pane := range o.Overview {
		add(pane)
	}
	return traces
}

func makeSpectrograms(
	ctx context.Context, o *workspace.Outcome, last map[spectrogramKey]*widgets.Spectrogram,
) map[spectrogramKey]*widgets.Spectrogram {
	spectrograms := map[spectrogramKey]*widgets.Spectrogram{}
	for _, pane := range o.Panes {
		if pane.Spectra == nil {
			continue
		}
		key := keyOf(pane)
		if last[key] != nil {
			spectrograms[key] = last[key]
			continue
		}
		// It fails only when cancelled, and the outcome is then thrown away.
		spectrograms[key], _ = widgets.NewSpectrogram(ctx, widgets.SpectrogramSource{
			StartSec:   pane.Spectra.StartSec,
			StepSec:    pane.Spectra.StepSec,
			BinWidth:   pane.Spectra.StepPerMin,
			Columns:    pane.Spectra.Columns,
			Bins:       key.bins,
			Normalised: key.normalised,
			Reference:  pane.Spectra.Reference,
			NewWorker:  pane.Spectra.NewWorker,
		})
	}
	return spectrograms
}
