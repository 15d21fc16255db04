package view

import (
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/scale"
	"github.com/roscope/roscope/app/internal/report/sheet"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/internal/axis"
)

// rangeMargin is the share of an automatic range that is added at each end.
const rangeMargin = 0.05

// withRanges returns a pane with the vertical ranges that it has between two times.
func withRanges(shown scene.Shown, fromSec, toSec float64) paneLayout {
	pane := paneLayout{Shown: shown, perShownUnit: 1}
	pane.Title = shown.Name()
	if shown.Spectra != nil && shown.Setting.Hz {
		pane.Unit = "Hz"
		pane.perShownUnit = 60
	}
	margin := rangeMargin
	if slices.ContainsFunc(shown.Layers, func(l figure.Layer) bool { return l.Kind == figure.Marks }) {
		margin *= 2 // the marks stand at the foot
	}
	values := paneExtent(shown.Pane, fromSec, toSec)
	pane.values = values.Scale(shown.Low, shown.High, margin)
	pane.isBlank = !values.Found && shown.Low == shown.High
	pane.ownAxes = ownAxesOf(shown.Layers, fromSec, toSec)
	return pane
}

// paneExtent returns the range of all that a pane draws on its own scale between two times, but for spikes.
func paneExtent(pane figure.Pane, fromSec, toSec float64) scale.Extent {
	var values scale.Extent
	for _, layer := range pane.Layers {
		switch layer.Kind {
		case figure.Line, figure.Dots:
			if layer.OwnScale {
				continue
			}
			if usual := usualExtent(layer.Signal, fromSec, toSec); usual.Found {
				values.Add(usual.Low, usual.High)
			}
		case figure.Bars:
			_, heights := timesWithin(layer, fromSec, toSec)
			values.Add(0)
			values.Add(heights...)
		case figure.Points:
			_, heights := timesWithin(layer, fromSec, toSec)
			values.Add(heights...)
		case figure.Level:
			values.Add(layer.Low)
		case figure.Band:
			values.Add(layer.Low, layer.High)
		}
	}
	return values
}

// usualExtent returns the range of a signal between two times without its spikes, by the window's rule.
func usualExtent(c signal.Channel, fromSec, toSec float64) scale.Extent {
	if len(c.Samples) == 0 || !(c.RateHz > 0) {
		return scale.Extent{}
	}
	extentOf := func(from, to int) axis.Extent {
		var values scale.Extent
		if values.Add(c.Samples[from:to]...); !values.Found {
			return axis.NoExtent
		}
		return axis.Extent{Low: values.Low, High: values.High}
	}
	spikes, blockLen := axis.FindSpikes(len(c.Samples), c.RateHz, extentOf)
	from, to := c.Index(fromSec-1/c.RateHz), c.Index(toSec+1/c.RateHz)
	usual := axis.WithoutSpikes(from, max(from, to), spikes, blockLen, extentOf)
	var values scale.Extent
	values.Add(usual.Low, usual.High)
	return values
}

// drawCutOffs puts a small arrowhead on the pane's edge wherever a signal goes beyond it.
// Along a stretch that stays beyond, they follow one another at a distance.
func (f paneFrame) drawCutOffs(layer figure.Layer) {
	size := 0.22 * f.Em
	inView := layer.Signal.Slice(f.time.Low, f.time.High)
	for _, edge := range [...]struct{ y, outwards, value float64 }{
		{f.area.Top, 1, f.values.High}, {f.area.Bottom, -1, f.values.Low},
	} {
		sign := edge.outwards
		if f.values.High < f.values.Low {
			sign = -sign
		}
		var heads [][]sheet.Point
		freeFromSec := f.time.Low
		for i, v := range inView.Samples {
			if sign*(v-edge.value) > 0 && !f.values.Shows(v) && inView.Time(i) >= freeFromSec {
				x, base := f.time.Place(inView.Time(i)), edge.y+1.6*size*edge.outwards
				heads = append(heads, []sheet.Point{sheet.At(x, edge.y), sheet.At(x-size, base), sheet.At(x+size, base)})
				freeFromSec = f.time.Value(x + 4*size)
			}
		}
		f.Polygons(f.layerColour(layer), heads...)
	}
}
