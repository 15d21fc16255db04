// Package acq reads BIOPAC AcqKnowledge files, plain and compressed.
//
// A file has a graph header, a header for each channel, a block of acquisition
// settings and a list of sample types. In a plain file the samples of all
// channels follow, interleaved, and then the markers. In a compressed file the
// markers come first, and then one zlib stream for each channel.
//
// BIOPAC's application note 156 describes revisions up to 45 (AcqKnowledge 3.9).
// The later ones have no public description; their offsets are those noted by
// the bioread project. Wherever a file offers a cross-check, it is used.
//
// Reading has two steps. readLayout finds where everything lies, and touches no
// sample. The methods in plain.go and compressed.go then fetch the samples.
package acq

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/format/internal/stitch"
	"github.com/roscope/roscope/dsp/signal"
)

// Detect reports whether f begins with a believable graph header. The format has no signature.
func Detect(f *source.File) bool {
	_, ok := parseGraphHeader(f.Data)
	return ok
}

// Read returns the channels in their units, and the markers as events.
func Read(ctx context.Context, f *source.File) (*signal.Recording, error) {
	l, err := readLayout(storage{bytes.NewReader(f.Data), int64(len(f.Data))})
	if err != nil {
		return nil, err
	}
	b := stitch.New(f)
	for _, warning := range l.warnings {
		b.Warn("%s", warning)
	}
	samples, err := readSamples(ctx, f, l, b)
	if err != nil {
		return nil, err
	}
	var empty []string
	for i, c := range l.channels {
		name := cmp.Or(c.name, fmt.Sprint("Channel ", i+1))
		if len(samples[i]) == 0 {
			empty = append(empty, name)
			continue
		}
		if err := b.Add(signal.Channel{Name: name, Unit: c.unit, RateHz: l.rateHz(c), Samples: samples[i]}); err != nil {
			return nil, err
		}
	}
	if len(b.Channels) == 0 {
		return nil, noSamples(b.Warnings)
	}
	b.WarnOf("channels without samples are left out", empty)
	if sec := scrambledEndSec(l, samples); sec > 0 {
		b.Warn("the samples from %.3f s to the end look scrambled; AcqKnowledge can do that to the end of "+
			"a recording with mixed rates when it saves in an older format, so do not rely on them", sec)
	}
	b.Events, b.Start = l.events()
	return &b.Recording, nil
}

func noSamples(warnings []string) error {
	if len(warnings) > 0 {
		return fmt.Errorf("no sample can be read: %s", warnings[len(warnings)-1])
	}
	return errors.New("this AcqKnowledge file has no samples; it may be a graph template")
}

// readSamples returns all that the file holds of each channel.
func readSamples(ctx context.Context, f *source.File, l *layout, b *stitch.Builder) ([][]float64, error) {
	if !l.compressed {
		return readAllPlain(ctx, f, l)
	}
	allowance := source.Allowance{Limit: source.MaxUnpackedBytes(len(f.Data))}
	samples, total := make([][]float64, len(l.channels)), 0
	for i, c := range l.channels {
		var err error
		samples[i], err = l.readCompressed(ctx, c, &allowance)
		total += len(samples[i])
		if stop := cmp.Or(f.Step(ctx, float64(i+1)/float64(len(samples))), source.CheckSamples(float64(total))); stop != nil {
			return nil, stop
		}
		if errors.Is(err, source.ErrTooLarge) {
			return nil, err
		}
		if err != nil {
			b.Warn("%s: %v; %d of its %d samples are read", c.name, err, len(samples[i]), c.count)
		}
	}
	return samples, nil
}

func readAllPlain(ctx context.Context, f *source.File, l *layout) ([][]float64, error) {
	counts, total := make([]int64, len(l.channels)), 0.0
	for i := range counts {
		counts[i] = l.storedCount(i)
		total += float64(counts[i])
	}
	if err := cmp.Or(source.CheckSamples(total), source.AffordSamples(total)); err != nil {
		return nil, err
	}
	samples, done := make([][]float64, len(counts)), 0.0
	var reader plainReader
	for i, count := range counts {
		samples[i] = make([]float64, count)
		perBlock := max(1, ticksPerBlock/l.channels[i].divider)
		for from := int64(0); from < count; from += perBlock {
			block := samples[i][from:min(count, from+perBlock)]
			done += float64(len(block))
			if err := cmp.Or(reader.read(block, l, i, from), f.Step(ctx, done/total)); err != nil {
				return nil, err
			}
		}
	}
	return samples, nil
}
