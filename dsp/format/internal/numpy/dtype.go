package numpy

import (
	"encoding/binary"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/roscope/roscope/dsp/format/internal/packed"
)

// The patterns are compiled on first use, which keeps the program's start quick.
var (
	// keyPattern matches a key of the header and its value. A list of fields ends with ")]".
	keyPattern = pattern(`['"](descr|fortran_order|shape)['"]\s*:\s*('[^']*'|"[^"]*"|\[.*\)\]|\([^)]*\)|True|False)`)
	// typePattern matches a type such as '<f8' or '<M8[ns]'.
	typePattern = pattern(`^['"]([<>|=]?)([a-zA-Z])(\d{1,7})(?:\[(\w+)\])?['"]$`)
	// fieldPattern matches the first of a list of fields, such as ('xyz', '<f4', (3,)).
	fieldPattern = pattern(`^\(u?(?:'([^']*)'|"([^"]*)"), ('[^']*')(?:, \((\d{1,6}),\))?\)(?:, |$)`)
)

func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

// A field is one member of an array's elements. A plain array has one, without a name.
type field struct {
	name string
	// kind is NumPy's letter for the type.
	kind byte
	// A field is repeats values of size bytes each, at an offset within the element.
	offset, size, repeats int
	order                 binary.ByteOrder
	number                packed.Type
	// unit is that of a clock time or a duration.
	unit string
}

func (f field) isText() bool { return f.kind == 'S' || f.kind == 'U' }

func (f field) isNumber() bool { return f.number != 0 || f.kind == 'f' && f.size == 2 }

// parseFields reads the header's descr, and returns the fields and the size of
// an element. That is 0 for Python objects and for structures within structures.
func parseFields(descr string) (fields []field, elementBytes int) {
	list, isStructured := strings.CutPrefix(descr, "[")
	if !isStructured {
		f, ok := parseType(descr)
		if !ok {
			return nil, 0
		}
		return []field{f}, f.size
	}
	for list = strings.TrimSuffix(list, "]"); list != ""; {
		parts := fieldPattern().FindStringSubmatch(list)
		if parts == nil {
			return nil, 0
		}
		f, ok := parseType(parts[3])
		if !ok {
			return nil, 0
		}
		if repeats, err := strconv.Atoi(parts[4]); err == nil {
			f.repeats = repeats
		}
		f.name, f.offset = parts[1]+parts[2], elementBytes
		if f.name != "" && f.repeats > 0 { // the others are padding
			fields = append(fields, f)
		}
		elementBytes += f.size * f.repeats
		list = list[len(parts[0]):]
	}
	return fields, elementBytes
}

func parseType(text string) (f field, ok bool) {
	parts := typePattern().FindStringSubmatch(text)
	if parts == nil || parts[2] == "O" {
		return f, false
	}
	f = field{kind: parts[2][0], repeats: 1, order: binary.LittleEndian}
	if parts[1] == ">" {
		f.order = binary.BigEndian
	}
	f.size, _ = strconv.Atoi(parts[3]) // the pattern has checked it
	if f.kind == 'U' {
		f.size *= 4
	}
	f.number = map[string]packed.Type{
		"b1": packed.Uint8, "i1": packed.Int8, "u1": packed.Uint8, "i2": packed.Int16, "u2": packed.Uint16, "i4": packed.Int32,
		"u4": packed.Uint32, "i8": packed.Int64, "u8": packed.Uint64, "f4": packed.Float32, "f8": packed.Float64,
	}[parts[2]+parts[3]]
	if unit := parts[4]; f.size == 8 && (unit == "s" || unit == "ms" || unit == "us" || unit == "ns") {
		f.number, f.unit = packed.Int64, unit
	}
	return f, true
}
