package stitch

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/format/internal/grid"
	"github.com/roscope/roscope/dsp/format/internal/heading"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/format/internal/timeaxis"
	"github.com/roscope/roscope/dsp/signal"
)

// AddTimed adds channels that share a column of times, which is at least as long
// as they are and is left unchanged. Of the channels it takes the names, units
// and samples. unit is that of the times, or "" if their heading or a guess is to
// give it. It returns whether the times are a clock's: the channels then start
// at a time since 1970.
func (b *Builder) AddTimed(channels []signal.Channel, times timeaxis.Column, unit string, known timeaxis.Known) (isClock bool,
	err error) {
	n := len(channels[0].Samples)
	if err := source.AffordSamples(float64(n)); err != nil {
		return false, err
	}
	times.Values = slices.Clone(times.Values[:n])
	axis := timeaxis.New(times, unit, known)
	if isClock, err = axis.ToSeconds(times.Values); err != nil {
		return false, err
	}
	zeroSec := timeaxis.EarlyMedian(times.Values)
	if zeroSec > timeaxis.YearSec {
		axis.CountFrom(zeroSec, times.Values)
	} else {
		zeroSec = 0
	}
	g, from, to, err := placeLargerPart(axis, times.Values, channels)
	if err != nil {
		return false, fmt.Errorf("%s: %w", times.Label, err)
	}
	if to-from < n {
		g.Warn("%d samples are left out, because their time stamps lie too far from the rest", n-(to-from))
	}
	if axis.Unit == heading.SampleUnit && times.StatedTimeUnit() == "" {
		g.Warn("as seconds, the times do not agree with the rate of %.6g Hz; they were taken to count samples", g.RateHz)
	}
	for _, warning := range axis.Warnings {
		b.warnOnce(warning)
	}
	for _, warning := range g.Warnings {
		b.warnOnce(times.Label + ": " + warning)
	}
	g.StartSec += zeroSec
	for _, c := range channels {
		if err := b.Add(g.Channel(c.Name, c.Unit, c.Samples[from:to])); err != nil {
			return false, err
		}
	}
	return isClock, nil
}

// placeLargerPart returns the grid of the rows from one index up to another. These
// are all but for a gap too long to fill, of whose two sides the longer is kept.
func placeLargerPart(axis *timeaxis.Axis, sec []float64, channels []signal.Channel) (g *grid.Grid, from, to int, err error) {
	const mostCuts = 8
	to = len(sec)
	for range mostCuts {
		rows := grid.Rows{Sec: sec[from:to], Number: func(i int) int { return from + i + 1 }}
		for _, c := range channels {
			rows.Columns = append(rows.Columns, c.Samples[from:to])
		}
		g, err = axis.Place(rows, to-from, 0)
		var gap *grid.GapError
		switch {
		case !errors.As(err, &gap):
			return g, from, to, err
		case 2*gap.Index >= to-from:
			to = from + gap.Index
		default:
			from += gap.Index
		}
	}
	return nil, 0, 0, err
}

func (b *Builder) warnOnce(warning string) {
	if !slices.Contains(b.Warnings, warning) {
		b.Warn("%s", warning)
	}
}

// StartAtClock moves the channels that start at a time of some calendar, and not
// of the recording, so that the earliest starts at 0 s. It returns the time that
// became 0 s, which is 0 if there is no such channel.
func (b *Builder) StartAtClock() (originSec float64) {
	for _, c := range b.Channels {
		if c.StartSec > timeaxis.YearSec && (originSec == 0 || c.StartSec < originSec) {
			originSec = c.StartSec
		}
	}
	for i, c := range b.Channels {
		if c.StartSec > timeaxis.YearSec {
			b.Channels[i].StartSec = math.Round((c.StartSec-originSec)*1e6) / 1e6
		}
	}
	return originSec
}
