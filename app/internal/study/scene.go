package study

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/signal"
)

// Shown is a pane of the layout with its content.
type Shown struct {
	figure.Pane
	// Setting has a spectrogram's automatic colours filled in.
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
// may be nil or partial; incomplete then keeps the method's other panes, empty. A
// pinned result, if not nil, lies behind the live one.
func (s *Scene) Panes(c *Case, result, pinned *method.Result, incomplete bool) []Shown {
	var all []Shown
	kept := s.stfts
	s.stfts = map[stftKey]*figure.Spectra{}
	for place, setting := range c.Layout() {
		pane, has := c.Content(setting.ID, result)
		spec, declared := c.paneSpec(setting.ID)
		switch {
		case !has && incomplete && declared && spec.Role == "":
			pane = figure.Pane{Title: spec.Title, Hue: figure.Muted}
		case !has:
			continue
		case setting.STFT:
			pane = s.stft(pane, setting, kept)
		default:
			pane.Layers = slices.Concat(pinnedLayers(setting.ID, pane, pinned), pane.Layers, c.truthLayers(setting.ID))
			if setting.ID == IndicatorID && pinned != nil && result != nil {
				pane.Layers = append(pane.Layers, figure.Layer{Kind: figure.Marks, TimesSec: Differences(pinned.Detection, result.Detection)})
			}
		}
		if setting.Low != setting.High {
			pane.Low, pane.High = setting.Low, setting.High
		} else if pane.Spectra != nil && pane.Low == pane.High {
			pane.Low, pane.High = 0, min(defaultTopPerMin, float64(max(pane.Spectra.Bins-1, 1))*pane.Spectra.StepPerMin)
		}
		if pane.Spectra != nil && setting.FloorDB == setting.CeilingDB {
			setting.FloorDB, setting.CeilingDB = pane.Spectra.Contrast(pane.High, setting.Normalised)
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
	if id == ratersID {
		pane, _ := c.AnnotationTrace()
		raters, _ := pane.Signal()
		return pane, raters.Stats().Max > 1 // one rater's mark says it all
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
	topPerMin := setting.High
	if setting.Low == setting.High {
		topPerMin = defaultTopPerMin
	}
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
// same signal as the live result's.
func pinnedLayers(id string, live figure.Pane, pinned *method.Result) []figure.Layer {
	if pinned == nil || pinned.Panes[id] == nil {
		return nil
	}
	pane := pinned.Panes[id]()
	own, _ := live.Signal()
	for _, layer := range pane.Layers {
		drawable := layer.Signal.RateHz > 0 || layer.Kind == figure.Bars
		same := layer.Kind == figure.Line && floats.Same(layer.Signal.Samples, own.Samples)
		if drawable && !layer.Behind && !same && pane.Unit == live.Unit {
			layer.Name, layer.Hue, layer.Behind = "A", figure.Muted, true
			return []figure.Layer{layer}
		}
	}
	return nil
}

func (c *Case) truthLayers(id string) []figure.Layer {
	if !c.ShowTruth {
		return nil
	}
	if layer, known := c.TrueLayer(id); known {
		layer.Behind = true
		return []figure.Layer{layer}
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
		if channel, has := pane.Signal(); has && setting.ID != ratersID && !seen[method.Identify(channel)] {
			seen[method.Identify(channel)] = true
			derived = append(derived, channel)
		}
	}
	return derived
}

// Differences returns the times at which two detections, either of which may be
// nil, differ in state or by more than 15 /min in rate.
func Differences(a, b *method.Detection) []float64 {
	const tolerancePerMin = 15
	if a == nil || b == nil {
		return nil
	}
	var times []float64
	for i, state := range b.State.Samples {
		sec := b.State.Time(i)
		if math.Abs(state-a.State.At(sec)) > 0 || math.Abs(b.RatePerMin.Samples[i]-a.RatePerMin.At(sec)) > tolerancePerMin {
			times = append(times, sec)
		}
	}
	return times
}

// Overview returns the signal that best shows the course of the whole case, and
// the indicator if the result, which may be nil, has one.
func (c *Case) Overview(result *method.Result) [2]figure.Pane {
	var panes [2]figure.Pane
	channels := slices.Concat(c.Holders(method.ABP), c.Holders(method.TTI), c.Holders(method.Accel), c.Holders(method.PPG), []int{0})
	if len(c.Channels) > 0 {
		panes[0] = figure.Trace(c.Signal(channels[0]), figure.Muted)
	}
	panes[1], _ = c.Content(IndicatorID, result)
	return panes
}
