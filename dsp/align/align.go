// Package align puts two recordings of one resuscitation on one clock.
//
// As in section II-A of Wijshoff et al., "Photoplethysmography-Based Algorithm
// for Detection of Cardiogenic Output During Cardiopulmonary Resuscitation"
// (2015), the result is the shift and the stretch at which the fundamental
// compression components of two channels correlate best. That correlation has a
// peak at every compression, so the right one is chosen first:
//
//  1. Each channel becomes a rhythm: a phasor that turns once a compression, of
//     length 1 while they go on and 0 in the pauses (rhythm.go).
//  2. The size of the rhythms' correlation depends on pauses and changes of rate,
//     but not on polarity or on the phase within a compression. It is searched
//     over all offsets and drifts (search.go).
//  3. The best candidate must fit well, and clearly better than the others and
//     than itself one compression earlier or later (judge.go).
//  4. Only then does the phase set the offset and the drift (lock.go).
package align

import (
	"context"
	"errors"
	"fmt"

	"github.com/roscope/roscope/dsp/signal"
)

// ErrNoMatch is wrapped by the error for channels that have no convincing
// match. The error's message gives the reason.
var ErrNoMatch = errors.New("no convincing match")

const minCorrelation = 0.5

// Params are the limits of the search.
type Params struct {
	// MinRatePerMin and MaxRatePerMin bound the compression rate. They lie from
	// 40 to 200, at least 40 apart.
	MinRatePerMin, MaxRatePerMin float64
	// MaxDriftPPM is the largest drift looked for, either way. 0 to 10,000.
	MaxDriftPPM float64
	// MinSharedSec is for how long both channels must show the same
	// compressions. At least 10.
	MinSharedSec float64
}

// DefaultParams returns limits that suit manual and mechanical compressions.
func DefaultParams() Params {
	return Params{MinRatePerMin: 60, MaxRatePerMin: 160, MaxDriftPPM: 1000, MinSharedSec: 25}
}

func (p Params) check() error {
	switch {
	case !(p.MinRatePerMin >= 40 && p.MaxRatePerMin <= 200 && p.MaxRatePerMin-p.MinRatePerMin >= 40):
		return fmt.Errorf("MinRatePerMin and MaxRatePerMin are %g and %g, and must lie from 40 to 200, at least 40 apart", p.MinRatePerMin, p.MaxRatePerMin)
	case !(p.MaxDriftPPM >= 0 && p.MaxDriftPPM <= 10_000):
		return fmt.Errorf("MaxDriftPPM is %g, and must be from 0 to 10000", p.MaxDriftPPM)
	case !(p.MinSharedSec >= 10):
		return fmt.Errorf("MinSharedSec is %g, and must be at least 10", p.MinSharedSec)
	}
	return nil
}

// Match relates two clocks:
//
//	reference time = OffsetSec + other time × (1 + DriftPPM/1e6)
type Match struct {
	// OffsetSec includes any delay between the two sensors.
	OffsetSec float64
	// DriftPPM is 0 if the shared compressions show none beyond their scatter.
	DriftPPM float64
	// Correlation, from 0.5 to 1, is the size of Pearson's r between the
	// compression components, in and beside the stretches that both show.
	Correlation float64
}

// Find matches other to reference. The channels may differ in kind, rate, start,
// length and polarity, may have gaps, and need to overlap only in part. If
// either shows no compressions, or no offset or more than one fits, the error
// wraps ErrNoMatch.
func Find(ctx context.Context, reference, other signal.Channel, p Params) (Match, error) {
	if err := p.check(); err != nil {
		return Match{}, err
	}
	var rhythms [2]*rhythm
	for i, c := range []signal.Channel{reference, other} {
		var err error
		if rhythms[i], err = newRhythm(c, p); err != nil {
			return Match{}, err
		}
	}
	// The work grows with the length of the one that is moved.
	both, swapped := pair{rhythms[0], rhythms[1]}, len(rhythms[1].phasors) > len(rhythms[0].phasors)
	if swapped {
		both = both.swapped()
	}
	toMatch := func(c clock) Match {
		if swapped {
			c = c.inverse()
		}
		return Match{OffsetSec: reference.StartSec + c.at(-other.StartSec), DriftPPM: c.drift * 1e6}
	}
	maxDrift := p.MaxDriftPPM / 1e6
	candidates, err := both.search(ctx, maxDrift)
	if err != nil {
		return Match{}, err
	}
	best, err := both.choose(candidates, p, func(c clock) float64 { return toMatch(c).OffsetSec })
	if err != nil {
		return Match{}, err
	}
	locked := both.lock(best, maxDrift)
	match := toMatch(locked)
	if match.Correlation = both.correlation(locked); match.Correlation < minCorrelation {
		return Match{}, noMatch("the correlation is only %.2f, even at the best offset of %.1f s", match.Correlation, match.OffsetSec)
	}
	return match, ctx.Err()
}

func noMatch(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrNoMatch, fmt.Sprintf(format, args...))
}
