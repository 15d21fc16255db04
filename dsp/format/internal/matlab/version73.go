package matlab

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/arrays"
	"github.com/roscope/roscope/dsp/format/internal/hdf5"
	"github.com/roscope/roscope/dsp/format/internal/source"
)

// Version 7.3 is HDF5. An array is a dataset with its dimensions reversed, so its
// values lie in MATLAB's own order. A struct is a group, and a cell array is a
// dataset of references. The attribute MATLAB_class tells which is which.

// reader73 flattens a file of version 7.3.
type reader73 struct {
	*workspace
	file *hdf5.File
	// step reports that so many more numbers are read.
	step func(numbers int) error
}

func (w *workspace) read73(ctx context.Context, f *source.File) error {
	file, err := hdf5.Open(ctx, f.Data)
	if err != nil {
		return err
	}
	if file.MissingBytes > 0 {
		w.Warn("the file is cut off: %d bytes are missing", file.MissingBytes)
	}
	done := 0
	r := reader73{w, file, func(numbers int) error {
		done += numbers
		return f.Step(ctx, min(1, 4*float64(done)/float64(len(f.Data))))
	}}
	root, err := file.Object(file.Root)
	if err != nil {
		return err
	}
	links, damage := root.Links()
	for _, link := range links {
		if strings.HasPrefix(link.Name, "#") { // the contents of cells and of objects
			continue
		}
		if err := r.add(link.Address, arrays.Variable{Name: link.Name}, 0); err != nil {
			return err
		}
	}
	if len(w.Variables) == 0 && len(w.Warnings) > 0 {
		return fmt.Errorf("no variable can be read: %s", strings.Join(w.Warnings, "; "))
	}
	return damage
}

// add adds the variables in the object at an address. Damage costs that object and a warning.
func (r reader73) add(at hdf5.Address, v arrays.Variable, depth int) error {
	if depth > source.MaxNesting {
		return source.ErrTooDeep
	}
	if r.Overfull() {
		return r.Admit(0)
	}
	err := r.addObject(at, v, depth)
	if err != nil && !hdf5.IsFatal(err) {
		r.Warn("%s is left out: %v", v.Path(), err)
		return nil
	}
	return err
}

func (r reader73) addObject(at hdf5.Address, v arrays.Variable, depth int) error {
	o, err := r.file.Object(at)
	if err != nil {
		return err
	}
	d, err := describe73(o)
	switch {
	case err != nil || d.isEmpty:
		return err
	case d.isObject || !o.IsDataset() && d.class != "struct" && d.class != "":
		r.Skipped = append(r.Skipped, v.Path())
		return nil
	case !o.IsDataset():
		return r.addStruct(o, d.fieldOrder, v, depth)
	}
	dataset, err := o.Dataset()
	if err != nil {
		return err
	}
	var dimensions []float64
	for _, size := range slices.Backward(dataset.Shape) {
		dimensions = append(dimensions, float64(size))
	}
	count, isFlat := setSize(&v, dimensions)
	isCell, isText := dataset.Type.Class == hdf5.Reference, d.class == "char"
	if !isCell && (dataset.Type.Class != hdf5.Number || !isFlat || isText && 2*count > longestTextBytes) {
		r.Skipped = append(r.Skipped, v.Path())
		return nil
	}
	values, err := r.values(dataset, v)
	switch {
	case err != nil:
		return err
	case isCell:
		return r.cells(v, count, func(i int, name string) error {
			return r.addReferred(values, i, arrays.Variable{Scope: v.Scope, Name: name}, depth)
		})
	case isText:
		r.addText(v, asRunes(values.Numbers()))
		return nil
	}
	v.Numbers = values.Numbers()
	return r.AddNumbers(v)
}

// values reads the dataset of v, and warns if some of it is lost.
func (r reader73) values(dataset *hdf5.Dataset, v arrays.Variable) (hdf5.Values, error) {
	if err := cmp.Or(r.Admit(dataset.Count()), r.step(dataset.Count())); err != nil {
		return hdf5.Values{}, err
	}
	content, err := dataset.Read()
	if err == nil && content.Damage != nil {
		r.Warn("%s: some values are missing, because %v", v.Path(), content.Damage)
	}
	return content.Values, err
}

// addReferred adds the object to which one of the references leads.
func (r reader73) addReferred(references hdf5.Values, i int, v arrays.Variable, depth int) error {
	if at, ok := references.Reference(i); ok {
		return r.add(at, v, depth+1)
	}
	return nil
}

// addStruct adds the fields of a struct. In an array of structs, each field is
// a dataset without a class, which refers to the field's value in each element.
func (r reader73) addStruct(group *hdf5.Object, fieldOrder map[string]int, v arrays.Variable, depth int) error {
	links, err := group.Links()
	if hdf5.IsFatal(err) {
		return err
	}
	if err != nil {
		r.Warn("%s: some fields are missing, because %v", v.Path(), err)
	}
	slices.SortStableFunc(links, func(a, b hdf5.Link) int { return cmp.Compare(fieldOrder[a.Name], fieldOrder[b.Name]) })
	var fields []hdf5.Values
	for _, link := range links {
		dataset := r.fieldOfArray(link.Address)
		if dataset == nil || len(fields) > 0 && dataset.Count() != fields[0].Count() {
			break
		}
		references, err := r.values(dataset, v)
		if err != nil {
			return err
		}
		fields = append(fields, references)
	}
	if len(fields) == 0 || len(fields) < len(links) {
		for _, link := range links {
			if err := r.add(link.Address, arrays.Variable{Scope: v.Path() + ".", Name: link.Name}, depth+1); err != nil {
				return err
			}
		}
		return nil
	}
	for i, count := 0, fields[0].Count(); i < count; i++ {
		for k, link := range links {
			if err := r.addReferred(fields[k], i, arrays.Variable{Scope: elementScope(v, i, count), Name: link.Name}, depth); err != nil {
				return err
			}
		}
	}
	return nil
}

// fieldOfArray returns the dataset at an address if it is a field of an array of
// structs, or else nil. A damaged object is reported when it is added.
func (r reader73) fieldOfArray(at hdf5.Address) *hdf5.Dataset {
	o, err := r.file.Object(at)
	if err != nil {
		return nil
	}
	d, damage := describe73(o)
	dataset, err := o.Dataset()
	if cmp.Or(damage, err) != nil || d.class != "" || dataset.Type.Class != hdf5.Reference {
		return nil
	}
	return dataset
}

// description73 is what MATLAB's attributes say of an object.
type description73 struct {
	class string
	// isObject is set for a table, a string, a sparse matrix and the like.
	isEmpty, isObject bool
	// fieldOrder numbers a struct's fields.
	fieldOrder map[string]int
}

func describe73(o *hdf5.Object) (d description73, err error) {
	attributes, err := o.Attributes()
	for _, a := range attributes {
		switch a.Name {
		case "MATLAB_class":
			texts, damage := a.Texts()
			d.class, err = strings.Join(texts, ""), cmp.Or(err, damage)
		case "MATLAB_empty":
			d.isEmpty = slices.Contains(a.Numbers(), 1)
		case "MATLAB_object_decode", "MATLAB_sparse":
			d.isObject = true
		case "MATLAB_fields":
			d.fieldOrder = fieldOrder(a.Values)
		}
	}
	return d, err
}

// fieldOrder numbers names that are each a sequence of characters. A damaged one only loses its place.
func fieldOrder(names hdf5.Values) map[string]int {
	order := map[string]int{}
	for i := 0; names.Type.Class == hdf5.Sequence && i < names.Count(); i++ {
		name, _ := names.Sequence(i)
		letters, _ := name.Texts()
		order[strings.Join(letters, "")] = i
	}
	return order
}
