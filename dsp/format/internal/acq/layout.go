package acq

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/roscope/roscope/dsp/format/internal/packed"
	"github.com/roscope/roscope/dsp/format/internal/source"
)

// The revisions at which the layout changes.
const (
	firstRevision       = 30  // AcqKnowledge 2.0
	revisionDividers    = 38  // 3.7: a channel may be slower than the file
	revisionCompression = 41  // 3.8.1
	revision4           = 61  // 4.0, and 3.9 for Mac OS X
	revisionLongMarkers = 121 // 4.2.x
	revisionMarkerDates = 128 // 4.4
	lastRevision        = 299 // far beyond any that exists
)

const (
	mostChannels = 256
	// channelHeaderBytes is the part of a channel's header that every revision has.
	channelHeaderBytes = 112
)

// storage is a file that is read a part at a time.
type storage struct {
	io.ReaderAt
	size int64
}

// bytesAt returns up to n bytes from an offset, and fewer where the file ends.
func (s storage) bytesAt(at, n int64) []byte {
	if at < 0 || at >= s.size || n <= 0 {
		return nil
	}
	data := make([]byte, min(n, s.size-at))
	read, _ := s.ReadAt(data, at) // a failed read counts as the file's end
	return data[:read]
}

// graphHeader is the beginning of a file.
type graphHeader struct {
	order        binary.ByteOrder
	revision     uint32
	length       int64
	channelCount int
	// axis tells what the horizontal axis is: 0 and 1 are time.
	axis uint16
	// tickMs is the sampling interval of a channel whose divider is 1.
	tickMs float64
}

// layout is all that a file says of its samples and markers.
type layout struct {
	storage
	graphHeader
	compressed bool
	channels   []channel
	// samplesAt is where the interleaved samples of a plain file begin.
	samplesAt int64
	markers   []marker
	warnings  source.Warnings
}

// channel describes one channel. It has a sample at every divider-th tick, until count are taken.
type channel struct {
	name, unit     string
	count, divider int64
	// kind is Int16, for which a value is count × scale + offset, or Float64, which is stored in its unit.
	kind          packed.Type
	scale, offset float64
	// streamAt and streamBytes locate the zlib stream in a compressed file. Both are 0 if it is lost.
	streamAt, streamBytes int64
}

func (l *layout) rateHz(c channel) float64 { return 1000 / l.tickMs / float64(c.divider) }

func parseGraphHeader(data []byte) (graphHeader, bool) {
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		fields := packed.Cursor{Rest: data, Order: order}
		fields.Uint16()
		h := graphHeader{order: order}
		h.revision = fields.Uint32()
		h.length = int64(fields.Uint32())
		h.channelCount = int(fields.Uint16())
		h.axis = fields.Uint16()
		fields.Uint16()
		h.tickMs = fields.Number(packed.Float64)
		if h.revision >= firstRevision && h.revision <= lastRevision && h.length >= 24 && h.length < 1<<20 &&
			h.channelCount >= 1 && math.Abs(math.Log10(h.tickMs)) < 6 {
			return h, true
		}
	}
	return graphHeader{}, false
}

// readLayout reads the headers and the markers. Damage that leaves samples to be read goes into the warnings.
func readLayout(file storage) (*layout, error) {
	header, ok := parseGraphHeader(file.bytesAt(0, 24))
	if !ok {
		return nil, errors.New("it does not begin with an AcqKnowledge header")
	}
	if header.channelCount > mostChannels {
		return nil, source.TooLarge("it has %d channels, and the limit for an AcqKnowledge file is %d", header.channelCount, mostChannels)
	}
	l := &layout{storage: file, graphHeader: header}
	l.compressed = l.isCompressed()
	if l.axis > 1 {
		l.warnings.Add("the graph's horizontal axis is not time (it may be a spectrum), but is read as time")
	}
	end, err := l.readChannelHeaders()
	if err != nil {
		return nil, err
	}
	if err := l.findSampleTypes(end); err != nil {
		return nil, err
	}
	l.alignMarkers()
	if l.compressed {
		l.findStreams()
	}
	return l, nil
}

// numberAt returns a number of the file, or 0 beyond its end.
func (l *layout) numberAt(at int64, kind packed.Type) int64 {
	field := packed.Cursor{Rest: l.bytesAt(at, int64(kind.Size())), Order: l.order}
	return int64(field.Number(kind))
}

func (l *layout) isCompressed() bool {
	flagAt := int64(1936)
	if l.revision >= revision4 {
		flagAt = 972
	}
	return l.revision >= revisionCompression && flagAt+4 <= l.length && l.numberAt(flagAt, packed.Uint32) != 0
}

// readChannelHeaders returns the offset after the last one.
func (l *layout) readChannelHeaders() (int64, error) {
	// From AcqKnowledge 4.3, records of 40 bytes may come first. Each begins with its length, as a channel's header does.
	const mostOtherRecords = 1024
	at := l.length
	for range mostOtherRecords {
		length := l.numberAt(at, packed.Uint32)
		if length < 4 || length >= channelHeaderBytes {
			break
		}
		at += length
	}
	for i := range l.channelCount {
		length := l.numberAt(at, packed.Uint32)
		switch {
		case at+max(4, length) > l.size:
			return 0, fmt.Errorf("the header of channel %d, at byte %d, goes beyond the file's end", i+1, at)
		case length < channelHeaderBytes:
			return 0, fmt.Errorf("the header of channel %d, at byte %d, states a length of only %d bytes", i+1, at, length)
		}
		c, err := l.parseChannel(l.bytesAt(at, min(length, 256)))
		if err != nil {
			return 0, fmt.Errorf("the header of channel %d, at byte %d, %w", i+1, at, err)
		}
		l.channels = append(l.channels, c)
		at += length
	}
	return at, nil
}

func (l *layout) parseChannel(header []byte) (channel, error) {
	fields := packed.Cursor{Rest: header, Order: l.order}
	var c channel
	fields.Bytes(6)
	c.name = l.text(fields.Bytes(40))
	fields.Bytes(22)
	c.unit = l.text(fields.Bytes(20))
	c.count = int64(fields.Number(packed.Int32))
	c.scale = fields.Number(packed.Float64)
	c.offset = fields.Number(packed.Float64)
	switch {
	case fields.Short:
		return c, errors.New("cannot be read")
	case c.count < 0:
		return c, fmt.Errorf("states %d samples", c.count)
	case l.revision >= revision4:
		fields.Bytes(44)
		c.divider = int64(fields.Uint16())
	case l.revision >= revisionDividers:
		fields.Bytes(142)
		c.divider = int64(fields.Uint16())
	}
	c.divider = max(1, c.divider)
	return c, nil
}

// text decodes a string that ends at a zero byte. Before AcqKnowledge 4, it is
// in the system's own encoding, and only Macintosh files are big-endian.
func (l *layout) text(raw []byte) string {
	raw, _, _ = bytes.Cut(raw, []byte{0})
	if l.revision < revision4 && l.order == binary.BigEndian && !utf8.Valid(raw) {
		raw, _ = charmap.Macintosh.NewDecoder().Bytes(raw) // every byte decodes
	}
	return strings.TrimSpace(source.Text(raw))
}

// findSampleTypes reads the list of sample types, which follows the acquisition
// settings at settingsAt, and then the markers. Some files have unexplained bytes
// before the list. So it is searched for, and a place is certain if the markers
// are then found where it implies.
func (l *layout) findSampleTypes(settingsAt int64) error {
	const searchBytes, mostTries = 64 << 10, 16
	lengthType := packed.Uint16
	if l.revision >= revision4 {
		lengthType = packed.Uint32
	}
	from, listBytes := settingsAt+l.numberAt(settingsAt, lengthType), 4*len(l.channels)
	if l.revision >= revision4 && !l.setSampleTypes(l.bytesAt(from, int64(listBytes))) {
		// Early files of AcqKnowledge 4 have a second block of settings, which begins with its length.
		if after := from + l.numberAt(from, packed.Uint32); l.setSampleTypes(l.bytesAt(after, int64(listBytes))) {
			from = after
		}
	}
	window := l.bytesAt(from, searchBytes)
	var places []int
	for i := 0; i+listBytes <= len(window) && len(places) < mostTries; i++ {
		if l.setSampleTypes(window[i:]) {
			places = append(places, i)
		}
	}
	if len(places) == 0 {
		return fmt.Errorf("the list of sample types is not at byte %d, so the file is cut off or damaged (it is of revision %d)",
			from, l.revision)
	}
	try := func(place int) (err error) {
		l.setSampleTypes(window[place:])
		l.samplesAt = from + int64(place+listBytes)
		l.markers, err = l.readMarkers(l.samplesEnd())
		return err
	}
	for _, place := range places {
		if err := try(place); err == nil || errors.Is(err, source.ErrTooLarge) {
			return err
		}
	}
	err := try(places[0])
	if end := l.samplesEnd(); end > l.size {
		l.warnings.Add("the file ends at byte %d, and its samples should go on to byte %d; the rest and the markers are lost", l.size, end)
	} else {
		l.warnings.Add("%v", err)
	}
	return nil
}

// setSampleTypes reports whether list begins with a valid size and type code for each channel, and sets their kinds.
func (l *layout) setSampleTypes(list []byte) bool {
	if len(list) < 4*len(l.channels) {
		return false
	}
	for i := range l.channels {
		switch size, code := l.order.Uint16(list[4*i:]), l.order.Uint16(list[4*i+2:]); {
		case size == 2 && code == 2:
			l.channels[i].kind = packed.Int16
		case size == 8 && code <= 1:
			l.channels[i].kind = packed.Float64
		default:
			return false
		}
	}
	return true
}

// samplesEnd returns the offset after the interleaved samples, of which a compressed file has none.
func (l *layout) samplesEnd() int64 {
	end := l.samplesAt
	if !l.compressed {
		for _, c := range l.channels {
			end += c.count * int64(c.kind.Size())
		}
	}
	return end
}

// toUnit turns stored numbers into values.
func (c channel) toUnit(samples []float64) {
	if c.kind == packed.Int16 {
		for i, count := range samples {
			samples[i] = count*c.scale + c.offset
		}
	}
}
