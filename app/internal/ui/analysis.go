package ui

import (
	"context"
	"sync"
	"time"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/widgets"
)

// patience is how long the old picture stands as it is. After that it is dimmed
// or, for a new case, gives way to the bare channels.
const patience = 200 * time.Millisecond

// An outcome is a case with its result, ready to draw. It never changes.
type outcome struct {
	c *cases.Case
	// result is nil or partial if err is set, and nil while pending.
	result  *method.Result
	err     error
	pending bool
	pinned  *method.Result
	panes   []scene.Shown
	// overview holds the signal and the states for the whole-case strip.
	overview [2]figure.Pane
	pictures
}

// complete reports whether there is a whole result.
func (o *outcome) complete() bool { return o != nil && o.result != nil && o.err == nil }

// A pin is the setting that is kept as A.
type pin struct {
	method *method.Method
	values param.Values
}

// pictures holds signals and spectra made ready for the widgets.
type pictures struct {
	traces       map[method.Identity]*widgets.Trace
	spectrograms map[spectrogramKey]*widgets.Spectrogram
}

type spectrogramKey struct {
	spectra    *figure.Spectra
	bins       int
	normalised bool
}

func keyOf(pane scene.Shown) spectrogramKey {
	return spectrogramKey{pane.Spectra, min(pane.Spectra.Bins, int(max(0, min(pane.High/pane.Spectra.StepPerMin, 1e6)))+2), pane.Setting.Normalised}
}

// An analyst turns cases into outcomes, and keeps all that the next may reuse.
// Only the jobs of one lane touch it.
type analyst struct {
	live, pinned method.Session
	scene        scene.Scene
	last         pictures
}

// analyse runs the case's method. If that takes long, and preview is not nil, it
// first hands preview the channels alone.
func (a *analyst) analyse(ctx context.Context, c *cases.Case, pinned *pin, preview func(*outcome)) *outcome {
	var previewing sync.WaitGroup
	ran := make(chan struct{})
	if preview != nil {
		previewing.Go(func() {
			select {
			case <-ran:
			case <-time.After(patience / 2):
				preview(a.picture(ctx, &outcome{c: c, pending: true}))
			}
		})
	}
	o := &outcome{c: c}
	func() {
		defer previewing.Wait()
		defer close(ran)
		o.result, o.err = c.Run(ctx, &a.live)
	}()
	if pinned == nil {
		a.pinned = method.Session{}
	} else if result, err := a.pinned.Run(ctx, pinned.method, c.Input(), pinned.values, c.PlainEvents()); err == nil {
		o.pinned = result
	}
	if ctx.Err() != nil {
		return nil
	}
	return a.picture(ctx, o)
}

func (a *analyst) picture(ctx context.Context, o *outcome) *outcome {
	o.panes, o.overview = a.scene.Panes(o.c, o.result, o.pinned, !o.complete()), scene.Overview(o.c, o.result)
	o.pictures = pictures{map[method.Identity]*widgets.Trace{}, map[spectrogramKey]*widgets.Spectrogram{}}
	var group sync.WaitGroup
	group.Go(func() {
		for _, pane := range o.panes {
			a.prepareTraces(o.traces, pane.Layers)
		}
		a.prepareTraces(o.traces, o.overview[0].Layers)
		a.prepareTraces(o.traces, o.overview[1].Layers)
	})
	for _, pane := range o.panes {
		if pane.Spectra != nil {
			a.prepareSpectrogram(ctx, o.spectrograms, keyOf(pane))
		}
	}
	group.Wait()
	a.last = o.pictures
	return o
}

func (a *analyst) prepareTraces(traces map[method.Identity]*widgets.Trace, layers []figure.Layer) {
	for _, layer := range layers {
		if id := method.Identify(layer.Signal); layer.Signal.RateHz > 0 && traces[id] == nil {
			if traces[id] = a.last.traces[id]; traces[id] == nil {
				traces[id] = widgets.NewTrace(layer.Signal.Samples, layer.Signal.StartSec, layer.Signal.RateHz)
			}
		}
	}
}

func (a *analyst) prepareSpectrogram(ctx context.Context, spectrograms map[spectrogramKey]*widgets.Spectrogram, key spectrogramKey) {
	if spectrograms[key] = a.last.spectrograms[key]; spectrograms[key] != nil {
		return
	}
	s := key.spectra
	// It fails only when cancelled, and the outcome is then thrown away.
	spectrograms[key], _ = widgets.NewSpectrogram(ctx, widgets.SpectrogramSource{
		StartSec: s.StartSec, StepSec: s.StepSec, BinWidth: s.StepPerMin, Columns: s.Columns, Bins: key.bins,
		Normalised: key.normalised, NewWorker: s.NewWorker,
	})
}
