// Package scene turns a case and its results into panes, for the window and the report alike.
package scene

import (
	"cmp"
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/dsp/signal"
)

// defaultTopPerMin is the top of a spectrogram whose range is automatic.
const defaultTopPerMin = 400

// Shown is a pane of the layout with its content.
type Shown struct {
	figure.Pane
	// Setting has a spectrogram's automatic colours filled in.
	Setting cases.Pane
	// Place is the setting's index in the case's LayoutFor the result.
	Place int
	// Channels are the indices of the case's channels that the pane shows as they are: its own and the overlaid.
	Channels []int
}

// Name returns the pane's title, which for a short-time spectrum says that it is one.
func (s Shown) Name() string {
	if s.Setting.STFT {
		return s.Title + " STFT"
	}
	return s.Title
}

// Scene fills a case's layout with content. It keeps the short-time spectra and the guest
// methods' stages of the last call for the next. The zero value is ready; it is not for concurrent use.
type Scene struct {
	stfts  map[stftKey]*figure.Spectra
	guests map[*method.Method]*guest
}

type stftKey struct {
	signal method.Identity
	rateHz float64
}

// Panes returns the panes of the case's layout that have something to show, from the top down.
//
// result may be nil or partial. If incomplete is true, more of it is to come, and the method's
// panes that it lacks keep their place, empty. pinned, if not nil, is drawn behind result.
// A guest pane has what RunGuests last found.
func (s *Scene) Panes(c *cases.Case, result, pinned *method.Result, incomplete bool) []Shown {
	var all []Shown
	previous := s.stfts
	s.stfts = map[stftKey]*figure.Spectra{}
	for place, setting := range c.LayoutFor(result) {
		pane, has := s.content(c, setting.ID, result)
		spec, declared := c.PaneSpec(setting.ID)
		switch {
		case !has && incomplete && declared && spec.Role == "" && spec.ID != method.MorePanesID:
			pane = figure.Pane{Title: spec.Title, Hue: figure.Muted}
		case !has:
			continue
		case setting.STFT:
			pane = s.stft(pane, setting, previous)
		default:
			pane.Layers = slices.Concat(pinnedLayers(setting.ID, pane, pinned), pane.Layers, truthLayers(c, setting.ID))
			if setting.ID == cases.IndicatorID && pinned != nil && result != nil {
				differences := figure.Layer{Kind: figure.Marks, TimesSec: Differences(pinned.Detection, result.Detection)}
				pane.Layers = append(pane.Layers, differences)
			}
			overlay(&pane, c, setting.Overlay)
		}
		shown := Shown{Pane: pane, Setting: setting, Place: place, Channels: channelsIn(c, pane)}
		shown.settleRanges()
		all = append(all, shown)
	}
	return withoutRepeats(c, all)
}

// content is Content, and also knows the guest panes.
func (s *Scene) content(c *cases.Case, id string, result *method.Result) (figure.Pane, bool) {
	m, spec, isGuest := cases.Guest(id)
	switch {
	case !isGuest:
		return Content(c, id, result)
	case isHost(c, m):
		return Content(c, spec.ID, result)
	}
	return s.guests[m].pane(c, m, spec), true
}

// withoutRepeats leaves out a pane that the user has brought along from another method, if one
// of this method's own shows the same. It stays in the layout, for the next method.
func withoutRepeats(c *cases.Case, all []Shown) []Shown {
	own := slices.DeleteFunc(slices.Clone(all), func(s Shown) bool { return c.IsUsers(s.Setting) })
	return slices.DeleteFunc(all, func(s Shown) bool {
		if !c.IsUsers(s.Setting) || s.Setting.STFT || len(s.Setting.Overlay) > 0 || s.Setting.Low != s.Setting.High {
			return false
		}
		m, spec, isGuest := cases.Guest(s.Setting.ID)
		return slices.ContainsFunc(own, func(o Shown) bool {
			if isGuest {
				return isHost(c, m) && o.Setting.ID == spec.ID && !o.Setting.STFT
			}
			return len(s.Channels) > 0 && slices.Contains(o.Channels, s.Channels[0])
		})
	})
}

// settleRanges gives the pane the vertical range of its setting, and fills in a spectrogram's
// range and colours where they are automatic.
func (s *Shown) settleRanges() {
	if s.Setting.Low != s.Setting.High {
		s.Low, s.High = s.Setting.Low, s.Setting.High
	} else if s.Spectra != nil && s.Low == s.High {
		highestPerMin := float64(max(s.Spectra.Bins-1, 1)) * s.Spectra.StepPerMin
		s.Low, s.High = 0, min(defaultTopPerMin, highestPerMin)
	}
	if s.Spectra != nil && s.Setting.FloorDB == s.Setting.CeilingDB {
		s.Setting.FloorDB, s.Setting.CeilingDB = s.Spectra.Contrast(s.High, s.Setting.Normalised)
	}
}

// Content returns what the pane of that ID shows of a result, which may be nil,
// and reports whether there is anything.
func Content(c *cases.Case, id string, result *method.Result) (figure.Pane, bool) {
	if result != nil && result.Panes[id] != nil {
		pane := result.Panes[id]()
		spec, _ := c.PaneSpecFor(id, result)
		pane.Title = cmp.Or(pane.Title, spec.Title)
		return pane, true
	}
	if id == cases.RatersID {
		pane, _ := score.AnnotationTrace(c)
		raters, _ := pane.Signal()
		return pane, raters.Stats().Max > 1 // a single rater's mark is among the events already
	}
	if i, ofChannel := c.PaneChannel(id); ofChannel {
		pane := figure.Trace(c.Signal(i), c.Channels[i].Role().Hue())
		if c.Channels[i].Mistake() != nil {
			pane = figure.Pane{Title: pane.Title, Hue: figure.Muted, Note: "No samples: its formula has a mistake."}
		}
		return pane, true
	}
	return figure.Pane{}, false
}

// stft returns a pane with the short-time spectra of another pane's signal. It reuses those of
// this call of Panes or of the previous one.
func (s *Scene) stft(of figure.Pane, setting cases.Pane, previous map[stftKey]*figure.Spectra) figure.Pane {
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
	pane.Spectra = cmp.Or(s.stfts[key], previous[key])
	if pane.Spectra == nil {
		var err error
		if pane.Spectra, err = figure.STFT(channel, key.rateHz); err != nil {
			pane.Note = err.Error()
		}
	}
	s.stfts[key] = pane.Spectra
	return pane
}

// truthLayers returns what is known to be true of a pane, to draw behind it, if the case shows
// that.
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

// Overview returns the two panes of the overview strip: the signal that best shows the course
// of the whole case, and the indicator if the result, which may be nil, has one.
func Overview(c *cases.Case, result *method.Result) [2]figure.Pane {
	var panes [2]figure.Pane
	if len(c.Channels) > 0 {
		panes[0] = figure.Trace(overviewSignal(c), figure.Muted)
	}
	panes[1], _ = Content(c, cases.IndicatorID, result)
	return panes
}

// overviewSignal returns the first of ABP, TTI, acceleration, PPG and the case's first channel
// that covers more than half of the case. If none does, it returns the first that there is.
func overviewSignal(c *cases.Case) signal.Channel {
	preferred := slices.Concat(
		c.Holders(method.ABP), c.Holders(method.TTI), c.Holders(method.Accel), c.Holders(method.PPG), []int{0},
	)
	fromSec, toSec := c.Span()
	for _, i := range preferred {
		if channel := c.Signal(i); channel.EndSec()-channel.StartSec > (toSec-fromSec)/2 {
			return channel
		}
	}
	return c.Signal(preferred[0])
}
