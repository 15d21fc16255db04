package smi

import (
	"github.com/roscope/roscope/app/internal/catalog/internal/canceller"
	"github.com/roscope/roscope/app/internal/catalog/internal/panes"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/signal"
)

func (a analysis) panes() method.PaneFuncs {
	all := method.PaneFuncs{
		"carrier":      panes.Plain(a.CarrierPhase, figure.Violet),
		"doppler":      func() figure.Pane { return quadraturePane("vy", a.DopplerY, "vx", a.DopplerX) },
		"normalised":   func() figure.Pane { return quadraturePane("y", a.Y, "x", a.X) },
		"coherence":    func() figure.Pane { return panes.Share(a.Coherence, "least", a.params.MinCoherence) },
		"displacement": panes.Plain(a.Displacement, figure.Orange),
	}
	if a.hasPPG() {
		canceller.AddPanes(all, a.Filtered, a.Clean)
		all["coefficient"] = panes.Plain(a.Coefficient, figure.Amber)
	}
	return all
}

// quadraturePane shows the two Doppler signals, which are a quarter of a cycle apart.
func quadraturePane(yName string, y signal.Channel, xName string, x signal.Channel) figure.Pane {
	return figure.Pane{Hue: figure.Violet, Unit: y.Unit, Layers: []figure.Layer{
		{Name: yName, Hue: figure.Violet, Signal: y},
		{Name: xName, Hue: figure.Amber, Signal: x},
	}}
}
