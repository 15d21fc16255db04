package hdf5

import (
	"encoding/binary"
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/packed"
	"github.com/roscope/roscope/dsp/format/internal/source"
)

// Values is the content of a dataset or an attribute. Type.Class tells which
// method reads it. The elements are in row-major order: the last index runs fastest.
type Values struct {
	Type *Type
	// Shape has no dimension for a single value.
	Shape []int

	file *File
	data []byte
	// lost marks the elements that damage has cost. It is nil if there are none.
	lost []bool
}

// Count returns the number of elements, or 2³¹ - 1 if there are more.
func (v Values) Count() int { return product(v.Shape...) }

// Numbers returns the values of the class Number, or nil for another. Lost elements are NaN.
func (v Values) Numbers() []float64 {
	t := v.Type
	if t.Class != Number {
		return nil
	}
	numbers := make([]float64, 0, len(v.data)/t.size)
	if t.number != 0 && t.precision == 0 {
		numbers = t.number.Append(numbers, v.data, t.order)
	} else {
		for element := range slices.Chunk(v.data, t.size) {
			numbers = append(numbers, t.unusualNumber(element))
		}
	}
	for i, lost := range v.lost {
		if lost {
			numbers[i] = math.NaN()
		}
	}
	return numbers
}

// unusualNumber decodes a float of 16 bits, or an integer that does not fill its bytes.
func (t *Type) unusualNumber(element []byte) float64 {
	if t.number == 0 {
		return packed.Float16(t.order.Uint16(element))
	}
	var wide [8]byte
	if t.order == binary.BigEndian {
		copy(wide[8-t.size:], element)
	} else {
		copy(wide[:], element)
	}
	top := t.order.Uint64(wide[:]) << (64 - t.shift - t.precision)
	if slices.Contains([]packed.Type{packed.Int8, packed.Int16, packed.Int32, packed.Int64}, t.number) {
		return float64(int64(top) >> (64 - t.precision))
	}
	return float64(top >> (64 - t.precision))
}

// element returns a decoder for the bytes of one element.
func (v Values) element(i int) *decoder {
	return &decoder{file: v.file, what: "array that begins", data: v.data[i*v.Type.size:][:v.Type.size]}
}

// Texts returns the values of the class Text without their padding, or nil for another.
func (v Values) Texts() ([]string, error) {
	if v.Type.Class != Text {
		return nil, nil
	}
	var texts []string
	for i := range v.Count() {
		raw, err := v.element(i).data, v.file.spend(0)
		if v.Type.inHeap && err == nil {
			raw, err = v.fromHeap(i, 1)
		}
		if err != nil {
			return nil, err
		}
		texts = append(texts, strings.TrimRight(source.Text([]byte(untilZero(raw))), " "))
	}
	return texts, nil
}

// fromHeap returns the bytes of element i, which is a list of items of a size.
func (v Values) fromHeap(i, itemBytes int) ([]byte, error) {
	d := v.element(i)
	count, at, index := d.int(4), d.address(), uint32(d.uint(4))
	if count == 0 || at == 0 || at == undefined {
		return nil, nil
	}
	object, err := v.file.globalObject(at, index)
	return object[:min(count, len(object)/itemBytes)*itemBytes], err
}

// Reference returns the object to which element i of the class Reference leads, and false if it is null.
func (v Values) Reference(i int) (Address, bool) {
	at := v.element(i).address()
	return at, at != 0 && at != undefined
}

// Sequence returns element i of the class Sequence.
func (v Values) Sequence(i int) (Values, error) {
	t := v.Type.element
	data, err := v.fromHeap(i, t.size)
	return Values{Type: t, Shape: []int{len(data) / t.size}, file: v.file, data: data}, err
}

// Field returns a copy of one field of each element of the class Compound.
func (v Values) Field(field Field) (Values, error) {
	size := v.Count() * field.Type.size
	if err := source.Afford(float64(size)); err != nil {
		return Values{}, err
	}
	data := make([]byte, 0, size)
	for record := range slices.Chunk(v.data, v.Type.size) {
		data = append(data, record[field.offset:][:field.Type.size]...)
	}
	v.Type, v.data = field.Type, data
	return v, v.file.ctx.Err()
}

// Flatten makes the dimensions of the class Array the last ones of the whole. Other classes stay as they are.
func (v Values) Flatten() Values {
	for v.Type.Class == Array {
		var lost []bool
		for _, isLost := range v.lost {
			lost = append(lost, slices.Repeat([]bool{isLost}, product(v.Type.shape...))...)
		}
		v.Shape = slices.Concat(v.Shape, v.Type.shape)
		v.Type, v.lost = v.Type.element, lost
	}
	return v
}
