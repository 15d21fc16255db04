package ventilation

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"sync"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/breath"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/internal/spans"
)

// This file decides which signal gives the breaths at each time.

// source is what breaths are found in.
type source int

// The sources, in the order in which auto tries them.
const (
	auto source = iota
	fromCO2
	fromFlow
	fromAirway
	fromTTI
	fromResp
)

var sourceNames = []string{"auto", "co2", "flow", "airway", "tti", "resp"}

func (s source) String() string { return sourceNames[s] }

const (
	// leastStandInSec is the shortest time for which a later source stands in for an earlier one.
	leastStandInSec = 30
	// leastFlatSec is how long a signal must be perfectly constant for its sensor to be in doubt.
	leastFlatSec = 60
)

var (
	respirationName = regexp.MustCompile(`(?i)(^|[^a-z])(resp(iration|iratory)?|rsp)([^a-z]|$)`)
	rateName        = regexp.MustCompile(`(?i)rate|/ ?min|[br]pm`)
)

// isRespiration reports whether a channel is a monitor's wave of breathing.
func isRespiration(c signal.Channel) bool {
	isNamedSo := respirationName.MatchString(c.Name) && !rateName.MatchString(c.Name+" "+c.Unit)
	return isNamedSo && c.RateHz >= method.MinWaveformHz && method.Varies(c.Samples)
}

// A breathSignal is a channel in which breaths can be found, with what no parameter changes.
type breathSignal struct {
	source   source
	channel  signal.Channel
	analyzer *breath.Analyzer
	values   func() co2Values
	// flat is where the channel is perfectly constant for leastFlatSec or more.
	flat func() spans.Set
}

// signalsOf returns the input's signals in the order of their sources.
func signalsOf(in method.Input) []*breathSignal {
	var all []*breathSignal
	add := func(from source, kind breath.Kind, channels []signal.Channel) {
		if len(channels) == 0 {
			return
		}
		c := channels[0]
		all = append(all, &breathSignal{
			source: from, channel: c, analyzer: breath.NewAnalyzer(c, kind),
			values: sync.OnceValue(func() co2Values { return valuesOf(c) }),
			flat:   sync.OnceValue(func() spans.Set { return flatSpans(c) }),
		})
	}
	add(fromCO2, breath.CO2, in.Channels[method.CO2])
	add(fromFlow, breath.Flow, in.Channels[method.Flow])
	add(fromAirway, breath.Pressure, in.Channels[method.Airway])
	add(fromTTI, breath.Impedance, in.Channels[method.TTI])
	if i := slices.IndexFunc(in.Unassigned, isRespiration); i >= 0 {
		add(fromResp, breath.Impedance, in.Unassigned[i:])
	}
	return all
}

func flatSpans(c signal.Channel) spans.Set {
	var all []spans.Span
	from := 0
	for i := 1; i <= len(c.Samples); i++ {
		if i < len(c.Samples) && c.Samples[i] == c.Samples[from] {
			continue
		}
		if float64(i-from) >= leastFlatSec*c.RateHz && i-from > 1 {
			all = append(all, spans.Span{FromSec: c.Time(from), ToSec: c.Time(i)})
		}
		from = i
	}
	return spans.Union(all...)
}

// A track is what was found in one signal.
type track struct {
	*breathSignal
	// found is empty if failure says why the signal could not be read.
	found   *breath.Result
	failure error
	// scale is set for a capnogram, and isTrend if that turns out to be a monitor's numbers.
	scale   co2Scale
	isTrend bool
	// usable is where a breath would have been found, and used is where this track gives the breaths.
	usable, used spans.Set
	// noise is where the signal has swings that are no breaths.
	noise spans.Set
}

// findTracks returns the tracks that were needed, at least one. Their used times do not overlap.
func findTracks(ctx context.Context, signals []*breathSignal, p findingParams) ([]track, error) {
	var (
		tracks  []track
		covered spans.Set
		failure error
	)
	use := func(t *track, times spans.Set) {
		t.used = spans.Union(slices.Concat(t.used, times)...)
		covered = spans.Union(slices.Concat(covered, times)...)
	}
	// open returns the part of some times that another track may take.
	open := func(times spans.Set) spans.Set {
		if len(covered) == 0 {
			return times
		}
		return times.Without(covered).Lasting(leastStandInSec)
	}
	for _, s := range signals {
		whole := spans.Union(spans.Span{FromSec: s.channel.StartSec, ToSec: s.channel.EndSec()})
		if p.source != auto && p.source != s.source || len(covered) > 0 && len(open(whole)) == 0 {
			continue
		}
		if len(tracks) > 0 && s.isFarFrom(tracks[0].channel) {
			err := fmt.Errorf("%q is not used, as its time is far from that of %q: put the files on one clock",
				s.channel.Name, tracks[0].channel.Name)
			tracks = append(tracks, track{breathSignal: s, found: &breath.Result{}, failure: err})
			continue
		}
		t, err := s.track(ctx, p)
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case err != nil:
			failure = err
			t = track{breathSignal: s, found: &breath.Result{}, failure: err}
		case len(t.found.Breaths) > 0:
			use(&t, open(t.usable.Without(s.flat())))
		}
		tracks = append(tracks, t)
	}
	// A flat or breathless signal counts as no ventilation, but only where no other knows better.
	for i := range tracks {
		if i == 0 {
			use(&tracks[i], tracks[i].usable.Without(covered))
		} else {
			use(&tracks[i], open(tracks[i].usable))
		}
	}
	switch {
	case slices.ContainsFunc(tracks, func(t track) bool { return t.failure == nil }):
		return tracks, nil
	case failure != nil:
		return nil, failure
	}
	return nil, fmt.Errorf("breaths_from is %s, but there is no such channel; give one that role, or choose auto", p.source)
}

// isFarFrom reports whether more than an hour lies between the signal and a channel.
func (s *breathSignal) isFarFrom(c signal.Channel) bool {
	return max(s.channel.StartSec-c.EndSec(), c.StartSec-s.channel.EndSec()) > 3600
}

func (s *breathSignal) track(ctx context.Context, p findingParams) (track, error) {
	t := track{breathSignal: s}
	detector := breath.Params{
		FastestPerMin: p.fastestPerMin,
		SmallestShare: p.smallestPercent / 100,
		LeastFall:     p.leastPercent / 100,
		Inspiration:   p.inspiration,
	}
	if s.source == fromCO2 {
		t.scale = scaleOf(s.channel, s.values(), p)
		detector.LeastSize = t.scale.leastSize(p.leastMmHg)
	}
	var err error
	if t.found, err = s.analyzer.Run(ctx, detector); err != nil {
		return track{}, err
	}
	if t.isTrend = s.source == fromCO2 && isTrend(s.channel, s.values(), len(t.found.Breaths)); t.isTrend {
		t.found = &breath.Result{Smoothed: t.found.Smoothed}
	}
	t.usable = spans.Where(t.found.Usable, func(v float64) bool { return v == 1 })
	t.noise = spans.Where(t.found.Usable, func(v float64) bool { return v == 0 })
	return t, nil
}

// withKept returns the tracks as they are once the user's keep marks have made noise usable. A mark
// without a duration keeps the whole stretch of noise around it.
func withKept(tracks []track, events []signal.Event) []track {
	var covered spans.Set
	for _, t := range tracks {
		covered = spans.Union(slices.Concat(covered, t.used)...)
	}
	tracks = slices.Clone(tracks)
	for i, t := range tracks {
		kept := t.noise.Intersect(spans.Labelled(events, signal.LabelKeep))
		for _, e := range events {
			if around, holds := t.noise.At(e.TimeSec); holds && e.Is(signal.LabelKeep) && e.DurationSec == 0 {
				kept = append(kept, around)
			}
		}
		kept = spans.Union(kept...).Without(covered)
		tracks[i].used = spans.Union(slices.Concat(t.used, kept)...)
		covered = spans.Union(slices.Concat(covered, kept)...)
	}
	return tracks
}
