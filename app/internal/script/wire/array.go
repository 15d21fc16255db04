package wire

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"unsafe"
)

// Array is some numbers, of which NaN is missing. It is written as {"block": i}, which names one
// of the binary arrays after the JSON. It may also be read from a JSON list, with null for NaN.
type Array struct {
	values []float64
	// block counts from 1, and is 0 for numbers that stood in the JSON.
	block int
}

// Numbers returns an array of the values, which it does not copy.
func Numbers(values []float64) *Array { return &Array{values: values} }

// Values returns the numbers, or nil if the array is nil.
func (a *Array) Values() []float64 {
	if a == nil {
		return nil
	}
	return a.values
}

// MarshalJSON writes the reference to the array's block.
func (a *Array) MarshalJSON() ([]byte, error) {
	return fmt.Appendf(nil, `{"block":%d}`, a.block-1), nil
}

// UnmarshalJSON reads a reference to a block, or a list of numbers.
func (a *Array) UnmarshalJSON(data []byte) error {
	*a = Array{}
	if data[0] == '[' {
		var numbers []number
		err := json.Unmarshal(data, &numbers)
		a.values = make([]float64, len(numbers))
		for i, v := range numbers {
			a.values[i] = float64(v)
		}
		return err
	}
	var reference struct{ Block *uint16 }
	if json.Unmarshal(data, &reference) != nil || reference.Block == nil {
		return errors.New(`an array must be a list of numbers or {"block": INDEX}`)
	}
	a.block = int(*reference.Block) + 1
	return nil
}

// number reads null as NaN.
type number float64

func (n *number) UnmarshalJSON(data []byte) error {
	*n = number(math.NaN())
	return json.Unmarshal(data, (*float64)(n))
}

// Bytes returns the memory of some numbers, which is how they are sent. Both ends run on
// one machine, and so have one byte order.
func Bytes(values []float64) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), bytesPerNumber*len(values))
}

// maxListItems bounds a List, whose items take far more memory than their JSON may.
const maxListItems = 4096

// List is a slice that is read only up to maxListItems. A single item may stand for
// a list of one, as some languages write it.
type List[T any] []T

// UnmarshalJSON reads the list.
func (l *List[T]) UnmarshalJSON(data []byte) error {
	*l = nil
	if string(data) == "null" {
		return nil
	}
	if data[0] != '[' {
		*l = make(List[T], 1)
		return json.Unmarshal(data, &(*l)[0])
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	if _, err := decoder.Token(); err != nil {
		return err
	}
	for decoder.More() {
		if len(*l) == maxListItems {
			return fmt.Errorf("a list has more than %d items", maxListItems)
		}
		var item T
		if err := decoder.Decode(&item); err != nil {
			return err
		}
		*l = append(*l, item)
	}
	return nil
}
