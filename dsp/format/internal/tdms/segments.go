package tdms

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/format/internal/packed"
	"github.com/roscope/roscope/dsp/format/internal/source"
)

// The bits of a segment's table of contents.
const (
	hasMetadata   = 1 << 1
	newObjectList = 1 << 2
	hasRawData    = 1 << 3
	interleaved   = 1 << 5
	bigEndian     = 1 << 6
)

// What stands in place of the length of an object's index.
const (
	sameIndex   = 0
	daqmxAnalog = 0x1269
	// The specification gives one code for digital lines, and files have another.
	daqmxDigital, daqmxDigitalInSpec = 0x126A, 0x1369
	noData                           = 0xFFFFFFFF
)

const (
	typeString    = 0x20
	typeTimestamp = 0x44
)

var (
	numberTypes = map[uint32]packed.Type{
		1: packed.Int8, 2: packed.Int16, 3: packed.Int32, 4: packed.Int64,
		5: packed.Uint8, 6: packed.Uint16, 7: packed.Uint32, 8: packed.Uint64,
		9: packed.Float32, 10: packed.Float64, 0x19: packed.Float32, 0x1A: packed.Float64, 0x21: packed.Uint8,
	}
	// otherSizes has the bytes of extended floats, time stamps and complex numbers.
	otherSizes = map[uint32]int{11: 16, 0x1B: 16, typeTimestamp: 16, 0x08000C: 8, 0x10000D: 16}
	daqmxTypes = []packed.Type{
		packed.Uint8, packed.Int8, packed.Uint16, packed.Int16, packed.Uint32, packed.Int32,
		packed.Uint64, packed.Int64, packed.Float32, packed.Float64,
	}

	errCutOff = errors.New("the file is cut off")
)

// index tells how an object's values lie in each chunk of a segment. Sizes are
// floats so that no claim of a header overflows.
type index struct {
	dataType     uint32
	number       packed.Type
	count, bytes float64
	// DAQmx data are rows in one buffer for each device.
	rowBytes          []float64
	buffer, bitOffset int
	digital           bool
	// scalers counts the raw values that make a sample. Only the first is read.
	scalers uint32
}

// segment reads the next segment. With errCutOff, what it holds is read too.
func (r *reader) segment(file *packed.Cursor) error {
	file.Order = binary.LittleEndian
	tag, contents := file.Bytes(4), file.Uint32()
	if contents&bigEndian != 0 {
		file.Order = binary.BigEndian
	}
	file.Uint32() // the version
	length, metadataLength := file.Uint64(), file.Uint64()
	if tag != nil && !bytes.Equal(tag, []byte(dataTag)) {
		return errors.New("no segment begins there")
	}
	var cut error
	if file.Short || length > uint64(len(file.Rest)) {
		length, cut = uint64(len(file.Rest)), errCutOff
	}
	body := &packed.Cursor{Rest: file.Bytes(length), Order: file.Order}
	metadata := &packed.Cursor{Rest: body.Bytes(metadataLength), Order: file.Order}
	if body.Short {
		return errCutOff
	}
	if contents&hasMetadata != 0 {
		if contents&newObjectList != 0 {
			r.list = nil
		}
		if err := r.readMetadata(metadata); err != nil {
			return err
		}
	}
	if contents&hasRawData != 0 {
		if err := r.readValues(body.Rest, body.Order, contents&interleaved != 0); err != nil {
			return err
		}
	}
	return cut
}

func (r *reader) readMetadata(c *packed.Cursor) error {
	for n := c.Uint32(); n > 0; n-- {
		path := c.Text()
		if c.Short {
			break
		}
		o := r.object(path)
		// Each channel may have a group of its own.
		if err := source.CheckChannels(max(len(r.channels), len(r.byPath)/2)); err != nil {
			return err
		}
		if !slices.Contains(r.list, o) {
			r.list = append(r.list, o)
		}
		if err := o.readIndex(c); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		for n := c.Uint32(); n > 0 && !c.Short; n-- {
			if err := o.readProperty(c); err != nil {
				return fmt.Errorf("%s: %w", path, err)
			}
		}
	}
	if c.Short {
		return errors.New("its list of objects is longer than it states")
	}
	return nil
}

func (o *object) readIndex(c *packed.Cursor) error {
	code := c.Uint32()
	o.hasData = code != noData
	if code == noData || code == sameIndex {
		return nil
	}
	ix := index{dataType: c.Uint32()}
	c.Uint32() // the dimension, always 1
	ix.number, ix.count = numberTypes[ix.dataType], c.Number(packed.Uint64)
	switch size := max(ix.number.Size(), otherSizes[ix.dataType]); {
	case code == daqmxAnalog || code == daqmxDigital || code == daqmxDigitalInSpec:
		if err := ix.readDAQmx(c, code != daqmxAnalog); err != nil {
			return err
		}
	case ix.dataType == typeString:
		ix.bytes = c.Number(packed.Uint64)
	case size == 0:
		return fmt.Errorf("its values have the unknown type %#x", ix.dataType)
	default:
		ix.bytes = ix.count * float64(size)
	}
	o.index = ix
	return nil
}

func (ix *index) readDAQmx(c *packed.Cursor, digital bool) error {
	if ix.scalers = c.Uint32(); ix.scalers == 0 {
		return errors.New("it has DAQmx data and no scaler")
	}
	code, buffer, offset := c.Uint32(), c.Uint32(), c.Number(packed.Uint32)
	// The sample format and the number of the scale follow those three fields.
	const firstBytes = 12
	restBytes := uint64(1 + 4)
	if !digital {
		restBytes = 4 + 4
		offset *= 8
	}
	c.Bytes(restBytes + uint64(ix.scalers-1)*(firstBytes+restBytes))
	for n := c.Uint32(); n > 0 && !c.Short; n-- {
		ix.rowBytes = append(ix.rowBytes, c.Number(packed.Uint32))
	}
	if code >= uint32(len(daqmxTypes)) || buffer >= uint32(len(ix.rowBytes)) ||
		math.Floor(offset/8)+float64(daqmxTypes[code].Size()) > ix.rowBytes[buffer] {
		return errors.New("its DAQmx scaler has an unknown type or lies outside its buffer")
	}
	ix.number, ix.buffer, ix.bitOffset, ix.digital = daqmxTypes[code], int(buffer), int(offset), digital
	return nil
}

func (o *object) readProperty(c *packed.Cursor) error {
	name, dataType := c.Text(), c.Uint32()
	switch number := numberTypes[dataType]; {
	case number != 0:
		o.numbers[name] = c.Number(number)
	case dataType == typeString:
		o.texts[name] = c.Text()
	case dataType == typeTimestamp && name == "wf_start_time":
		o.startsAt(readTimestamp(c))
	case otherSizes[dataType] != 0:
		c.Bytes(uint64(otherSizes[dataType]))
	case dataType != 0:
		return fmt.Errorf("its property %q has the unknown type %#x", name, dataType)
	}
	return nil
}

// readTimestamp returns the seconds since 1904 began.
func readTimestamp(c *packed.Cursor) float64 {
	whole, fraction := c.Uint64(), c.Uint64()
	if c.Order == binary.LittleEndian {
		whole, fraction = fraction, whole
	}
	return float64(int64(whole)) + math.Ldexp(float64(fraction), -64)
}
