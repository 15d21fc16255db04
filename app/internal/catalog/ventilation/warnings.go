package ventilation

import (
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/dsp/breath"
	"github.com/roscope/roscope/internal/spans"
)

// lowestBaselineMmHg is how far below zero noise alone takes a capnogram.
const lowestBaselineMmHg = -3

func (a *analysis) warnings() []string {
	var all []string
	for i, t := range a.tracks {
		switch {
		case t.failure != nil:
			all = append(all, t.failure.Error()+".")
		case t.isTrend:
			all = append(all, fmt.Sprintf("%q looks like a trend of numbers and no capnogram, and is not used.", t.channel.Name))
		case !slices.ContainsFunc(a.breaths, func(b counted) bool { return b.source == t.source }) &&
			len(t.found.Breaths) == 0 && (i == 0 || len(t.used) > 0):
			all = append(all, fmt.Sprintf("No breath was found in %q.", t.channel.Name))
		case len(t.used) > 0:
			all = append(all, a.trackWarnings(t, i > 0)...)
		}
	}
	if noise := a.noise(); len(noise) > 0 {
		all = append(all, fmt.Sprintf("The signal looks like noise %s. That is left out, unless you mark it with keep.", when(noise)))
	}
	return all
}

func (a *analysis) trackWarnings(t track, standsIn bool) []string {
	var all []string
	name := t.channel.Name
	if standsIn {
		all = append(all, fmt.Sprintf("Breaths come from %q %s, where %q gives none. Set breaths_from to use one signal only.",
			name, when(t.used), a.tracks[0].channel.Name))
	}
	switch {
	case t.source == fromCO2:
		all = append(all, t.scale.warnings(t.channel)...)
		if lowMmHg := t.scale.low * t.scale.mmHgEach; lowMmHg < lowestBaselineMmHg {
			all = append(all, fmt.Sprintf("%q goes down to %s mmHg. If its zero is off, EtCO2 is too low by as much: "+
				"derive a channel with that added.", name, figure.Fixed(lowMmHg, 0)))
		}
	case t.source >= fromTTI:
		all = append(all, fmt.Sprintf("Breaths in an impedance (%q) are less certain than in CO2: movement looks like one.", name))
	case t.found.Inspiration == breath.Down && a.params.finding.inspiration == breath.Auto:
		all = append(all, fmt.Sprintf("By its shape, %q is negative during inspiration. The parameter inspiration overrules that.", name))
	}
	if flat := t.flat().Intersect(t.used).Without(a.excluded); len(flat) > 0 {
		all = append(all, fmt.Sprintf("%q is a flat line %s, which counts as no ventilation. "+
			"If the sensor was off, mark that time with exclude.", name, when(flat)))
	}
	return all
}

// when puts some times, at least one span, into words.
func when(times spans.Set) string {
	from := figure.Clock(times[0].FromSec, 0)
	if len(times) == 1 {
		return fmt.Sprintf("from %s to %s", from, figure.Clock(times[0].ToSec, 0))
	}
	return fmt.Sprintf("for %.0f s in %d stretches, the first at %s", times.Sec(), len(times), from)
}
