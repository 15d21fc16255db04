package scene

import (
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
)

// spareHues are given in turn to overlaid channels whose own hue the pane has already.
var spareHues = []figure.Hue{figure.Teal, figure.Amber, figure.Violet, figure.Lime, figure.Blue, figure.Rose, figure.Orange}

// TakesOverlay reports whether channels can be laid over a pane, which holds for a trace.
func (s Shown) TakesOverlay() bool { return isTrace(s.Pane) }

func isTrace(pane figure.Pane) bool {
	return pane.Spectra == nil &&
		slices.ContainsFunc(pane.Layers, func(l figure.Layer) bool { return l.Kind == figure.Line && !l.Behind })
}

// overlay adds channels to a trace, each in a hue of its own. Those in the pane's unit share its scale.
func overlay(pane *figure.Pane, c *cases.Case, ids []string) {
	if !isTrace(*pane) {
		return
	}
	for _, id := range ids {
		i, found := c.PaneChannel(id)
		if !found {
			continue
		}
		channel := c.Signal(i)
		pane.Layers = append(pane.Layers, figure.Layer{
			Kind:     figure.Line,
			Name:     channel.Name,
			Hue:      freeHue(*pane, c.Channels[i].Role().Hue()),
			Overlaid: true,
			OwnScale: !sameUnit(channel.Unit, pane.Unit),
			Signal:   channel,
		})
	}
}

// sameUnit takes "mm Hg" for "mmHg" and "Ohm" for "Ω". Two signals without a unit may be in any.
func sameUnit(a, b string) bool {
	plain := func(unit string) string { return strings.ReplaceAll(figure.Unit(unit), " ", "") }
	return plain(a) == plain(b) && plain(a) != ""
}

func freeHue(pane figure.Pane, wanted figure.Hue) figure.Hue {
	isFree := func(hue figure.Hue) bool {
		return hue != figure.Muted && !slices.ContainsFunc(pane.Layers, func(l figure.Layer) bool { return l.Hue == hue })
	}
	if isFree(wanted) {
		return wanted
	}
	return spareHues[max(0, slices.IndexFunc(spareHues, isFree))]
}

// channelsIn returns the channels of the case whose very samples a pane draws as a line.
func channelsIn(c *cases.Case, pane figure.Pane) []int {
	var channels []int
	for _, layer := range pane.Layers {
		if layer.Kind != figure.Line || layer.Behind || len(layer.Signal.Samples) == 0 {
			continue
		}
		for i := range c.Channels {
			if method.Identify(c.Signal(i)) == method.Identify(layer.Signal) {
				channels = append(channels, i)
			}
		}
	}
	return channels
}
