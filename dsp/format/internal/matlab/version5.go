package matlab

import (
	"bytes"
	"cmp"
	"compress/zlib"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/roscope/roscope/dsp/format/internal/packed"
	"github.com/roscope/roscope/dsp/format/internal/source"
)

const (
	headerBytes         = 128
	version5, version73 = 0x0100, 0x0200

	elementArray      = 14
	elementCompressed = 15
	elementUTF8       = 16
)

var (
	types5 = map[uint32]packed.Type{
		1: packed.Int8, 2: packed.Uint8, 3: packed.Int16, 4: packed.Uint16, 5: packed.Int32, 6: packed.Uint32,
		7: packed.Float32, 9: packed.Float64, 12: packed.Int64, 13: packed.Uint64,
		17: packed.Uint16, 18: packed.Uint32, // UTF-16 and UTF-32
	}
	errCutOff = errors.New("the file is cut off")
)

// header5 returns the version of a file from version 5 on, or 0. Versions 6 and
// 7 call themselves 5.
func header5(data []byte) (order binary.ByteOrder, version uint16) {
	if len(data) < headerBytes {
		return nil, 0
	}
	order = map[string]binary.ByteOrder{"IM": binary.LittleEndian, "MI": binary.BigEndian}[string(data[126:128])]
	if order == nil {
		return nil, 0
	}
	return order, order.Uint16(data[124:])
}

// element is a tag and its data, which may be other elements.
type element struct {
	kind uint32
	packed.Cursor
	cut bool
}

// next reads the next element within e, or as much of it as is there.
func (e *element) next() *element {
	inner := &element{kind: e.Uint32()}
	inner.Order = e.Order
	if size := inner.kind >> 16; size != 0 {
		// Up to four bytes share their eight with the tag.
		data := e.Bytes(4)
		inner.kind, inner.Rest, inner.cut = inner.kind&0xFFFF, data[:min(uint32(len(data)), size)], e.Short
		return inner
	}
	size := uint64(e.Uint32())
	inner.cut = e.Short || size > uint64(len(e.Rest))
	inner.Rest = e.Bytes(min(size, uint64(len(e.Rest))))
	if inner.kind != elementCompressed {
		e.Bytes(min(-size%8, uint64(len(e.Rest))))
	}
	return inner
}

// numbers returns nil for an element that holds none.
func (e *element) numbers() []float64 {
	if stored := types5[e.kind]; stored != 0 {
		return stored.Append(nil, e.Rest, e.Order)
	}
	return nil
}

func (w *workspace) read5(ctx context.Context, f *source.File, order binary.ByteOrder) error {
	file := &element{Cursor: packed.Cursor{Rest: f.Data[headerBytes:], Order: order}}
	for len(file.Rest) > 0 {
		at := len(f.Data) - len(file.Rest)
		if err := f.Step(ctx, float64(at)/float64(len(f.Data))); err != nil {
			return err
		}
		e := file.next()
		var damage error
		if e.kind == elementCompressed {
			e, damage = w.inflate(ctx, e)
		}
		if e.cut && (damage == nil || errors.Is(damage, io.ErrUnexpectedEOF)) {
			damage = errCutOff
		}
		// What inflates wrongly is not to be trusted; what is only short is.
		if damage == nil || errors.Is(damage, errCutOff) {
			damage = cmp.Or(damage, w.array(e, "", "", 0))
		}
		if damage != nil {
			return fmt.Errorf("variable at byte %d: %w", at, damage)
		}
	}
	return nil
}

func (w *workspace) inflate(ctx context.Context, e *element) (*element, error) {
	data, err := w.allowance.Unpack(ctx, func() (io.Reader, error) { return zlib.NewReader(bytes.NewReader(e.Rest)) })
	inner := (&element{Cursor: packed.Cursor{Rest: data, Order: e.Order}}).next()
	inner.cut = inner.cut || e.cut
	return inner, err
}

func untilZero(name []byte) string {
	name, _, _ = bytes.Cut(name, []byte{0})
	return string(name)
}
