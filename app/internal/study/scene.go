package study

import (
	"cmp"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/signal"
)

// Shown is a pane of the layout with its content.
type Shown struct {
	figure.Pane
	Setting Pane
	// Place is the setting's index in the layout.
	Place int
}

// Scene fills a case's layout with content. It keeps the short-time spectra of
// the last call for the next. The zero value is ready; it is not for concurrent use.
type Scene struct{ stfts map[stftKey]*figure.Spectra }

type stftKey struct {
	signal method.Identity
	rateHz float64
}

// Panes returns the panes of the case that have something to show. The result
// is nil or partial if the method failed, and failed says so. A pinned result, if
// not nil, lies behind the live one.
func (s *Scene) Panes(c *Case, result, pinned *method.Result, failed bool) []Shown {
	var all []Shown
	kept := s.stfts
	s.stfts = map[stftKey]*figure.Spectra{}
	for place, setting := range c.Layout() {
		pane, has := c.Content(setting.ID, result)
		spec, declared := c.paneSpec(setting.ID)
		switch {
		case !has && failed && declared && spec.Role == "":
			pane = figure.Pane{Title: spec.Title, Hue: figure.Muted, Note: "No result."}
		case !has:
			continue
		case setting.STFT:
			pane = s.stft(pane, setting, kept)
		default:
			pane.Layers = slices.Concat(pinnedLayers(setting.ID, pane, pinned), pane.Layers, c.truthLayers(setting.ID))
		}
		if pane.Spectra != nil {
			pane.Low, pane.High = setting.Rates()
		} else if setting.Low != setting.High {
			pane.Low, pane.High = setting.Low, setting.High
		}
		all = append(all, Shown{pane, setting, place})
	}
	return all
}

// Content returns what the pane of that ID shows of a result, which may be nil,
// and reports whether there is anything.
func (c *Case) Content(id string, result *method.Result) (figure.Pane, bool) {
	if result != nil && result.Panes[id] != nil {
		pane := result.Panes[id]()
		spec, _ := c.paneSpec(id)
		pane.Title = cmp.Or(pane.Title, spec.Title)
		return pane, true
	}
	if i, is := c.PaneChannel(id); is {
		return figure.Trace(c.Signal(i), c.Channels[i].Role().Hue()), true
	}
	return figure.Pane{}, false
}

func (s *Scene) stft(of figure.Pane, setting Pane, kept map[stftKey]*figure.Spectra) figure.Pane {
	pane := figure.Pane{Title: of.Title, Hue: of.Hue, Unit: "/min", Note: "10 s STFT"}
	channel, has := of.Signal()
	if !has {
		pane.Note = "There is no signal to transform."
		return pane
	}
	_, topPerMin := setting.Rates()
	key := stftKey{method.Identify(channel), figure.STFTRate(channel, topPerMin)}
	if pane.Spectra = cmp.Or(s.stfts[key], kept[key]); pane.Spectra == nil {
		var err error
		if pane.Spectra, err = figure.STFT(channel, key.rateHz); err != nil {
			pane.Note = err.Error()
		}
	}
	s.stfts[key] = pane.Spectra
	return pane
}

// pinnedLayers returns what the pinned result has in a pane, where it is not the
// very same signal as the live result's.
func pinnedLayers(id string, live figure.Pane, pinned *method.Result) []figure.Layer {
	if pinned == nil || pinned.Panes[id] == nil {
		return nil
	}
	pane := pinned.Panes[id]()
	own, _ := live.Signal()
	for _, layer := range pane.Layers {
		drawable := layer.Signal.RateHz > 0 || layer.Kind == figure.Bars
		same := layer.Kind == figure.Line && method.Identify(layer.Signal) == method.Identify(own)
		if drawable && !layer.Behind && !same && pane.Unit == live.Unit {
			layer.Name, layer.Hue, layer.Behind = "A", figure.Muted, true
			return []figure.Layer{layer}
		}
	}
	return nil
}

func (c *Case) truthLayers(id string) []figure.Layer {
	for _, s := range c.Sources {
		if !c.ShowTruth || s.simulation == nil {
			continue
		}
		if layer, known := s.simulation.Truth[id]; known {
			layer.Signal, layer.Behind = s.channel(layer.Signal), true
			return []figure.Layer{layer}
		}
	}
	return nil
}

// Derived returns the signals that a result adds to the recording, for export.
func (c *Case) Derived(result *method.Result) []signal.Channel {
	var derived []signal.Channel
	seen := map[method.Identity]bool{}
	for i := range c.Channels {
		seen[method.Identify(c.Signal(i))] = true
	}
	for _, setting := range c.Layout() {
		pane, _ := c.Content(setting.ID, result)
		if channel, has := pane.Signal(); has && !seen[method.Identify(channel)] {
			seen[method.Identify(channel)] = true
			derived = append(derived, channel)
		}
	}
	return derived
}
