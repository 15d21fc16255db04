package parquet

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/parquet-go/parquet-go/encoding/delta"
	"github.com/parquet-go/parquet-go/format"

	"github.com/roscope/roscope/dsp/format/internal/packed"
	"github.com/roscope/roscope/dsp/format/internal/source"
)

// The encodings are those of Parquet's Encodings.md.

// oldDictionary is PLAIN_DICTIONARY, which the library calls deprecated, and many files use.
const oldDictionary format.Encoding = 2

var errTooFew = errors.New("it has fewer values than it states")

// decode returns count values as numbers.
func (c *chunkReader) decode(encoding format.Encoding, data []byte, count int) (numbers []float64, err error) {
	if count < 0 || encoding == format.Plain && count > 8*len(data) {
		return nil, errTooFew
	}
	if err := source.AffordSamples(float64(count)); err != nil || count == 0 {
		return nil, err
	}
	isInteger := c.physical == format.Int32 || c.physical == format.Int64
	switch {
	case encoding == oldDictionary || encoding == format.RLEDictionary:
		return c.lookUp(data, count)
	case c.physical == format.Boolean && (encoding == format.Plain || encoding == format.RLE):
		return decodeBooleans(data, count, encoding == format.RLE)
	case encoding == format.Plain:
	case encoding == format.ByteStreamSplit && c.size > 0:
		data = packed.Interleave(data, c.size)
	case encoding == format.DeltaBinaryPacked && isInteger:
		data, err = decodeDeltas(data, count, c.size)
	default:
		err = fmt.Errorf("it uses the encoding %v, which roscope does not read for this type", encoding)
	}
	if err != nil {
		return nil, err
	}
	return c.decodePlain(data, count)
}

func (c *chunkReader) decodePlain(data []byte, count int) ([]float64, error) {
	if count*max(1, c.size) > len(data) {
		return nil, errTooFew
	}
	values, numbers := packed.Cursor{Rest: data, Order: binary.LittleEndian}, make([]float64, count)
	for i := range numbers {
		size := uint64(c.size)
		if size == 0 {
			size = uint64(values.Uint32())
		}
		stored := values.Bytes(size)
		if values.Short {
			return nil, errTooFew
		}
		if numbers[i] = c.toNumber(stored); c.isText && len(stored) > 0 && math.IsNaN(numbers[i]) {
			return nil, errNoTimes
		}
	}
	return numbers, nil
}

// lookUp decodes places in the dictionary. The first byte is their width in bits.
func (c *chunkReader) lookUp(data []byte, count int) ([]float64, error) {
	if len(data) == 0 {
		return nil, errTooFew
	}
	numbers := make([]float64, count)
	var outside error
	err := decodeRuns(data[1:], int(data[0]), count, func(i int, place uint32) {
		if int(place) < len(c.dictionary) {
			numbers[i] = c.dictionary[place]
		} else {
			outside = errors.New("it names a value that its dictionary lacks")
		}
	})
	return numbers, errors.Join(err, outside)
}

func decodeBooleans(data []byte, count int, inRuns bool) ([]float64, error) {
	numbers := make([]float64, count)
	set := func(i int, bit uint32) { numbers[i] = float64(bit) }
	if inRuns {
		return numbers, decodeRuns(data[min(4, len(data)):], 1, count, set) // after the length
	}
	return numbers, decodeBits(data, 1, 0, count, set)
}

// decodeDeltas returns integers of a size as the plain encoding has them.
func decodeDeltas(data []byte, count, size int) ([]byte, error) {
	// The third number is the count, by which the library allocates.
	stated, rest := uint64(0), data
	for range 3 {
		var n int
		stated, n = binary.Uvarint(rest)
		rest = rest[max(0, n):]
	}
	if stated != uint64(count) {
		return nil, fmt.Errorf("it has %d values instead of %d", stated, count)
	}
	// The library's vector code may read a little beyond its input.
	data = slices.Grow(slices.Clone(data), 64)
	var library delta.BinaryPackedEncoding
	if size == 4 {
		values, err := library.DecodeInt32(nil, data)
		plain, _ := binary.Append(nil, binary.LittleEndian, values) // it fails only for a type without a size
		return plain, err
	}
	values, err := library.DecodeInt64(nil, data)
	plain, _ := binary.Append(nil, binary.LittleEndian, values)
	return plain, err
}

func bitsFor(greatest int) int { return bits.Len(uint(greatest)) }

// decodeRuns visits count numbers of so many bits. They come in runs, each of one
// repeated value or of packed values, as the lowest bit of the run's length tells.
func decodeRuns(data []byte, width, count int, visit func(i int, value uint32)) error {
	if width > 32 {
		return fmt.Errorf("it states numbers of %d bits", width)
	}
	for done := 0; done < count; {
		header, n := binary.Uvarint(data)
		if n <= 0 || header > math.MaxUint32 {
			return errTooFew
		}
		data = data[n:]
		length, runBytes := int(header>>1), (width+7)/8
		if header&1 == 1 {
			length, runBytes = 8*length, width*length
		}
		end := min(count, done+length)
		var err error
		if header&1 == 1 {
			err = decodeBits(data, width, done, end, visit)
		} else {
			err = decodeBits(data, width, 0, 1, func(_ int, value uint32) {
				for i := done; i < end; i++ {
					visit(i, value)
				}
			})
		}
		if err != nil {
			return err
		}
		data, done = data[min(len(data), runBytes):], end
	}
	return nil
}

// decodeBits visits the numbers from one index up to another. They are packed with the lowest bit first.
func decodeBits(data []byte, width, from, to int, visit func(i int, value uint32)) error {
	if (to-from)*width > 8*len(data) {
		return errTooFew
	}
	held, heldBits := uint64(0), 0
	for i := from; i < to; i++ {
		for ; heldBits < width; heldBits += 8 {
			held |= uint64(data[0]) << heldBits
			data = data[1:]
		}
		visit(i, uint32(held&(1<<width-1)))
		held >>= width
		heldBits -= width
	}
	return nil
}
