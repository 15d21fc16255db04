package robust

import (
	"context"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	// A source that has been constant for this long yields to the next.
	deadSec = 10
	// An axis takes over when it has had this many times the power for about axisSec.
	axisAdvantage, axisSec = 2, 10
	// Strokes below this share of those that came before are no compressions. That
	// level is learnt from steadySec of even rhythm, and fades in fadeSec.
	weakestShare, steadySec, fadeSec = 0.2, 6, 1200
	// Where the unit is known, no level raises the threshold by more than this.
	maxRaise = 4
	// A pause for breaths is this long, and 30:2 has one at least every cycleSec.
	minPauseSec, maxPauseSec, cycleSec = 1.5, 10, 35
)

// A rhythm is the course of the compressions, on the grid.
type rhythm struct {
	// turn is exp(j·phase). Strength is the amplitude, which is 0 in the pauses
	// and NaN where the reference is missing, and gate goes from 0 to 1 with it.
	turn           []complex128
	strength, gate []float64
	// from is the source of each sample, nil if there is none. It is trusted once
	// its unit or a steady rhythm has shown how large a compression is.
	from    []*follower
	trusted []bool
}

// A follower reads a source sample by sample, and remembers only the past.
type follower struct {
	*source
	// onMonitor says that the source is a monitor's RESP or ECG, which a watcher reads in its place.
	onMonitor           bool
	lastChange, samples int
	power, level, mean  float64
	// Each of the last seconds has its summed amplitude and phase advance.
	amplitudes [steadySec]float64
	advances   [steadySec]complex128
}

// step takes in sample n and reports whether the source has a signal there.
func (f *follower) step(n int) bool {
	z := f.analytic[n]
	if math.IsNaN(real(z)) {
		return false
	}
	f.power += (squared(z) - f.power) / (axisSec * RateHz)
	f.samples++
	f.mean += (f.raw[n] - f.mean) / float64(min(f.samples, axisSec*RateHz))
	second := n / RateHz % steadySec
	if n%RateHz == 0 {
		f.learnLevel()
		f.amplitudes[second], f.advances[second] = 0, 0
	}
	if n > 0 {
		f.amplitudes[second] += math.Sqrt(squared(z)) / RateHz
		f.advances[second] += z * cmplx.Conj(f.analytic[n-1])
		if f.raw[n] != f.raw[n-1] {
			f.lastChange = n
		}
	}
	return n-f.lastChange < deadSec*RateHz
}

func (f *follower) learnLevel() {
	var angles [steadySec]float64
	for i, advance := range f.advances {
		angles[i] = cmplx.Phase(advance)
	}
	f.level *= 1 - 1.0/fadeSec
	least := floats.Min(f.amplitudes[:])
	if least > 0.65*floats.Max(f.amplitudes[:]) && floats.Min(angles[:]) > 0.85*floats.Max(angles[:]) {
		f.level = max(f.level, least)
	}
}

// threshold returns the amplitude that parts compressions from pauses, 0 while it is unknown.
func (f *follower) threshold() float64 {
	switch {
	case f.weakest > 0:
		return max(f.weakest, min(weakestShare*f.level, maxRaise*f.weakest))
	case f.kind == compression.Impedance:
		return max(weakestShareOfLevel*math.Abs(f.mean), weakestShare*f.level)
	}
	return weakestShare * f.level
}

// followRhythm takes each sample from the first reference that has a signal at that time.
func followRhythm(ctx context.Context, g grid, references []compression.Reference) (*rhythm, error) {
	r := &rhythm{
		turn: make([]complex128, g.length), strength: make([]float64, g.length), gate: make([]float64, g.length),
		from: make([]*follower, g.length), trusted: make([]bool, g.length),
	}
	present, expected := make([]bool, g.length), false
	for _, reference := range references {
		channels := reference.Channels
		if reference.Kind == compression.Marks {
			channels = []signal.Channel{drawMarks(g, reference.MarksSec)}
		}
		if reference.Kind == compression.None || len(channels) == 0 {
			continue
		}
		var axes []*follower
		for _, c := range channels {
			s, err := newSource(g, reference.Kind, c)
			if err != nil {
				return nil, err
			}
			axes = append(axes, &follower{source: s, lastChange: -deadSec * RateHz})
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		expected = expected || reference.Kind != compression.Marks
		if r.fill(axes, present) {
			break
		}
	}
	for n := range present {
		if expected && !present[n] {
			r.strength[n] = math.NaN()
		}
	}
	return r, nil
}

// fill gives the samples that have no source yet to the strongest axis, and notes
// where a channel is present, be it constant. It reports whether none is left.
func (r *rhythm) fill(axes []*follower, present []bool) (complete bool) {
	complete = true
	current, alive := 0, make([]bool, len(axes))
	for n := range r.from {
		for i, axis := range axes {
			alive[i] = axis.step(n)
			present[n] = present[n] || alive[i] || axis.kind != compression.Marks && !math.IsNaN(axis.raw[n])
		}
		for i, axis := range axes {
			if alive[i] && (!alive[current] || axis.power > axisAdvantage*axes[current].power) {
				current = i
			}
		}
		if r.from[n] == nil && alive[current] {
			r.take(n, axes[current])
		}
		complete = complete && (r.from[n] != nil || n == 0 && present[0]) // no change shows in one sample
	}
	return complete
}

func (r *rhythm) take(n int, f *follower) {
	r.from[n], r.trusted[n] = f, f.weakest > 0 || f.level > 0
	r.setStroke(n, f.analytic[n], f.threshold())
}

// setStroke takes sample n from an analytic signal, whose gate is half open at an amplitude of threshold.
func (r *rhythm) setStroke(n int, z complex128, threshold float64) {
	if amplitude := math.Sqrt(squared(z)); amplitude > 0 && !math.IsInf(amplitude, 0) {
		r.gate[n] = max(0, min(2*amplitude/threshold-1.5, 1))
		r.turn[n], r.strength[n] = complex(real(z)/amplitude, imag(z)/amplitude), r.gate[n]*amplitude
	}
}

// pausesBefore reports whether, in the cycle before a sample, compressions paused
// for breaths, and whether they began after a longer time without.
func (r *rhythm) pausesBefore(end int) (paused, began bool) {
	start := end - cycleSec*RateHz
	last := start
	for n := max(0, start); n < end; n++ {
		if r.gate[n] < 0.5 {
			continue
		}
		if n-last > maxPauseSec*RateHz {
			began = true
		} else if last > start && float64(n-last) > minPauseSec*RateHz {
			paused = true
		}
		last = n
	}
	return paused, began
}
