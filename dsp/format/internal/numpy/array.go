package numpy

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"codeberg.org/sbinet/npyio/npy"

	"github.com/roscope/roscope/dsp/format/internal/arrays"
	"github.com/roscope/roscope/dsp/format/internal/packed"
	"github.com/roscope/roscope/dsp/format/internal/source"
)

// readHeader returns the header of an .npy file and the values after it.
func readHeader(data []byte) (header npy.Header, values []byte, err error) {
	const mostBytes = 1 << 20
	fields := packed.Cursor{Rest: data, Order: binary.LittleEndian}
	begin, version, _ := string(fields.Bytes(6)), fields.Uint8(), fields.Uint8()
	lengthType := packed.Uint32
	if version == 1 {
		lengthType = packed.Uint16
	}
	text := fields.Bytes(uint64(fields.Number(lengthType)))
	switch {
	case fields.Short:
		return header, nil, fmt.Errorf("it ends at byte %d, within its header", len(data))
	case begin != magic || version < 1 || version > 3 || len(text) > mostBytes:
		return header, nil, errors.New("it does not begin with the header of an .npy file of version 1 to 3")
	}
	defer func() { // the library slices the text without checking it
		if recover() != nil {
			err = fmt.Errorf("its header is damaged: %.100q", text)
		}
	}()
	r, err := npy.NewReader(bytes.NewReader(usualHeader(text)))
	if err != nil {
		return header, nil, fmt.Errorf("its header is damaged (%w)", err)
	}
	return r.Header, fields.Rest, nil
}

// usualHeader spells a header as today's NumPy does in version 2, which is all that
// the library knows. Version 3 only adds UTF-8. Python 2 wrote a size as 300L, and
// writers in other languages order and space the keys as they like.
func usualHeader(text []byte) []byte {
	values := map[string]string{}
	for _, parts := range keyPattern().FindAllSubmatch(text, 3) {
		values[string(parts[1])] = string(parts[2])
	}
	usual := fmt.Sprintf("{'descr': %s, 'fortran_order': %s, 'shape': %s, }\n",
		values["descr"], values["fortran_order"], strings.ReplaceAll(values["shape"], "L", ""))
	return append(binary.LittleEndian.AppendUint32([]byte(magic+"\x02\x00"), uint32(len(usual))), usual...)
}

// addArray adds the content of an .npy file: one variable, or one in fieldScope for each field of a structured array.
func addArray(set *arrays.Set, scope, name, fieldScope string, data []byte) error {
	header, values, err := readHeader(data)
	if err != nil {
		return err
	}
	fields, recordBytes := parseFields(source.Text([]byte(header.Descr.Type)))
	rows, columns, isFlat := packed.MatrixShape(header.Descr.Shape)
	if !isFlat || recordBytes == 0 {
		set.Skipped = append(set.Skipped, scope+name)
		return set.Admit(0)
	}
	if min(rows, columns) < 0 || float64(rows)*float64(columns) > math.MaxInt32 {
		return fmt.Errorf("its header states the shape %v", header.Descr.Shape)
	}
	if !header.Descr.Fortran && columns > 1 {
		rows, columns = columns, rows
	}
	count := min(rows*columns, len(values)/recordBytes)
	if count < rows*columns {
		if count == 0 {
			return fmt.Errorf("it ends at byte %d, before its first value", len(data))
		}
		set.Warn("%s is cut off: it has %d of its %d values", scope+name, count, rows*columns)
	}
	for _, f := range fields {
		v := arrays.Variable{Scope: scope, Name: name, Unit: f.unit, Rows: rows, Columns: columns}
		if f.name != "" {
			v.Scope, v.Name = fieldScope, f.name
		}
		if err := addField(set, v, f, values[:count*recordBytes], recordBytes); err != nil {
			return err
		}
	}
	return nil
}

func addField(set *arrays.Set, v arrays.Variable, f field, records []byte, recordBytes int) error {
	count := len(records) / recordBytes
	if err := set.Admit(count * f.repeats); err != nil {
		return err
	}
	switch {
	case f.isText() && f.repeats == 1 && count <= source.MaxEvents:
		for record := range slices.Chunk(records, recordBytes) {
			v.Texts = append(v.Texts, f.text(record[f.offset:][:f.size]))
		}
		set.AddTexts(v)
		return nil
	case !f.isNumber() || f.repeats > 1 && min(v.Rows, v.Columns) > 1:
		set.Skipped = append(set.Skipped, v.Path())
		return nil
	case f.repeats > 1:
		v.Rows, v.Columns = f.repeats, v.Rows*v.Columns
	}
	v.Numbers = make([]float64, 0, count*f.repeats)
	for record := range slices.Chunk(records, recordBytes) {
		v.Numbers = f.appendNumbers(v.Numbers, record[f.offset:][:f.size*f.repeats])
	}
	return set.AddNumbers(v)
}

func (f field) appendNumbers(dst []float64, stored []byte) []float64 {
	if f.kind == 'f' && f.size == 2 {
		for half := range slices.Chunk(stored, 2) {
			dst = append(dst, packed.Float16(f.order.Uint16(half)))
		}
		return dst
	}
	from := len(dst)
	dst = f.number.Append(dst, stored, f.order)
	for i := from; f.unit != "" && i < len(dst); i++ {
		if dst[i] == math.MinInt64 { // "not a time"
			dst[i] = math.NaN()
		}
	}
	return dst
}

func (f field) text(stored []byte) string {
	if f.kind == 'S' {
		return strings.TrimRight(source.Text(stored), "\x00")
	}
	var text strings.Builder
	for code := range slices.Chunk(stored, 4) {
		text.WriteRune(rune(f.order.Uint32(code)))
	}
	return strings.TrimRight(text.String(), "\x00")
}
