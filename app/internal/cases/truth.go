package cases

import (
	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/app/internal/figure"
)

// TrueLayer returns what a pane would show if the method were perfect, as far as
// an added pulse or a simulation tells.
func (c *Case) TrueLayer(paneID string) (layer figure.Layer, known bool) {
	if i, mixed := c.mixedChannel(); mixed {
		ch := c.Channels[i]
		clock := c.Sources[ch.Source].Clock
		switch paneID {
		case RatePaneID:
			return figure.Layer{Name: "added rate", Signal: clock.channel(ch.added.rate)}, true
		case "clean":
			wave := ch.added.wave
			wave.Unit = ch.Unit
			if ch.scale != 1 {
				wave.Samples = floats.ScaleTo(make([]float64, len(wave.Samples)), ch.scale, wave.Samples)
			}
			return figure.Layer{Name: "added pulse", Signal: clock.channel(wave)}, true
		}
	}
	for _, s := range c.Sources {
		if s.simulation == nil {
			continue
		}
		if layer, known := s.simulation.Truth[paneID]; known {
			layer.Signal = s.channel(layer.Signal)
			return layer, true
		}
	}
	return figure.Layer{}, false
}
