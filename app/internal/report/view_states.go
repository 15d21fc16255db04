package report

import (
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/sheet"
)

// drawStates gives each sample the time nearest to it. Where one grain holds
// several states, its foot shows the lowest and the rest the highest.
func (f paneFrame) drawStates(layer figure.Layer) {
	strip, c, states := f.area, layer.Signal, figure.Indicator()
	if slices.ContainsFunc(f.Layers, func(l figure.Layer) bool { return l.Kind == figure.States && l.Behind }) {
		if split := strip.Top + 0.4*strip.Height(); layer.Behind {
			strip.Bottom = split - 0.1*f.em
		} else {
			strip.Top = split
		}
	}
	within := func(grain int) (held extent) {
		_, fromSec := f.edge(grain)
		_, toSec := f.edge(grain + 1)
		half := 0.5 / c.RateHz
		held.add(c.Slice(fromSec-half, toSec+half).Samples...)
		return held
	}
	state := func(v float64) figure.State { return states[int(max(0, min(v, float64(len(states)-1))))] }
	for grain := 0; grain < f.grains(); {
		held := within(grain)
		strip.Left, _ = f.edge(grain)
		for grain++; grain < f.grains() && within(grain) == held; {
			grain++
		}
		if strip.Right, _ = f.edge(grain); held.some {
			f.drawState(strip, state(held.low), state(held.high))
		}
	}
}

func (p painter) drawState(box sheet.Box, lowest, highest figure.State) {
	body, foot := box, box
	body.Bottom = box.Bottom - 0.3*box.Height()
	foot.Top = body.Bottom
	fill, hatching := p.colour(highest.Hue), p.background
	if highest.Low {
		fill, hatching = sheet.Tint(fill, 0.12), fill
	}
	p.Boxes(fill, body)
	p.Boxes(p.colour(lowest.Hue), foot)
	if !highest.Hatched {
		return
	}
	var lines [][]sheet.Point
	apart := 0.42 * p.em
	for x := apart * math.Floor((body.Left-body.Height())/apart); x < body.Right; x += apart {
		lines = append(lines, body.Clip([]sheet.Point{at(x, body.Bottom), at(x+body.Height(), body.Top)})...)
	}
	p.Lines(sheet.Pen{Colour: hatching, Width: 0.09 * p.em}, lines...)
}
