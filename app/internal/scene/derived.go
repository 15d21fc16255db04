package scene

import (
	"context"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/signal"
)

// Derived returns the signals that the layout's panes add to the recording, for export: those that are
// no channel of the case, each once. The result's come first, and it may be nil. Those of guest panes,
// whose methods it runs, follow with the method's name after their own.
func Derived(ctx context.Context, c *cases.Case, result *method.Result) []signal.Channel {
	var derived []signal.Channel
	seen := map[method.Identity]bool{}
	for i := range c.Channels {
		seen[method.Identify(c.Signal(i))] = true
	}
	add := func(pane figure.Pane, suffix string) {
		if channel, has := pane.Signal(); has && !seen[method.Identify(channel)] {
			seen[method.Identify(channel)] = true
			channel.Name += suffix
			derived = append(derived, channel)
		}
	}
	layout := c.LayoutFor(result)
	for _, setting := range layout {
		if setting.ID != cases.RatersID {
			pane, _ := Content(c, setting.ID, result)
			add(pane, "")
		}
	}
	var s Scene
	s.RunGuests(ctx, c)
	for _, setting := range layout {
		if m, _, isGuest := cases.Guest(setting.ID); isGuest {
			pane, _ := s.content(c, setting.ID, result)
			add(pane, " by "+m.Name)
		}
	}
	return derived
}
