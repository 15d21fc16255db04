package edf

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

// A track is one signal's place in every data record.
type track struct {
	*signalHeader
	firstByte, samples int
}

// A file is an EDF file in the course of being read.
type file struct {
	*header
	body                      []byte
	sampleBytes, recordBytes  int
	recordCount               int
	recordSec                 float64
	tracks, annotationSignals []track
	warnings                  source.Warnings
}

// Read reads EDF, EDF+C, EDF+D or their 24-bit forms. Time 0 is the start of
// the first data record, unless a note says otherwise.
func Read(ctx context.Context, f *source.File) (*signal.Recording, error) {
	e, err := layOut(f)
	if err != nil {
		return nil, err
	}
	found, err := e.readAnnotations(ctx, f)
	if err != nil {
		return nil, err
	}
	firstSec, onsets := e.placeRecords(found.onsets)
	channels, err := e.readChannels(ctx, f, onsets)
	if err != nil {
		return nil, err
	}
	fileNote := e.note()
	zeroSec := fileNote.number(keyZero, 0)
	for i, event := range found.events {
		event.TimeSec = onTick(event.TimeSec - firstSec + zeroSec)
		if fileNote != nil {
			event = withDetails(event)
		}
		found.events[i] = event
	}
	r := &signal.Recording{Channels: channels, Events: found.events}
	r.Start = later(later(e.clock(fileNote, &e.warnings), firstSec), -zeroSec)
	if origin := signal.Origin(fileNote[keyOrigin]); origin == signal.Simulated || origin == signal.Mixture {
		r.Origin = origin
	}
	r.Warnings = e.warnings
	return r, nil
}

// layOut reads the header and works out where everything is.
func layOut(f *source.File) (e *file, err error) {
	e = &file{sampleBytes: 2}
	if e.header, err = decodeHeader(f.Data, &e.warnings); err != nil {
		return nil, err
	}
	e.body = f.Data[e.bytes():]
	if f.Data[0] == bdfVersion[0] || strings.HasPrefix(e.variant, "BDF+") || e.variant == "24BIT" {
		e.sampleBytes = 3
	} else if e.version != "0" {
		e.warnings.Add("the version is %q instead of 0; the file is read as EDF", e.version)
	}
	if err := e.findTracks(); err != nil {
		return nil, err
	}
	if err := e.countRecords(); err != nil {
		return nil, err
	}
	e.recordSec = source.Number(e.duration)
	if len(e.tracks) > 0 && !(e.recordSec >= 1e-9 && e.recordSec < 1e9) {
		if !(f.RateHz > 0) {
			return nil, fmt.Errorf("EDF header, byte 244: the record duration is %q, so %w", e.duration, source.ErrNeedRate)
		}
		e.recordSec = float64(e.mostSamples()) / f.RateHz
		e.warnings.Add("the record duration is %q; the fastest signal is taken to have %g Hz", e.duration, f.RateHz)
	}
	return e, nil
}

func (e *file) findTracks() error {
	for i := range e.signals {
		s := &e.signals[i]
		samples, ok := whole(s.perRecord, 0, source.MaxSamples)
		if !ok {
			return fmt.Errorf("EDF header, signal %d (%s): %q is no number of samples in a record", i+1, s.label, s.perRecord)
		}
		t := track{s, e.recordBytes, samples}
		e.recordBytes += samples * e.sampleBytes
		switch {
		case s.label == annotationLabel || s.label == "BDF Annotations":
			e.annotationSignals = append(e.annotationSignals, t)
		case samples == 0:
			e.warnings.Add("signal %d (%s) has no samples and is left out", i+1, s.label)
		default:
			e.tracks = append(e.tracks, t)
		}
	}
	if e.recordBytes == 0 {
		return errors.New("EDF header: no signal has any samples")
	}
	return nil
}

// countRecords goes by the size of the file, whatever the header says.
func (e *file) countRecords() error {
	if len(e.body) < e.sampleBytes {
		return fmt.Errorf("the EDF file ends at byte %d, with no data after its header", e.bytes()+len(e.body))
	}
	held, spare := len(e.body)/e.recordBytes, len(e.body)%e.recordBytes
	e.recordCount = max(held, 1)
	switch stated := source.Number(e.records); {
	case held == 0:
		e.warnings.Add("the file is cut off in its first data record, after %d of %d bytes", spare, e.recordBytes)
		return nil
	case stated > float64(held):
		e.warnings.Add("the file is cut off: it holds %d whole data records of %s", held, e.records)
	case stated != float64(held):
		e.warnings.Add("the header's record count is %q; the %d data records in the file are read", e.records, held)
	}
	if spare > 0 {
		e.warnings.Add("the last %d bytes make no whole data record and are left out", spare)
	}
	const numbersPerRecord = 2 // its stamp and its onset
	samples := float64(held) * float64(max(1, e.samplesPerRecord()))
	return cmp.Or(source.CheckSamples(samples), source.AffordSamples(samples+numbersPerRecord*float64(held)))
}

func (e *file) samplesPerRecord() (total int) {
	for _, t := range e.tracks {
		total += t.samples
	}
	return total
}

func (e *file) mostSamples() int {
	return slices.MaxFunc(e.tracks, func(a, b track) int { return a.samples - b.samples }).samples
}

// stored returns a track's bytes in a record, as far as the file has them.
func (e *file) stored(t track, record int) []byte {
	from := min(record*e.recordBytes+t.firstByte, len(e.body))
	return e.body[from:min(from+t.samples*e.sampleBytes, len(e.body))]
}

func (e *file) readAnnotations(ctx context.Context, f *source.File) (annotations, error) {
	found := annotations{onsets: series.Missing(e.recordCount), unsignedOnsets: f.FirstEdition}
	for _, t := range e.annotationSignals {
		for record := range e.recordCount {
			if record%4096 == 0 && ctx.Err() != nil {
				return found, ctx.Err()
			}
			if err := found.add(record, e.stored(t, record)); err != nil {
				return found, fmt.Errorf("data record %d: %w", record+1, err)
			}
		}
	}
	if found.damaged > 0 {
		e.warnings.Add("%d annotations have no readable time and are left out, the first in data record %d", found.damaged, found.firstDamaged+1)
	}
	return found, nil
}
