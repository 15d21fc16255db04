package view

import (
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/scale"
	"github.com/roscope/roscope/app/internal/report/sheet"
)

// drawStates draws each sample's state over the time nearest to it. Where one
// grain holds several states, its foot shows the lowest and the rest the highest.
func (f paneFrame) drawStates(layer figure.Layer) {
	states := figure.Indicator()
	stateOf := func(v float64) figure.State { return states[int(max(0, min(v, float64(len(states)-1))))] }
	halfSampleSec := 0.5 / layer.Signal.RateHz
	valuesIn := func(grain int) (values scale.Extent) {
		_, fromSec := f.grainStart(grain)
		_, toSec := f.grainStart(grain + 1)
		values.Add(layer.Signal.Slice(fromSec-halfSampleSec, toSec+halfSampleSec).Samples...)
		return values
	}
	box := f.stateStrip(layer)
	for grain := 0; grain < f.grains(); {
		values := valuesIn(grain)
		box.Left, _ = f.grainStart(grain)
		grain++
		for grain < f.grains() && valuesIn(grain) == values {
			grain++
		}
		box.Right, _ = f.grainStart(grain)
		if values.Found {
			f.drawState(box, stateOf(values.Low), stateOf(values.High))
		}
	}
}

// stateStrip returns the part of the pane for a layer of states. One that lies behind takes the upper part from the others.
func (f paneFrame) stateStrip(layer figure.Layer) sheet.Box {
	strip := f.area
	split := strip.Top + 0.4*strip.Height()
	switch {
	case layer.Behind:
		strip.Bottom = split - 0.1*f.Em
	case slices.ContainsFunc(f.Layers, func(l figure.Layer) bool { return l.Kind == figure.States && l.Behind }):
		strip.Top = split
	}
	return strip
}

// drawState fills the foot of a box with the lowest state's colour, and the rest as the highest looks.
func (f paneFrame) drawState(box sheet.Box, lowest, highest figure.State) {
	body, foot := box, box
	body.Bottom = box.Bottom - 0.3*box.Height()
	foot.Top = body.Bottom
	fill, hatching := f.Colour(highest.Hue), f.Background
	if highest.Low {
		hatching = fill
		fill = sheet.Tint(fill, 0.12)
	}
	f.Boxes(fill, body)
	f.Boxes(f.Colour(lowest.Hue), foot)
	if !highest.Hatched {
		return
	}
	// The lines start at multiples of their distance, so that they run on through adjacent boxes.
	var lines [][]sheet.Point
	apart := 0.42 * f.Em
	for x := apart * math.Floor((body.Left-body.Height())/apart); x < body.Right; x += apart {
		diagonal := []sheet.Point{sheet.At(x, body.Bottom), sheet.At(x+body.Height(), body.Top)}
		lines = append(lines, body.Clip(diagonal)...)
	}
	f.Lines(sheet.Pen{Colour: hatching, Width: 0.09 * f.Em}, lines...)
}
