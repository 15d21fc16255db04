// Package breath finds the breaths in a capnogram, or in airway flow, airway
// pressure or the chest's impedance, with or without chest compressions.
//
// It works in three steps, none of which depends on the signal's scale:
//
//  1. Where the signal oscillates faster than anyone breathes, it is averaged over exactly
//     one period of that oscillation, which removes all its harmonics (smooth.go).
//  2. Each swing that is large against those around it is a candidate. Rules for the kind of
//     signal drop some, and time the start of inspiration (capnogram*.go, inflation.go, flow.go).
//  3. A run of candidates that looks like noise is dropped, and its time is not usable (noise.go).
package breath

import (
	"context"
	"fmt"
	"math"

	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/internal/stage"
	"github.com/roscope/roscope/dsp/signal"
)

// Kind is what a signal measures.
type Kind int

// The kinds of signal.
const (
	CO2 Kind = iota
	Flow
	Pressure
	Impedance
)

// Direction is the way in which flow, pressure or impedance goes with inspiration. CO2 always falls.
type Direction int

// The directions. Auto tells that of a flow from the shape of its breaths, and is Up for the other kinds.
const (
	Auto Direction = iota
	Up
	Down
)

// Params are the detector's settings.
type Params struct {
	// FastestPerMin is the highest rate of breathing, from 20 to 300. What is faster is taken for
	// compressions or heartbeats. All times in this package are stated for the default and scale with it.
	FastestPerMin float64
	// SmallestShare is the least size of a breath, as a share of the largest within about 10 s.
	SmallestShare float64
	// LeastFall is the share of the way from the plateau to the baseline by which CO2 must fall.
	LeastFall float64
	// LeastSize is the least size of a breath in the signal's own unit. With 0 it is a small share of
	// the largest swings of the whole signal, or for an impedance in a known unit 0.1 Ω.
	LeastSize   float64
	Inspiration Direction
}

// DefaultParams returns the settings for people and large animals.
func DefaultParams() Params {
	return Params{FastestPerMin: 70, SmallestShare: 0.2, LeastFall: 0.45}
}

// Breath is one breath.
type Breath struct {
	// TimeSec is the start of inspiration.
	TimeSec float64
	// Share is its swing in Result.Smoothed against the largest around it, at most 1.
	Share float64
	// Fall is what Params.LeastFall bounds. EndTidal is the highest CO2, before any smoothing, of the
	// expiration that this breath ends, and EndTidalSec its time. All are NaN for other kinds.
	Fall, EndTidal, EndTidalSec float64
}

// Result is what was found in one signal. It must not be changed.
type Result struct {
	// Breaths are in order of time. Rejected are the swings that would be breaths if they did not lie in noise.
	Breaths, Rejected []Breath
	// Smoothed is the signal without compressions, in which the breaths were found.
	Smoothed signal.Channel
	// WindowSec, on the same grid, is the length of the average that made it: 0 where none was needed.
	WindowSec signal.Channel
	// Usable, on the same grid, is 1 where a breath would have been found, 0 in noise, and missing where
	// the signal is missing or lasts under three seconds.
	Usable signal.Channel
	// Inspiration is the direction that was used: Up or Down.
	Inspiration Direction
}

// Analyzer finds the breaths of one signal, and keeps the smoothing for the next run.
// It is not for concurrent use.
type Analyzer struct {
	channel  signal.Channel
	kind     Kind
	smoothed stage.Memo[float64, smoothed]
}

// NewAnalyzer returns an analyzer for a signal, whose samples must not change afterwards.
func NewAnalyzer(c signal.Channel, kind Kind) *Analyzer { return &Analyzer{channel: c, kind: kind} }

// Run returns the breaths. A signal without any, however short, is no error.
func (a *Analyzer) Run(ctx context.Context, p Params) (*Result, error) {
	if err := a.check(p); err != nil {
		return nil, err
	}
	s, err := a.smoothed.Get(ctx, p.FastestPerMin, func() (*smoothed, error) {
		return smooth(ctx, a.channel, a.kind, workRateHz*p.FastestPerMin/DefaultParams().FastestPerMin)
	})
	if err != nil {
		return nil, err
	}
	if p.LeastSize == 0 {
		p.LeastSize = s.leastSize(a.kind)
	}
	p.Inspiration = s.direction(a.kind, p)
	r := &Result{
		Smoothed:    series.Like(s.grid, s.grid.Unit, s.level),
		WindowSec:   series.Like(s.grid, "s", make([]float64, len(s.level))),
		Usable:      series.Like(s.grid, "", series.Missing(len(s.level))),
		Inspiration: p.Inspiration,
	}
	for i, width := range s.width {
		r.WindowSec.Samples[i] = width / s.grid.RateHz
	}
	for _, part := range s.stretches {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		candidates := part.candidates(a.kind, p)
		isNoise := part.noisy(candidates, a.kind)
		markUsable(r.Usable.Samples[part.offset:][:len(part.level)], candidates, isNoise)
		for k, c := range candidates {
			if b := part.describe(c, a.kind, s.grid); isNoise[k] {
				r.Rejected = append(r.Rejected, b)
			} else {
				r.Breaths = append(r.Breaths, b)
			}
		}
	}
	return r, nil
}

func (a *Analyzer) check(p Params) error {
	switch {
	case a.kind < CO2 || a.kind > Impedance:
		return fmt.Errorf("there is no kind of signal %d", a.kind)
	case !(p.FastestPerMin >= 20 && p.FastestPerMin <= 300):
		return fmt.Errorf("the fastest breathing must be from 20 to 300 /min, not %g", p.FastestPerMin)
	case !(p.SmallestShare > 0 && p.SmallestShare < 1 && p.LeastFall > 0 && p.LeastFall < 1):
		return fmt.Errorf("the smallest breath and the least fall must lie between 0 and 1, not %g and %g",
			p.SmallestShare, p.LeastFall)
	case !(p.LeastSize >= 0):
		return fmt.Errorf("the least size of a breath must be 0 or more, not %g", p.LeastSize)
	case !(a.channel.RateHz >= leastRateHz) || math.IsInf(a.channel.RateHz, 0):
		return fmt.Errorf("%q has %.3g Hz, which is a trend: finding breaths takes a waveform of %d Hz or more",
			a.channel.Name, a.channel.RateHz, leastRateHz)
	}
	return nil
}

// A candidate is a swing that may be a breath. Places are samples of its stretch.
type candidate struct {
	// from and to are the extremes of the swing, middle is where it is halfway, and onset the start of inspiration.
	from, to      int
	middle, onset float64
	// back is where a capnogram is halfway up again, or NaN if the stretch ends first.
	back float64
	// size is the height of the swing. share and fall are those of Breath.
	size, share, fall float64
	// endTidal is where a capnogram is highest before the onset.
	endTidal int
}

func (s *stretch) candidates(kind Kind, p Params) []candidate {
	switch {
	case kind == CO2:
		return s.falls(p)
	case p.Inspiration == Down:
		p.Inspiration = Up
		return s.inverted().candidates(kind, p)
	case kind == Flow:
		return s.inflows(p)
	}
	return s.inflations(kind, p)
}

func (s *stretch) describe(c candidate, kind Kind, grid signal.Channel) Breath {
	b := Breath{
		TimeSec: grid.Time(s.offset) + c.onset/grid.RateHz,
		Share:   min(1, c.share),
		Fall:    math.NaN(), EndTidal: math.NaN(), EndTidalSec: math.NaN(),
	}
	if kind == CO2 {
		b.Fall = c.fall
		b.EndTidal = s.raw[c.endTidal]
		b.EndTidalSec = grid.Time(s.offset + c.endTidal)
	}
	return b
}

// spaced keeps the larger of two candidates that are too close to be two breaths.
func spaced(all []candidate) []candidate {
	const jitter = 0.8 // the onsets of the fastest breaths are a little off
	var kept []candidate
	for _, c := range all {
		switch last := len(kept) - 1; {
		case last < 0 || c.onset-kept[last].onset >= jitter*shortestBreath:
			kept = append(kept, c)
		case c.size > kept[last].size && c.onset > kept[last].onset:
			kept[last] = c
		}
	}
	return kept
}
