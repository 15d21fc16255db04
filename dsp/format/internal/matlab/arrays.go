package matlab

import (
	"fmt"
	"slices"

	"github.com/roscope/roscope/dsp/format/internal/packed"
	"github.com/roscope/roscope/dsp/format/internal/source"
)

const (
	classCell, classStruct, classChar = 1, 2, 4
	firstNumeric, lastNumeric         = 6, 15
	classOpaque                       = 17
	flagComplex                       = 0x0800
)

// array adds the variables in an array element. Only a variable of the file
// has its own name; a field or a cell is given one.
func (w *workspace) array(e *element, scope, name string, depth int) error {
	switch {
	case e.kind != elementArray:
		return fmt.Errorf("an element of type %d stands where an array should", e.kind)
	case depth > source.MaxNesting:
		return source.ErrTooDeep
	case len(w.variables)+len(w.foreign) > mostVariables:
		return w.admit(0)
	case len(e.Rest) == 0:
		return nil
	}
	flags := e.next().Uint32()
	class := flags & 0xFF
	var dimensions []float64
	if class != classOpaque {
		const mostBytes = 256 // of 64 dimensions
		sizes := e.next()
		sizes.Rest = sizes.Rest[:min(len(sizes.Rest), mostBytes)]
		dimensions = sizes.numbers()
	}
	v := variable{scope: scope, name: name}
	if own := untilZero(e.next().Rest); depth == 0 {
		v.name = own
	}
	count, isFlat := v.setSize(dimensions)
	switch {
	case v.name == "" || count == 0: // The nameless array holds the insides of objects.
	case class == classCell:
		return w.cells(e, v, count, depth)
	case class == classStruct:
		return w.fields(e, v, count, depth)
	case class == classChar && len(e.Rest) <= longestTextBytes:
		if data := e.next(); data.kind == elementUTF8 {
			w.addText(v, []rune(string(data.Rest)))
		} else {
			w.addText(v, asRunes(data.numbers()))
		}
	case class >= firstNumeric && class <= lastNumeric && flags&flagComplex == 0 && isFlat:
		data := e.next()
		if err := w.admit(len(data.Rest) / max(1, types5[data.kind].Size())); err != nil {
			return err
		}
		if v.numbers = data.numbers(); len(v.numbers) != count && !e.cut {
			return fmt.Errorf("%s has %d values, and states %d", v.path(), len(v.numbers), count)
		}
		return w.addNumbers(v)
	default:
		w.foreign = append(w.foreign, v.path())
	}
	return nil
}

// setSize sets the rows and columns. It returns the number of values, and
// whether at most two dimensions are longer than 1.
func (v *variable) setSize(dimensions []float64) (count int, isFlat bool) {
	const most = 1<<31 - 1
	if len(dimensions) > 2 {
		dimensions = slices.DeleteFunc(dimensions, func(d float64) bool { return d == 1 })
	}
	isFlat, count = len(dimensions) <= 2, 1
	dimensions = append(dimensions, 1, 1)
	for _, d := range dimensions {
		if !(d >= 1) {
			return 0, isFlat
		}
		count = int(min(float64(count)*d, most))
	}
	v.rows, v.columns = int(min(dimensions[0], most)), int(min(dimensions[1], most))
	return count, isFlat
}

// cells adds each cell, or one list if all are single texts.
func (w *workspace) cells(e *element, v variable, count, depth int) error {
	before := len(w.variables)
	if min(count, len(e.Rest)/8) > mostVariables {
		w.foreign = append(w.foreign, v.path())
		return nil
	}
	for i := 0; i < count && len(e.Rest) > 0; i++ {
		held := len(w.variables) + len(w.foreign)
		if err := w.array(e.next(), v.scope, fmt.Sprintf("%s{%d}", v.name, i+1), depth+1); err != nil {
			return err
		}
		if len(w.variables)+len(w.foreign) == held && len(v.texts) == i {
			v.texts = append(v.texts, "")
		} else if last := len(w.variables) - 1; last >= before && len(w.variables[last].texts) == 1 && w.variables[last].scope == v.scope {
			v.texts = append(v.texts, w.variables[last].texts[0])
		}
	}
	holdsOthers := slices.ContainsFunc(w.variables[before:], func(c *variable) bool { return len(c.texts) != 1 })
	if len(v.texts) == count && !holdsOthers {
		w.variables = append(w.variables[:before], &v)
	}
	return nil
}

func (w *workspace) fields(e *element, v variable, count, depth int) error {
	nameBytes, names := int(e.next().Number(packed.Int32)), e.next().Rest
	if nameBytes <= 0 || len(names) == 0 {
		return nil
	}
	for i := 0; i < count && len(e.Rest) > 0; i++ {
		scope := v.path() + "."
		if count > 1 {
			scope = fmt.Sprintf("%s(%d).", v.path(), i+1)
		}
		for name := range slices.Chunk(names, nameBytes) {
			if err := w.array(e.next(), scope, untilZero(name), depth+1); err != nil {
				return err
			}
		}
	}
	return nil
}
