package cases

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/roscope/roscope/app/internal/figure"
)

// statedApart returns how much later than another source a source says that it began, and
// reports whether both say when they did.
func (c *Case) statedApart(source, other int) (apart time.Duration, stated bool) {
	own, reference := c.Sources[source].Recording.Start, c.Sources[other].Recording.Start
	apart = own.Sub(reference)
	// A time of day without a date is held in 1970; it means the nearest such time.
	if own.Year() == 1970 || reference.Year() == 1970 {
		apart -= apart.Round(24 * time.Hour)
	}
	return apart, !own.IsZero() && !reference.IsZero()
}

// PlaceLike returns the placement at which a source's stated time of day agrees with that of
// another source, wherever that has been put. It reports whether both state one.
//
// Some files are stamped in universal time and others in local time. So if two files would not
// overlap at all, and begin within minutes of a whole number of half hours apart, they are taken
// to differ by a time zone.
func (c *Case) PlaceLike(source, other int) (p Placement, stated bool) {
	const widestZones, nearly = 14 * time.Hour, 3 * time.Minute
	apart, stated := c.statedApart(source, other)
	place := func(apart time.Duration) Placement {
		k := c.Sources[other].Clock
		clock := Clock{OffsetSec: k.ToCase(apart.Seconds()), DriftPPM: k.DriftPPM}
		return Placement{Source: source, Clock: clock.settled(), How: "by the clock of " + c.Sources[other].Name()}
	}
	p = place(apart)
	zone := apart.Round(30 * time.Minute)
	if zone != 0 && zone.Abs() <= widestZones && (apart-zone).Abs() <= nearly && c.likeness(p, other) <= 0 {
		p = place(apart - zone)
		p.How += fmt.Sprintf(", taking the %g h between their clocks for a time zone", zone.Abs().Hours())
	}
	return p, stated
}

// likeness returns the share of their joint time that a placed source and another both cover. It is 0 or less for none.
func (c *Case) likeness(p Placement, other int) float64 {
	from, to := c.Sources[p.Source].Recording.Span()
	from, to = p.Clock.ToCase(from), p.Clock.ToCase(to)
	s := c.Sources[other]
	otherFrom, otherTo := s.Recording.Span()
	otherFrom, otherTo = s.ToCase(otherFrom), s.ToCase(otherTo)
	return (min(to, otherTo) - max(from, otherFrom)) / (max(to, otherTo) - min(from, otherFrom))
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
// A source that by its stated times covers much the same stretch as an added one that is placed
// was recorded with that, and takes its clock. Any other is aligned by its compressions. Where that
// fails, the stated times decide if they make it overlap a placed source at all.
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
	byClock, reference, likeness := c.bestByClock(source, waiting)
	if likeness >= recordedTogether && reference > 0 {
		return byClock, nil
	}
	found, err := c.Align(ctx, source)
	if err == nil {
		how := fmt.Sprintf("by its compressions (%s against %s, correlation %s)",
			found.Other, found.Reference, figure.Fixed(found.Correlation, 2))
		return Placement{Source: source, Clock: found.settled(), How: how}, nil
	}
	if likeness > 0 {
		byClock.How += ". That may be off, for no compressions were matched"
		return byClock, nil
	}
	return Placement{}, err
}

// bestByClock returns the placement by the stated times that makes a source most like one that
// is placed already, with that source and their likeness.
func (c *Case) bestByClock(source int, waiting []int) (best Placement, reference int, likeness float64) {
	for other, s := range c.Sources {
		unplaced := slices.Contains(waiting, other) || other == source || other > 0 && s.Clock == (Clock{})
		if p, stated := c.PlaceLike(source, other); stated && !unplaced && c.likeness(p, other) > likeness {
			best, reference, likeness = p, other, c.likeness(p, other)
		}
	}
	return best, reference, likeness
}
