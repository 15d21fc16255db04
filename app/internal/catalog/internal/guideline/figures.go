package guideline

import (
	"slices"

	"github.com/roscope/roscope/app/internal/catalog/internal/charts"
	"github.com/roscope/roscope/app/internal/catalog/internal/panes"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/dsp/signal"
)

// Layer shades the band in a pane.
func (b Band) Layer() figure.Layer {
	return figure.Layer{Kind: figure.Band, Name: "target", Hue: figure.Good, Low: b.Low, High: b.High}
}

// RatePane shows a compression rate over its target.
func (t *Targets) RatePane(ratePerMin signal.Channel) figure.Pane {
	pane := panes.Trace(ratePerMin, figure.Amber)
	pane.Layers = slices.Insert(pane.Layers, 0, t.Rate.Layer())
	return pane
}

// Histogram counts compressions by a value of each, rounded to a whole number,
// and shades the band. Missing and negative values are left out, and the bin of
// 400 takes all that are greater.
func (b Band) Histogram(label string, hue figure.Hue, values []float64) figure.Chart {
	const lastBin, marginBins = 400, 10
	var counts [lastBin + 1]float64
	from, to := int(b.Low), int(b.High)
	for _, v := range values {
		if v >= 0 {
			bin := int(min(v+0.5, lastBin))
			counts[bin]++
			from, to = min(from, bin), max(to, bin)
		}
	}
	steps := figure.Series{Hue: hue}
	for bin := max(0, from-marginBins); bin <= min(to+marginBins, lastBin); bin++ {
		charts.AddPoint(&steps, float64(bin)-0.5, counts[bin])
		charts.AddPoint(&steps, float64(bin)+0.5, counts[bin])
	}
	target := figure.Series{Style: figure.Spans, Name: "target", Hue: figure.Good, X: []float64{b.Low - 0.5, b.High + 0.5}}
	return figure.Chart{
		X:      figure.Axis{Label: label},
		Y:      figure.Axis{Label: "compressions", High: 1.08 * max(4, slices.Max(counts[:]))},
		Series: []figure.Series{target, steps},
	}
}
