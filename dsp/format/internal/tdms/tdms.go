// Package tdms reads National Instruments' TDMS files. A file is a series of
// segments. Each may change the list of objects (the file, its groups and their
// channels) and their properties, and then holds values of the channels listed.
package tdms

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/packed"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/format/internal/stitch"
	"github.com/roscope/roscope/dsp/signal"
)

const dataTag, indexTag = "TDSm", "TDSh"

var channelPath = regexp.MustCompile(`(?s)^/'((?:[^']|'')*)'/'((?:[^']|'')*)'$`)

type object struct {
	group, name string
	// fullName is the name of its channel in the recording.
	fullName string
	// ownRateHz remembers what statedRate found.
	ownRateHz *float64
	numbers   map[string]float64
	texts     map[string]string
	index
	hasData bool
	samples []float64
	// starts has each start time that was stated, with the sample it is for.
	starts []start
}

type start struct {
	sample int
	sec    float64
}

func (o *object) startsAt(sec float64) {
	if n := len(o.starts); n == 0 || o.starts[n-1].sec != sec {
		o.starts = append(o.starts, start{len(o.samples), sec})
	}
}

type reader struct {
	*stitch.Builder
	byPath   map[string]*object
	channels []*object
	// list has the objects of the current segment in the order of their values.
	list         []*object
	samples      float64
	fileBytes    int
	firstEdition bool
}

// Detect reports whether f is a TDMS file or its index.
func Detect(f *source.File) bool {
	return bytes.HasPrefix(f.Data, []byte(dataTag)) || bytes.HasPrefix(f.Data, []byte(indexTag))
}

// Read returns the numeric channels of all groups.
func Read(ctx context.Context, f *source.File) (*signal.Recording, error) {
	if bytes.HasPrefix(f.Data, []byte(indexTag)) {
		return nil, errors.New("this is the index of a TDMS file and holds no data; open the .tdms file beside it")
	}
	r := reader{Builder: stitch.New(f), byPath: map[string]*object{}, fileBytes: len(f.Data), firstEdition: f.FirstEdition}
	for file := (&packed.Cursor{Rest: f.Data}); len(file.Rest) > 0; {
		at := len(f.Data) - len(file.Rest)
		if err := f.Step(ctx, float64(at)/float64(len(f.Data))); err != nil {
			return nil, err
		}
		if err := r.segment(file); err != nil {
			if r.samples == 0 || errors.Is(err, source.ErrTooLarge) {
				return nil, fmt.Errorf("TDMS segment at byte %d: %w", at, err)
			}
			r.Warn("reading ends in the segment at byte %d: %v", at, err)
			break
		}
	}
	if err := r.addChannels(f.RateHz); err != nil {
		return nil, err
	}
	return &r.Recording, nil
}

func (r *reader) object(path string) *object {
	o := r.byPath[path]
	if o == nil {
		o = &object{numbers: map[string]float64{}, texts: map[string]string{}}
		r.byPath[path] = o
		if names := channelPath.FindStringSubmatch(path); names != nil {
			o.group, o.name = names[1], strings.ReplaceAll(names[2], "''", "'")
			r.channels = append(r.channels, o)
		}
	}
	return o
}
