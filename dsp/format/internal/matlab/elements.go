package matlab

import (
	"fmt"
	"slices"

	"github.com/roscope/roscope/dsp/format/internal/arrays"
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
	case w.Overfull():
		return w.Admit(0)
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
	v := arrays.Variable{Scope: scope, Name: name}
	if own := untilZero(e.next().Rest); depth == 0 {
		v.Name = own
	}
	count, isFlat := setSize(&v, dimensions)
	switch {
	case v.Name == "" || count == 0: // The nameless array holds the insides of objects.
	case class == classCell:
		return w.cells(v, min(count, (len(e.Rest)+7)/8), func(_ int, name string) error {
			if len(e.Rest) == 0 {
				return nil
			}
			return w.array(e.next(), v.Scope, name, depth+1)
		})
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
		if err := w.Admit(len(data.Rest) / max(1, types5[data.kind].Size())); err != nil {
			return err
		}
		if v.Numbers = data.numbers(); len(v.Numbers) != count && !e.cut {
			return fmt.Errorf("%s has %d values, and states %d", v.Path(), len(v.Numbers), count)
		}
		return w.AddNumbers(v)
	default:
		w.Skipped = append(w.Skipped, v.Path())
	}
	return nil
}

// setSize sets the rows and columns. It returns the number of values, and
// whether at most two dimensions are longer than 1.
func setSize(v *arrays.Variable, dimensions []float64) (count int, isFlat bool) {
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
	v.Rows, v.Columns = int(min(dimensions[0], most)), int(min(dimensions[1], most))
	return count, isFlat
}

// cells adds the count cells of v, or one list if each is a single text or
// empty. addCell adds the variables in one cell, under the given name.
func (w *workspace) cells(v arrays.Variable, count int, addCell func(i int, name string) error) error {
	variables, skipped := len(w.Variables), len(w.Skipped)
	nameOf := func(i int) string { return fmt.Sprintf("%s{%d}", v.Name, i+1) }
	giveUp := func() error {
		w.Variables = w.Variables[:variables]
		w.Skipped = append(w.Skipped[:skipped], v.Path())
		return nil
	}
	if count > source.MaxEvents {
		return giveUp()
	}
	var texts []string
	for len(texts) < count {
		if err := addCell(len(texts), nameOf(len(texts))); err != nil {
			return err
		}
		added := w.Variables[variables:]
		isText := len(added) == 1 && len(added[0].Texts) == 1 && added[0].Scope == v.Scope
		if len(w.Skipped) > skipped || len(added) > 0 && !isText {
			break
		}
		if texts = append(texts, ""); isText {
			texts[len(texts)-1] = added[0].Texts[0]
		}
		w.Variables = w.Variables[:variables]
	}
	if len(texts) == count {
		v.Texts = texts
		w.AddTexts(v)
		return nil
	}
	if count > arrays.MaxVariables {
		return giveUp()
	}
	var earlier []*arrays.Variable
	for i, text := range texts {
		if text != "" {
			earlier = append(earlier, &arrays.Variable{Scope: v.Scope, Name: nameOf(i), Texts: []string{text}})
		}
	}
	w.Variables = slices.Insert(w.Variables, variables, earlier...)
	for i := len(texts) + 1; i < count; i++ {
		if err := addCell(i, nameOf(i)); err != nil {
			return err
		}
	}
	return nil
}

// elementScope returns the scope of the fields of element i of a struct array of count elements.
func elementScope(v arrays.Variable, i, count int) string {
	if count > 1 {
		return fmt.Sprintf("%s(%d).", v.Path(), i+1)
	}
	return v.Path() + "."
}

func (w *workspace) fields(e *element, v arrays.Variable, count, depth int) error {
	nameBytes, names := int(e.next().Number(packed.Int32)), e.next().Rest
	if nameBytes <= 0 || len(names) == 0 {
		return nil
	}
	for i := 0; i < count && len(e.Rest) > 0; i++ {
		scope := elementScope(v, i, count)
		for name := range slices.Chunk(names, nameBytes) {
			if err := w.array(e.next(), scope, untilZero(name), depth+1); err != nil {
				return err
			}
		}
	}
	return nil
}
