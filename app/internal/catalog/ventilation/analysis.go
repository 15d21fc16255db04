package ventilation

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/dsp/breath"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/internal/spans"
)

// A counted breath lies in the usable time.
type counted struct {
	breath.Breath
	source source
	// within is the unbroken time, usable and of one source, that it lies in.
	within spans.Span
	// ratePerMin is from the breath before. It is NaN if time that is not usable, or a change of source, lies between.
	ratePerMin float64
	etco2MmHg  float64
}

// analysis is the breaths of all tracks, and what follows from them and the case's events.
type analysis struct {
	params params
	tracks []track
	// usable is the tracks' used time without the excluded.
	usable, excluded spans.Set
	breaths          []counted
	// timesSec and etco2MmHg have an entry for each breath.
	timesSec, etco2MmHg []float64
	// rate has a sample each second, missing where too little around it is usable.
	rate signal.Channel
	// arrested is the time in which over-ventilation is flagged, and over is where it is.
	arrested, over spans.Set
	rises          []rise
}

func newAnalysis(tracks []track, p params, events []signal.Event) *analysis {
	a := &analysis{params: p, tracks: withKept(tracks, events), excluded: spans.Labelled(events, signal.LabelExclude)}
	for _, t := range a.tracks {
		used := t.used.Without(a.excluded)
		a.usable = spans.Union(slices.Concat(a.usable, used)...)
		a.breaths = append(a.breaths, t.count(used)...)
	}
	slices.SortFunc(a.breaths, func(x, y counted) int { return cmp.Compare(x.TimeSec, y.TimeSec) })
	a.timesSec = numbers.Of(a.breaths, func(b counted) float64 { return b.TimeSec })
	a.etco2MmHg = numbers.Of(a.breaths, func(b counted) float64 { return b.etco2MmHg })
	a.rate = a.movingRate()
	a.arrested = arrestedTime(events)
	a.over = a.findOver()
	a.rises = a.findRises(events)
	return a
}

// staleAfterSec is the longest time without a breath after which the gas at the sensor still tells of the
// present. The 30 compressions between two breaths take about 20 s.
const staleAfterSec = 30

// count returns the track's breaths within some times.
func (t track) count(times spans.Set) []counted {
	var all []counted
	previousSec := math.Inf(-1)
	// A rejected one lies within the times only where the user keeps the noise.
	swings := slices.Concat(t.found.Breaths, t.found.Rejected)
	slices.SortFunc(swings, func(x, y breath.Breath) int { return cmp.Compare(x.TimeSec, y.TimeSec) })
	for _, b := range swings {
		within, holds := times.At(b.TimeSec)
		if !holds {
			continue
		}
		c := counted{Breath: b, source: t.source, within: within, ratePerMin: math.NaN(), etco2MmHg: math.NaN()}
		if previousSec >= within.FromSec {
			c.ratePerMin = 60 / (b.TimeSec - previousSec)
		}
		if b.TimeSec-max(previousSec, within.FromSec) > staleAfterSec {
			c.EndTidal = math.NaN()
		} else if b.EndTidalSec >= within.FromSec {
			c.etco2MmHg = b.EndTidal * t.scale.mmHgEach
		}
		previousSec = b.TimeSec
		all = append(all, c)
	}
	return all
}

// co2Track returns the capnogram's track, and reports whether one was read.
func (a *analysis) co2Track() (track, bool) {
	return a.tracks[0], a.tracks[0].source == fromCO2 && a.tracks[0].failure == nil
}

// trackAt returns the track that gives the breaths at a time, or else one that is noise then, or else the first.
func (a *analysis) trackAt(sec float64) track {
	i := slices.IndexFunc(a.tracks, func(t track) bool { return t.used.Holds(sec) })
	if i < 0 {
		i = slices.IndexFunc(a.tracks, func(t track) bool { return t.noise.Holds(sec) })
	}
	return a.tracks[max(0, i)]
}

// lastBreath returns the latest breath up to a time, and reports whether there is one since the signal became usable.
func (a *analysis) lastBreath(sec float64) (counted, bool) {
	within, _ := a.usable.At(sec)
	k := sort.Search(len(a.timesSec), func(k int) bool { return a.timesSec[k] > sec }) - 1
	if k < 0 || within.Sec() == 0 || a.timesSec[k] < within.FromSec {
		return counted{}, false
	}
	return a.breaths[k], true
}
