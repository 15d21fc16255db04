package wfdb

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
)

// A reader reads one record.
type reader struct {
	ctx      context.Context
	file     *source.File
	warnings source.Warnings
	// stored counts the samples read so far.
	stored float64
	// files has the signal files read so far and bytes their size, each counted
	// once however often a header names it.
	files map[string]bool
	bytes int
	// The present segment takes the progress from doneBefore on by share.
	doneBefore, share, reported float64
}

// Read reads the record that f belongs to, with the annotation files that
// bear its header's name. The annotator becomes the events' rater.
func Read(ctx context.Context, f *source.File) (*signal.Recording, error) {
	r := &reader{ctx: ctx, file: f, share: 1, files: map[string]bool{}}
	name := f.Name
	if !IsHeader(f) {
		name = findHeader(f)
	}
	h, err := r.readHeader(name)
	if err != nil {
		return nil, err
	}
	recording := &signal.Recording{Start: h.start}
	if len(h.segments) > 0 {
		recording.Channels, err = r.readSegments(h)
	} else {
		recording.Channels, err = r.readSignals(h)
	}
	if err != nil {
		return nil, err
	}
	recording.Channels = slices.DeleteFunc(recording.Channels, func(c signal.Channel) bool { return len(c.Samples) == 0 })
	if recording.Events, err = r.readAnnotations(stem(name), h); err != nil {
		return nil, err
	}
	if len(recording.Channels) == 0 && len(recording.Events) == 0 {
		return nil, errors.New("the WFDB header lists no signal, and no annotation file is beside it")
	}
	recording.Warnings = r.warnings
	return recording, ctx.Err()
}

func (r *reader) readHeader(name string) (*header, error) {
	data, err := readFile(r.file, name)
	var h *header
	if err == nil {
		h, err = parseHeader(data)
	}
	if err != nil {
		if name != r.file.Name {
			err = fmt.Errorf("%s: %w", name, err)
		}
		return nil, err
	}
	for _, warning := range h.warnings {
		r.warnings.Add("%s: %s", name, warning)
	}
	return h, nil
}

// step reports progress within the present segment, never going back.
func (r *reader) step(fraction float64) error {
	r.reported = max(r.reported, r.doneBefore+r.share*fraction)
	return r.file.Step(r.ctx, r.reported)
}

// admit refuses so many more samples if they are past a limit.
func (r *reader) admit(samples int) error {
	const bytesPerSample = 4 + 8 // digital and physical
	return cmp.Or(source.CheckFilled(r.stored+float64(samples), r.bytes), source.Afford(bytesPerSample*float64(samples)))
}
