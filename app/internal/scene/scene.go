// Package scene turns a case and its results into panes, for the window and the report alike.
package scene

import (
	"cmp"
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/score"
)

// Shown is a pane of the layout with its content.
type Shown struct {
	figure.Pane
	// Setting has a spectrogram's automatic colours filled in.
	Setting cases.Pane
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
func (s *Scene) Panes(c *cases.Case, result, pinned *method.Result, incomplete bool) []Shown {
	var all []Shown
	kept := s.stfts
	s.stfts = map[stftKey]*figure.Spectra{}
	for place, setting := range c.Layout() {
		pane, has := Content(c, setting.ID, result)
		spec, declared := c.PaneSpec(setting.ID)
		switch {
		case !has && incomplete && declared && spec.Role == "":
			pane = figure.Pane{Title: spec.Title, Hue: figure.Muted}
		case !has:
			continue
		case setting.STFT:
			pane = s.stft(pane, setting, kept)
		default:
			pane.Layers = slices.Concat(pinnedLayers(setting.ID, pane, pinned), pane.Layers, truthLayers(c, setting.ID))
			if setting.ID == cases.IndicatorID && pinned != nil && result != nil {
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
		all = append(all, Shown{Pane: pane, Setting: setting, Place: place})
	}
	return all
}

// Content returns what the pane of that ID shows of a result, which may be nil,
// and reports whether there is anything.
func Content(c *cases.Case, id string, result *method.Result) (figure.Pane, bool) {
	if result != nil && result.Panes[id] != nil {
		pane := result.Panes[id]()
		spec, _ := c.PaneSpec(id)
		pane.Title = cmp.Or(pane.Title, spec.Title)
		return pane, true
	}
	if id == cases.RatersID {
		pane, _ := score.AnnotationTrace(c)
		raters, _ := pane.Signal()
		return pane, raters.Stats().Max > 1 // one rater's mark says it all
	}
	if i, is := c.PaneChannel(id); is {
		return figure.Trace(c.Signal(i), c.Channels[i].Role().Hue()), true
	}
	return figure.Pane{}, false
}

func (s *Scene) stft(of figure.Pane, setting cases.Pane, kept map[stftKey]*figure.Spectra) figure.Pane {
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
	key := stftKey{signal: method.Identify(channel), rateHz: figure.STFTRate(channel, topPerMin)}
	if pane.Spectra = cmp.Or(s.stfts[key], kept[key]); pane.Spectra == nil {
		var err error
		if pane.Spectra, err = figure.STFT(channel, key.rateHz); err != nil {
			pane.Note = err.Error()
		}
	}
	s.stfts[key] = pane.Spectra
	return pane
}

func truthLayers(c *cases.Case, id string) []figure.Layer {
	if !c.ShowTruth {
		return nil
	}
	if layer, known := c.TrueLayer(id); known {
		layer.Behind = true
		return []figure.Layer{layer}
	}
	return nil
}

// Overview returns the signal that best shows the course of the whole case, and
// the indicator if the result, which may be nil, has one.
func Overview(c *cases.Case, result *method.Result) [2]figure.Pane {
	var panes [2]figure.Pane
	channels := slices.Concat(c.Holders(method.ABP), c.Holders(method.TTI), c.Holders(method.Accel), c.Holders(method.PPG), []int{0})
	if len(c.Channels) > 0 {
		from, to := c.Span()
		coversMost := func(i int) bool { return c.Signal(i).EndSec()-c.Signal(i).StartSec > (to-from)/2 }
		panes[0] = figure.Trace(c.Signal(channels[max(0, slices.IndexFunc(channels, coversMost))]), figure.Muted)
	}
	panes[1], _ = Content(c, cases.IndicatorID, result)
	return panes
}

const defaultTopPerMin = 400
