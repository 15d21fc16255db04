package tdms

import (
	"encoding/binary"
	"errors"

	"github.com/roscope/roscope/dsp/format/internal/packed"
	"github.com/roscope/roscope/dsp/format/internal/source"
)

// place is where an object's values lie in a chunk, in bytes.
type place struct {
	object           *object
	from, to, stride float64
}

// readValues reads the raw data of a segment: chunks of one layout, of which
// the last may be short.
func (r *reader) readValues(data []byte, order binary.ByteOrder, isInterleaved bool) error {
	var objects []*object
	for _, o := range r.list {
		if o.hasData && o.count > 0 {
			objects = append(objects, o)
		}
	}
	if len(data) == 0 {
		return nil
	}
	places, chunkBytes := layOut(objects, isInterleaved)
	if chunkBytes == 0 {
		return errors.New("it has data that belong to no channel")
	}
	for len(data) > 0 {
		within := func(at float64) int { return int(min(at, float64(len(data)))) }
		for _, p := range places {
			before := len(p.object.samples)
			values, stride := data[within(min(p.from, p.to)):within(p.to)], within(p.stride)
			if err := r.admit(p.object, len(values)/max(1, stride)+1); err != nil {
				return err
			}
			p.object.append(values, order, stride)
			r.samples += float64(max(1, len(p.object.samples)-before))
		}
		data = data[within(chunkBytes):]
	}
	return nil
}

// admit refuses so many more samples of an object if they are past a limit.
func (r *reader) admit(o *object, samples int) error {
	const growth = 1.25
	if err := source.CheckFilled(r.samples+float64(samples), r.fileBytes); err != nil || o.number == 0 || len(o.samples)+samples <= cap(o.samples) {
		return err
	}
	return source.AffordSamples(growth * float64(len(o.samples)+samples))
}

func layOut(objects []*object, isInterleaved bool) (places []place, chunkBytes float64) {
	if len(objects) > 0 && objects[0].rowBytes != nil {
		return layOutDAQmx(objects)
	}
	var rowBytes, inRow float64
	for _, o := range objects {
		rowBytes += o.bytes / o.count
	}
	for _, o := range objects {
		size := o.bytes / o.count
		if isInterleaved {
			places = append(places, place{o, inRow, rowBytes * o.count, rowBytes})
		} else {
			places = append(places, place{o, chunkBytes, chunkBytes + o.bytes, size})
		}
		inRow, chunkBytes = inRow+size, chunkBytes+o.bytes
	}
	return places, chunkBytes
}

func layOutDAQmx(objects []*object) (places []place, chunkBytes float64) {
	for buffer, rowBytes := range objects[0].rowBytes {
		rows := 0.0
		for _, o := range objects {
			if o.buffer == buffer {
				rows = max(rows, o.count)
				places = append(places, place{o, chunkBytes + float64(o.bitOffset/8), chunkBytes + o.count*rowBytes, rowBytes})
			}
		}
		chunkBytes += rows * rowBytes
	}
	return places, chunkBytes
}

func (o *object) append(data []byte, order binary.ByteOrder, stride int) {
	const timestampBytes = 16
	before := len(o.samples)
	switch {
	case stride == 0:
	case o.number != 0:
		o.samples = o.number.AppendEvery(o.samples, data, order, stride)
	case o.dataType == typeTimestamp:
		for at := 0; at+timestampBytes <= len(data); at += stride {
			o.samples = append(o.samples, readTimestamp(&packed.Cursor{Rest: data[at:], Order: order}))
		}
	}
	if o.digital {
		for i := before; i < len(o.samples); i++ {
			o.samples[i] = float64(int64(o.samples[i]) >> (o.bitOffset % 8) & 1)
		}
	}
}
