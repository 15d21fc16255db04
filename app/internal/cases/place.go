package cases

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/roscope/roscope/app/internal/figure"
)

// ClockLike returns the clock at which a source's stated time of day agrees with that of
// another source, wherever that has been put. It reports whether both state one.
func (c *Case) ClockLike(source, other int) (clock Clock, stated bool) {
	own, reference := c.Sources[source].Recording.Start, c.Sources[other].Recording.Start
	apart := own.Sub(reference)
	// A time of day without a date is held in 1970; it means the nearest such time.
	if own.Year() == 1970 || reference.Year() == 1970 {
		apart -= apart.Round(24 * time.Hour)
	}
	k := c.Sources[other].Clock
	return Clock{OffsetSec: k.ToCase(apart.Seconds()), DriftPPM: k.DriftPPM}.settled(), !own.IsZero() && !reference.IsZero()
}

// settled returns a clock that was found, which counts as aligned even if it is zero.
func (k Clock) settled() Clock {
	k.Confirmed = k.OffsetSec == 0 && k.DriftPPM == 0
	return k
}

// Placement is a clock that was found for a source, and how, in words that follow its name.
type Placement struct {
	Source int
	Clock  Clock
	How    string
}

// Place finds a clock for each of some sources, in their order, so that a later one can be
// placed by an earlier. The error tells of those that could not be placed.
//
// A source whose stated times are nearly those of a placed one was recorded with it, and takes
// its clock. Any other is aligned by its compressions. Where that fails, the stated times decide
// if they make it overlap a placed source at all.
func (c *Case) Place(ctx context.Context, sources []int) (placed []Placement, err error) {
	c = c.Clone()
	for n, source := range sources {
		p, failure := c.place(ctx, source, sources[n:])
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if failure != nil {
			err = errors.Join(err, fmt.Errorf("%s: %w", c.Sources[source].Name(), failure))
			continue
		}
		c.SetClock(source, p.Clock)
		placed = append(placed, p)
	}
	return placed, err
}

func (c *Case) place(ctx context.Context, source int, waiting []int) (Placement, error) {
	const recordedTogether = 0.5
	byClock, likeness := c.bestByClock(source, waiting)
	if likeness >= recordedTogether && byClock.other > 0 {
		return byClock.Placement, nil
	}
	found, err := c.Align(ctx, source)
	if err == nil {
		how := fmt.Sprintf("by its compressions (%s against %s, correlation %s)", found.Other, found.Reference, figure.Fixed(found.Correlation, 2))
		return Placement{Source: source, Clock: found.settled(), How: how}, nil
	}
	if likeness > 0 {
		byClock.How += ", which may be off: no compressions were matched"
		return byClock.Placement, nil
	}
	return Placement{}, err
}

type clockPlacement struct {
	Placement
	other int
}

// bestByClock returns the placement by the stated times that makes a source most like one that
// is placed already. Likeness is the share of their joint time that both cover, and 0 for none.
func (c *Case) bestByClock(source int, waiting []int) (best clockPlacement, likeness float64) {
	for other, s := range c.Sources {
		clock, stated := c.ClockLike(source, other)
		if !stated || slices.Contains(waiting, other) || other > 0 && s.Clock == (Clock{}) {
			continue
		}
		from, to := c.Sources[source].Recording.Span()
		from, to = clock.ToCase(from), clock.ToCase(to)
		otherFrom, otherTo := s.Recording.Span()
		otherFrom, otherTo = s.ToCase(otherFrom), s.ToCase(otherTo)
		if share := (min(to, otherTo) - max(from, otherFrom)) / (max(to, otherTo) - min(from, otherFrom)); share > likeness {
			likeness = share
			best = clockPlacement{Placement{Source: source, Clock: clock, How: "by the clock of " + s.Name()}, other}
		}
	}
	return best, likeness
}
