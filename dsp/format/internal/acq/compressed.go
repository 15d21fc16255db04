package acq

import (
	"compress/zlib"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/roscope/roscope/dsp/format/internal/packed"
	"github.com/roscope/roscope/dsp/format/internal/source"
)

// In a compressed file, each channel has a record of streamHeaderBytes that ends
// with four lengths: of its name, its unit, its samples and their zlib stream.
// The name, the unit and the stream follow.
const (
	streamHeaderBytes = 60
	longestLabelBytes = 1024
)

// findStreams locates each channel's stream. The journal and other parts that
// differ between revisions lie before the first, so that one is searched for.
func (l *layout) findStreams() {
	const windowBytes, searchBytes = 1 << 20, 256 << 20
	const overlap = streamHeaderBytes + 2*longestLabelBytes + 2
	for from := l.samplesAt; from < min(l.size, l.samplesAt+searchBytes); from += windowBytes {
		window := l.bytesAt(from, windowBytes+overlap)
		for i := range min(len(window), windowBytes) {
			if _, _, ok := l.parseStreamHeader(window[i:], l.channels[0]); !ok {
				continue
			}
			at := from + int64(i)
			for k, c := range l.channels {
				skip, length, ok := l.parseStreamHeader(l.bytesAt(at, overlap), c)
				if !ok {
					return
				}
				l.channels[k].streamAt = at + skip
				l.channels[k].streamBytes = length
				at += skip + length
			}
			return
		}
	}
}

// parseStreamHeader returns how far from the start of data a channel's stream
// begins and how long it is, if data starts with that channel's record.
func (l *layout) parseStreamHeader(data []byte, c channel) (skip, length int64, ok bool) {
	if len(data) < streamHeaderBytes || l.order.Uint32(data[52:]) != uint32(c.count*int64(c.kind.Size())) {
		return 0, 0, false
	}
	fields := packed.Cursor{Rest: data[44:], Order: l.order}
	nameBytes, unitBytes := uint64(fields.Uint32()), uint64(fields.Uint32())
	fields.Uint32()
	length = int64(fields.Uint32())
	fields.Bytes(nameBytes + unitBytes)
	// RFC 1950: a stream begins with method 8, and its first two bytes are a multiple of 31.
	begin := fields.Bytes(2)
	isStream := len(begin) == 2 && begin[0]&0x0F == 8 && binary.BigEndian.Uint16(begin)%31 == 0
	if length == 0 {
		isStream = c.count == 0 && l.order.Uint32(data) == streamHeaderBytes
	}
	return streamHeaderBytes + int64(nameBytes+unitBytes), length, isStream && max(nameBytes, unitBytes) <= longestLabelBytes
}

// readCompressed returns a channel's samples in its unit, or with an error those before the damage.
func (l *layout) readCompressed(ctx context.Context, c channel, allowance *source.Allowance) ([]float64, error) {
	switch {
	case c.count == 0:
		return nil, nil
	case c.streamAt == 0:
		return nil, errors.New("its compressed samples are not found, so the file is cut off or damaged")
	}
	size := int64(c.kind.Size())
	data, err := allowance.Unpack(ctx, func() (io.Reader, error) {
		return zlib.NewReader(io.NewSectionReader(l, c.streamAt, c.streamBytes))
	})
	switch {
	case errors.Is(err, source.ErrTooLarge):
		return nil, err
	case errors.Is(err, io.ErrUnexpectedEOF) && c.streamAt+c.streamBytes > l.size:
		err = fmt.Errorf("the file ends at byte %d, within its compressed samples", l.size)
	case err != nil:
		// Damage is noticed late, so nothing that was unpacked before it can be trusted.
		return nil, fmt.Errorf("its compressed samples at byte %d are damaged (%w)", c.streamAt, err)
	case int64(len(data)) != c.count*size:
		err = fmt.Errorf("its compressed samples at byte %d unpack to %d bytes instead of %d", c.streamAt, len(data), c.count*size)
	}
	count := min(c.count, int64(len(data))/size)
	if stop := source.AffordSamples(float64(count)); stop != nil {
		return nil, stop
	}
	// Compressed samples are little-endian, whatever the rest of the file is.
	samples := c.kind.Append(nil, data[:count*size], binary.LittleEndian)
	c.toUnit(samples)
	return samples, err
}
