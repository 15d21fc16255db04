// Package packed decodes the numbers and strings of binary files.
package packed

import (
	"encoding/binary"
	"math"
	"slices"
)

// Type is how a number is stored. The zero Type is no number.
type Type uint8

// The types of stored numbers.
const (
	Int8 Type = iota + 1
	Uint8
	Int16
	Uint16
	Int32
	Uint32
	Int64
	Uint64
	Float32
	Float64
)

// Size returns the bytes that one number takes.
func (t Type) Size() int { return [...]int{0, 1, 1, 2, 2, 4, 4, 8, 8, 4, 8}[t] }

// Append decodes the numbers that fill data and appends them to dst.
func (t Type) Append(dst []float64, data []byte, order binary.ByteOrder) []float64 {
	return t.AppendEvery(dst, data, order, t.Size())
}

// AppendEvery is Append for numbers that begin stride bytes apart.
func (t Type) AppendEvery(dst []float64, data []byte, order binary.ByteOrder, stride int) []float64 {
	dst = slices.Grow(dst, (len(data)+stride-1)/stride)
	for at, size := 0, t.Size(); at+size <= len(data); at += stride {
		dst = append(dst, t.Decode(data[at:], order))
	}
	return dst
}

// Decode returns the number with which b begins.
func (t Type) Decode(b []byte, order binary.ByteOrder) float64 {
	switch t {
	case Int8:
		return float64(int8(b[0]))
	case Uint8:
		return float64(b[0])
	case Int16:
		return float64(int16(order.Uint16(b)))
	case Uint16:
		return float64(order.Uint16(b))
	case Int32:
		return float64(int32(order.Uint32(b)))
	case Uint32:
		return float64(order.Uint32(b))
	case Int64:
		return float64(int64(order.Uint64(b)))
	case Uint64:
		return float64(order.Uint64(b))
	case Float32:
		return float64(math.Float32frombits(order.Uint32(b)))
	default:
		return math.Float64frombits(order.Uint64(b))
	}
}

// Cursor reads one field after another. A read beyond the end sets Short and
// gives zero, as do all later reads, so a run of fields needs one check.
type Cursor struct {
	Rest  []byte
	Order binary.ByteOrder
	Short bool
}

// Bytes returns the next n bytes without copying them.
func (c *Cursor) Bytes(n uint64) []byte {
	if n > uint64(len(c.Rest)) {
		c.Rest, c.Short = nil, true
		return nil
	}
	b := c.Rest[:n:n]
	c.Rest = c.Rest[n:]
	return b
}

// Number returns the next number, of a type other than zero.
func (c *Cursor) Number(t Type) float64 {
	if b := c.Bytes(uint64(t.Size())); b != nil {
		return t.Decode(b, c.Order)
	}
	return 0
}

// Uint8 returns the next byte.
func (c *Cursor) Uint8() uint8 { return uint8(c.Number(Uint8)) }

// Uint16 returns the next two bytes as a number.
func (c *Cursor) Uint16() uint16 { return uint16(c.Number(Uint16)) }

// Uint32 returns the next four bytes as a number.
func (c *Cursor) Uint32() uint32 { return uint32(c.Number(Uint32)) }

// Uint64 returns the next eight bytes as a number.
func (c *Cursor) Uint64() uint64 {
	if b := c.Bytes(8); b != nil {
		return c.Order.Uint64(b)
	}
	return 0
}

// Text returns the next string, which follows its length of four bytes.
func (c *Cursor) Text() string { return string(c.Bytes(uint64(c.Uint32()))) }

// Float16 returns the value of an IEEE 754 float of half precision.
func Float16(bits uint16) float64 {
	exponent, mantissa := int(bits>>10&0x1F), float64(bits&0x3FF)
	value := math.Ldexp(1024+mantissa, exponent-25)
	switch {
	case exponent == 0:
		value = math.Ldexp(mantissa, -24)
	case exponent == 0x1F && mantissa == 0:
		value = math.Inf(1)
	case exponent == 0x1F:
		return math.NaN()
	}
	return math.Copysign(value, float64(int16(bits)))
}

// MatrixShape returns the sizes of an array's first and second dimension, after
// leaving out those of size 1. ok is false if more than two remain.
func MatrixShape(shape []int) (first, second int, ok bool) {
	long := slices.DeleteFunc(slices.Clone(shape), func(size int) bool { return size == 1 })
	padded := slices.Concat(long, []int{1, 1})
	return padded[0], padded[1], len(long) <= 2
}

// Interleave returns elements of a size from data that has the first bytes of
// all elements, then their second bytes, and so on. Spare bytes stay at the end.
func Interleave(data []byte, elementBytes int) []byte {
	out, count := slices.Clone(data), len(data)/elementBytes
	for b := range min(elementBytes, len(data)) {
		for i, value := range data[b*count:][:count] {
			out[i*elementBytes+b] = value
		}
	}
	return out
}
