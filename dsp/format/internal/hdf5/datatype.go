package hdf5

import (
	"encoding/binary"
	"fmt"
	"math"

	"github.com/roscope/roscope/dsp/format/internal/packed"
	"github.com/roscope/roscope/dsp/format/internal/source"
)

// Class is what a Type's values can be read as.
type Class int

// The classes of Type, each with the method of Values that reads it.
const (
	Other     Class = iota // none; Type.Description says what it is
	Number                 // Numbers: integers, floats, bit fields and enumerations
	Text                   // Texts, of a fixed or a variable length
	Reference              // Reference
	Compound               // Field
	Array                  // Flatten: an array of a fixed shape in each element
	Sequence               // Sequence: a list of any length in each element
)

// Type is the datatype of an array's elements.
type Type struct {
	Class Class
	// Description completes "it holds ..." for the class Other.
	Description string
	// Fields are the members of a Compound.
	Fields []Field

	size int
	// number is how a Number is stored. It is 0 for a float of 16 bits.
	number packed.Type
	order  binary.ByteOrder
	// shift and precision are, in bits, the part of an integer that counts if that is not all of it.
	shift, precision int
	// inHeap is set for a Text of variable length.
	inHeap bool
	// element is the type within an Array or a Sequence, and shape the Array's.
	element *Type
	shape   []int
}

// Field is a member of a compound type.
type Field struct {
	Name   string
	Type   *Type
	offset int
}

// mostDimensions is the format's own limit.
const mostDimensions = 32

// parseType follows section IV.A.2.d. It returns a Type even after an error.
func parseType(d *decoder, depth int) *Type {
	first, flags := d.int(1), d.int(3)
	version := first >> 4
	t := &Type{size: d.int(4), order: binary.LittleEndian}
	if flags&1 != 0 {
		t.order = binary.BigEndian
	}
	if depth > source.MaxNesting || t.size == 0 {
		d.fail("states a type that is empty or nested too deep")
	}
	if d.keep(d.file.spend(256)); d.err != nil {
		return t
	}
	switch class := first & 0x0F; class {
	case 0, 4: // an integer, a bit field
		t.parseInteger(d, class == 0 && flags&0x08 != 0)
	case 1:
		t.parseFloat(d, flags&0x40 != 0)
	case 2:
		d.bytes(2)
		t.Description = "times of HDF5's obsolete kind"
	case 3:
		t.Class = Text
	case 5:
		d.bytes(flags & 0xFF)
		t.Description = "opaque data"
	case 6:
		t.parseFields(d, version, flags&0xFFFF, depth)
	case 7:
		t.Description = "references to regions, or of the kind that HDF5 1.12 added"
		if flags&0x0F == 0 && t.size >= d.file.offsetBytes {
			t.Class = Reference
		}
	case 8:
		return parseEnumeration(d, version, flags&0xFFFF, depth)
	case 9:
		t.Class, t.element = Sequence, parseType(d, depth+1)
		if flags&0x0F == 1 {
			t.Class, t.inHeap = Text, true
		}
	case 10:
		return parseArray(d, version, depth)
	case 11:
		parseType(d, depth+1)
		t.Description = "complex numbers"
	default:
		d.keep(unsupported("the datatype class %d", class))
	}
	return t
}

func (t *Type) parseInteger(d *decoder, signed bool) {
	shift, precision := d.int(2), d.int(2)
	kinds := [...]packed.Type{1: packed.Uint8, 2: packed.Uint16, 4: packed.Uint32, 8: packed.Uint64}
	if signed {
		kinds = [...]packed.Type{1: packed.Int8, 2: packed.Int16, 4: packed.Int32, 8: packed.Int64}
	}
	if t.size >= len(kinds) || kinds[t.size] == 0 || precision == 0 || shift+precision > 8*t.size {
		t.Description = fmt.Sprintf("integers of %d bytes, of which %d bits count", t.size, precision)
		return
	}
	t.Class, t.number = Number, kinds[t.size]
	if precision < 8*t.size {
		t.shift, t.precision = shift, precision
	}
}

func (t *Type) parseFloat(d *decoder, isVAX bool) {
	d.bytes(5)
	exponentBits := d.int(1)
	d.bytes(1)
	mantissaBits := d.int(1)
	d.bytes(4)
	t.Description = fmt.Sprintf("floats of %d bytes with a mantissa of %d bits", t.size, mantissaBits)
	if isVAX {
		return
	}
	switch [3]int{t.size, exponentBits, mantissaBits} {
	case [3]int{2, 5, 10}:
		t.Class = Number
	case [3]int{4, 8, 23}:
		t.Class, t.number = Number, packed.Float32
	case [3]int{8, 11, 52}:
		t.Class, t.number = Number, packed.Float64
	}
}

// namePadding returns the multiple to which a version of a datatype pads names.
func namePadding(version int) int {
	if version < 3 {
		return 8
	}
	return 1
}

func (t *Type) parseFields(d *decoder, version, count, depth int) {
	t.Class = Compound
	offsetBytes := 4
	if version >= 3 {
		offsetBytes = bytesFor(t.size)
	}
	for i := 0; i < count && d.err == nil; i++ {
		field := Field{Name: source.Text([]byte(d.name(namePadding(version)))), offset: d.int(offsetBytes)}
		var shape []int
		if version == 1 {
			rank := min(d.int(1), 4)
			d.bytes(11)
			shape = parseSizes(d, 4, 4)
			shape = shape[:min(rank, len(shape))]
		}
		if field.Type = parseType(d, depth+1); len(shape) > 0 {
			field.Type = arrayOf(d, field.Type, shape)
		}
		if field.offset+field.Type.size > t.size {
			d.fail("has the field %q outside its record", field.Name)
		}
		t.Fields = append(t.Fields, field)
	}
}

// parseEnumeration returns the type of the numbers. Their names are not kept.
func parseEnumeration(d *decoder, version, count, depth int) *Type {
	t := parseType(d, depth+1)
	for i := 0; i < count && d.err == nil; i++ {
		d.name(namePadding(version))
	}
	d.bytes(count * t.size)
	return t
}

func parseArray(d *decoder, version, depth int) *Type {
	rank := d.int(1)
	if version < 3 {
		d.bytes(3)
	}
	shape := parseSizes(d, rank, 4)
	if version < 3 {
		d.bytes(4 * rank)
	}
	return arrayOf(d, parseType(d, depth+1), shape)
}

func arrayOf(d *decoder, element *Type, shape []int) *Type {
	t := &Type{Class: Array, size: product(product(shape...), element.size), element: element, shape: shape}
	if t.size == 0 || t.size == math.MaxInt32 {
		d.fail("states an array type of the size %v", shape)
	}
	return t
}

// parseSizes reads the sizes of so many dimensions, each of so many bytes.
func parseSizes(d *decoder, rank, sizeBytes int) []int {
	if rank > mostDimensions+1 || sizeBytes > 8 { // a chunk's sizes end with that of an element
		d.fail("states %d dimensions, in %d bytes each", rank, sizeBytes)
		return nil
	}
	sizes := make([]int, rank)
	for i := range sizes {
		sizes[i] = d.int(sizeBytes)
	}
	return sizes
}

// unlimited is the greatest size of a dimension that may grow without end.
const unlimited = math.MaxInt32

// parseDataspace returns an array's shape and the shape to which it may grow
// (section IV.A.2.b). A scalar has no dimension, and an array without a value the shape {0}.
func parseDataspace(d *decoder) (shape, greatest []int) {
	const null = 2
	version, rank, flags, kind := d.int(1), d.int(1), d.int(1), d.int(1)
	if version == 1 {
		d.bytes(4)
	} else if kind == null {
		return []int{0}, []int{0}
	}
	shape = parseSizes(d, rank, d.file.lengthBytes)
	if flags&1 == 0 {
		return shape, shape
	}
	return shape, parseSizes(d, rank, d.file.lengthBytes)
}
