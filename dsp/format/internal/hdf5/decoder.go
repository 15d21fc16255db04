package hdf5

import (
	"bytes"
	"fmt"
	"math"
	"math/bits"
)

// A decoder reads the little-endian fields of one structure. After the first
// error all reads give zero, so a run of fields needs one check of err.
type decoder struct {
	file *File
	// what and at name the structure in messages.
	what string
	at   Address
	data []byte
	read int
	err  error
}

// structure begins to read at an address, and checks the signature if there is one.
func (f *File) structure(at Address, what, signature string) *decoder {
	d := &decoder{file: f, what: what, at: at, err: f.spend(0)}
	if uint64(at) >= uint64(len(f.data)) {
		d.fail("lies beyond the file's end")
		return d
	}
	d.data = f.data[at:]
	if string(d.bytes(len(signature))) != signature {
		d.fail("lacks its signature")
	}
	return d
}

// fail records an error unless there is one.
func (d *decoder) fail(format string, args ...any) {
	if d.err == nil {
		d.err = fmt.Errorf("the %s at byte %d %s", d.what, d.file.base+uint64(d.at), fmt.Sprintf(format, args...))
	}
}

// failure is fail, and returns the first error.
func (d *decoder) failure(format string, args ...any) error {
	d.fail(format, args...)
	return d.err
}

// keep records err unless there is an earlier error.
func (d *decoder) keep(err error) {
	if d.err == nil {
		d.err = err
	}
}

func (d *decoder) left() int { return len(d.data) - d.read }

// bytes returns the next n bytes without copying them, or nil.
func (d *decoder) bytes(n int) []byte {
	if n < 0 || n > d.left() {
		d.fail("is cut off")
	}
	if d.err != nil {
		return nil
	}
	d.read += n
	return d.data[d.read-n : d.read : d.read]
}

// part returns a decoder for the next n bytes, which have a name of their own.
func (d *decoder) part(n int, what string) *decoder {
	part := &decoder{file: d.file, what: what, at: d.at + Address(d.read)}
	part.data = d.bytes(n)
	part.err = d.err
	return part
}

// uint reads a number of up to 8 bytes.
func (d *decoder) uint(n int) (value uint64) {
	for i, b := range d.bytes(n) {
		value |= uint64(b) << (8 * i)
	}
	return value
}

// int is uint for a count or a size. One that no file in memory can have is cut
// to 2³¹ - 1, so that the product of two does not overflow.
func (d *decoder) int(n int) int { return int(min(d.uint(n), math.MaxInt32)) }

func (d *decoder) length() int { return d.int(d.file.lengthBytes) }

func (d *decoder) address() Address {
	value := d.uint(d.file.offsetBytes)
	if d.err != nil || bits.OnesCount64(value) == 8*d.file.offsetBytes {
		return undefined
	}
	return Address(value)
}

// name reads a string that ends with a zero byte, and is padded to a multiple of so many bytes.
func (d *decoder) name(multiple int) string {
	n := bytes.IndexByte(d.data[d.read:], 0)
	if n < 0 {
		n = d.left()
	}
	d.keep(d.file.spend(n))
	return untilZero(d.bytes(roundUp(n+1, multiple)))
}

// checksum compares the next four bytes with the hash of all that was read.
func (d *decoder) checksum() {
	covered := d.data[:d.read]
	stated := uint32(d.uint(4))
	d.keep(d.file.spend(len(covered)))
	if d.err == nil && !d.file.ignoreChecksums && lookup3(covered) != stated {
		d.fail("has a wrong checksum")
	}
}

func untilZero(raw []byte) string {
	raw, _, _ = bytes.Cut(raw, []byte{0})
	return string(raw)
}

func divideUp(n, by int) int { return (n + by - 1) / by }

func roundUp(n, multiple int) int { return divideUp(n, multiple) * multiple }

// log2 rounds down, and gives 0 for 0.
func log2(n int) int { return max(0, bits.Len64(uint64(n))-1) }

// bytesFor returns the width of a field that holds numbers up to n.
func bytesFor(n int) int { return log2(n)/8 + 1 }

// product multiplies sizes. A result that no file in memory can have is cut to 2³¹ - 1.
func product(sizes ...int) int {
	total := 1
	for _, size := range sizes {
		total = min(total*min(size, math.MaxInt32), math.MaxInt32)
	}
	return total
}
