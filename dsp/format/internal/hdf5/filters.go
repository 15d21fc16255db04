package hdf5

import (
	"bytes"
	"cmp"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/roscope/roscope/dsp/format/internal/packed"
)

// The registered numbers of the filters that are implemented.
const (
	filterDeflate    = 1
	filterShuffle    = 2
	filterFletcher32 = 3
	filterLZF        = 32000
)

func filterName(id int) string {
	name, known := map[int]string{
		4: "SZIP", 5: "N-bit", 6: "scale-offset", 305: "LZO", 307: "bzip2", 32001: "Blosc",
		32004: "LZ4", 32008: "bitshuffle", 32013: "ZFP", 32015: "Zstandard", 32026: "Blosc2",
	}[id]
	if !known {
		return fmt.Sprint("number ", id)
	}
	return name
}

// A pipeline is the filters through which a dataset's chunks went, in that order.
type pipeline struct {
	steps []int
	// shuffledBytes is the size of the elements that were shuffled. Old files differ in it from their type's size.
	shuffledBytes int
	// inflater is reused from chunk to chunk.
	inflater io.ReadCloser
}

// parsePipeline follows section IV.A.2.l. A dataset without filters has no such message, and d is nil.
func parsePipeline(d *decoder) (*pipeline, error) {
	const mostFilters = 32
	p := &pipeline{}
	if d == nil {
		return p, nil
	}
	version, count := d.int(1), d.int(1)
	if count > mostFilters {
		return nil, d.failure("states %d filters", count)
	}
	if version == 1 {
		d.bytes(6)
	}
	for range count {
		id, nameBytes := d.int(2), 0
		if version == 1 || id >= 256 {
			nameBytes = d.int(2)
		}
		d.bytes(2)
		settings := d.int(2)
		if version == 1 {
			settings = roundUp(settings, 2)
		}
		d.bytes(nameBytes)
		values := d.part(4*settings, d.what)
		if id == filterShuffle && settings > 0 {
			p.shuffledBytes = values.int(4)
		}
		if d.err != nil {
			break
		}
		if !slices.Contains([]int{filterDeflate, filterShuffle, filterFletcher32, filterLZF}, id) {
			return nil, fmt.Errorf("%w; write it again with gzip or no compression", unsupported("the filter %s", filterName(id)))
		}
		p.steps = append(p.steps, id)
	}
	return p, d.err
}

// undo returns a chunk of chunkBytes as it was before the filters, except those
// whose bit is set in skipped. An error completes "the chunk ...".
func (p *pipeline) undo(data []byte, skipped uint32, chunkBytes, elementBytes int) (_ []byte, err error) {
	most := chunkBytes + 4*len(p.steps) // a checksum may be compressed along with the values
	for i, id := range slices.Backward(p.steps) {
		if skipped&(1<<i) != 0 {
			continue
		}
		switch id {
		case filterDeflate:
			data, err = p.inflate(data, most)
		case filterLZF:
			data, err = expandLZF(data, most)
		case filterShuffle:
			data = packed.Interleave(data, cmp.Or(p.shuffledBytes, elementBytes))
		case filterFletcher32:
			end := len(data) - 4
			if end < 0 || !hasFletcher32(data[:end], binary.LittleEndian.Uint32(data[end:])) {
				return nil, errors.New("has a wrong checksum")
			}
			data = data[:end]
		}
		if err != nil {
			return nil, fmt.Errorf("cannot be unpacked (%w)", err)
		}
	}
	return data, nil
}

var errTooLong = errors.New("it is longer than a chunk")

func (p *pipeline) inflate(data []byte, mostBytes int) (_ []byte, err error) {
	if reusable, ok := p.inflater.(zlib.Resetter); ok {
		err = reusable.Reset(bytes.NewReader(data), nil)
	} else {
		p.inflater, err = zlib.NewReader(bytes.NewReader(data))
	}
	out := make([]byte, 0, mostBytes+1)
	for err == nil && len(out) <= mostBytes {
		var n int
		n, err = p.inflater.Read(out[len(out):cap(out)])
		out = out[:len(out)+n]
	}
	switch {
	case len(out) > mostBytes:
		return nil, errTooLong
	case errors.Is(err, io.EOF):
		return out, nil
	}
	return nil, err
}

// expandLZF undoes Marc Lehmann's LZF. Each item begins with a byte whose top
// three bits are 0 for a run of literal bytes, or else the length of a repeat.
func expandLZF(data []byte, mostBytes int) ([]byte, error) {
	out := make([]byte, 0, mostBytes)
	for len(data) > 0 {
		length, low := int(data[0]>>5), int(data[0]&0x1F)
		itemBytes := 2
		switch length {
		case 0:
			itemBytes += low
		case 7:
			itemBytes++
		}
		if itemBytes > len(data) {
			return nil, io.ErrUnexpectedEOF
		}
		item := data[:itemBytes]
		data = data[itemBytes:]
		if length == 0 {
			out = append(out, item[1:]...)
		} else {
			if length == 7 {
				length += int(item[1])
			}
			from := len(out) - 1 - low<<8 - int(item[itemBytes-1])
			if from < 0 {
				return nil, errors.New("it repeats what comes before its beginning")
			}
			for i := range length + 2 {
				out = append(out, out[from+i])
			}
		}
		if len(out) > mostBytes {
			return nil, errTooLong
		}
	}
	return out, nil
}
