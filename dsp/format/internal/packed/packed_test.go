package packed

import (
	"encoding/binary"
	"slices"
	"testing"
)

func TestEveryTypeInBothOrders(t *testing.T) {
	stored := map[Type]any{
		Int8: []int8{-2, 7}, Uint8: []uint8{254, 7}, Int16: []int16{-2, 7}, Uint16: []uint16{254, 7},
		Int32: []int32{-2, 7}, Uint32: []uint32{254, 7}, Int64: []int64{-2, 7}, Uint64: []uint64{254, 7},
		Float32: []float32{-2, 7}, Float64: []float64{-2, 7},
	}
	for kind, values := range stored {
		want := []float64{-2, 7}
		if slices.Contains([]Type{Uint8, Uint16, Uint32, Uint64}, kind) {
			want[0] = 254
		}
		for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
			data, err := binary.Append(nil, order, values)
			if got := kind.Append(nil, data, order); err != nil || !slices.Equal(got, want) {
				t.Errorf("%T, %v: got %v, %v", values, order, got, err)
			}
		}
	}
}

func TestCursorStaysShort(t *testing.T) {
	c := Cursor{Rest: []byte{1, 0, 0, 0, 'a', 255, 255, 255, 255, 9}, Order: binary.LittleEndian}
	if got := c.Text(); got != "a" || c.Short {
		t.Errorf("first string is %q, short %v", got, c.Short)
	}
	if text, next := c.Text(), c.Uint8(); text != "" || next != 0 || !c.Short {
		t.Errorf("beyond the end: %q, %d, short %v", text, next, c.Short)
	}
}
