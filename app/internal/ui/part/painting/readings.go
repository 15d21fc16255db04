package painting

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/widgets"
)

// addReadings gives a pane its value at the cursor and its measures of the
// selection. They are of its first layer with values that is not drawn behind.
func (p Pictures) addReadings(pane *widgets.Pane, from figure.Pane) {
	own := slices.IndexFunc(from.Layers, func(l figure.Layer) bool {
		return !l.Behind && (l.Signal.RateHz > 0 || l.Kind == figure.Bars)
	})
	if own < 0 {
		return
	}
	layer, unit := from.Layers[own], cmp.Or(pane.AxisUnit, from.Unit)
	switch layer.Kind {
	case figure.States:
		pane.Read = func(sec float64) string { return stateName(layer.Signal.At(sec)) }
	case figure.Bars:
		pane.Read = func(sec float64) string { return reading(nearestBar(layer, sec), 1, unit) }
	default:
		addTraceReadings(pane, layer, p.traces[method.Identify(layer.Signal)], unit)
	}
}

func addTraceReadings(pane *widgets.Pane, layer figure.Layer, trace *widgets.Trace, unit string) {
	least, greatest := trace.Range()
	if unit == "V" && max(greatest, -least) < 1 {
		pane.AxisFactor = 1000
		unit = "mV"
	}
	factor := cmp.Or(pane.AxisFactor, 1)
	decimals := figure.Decimals(factor*least, factor*greatest, unit)
	meanDecimals := decimals
	if decimals > 0 && factor == 1 && figure.AllWhole(layer.Signal.Samples) {
		decimals = 0
	}
	pane.Read = func(sec float64) string { return reading(factor*layer.Signal.At(sec), decimals, unit) }
	pane.Measure = func(i widgets.Interval) string {
		least, mean, greatest := trace.Stats(i)
		return fmt.Sprintf("min %s · mean %s · max %s",
			reading(factor*least, decimals, ""), reading(factor*mean, meanDecimals, ""), reading(factor*greatest, decimals, unit))
	}
}

// describeOverlay gives an overlaid channel its scale, and its value in the legend.
func describeOverlay(layer *widgets.Layer, from figure.Layer) {
	var alone widgets.Pane
	addTraceReadings(&alone, from, layer.Trace, from.Signal.Unit)
	layer.Read = alone.Read
	layer.OwnScale = from.OwnScale
	if from.OwnScale {
		layer.Read = func(sec float64) string { return alone.Read(sec) + ", own scale" }
	}
}

func stateName(state float64) string {
	if states := figure.Indicator(); state >= 0 && int(state) < len(states) {
		return states[int(state)].Name
	}
	return "no state"
}

// reading returns a value as text. The unit stays when the value is missing, for it is the axis's too.
func reading(value float64, decimals int, unit string) string {
	text := figure.Rounded(value, decimals)
	if unit == "" {
		return text
	}
	return text + " " + figure.Unit(unit)
}

// nearestBar returns the value of the nearest bar within a second, or NaN.
func nearestBar(bars figure.Layer, sec float64) float64 {
	value, withinSec := math.NaN(), 1.0
	after, _ := slices.BinarySearch(bars.TimesSec, sec)
	for i := max(after-1, 0); i < min(after+1, len(bars.TimesSec)); i++ {
		if awaySec := math.Abs(bars.TimesSec[i] - sec); awaySec <= withinSec {
			value, withinSec = bars.Values[i], awaySec
		}
	}
	return value
}
