// Package stitch builds evenly sampled channels from what devices store:
// pieces of a waveform, samples with a time each, and occasional readings.
package stitch

import (
	"fmt"
	"math"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/grid"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	// What lies beyond a longer gap has a wild time stamp.
	longestGapSec = 7 * 24 * 3600
)

// Builder collects the channels, events and warnings of one file.
type Builder struct {
	signal.Recording
	gapAllowance float64
	samples      float64
	fileBytes    int
}

// New returns a Builder for the content of file.
func New(file *source.File) *Builder {
	return &Builder{gapAllowance: source.MaxWithGaps(float64(len(file.Data)) / 4), fileBytes: len(file.Data)}
}

// Warn adds a warning.
func (b *Builder) Warn(format string, args ...any) {
	(*source.Warnings)(&b.Warnings).Add("%s", strings.ToValidUTF8(fmt.Sprintf(format, args...), "�"))
}

// WarnOf adds a warning that lists names, if there are any.
func (b *Builder) WarnOf(what string, names []string) {
	if len(names) > 0 {
		b.Warn("%s: %s", what, source.List(names))
	}
}

// Add adds a whole channel. An infinite sample becomes a missing one.
func (b *Builder) Add(c signal.Channel) error {
	if err := checkRate(c); err != nil {
		return err
	}
	if !series.Finite(c.StartSec) {
		return fmt.Errorf("channel %q: its start time is %v", c.Name, c.StartSec)
	}
	if err := source.CheckChannels(len(b.Channels) + 1); err != nil {
		return err
	}
	b.samples += float64(len(c.Samples))
	infinite := 0
	for i, v := range c.Samples {
		if math.IsInf(v, 0) {
			c.Samples[i] = math.NaN()
			infinite++
		}
	}
	if infinite > 0 {
		b.Warn("%s: %d infinite samples are taken as missing", c.Name, infinite)
	}
	c.Name, c.Unit = strings.ToValidUTF8(c.Name, "�"), strings.ToValidUTF8(c.Unit, "�")
	b.Channels = append(b.Channels, c)
	return source.CheckSamples(b.samples)
}

func checkRate(c signal.Channel) error {
	if grid.Plausible(c.RateHz) == 0 {
		return fmt.Errorf("channel %q: %v Hz is no sampling rate", c.Name, c.RateHz)
	}
	return nil
}

// StartAtZero moves all times so that the earliest channel starts at 0 s, or
// the earliest event if there is no channel. It returns the time that became 0.
func (b *Builder) StartAtZero() (originSec float64) {
	timed := signal.Recording{Channels: b.Channels}
	if len(b.Channels) == 0 {
		timed.Events = b.Events
	}
	originSec, _ = timed.Span()
	for i := range b.Channels {
		b.Channels[i].StartSec -= originSec
	}
	for i := range b.Events {
		b.Events[i].TimeSec -= originSec
	}
	return originSec
}
