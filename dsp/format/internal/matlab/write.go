package matlab

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
	"unicode/utf16"

	"github.com/roscope/roscope/dsp/format/internal/bundle"
	"github.com/roscope/roscope/dsp/signal"
)

// structStyle names a bundle's values as the fields of structs.
var structStyle = bundle.Style{Separator: ".", Samples: ".samples"}

// The types of element and the class that only the writer names.
const (
	elementInt8, elementInt32, elementUint32, elementDouble, elementUTF16 = 1, 5, 6, 9, 17

	classDouble = 6
)

// Write writes r as a MAT-file of version 5, with a struct for each group of its
// bundle. It is not compressed, so that any content can be read back.
func Write(w io.Writer, r *signal.Recording) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "%-116s%s\x00\x01IM", "MATLAB 5.0 MAT-file, written by roscope", make([]byte, 8))
	for _, group := range bundle.Groups(r, structStyle) {
		variable := groupArray(group)
		if variable.bytes > math.MaxInt32 {
			return fmt.Errorf("%s takes more than the 2 GiB that a MAT-file has for a variable; write a shorter range", group.Name)
		}
		variable.writeTo(out)
	}
	return out.Flush()
}

// An outElement is an element that is yet to be written. It holds raw bytes, or numbers, or other elements.
type outElement struct {
	kind, bytes int
	raw         []byte
	numbers     []float64
	parts       []outElement
}

func padding(bytes int) int { return -bytes & 7 }

// writeTo leaves any error in out.
func (e outElement) writeTo(out *bufio.Writer) {
	_, _ = out.Write(littleEndian(e.kind, e.bytes))
	_, _ = out.Write(e.raw)
	for _, x := range e.numbers {
		_, _ = out.Write(binary.LittleEndian.AppendUint64(out.AvailableBuffer(), math.Float64bits(x)))
	}
	for _, part := range e.parts {
		part.writeTo(out)
	}
	_, _ = out.Write(make([]byte, padding(e.bytes)))
}

func littleEndian(values ...int) (raw []byte) {
	for _, value := range values {
		raw = binary.LittleEndian.AppendUint32(raw, uint32(value))
	}
	return raw
}

func rawElement(kind int, raw []byte) outElement {
	return outElement{kind: kind, bytes: len(raw), raw: raw}
}

func newArray(class int, name string, rows, columns int, content ...outElement) outElement {
	array := outElement{kind: elementArray, parts: slices.Concat([]outElement{
		rawElement(elementUint32, littleEndian(class, 0)),
		rawElement(elementInt32, littleEndian(rows, columns)),
		rawElement(elementInt8, []byte(name)),
	}, content)}
	for _, part := range array.parts {
		array.bytes += 8 + part.bytes + padding(part.bytes)
	}
	return array
}

func groupArray(group bundle.Group) outElement {
	const nameBytes = 32
	// The length of the names must be a small element: a type, a size of 4 and the value, in the 8 bytes of a tag.
	nameLength := outElement{kind: elementInt32 | 4<<16, bytes: nameBytes}
	names := make([]byte, nameBytes*len(group.Fields))
	var values []outElement
	for i, field := range group.Fields {
		copy(names[i*nameBytes:], field.Name)
		values = append(values, fieldArray(field))
	}
	array := newArray(classStruct, group.Name, 1, 1, slices.Concat([]outElement{nameLength, rawElement(elementInt8, names)}, values)...)
	array.bytes -= nameBytes // which is that element's value, and not its size
	return array
}

// fieldArray returns a column of numbers, a row of characters or a column of cells with such rows.
func fieldArray(field bundle.Field) outElement {
	switch field.Kind {
	case bundle.Text:
		return textArray(field.Texts[0])
	case bundle.Texts:
		cells, made := make([]outElement, len(field.Texts)), map[string]outElement{}
		for i, text := range field.Texts {
			if _, ok := made[text]; !ok { // labels repeat
				made[text] = textArray(text)
			}
			cells[i] = made[text]
		}
		return newArray(classCell, "", len(cells), 1, cells...)
	}
	numbers := outElement{kind: elementDouble, bytes: 8 * len(field.Numbers), numbers: field.Numbers}
	return newArray(classDouble, "", len(field.Numbers), 1, numbers)
}

// textArray stores UTF-16, as MATLAB does. Where that would take a pair of codes
// for one character it stores UTF-32, because SciPy cannot load such a pair.
func textArray(text string) outElement {
	const elementUTF32 = 18
	characters := []rune(text)
	codes := utf16.Encode(characters)
	raw, _ := binary.Append(nil, binary.LittleEndian, codes) // it fails only for a type without a size
	content := rawElement(elementUTF16, raw)
	if len(codes) > len(characters) {
		raw, _ = binary.Append(nil, binary.LittleEndian, characters)
		content = rawElement(elementUTF32, raw)
	}
	return newArray(classChar, "", min(1, len(characters)), len(characters), content)
}
