package ventilation

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/catalog/internal/panes"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/internal/spans"
)

func (a *analysis) panes() method.PaneFuncs {
	all := method.PaneFuncs{"breathing": a.breathingPane, "ventilation-rate": a.ratePane}
	if _, has := a.co2Track(); has {
		all["co2"] = a.co2Pane
		all["etco2"] = a.etco2Pane
	}
	return all
}

// points returns a dot for each breath of a source, at the time and height that place gives, unless that is NaN.
func (a *analysis) points(name string, hue figure.Hue, from source, place func(counted) (sec, value float64)) figure.Layer {
	layer := figure.Layer{Kind: figure.Points, Name: name, Hue: hue}
	for _, b := range a.breaths {
		if sec, value := place(b); b.source == from && !math.IsNaN(value) {
			layer.TimesSec = append(layer.TimesSec, sec)
			layer.Values = append(layer.Values, value)
		}
	}
	return layer
}

// inspirations returns the starts of a source's breaths as dots on a signal.
func (a *analysis) inspirations(from source, on signal.Channel) figure.Layer {
	return a.points("inspiration", figure.Blue, from, func(b counted) (float64, float64) { return b.TimeSec, on.At(b.TimeSec) })
}

// shaded returns the pane with some times tinted, if there are any.
func shaded(pane figure.Pane, name string, hue figure.Hue, times spans.Set) figure.Pane {
	if len(times) == 0 {
		return pane
	}
	layer := figure.Layer{Kind: figure.Shades, Name: name, Hue: hue}
	for _, s := range times {
		layer.TimesSec = append(layer.TimesSec, s.FromSec)
		layer.Values = append(layer.Values, s.ToSec)
	}
	pane.Layers = append(pane.Layers, layer)
	return pane
}

// withLeftOut tints the time that is excluded or noise.
func (a *analysis) withLeftOut(pane figure.Pane) figure.Pane {
	return shaded(pane, "left out", figure.Muted, spans.Union(slices.Concat(a.excluded, a.noise())...))
}

// co2Pane shows the capnogram as recorded, with the points that were measured.
func (a *analysis) co2Pane() figure.Pane {
	t, _ := a.co2Track()
	pane := panes.Trace(t.channel, method.CO2.Hue())
	if t.scale.isGuessed && t.scale.unit != unknownUnit && len(t.found.Breaths) > 0 {
		pane.Note = "taken as " + units[t.scale.unit].symbol
	}
	pane.Layers = append(pane.Layers,
		a.inspirations(fromCO2, t.channel),
		a.points("end-tidal", figure.Rose, fromCO2, func(b counted) (float64, float64) { return b.EndTidalSec, b.EndTidal }),
	)
	return a.withLeftOut(pane)
}

// breathingPane shows the signal in which breaths were found. Several are joined into one line.
func (a *analysis) breathingPane() figure.Pane {
	used := slices.DeleteFunc(slices.Clone(a.tracks), func(t track) bool { return len(t.used) == 0 })
	if len(used) == 0 {
		used = a.tracks[:1]
	}
	var names []string
	line := used[0].found.Smoothed
	if len(used) > 1 {
		line = a.joined(used)
	}
	pane := panes.Trace(line, figure.Teal)
	if len(used) == 1 && used[0].source != fromCO2 {
		recorded := figure.Layer{Name: "recorded", Hue: figure.Muted, Behind: true, Signal: used[0].channel}
		pane.Layers = slices.Insert(pane.Layers, 0, recorded)
	}
	for i, t := range used {
		names = append(names, t.channel.Name)
		dots := a.inspirations(t.source, line)
		if i > 0 {
			dots.Name = ""
		}
		pane.Layers = append(pane.Layers, dots)
	}
	pane.Note = "in " + strings.Join(names, ", ")
	return a.withLeftOut(pane)
}

// joined returns the smoothed signals of some tracks as one, each in its own times. In each span it runs from about 0 to 100.
func (a *analysis) joined(tracks []track) signal.Channel {
	line := panes.TimeGrid("%", a.span().FromSec, a.span().ToSec)
	for _, t := range tracks {
		for _, s := range t.used {
			part := line.Slice(s.FromSec, s.ToSec)
			for i := range part.Samples {
				part.Samples[i] = t.found.Smoothed.At(part.Time(i))
			}
			low, high := numbers.Quantile(0.02, part.Samples), numbers.Quantile(0.98, part.Samples)
			for i, v := range part.Samples {
				if part.Samples[i] = 0; high > low {
					part.Samples[i] = 100 * (v - low) / (high - low)
				}
			}
		}
	}
	return line
}

func (a *analysis) ratePane() figure.Pane {
	pane := panes.Trace(a.rate, figure.Blue)
	pane.Note = fmt.Sprintf("over %g s", a.params.rateWindowSec)
	pane.Layers = append(pane.Layers, panes.Level("limit", a.params.limitPerMin), panes.Level("", 0))
	return shaded(pane, "over-ventilation", figure.Bad, a.over)
}

// etco2Pane holds each breath's EtCO2 until the next, as a monitor does, for at most heldSec.
func (a *analysis) etco2Pane() figure.Pane {
	if math.IsNaN(numbers.Mean(a.etco2MmHg)) {
		return figure.Pane{Hue: figure.Rose, Note: "No EtCO2: that takes breaths in a capnogram of known unit."}
	}
	held := panes.TimeGrid("mmHg", a.span().FromSec, a.span().ToSec)
	for i := range held.Samples {
		held.Samples[i] = a.etco2At(held.Time(i))
	}
	pane := panes.Trace(held, figure.Rose)
	pane.Layers = append(pane.Layers, panes.Level("", 0))
	var rises spans.Set
	for _, r := range a.rises {
		rises = append(rises, r.Span)
	}
	return shaded(pane, "hint of ROSC", figure.Caution, rises)
}
