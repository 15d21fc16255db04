package scene

import (
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/signal"
)

// Derived returns the signals that a result adds to the recording, for export: those of the
// layout's panes that are no channel of the case, each once.
func Derived(c *cases.Case, result *method.Result) []signal.Channel {
	var derived []signal.Channel
	seen := map[method.Identity]bool{}
	for i := range c.Channels {
		seen[method.Identify(c.Signal(i))] = true
	}
	for _, setting := range c.LayoutFor(result) {
		pane, _ := Content(c, setting.ID, result)
		if channel, has := pane.Signal(); has && setting.ID != cases.RatersID && !seen[method.Identify(channel)] {
			seen[method.Identify(channel)] = true
			derived = append(derived, channel)
		}
	}
	return derived
}
