package matlab

import (
	"context"
	"encoding/binary"
	"fmt"
	"regexp"

	"github.com/roscope/roscope/dsp/format/internal/arrays"
	"github.com/roscope/roscope/dsp/format/internal/packed"
	"github.com/roscope/roscope/dsp/format/internal/source"
)

var (
	types4 = []packed.Type{packed.Float64, packed.Float32, packed.Int32, packed.Int16, packed.Uint16, packed.Uint8}
	name4  = regexp.MustCompile(`^[A-Za-z_][ -~]*\x00+$`)
)

// matrix4 is the header of a version 4 matrix, with the bytes that follow it.
type matrix4 struct {
	arrays.Variable
	stored                      packed.Type
	isText, isSparse, isComplex bool
	data                        packed.Cursor
}

// header4 reads a matrix's header. Version 4 has no signature, so every field
// is checked. The digits of the first are the byte order, 0, the type and the kind.
func header4(data []byte) (m matrix4, ok bool) {
	const longestName = 256
	for machine, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		c := packed.Cursor{Rest: data, Order: order}
		code, rows, columns := int(c.Number(packed.Int32))-1000*machine, c.Number(packed.Int32), c.Number(packed.Int32)
		imaginary, name := c.Uint32(), c.Bytes(uint64(c.Uint32()))
		if code < 0 || code/10 >= len(types4) || code%10 > 2 || rows < 0 || columns < 0 ||
			imaginary > 1 || len(name) > longestName || !name4.Match(name) {
			continue
		}
		v := arrays.Variable{Name: untilZero(name), Rows: int(rows), Columns: int(columns)}
		return matrix4{v, types4[code/10], code%10 == 1, code%10 == 2, imaginary == 1, c}, true
	}
	return m, false
}

func (w *workspace) read4(ctx context.Context, f *source.File) error {
	for rest := f.Data; len(rest) > 0; {
		at := len(f.Data) - len(rest)
		if err := f.Step(ctx, float64(at)/float64(len(f.Data))); err != nil {
			return err
		}
		m, ok := header4(rest)
		if !ok {
			return fmt.Errorf("byte %d: no matrix begins there", at)
		}
		size := float64(m.Rows) * float64(m.Columns) * float64(m.stored.Size())
		if m.isComplex {
			size *= 2
		}
		data := m.data.Bytes(uint64(min(size, float64(len(m.data.Rest)))))
		if err := w.Admit(len(data) / m.stored.Size()); err != nil {
			return err
		}
		switch m.Numbers = m.stored.Append(nil, data, m.data.Order); {
		case m.isComplex || m.isSparse || m.isText && len(data) > longestTextBytes:
			w.Skipped = append(w.Skipped, m.Name)
		case m.isText:
			w.addText(arrays.Variable{Name: m.Name, Rows: m.Rows}, asRunes(m.Numbers))
		default:
			if err := w.AddNumbers(m.Variable); err != nil {
				return err
			}
		}
		if float64(len(data)) < size {
			return fmt.Errorf("variable %s at byte %d: %w", m.Name, at, errCutOff)
		}
		rest = m.data.Rest
	}
	return nil
}
