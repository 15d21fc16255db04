// Package hdf5signals finds the signals in an HDF5 file. It flattens the groups,
// datasets and attributes into variables, and package arrays tells by their
// names which are signals. The layouts of OpenSignals and pandas, in which names
// alone do not tell, have files of their own here.
package hdf5signals

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/arrays"
	"github.com/roscope/roscope/dsp/format/internal/hdf5"
	"github.com/roscope/roscope/dsp/format/internal/packed"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
)

// mostTexts is the length up to which a list of texts may be names or units.
const mostTexts = source.MaxChannels

// Detect reports whether f is an HDF5 file.
func Detect(f *source.File) bool { return hdf5.Detect(f.Data) }

// reader collects the variables of one file.
type reader struct {
	*arrays.Set
	file *hdf5.File
	// seen has the objects that were visited. One with several names is read under the first.
	seen map[hdf5.Address]bool
	// step reports that so many more elements are read.
	step func(elements int) error
}

// Read returns the signals among the file's datasets. A dataset that is damaged,
// or stored in a way that is not implemented, costs a warning.
func Read(ctx context.Context, f *source.File) (*signal.Recording, error) {
	file, err := hdf5.Open(ctx, f.Data)
	if err != nil {
		return nil, err
	}
	done := 0
	r := &reader{arrays.New(f), file, map[hdf5.Address]bool{}, func(elements int) error {
		done += elements
		return f.Step(ctx, min(1, 4*float64(done)/float64(len(f.Data))))
	}}
	if file.MissingBytes > 0 {
		r.Warn("the file is cut off: %d bytes are missing", file.MissingBytes)
	}
	if err := r.add(hdf5.Link{Address: file.Root}, "", 0); err != nil {
		return nil, err
	}
	hasArray := slices.ContainsFunc(r.Variables, func(v *arrays.Variable) bool { return len(v.Numbers) > 1 && v.Of == "" })
	switch {
	case hasArray:
		return r.Signals("only vectors and matrices of real numbers or texts are read")
	case len(r.Channels) > 0:
		r.WarnOf("left out", r.Skipped)
		return &r.Recording, nil
	}
	r.WarnOf("left out", r.Skipped)
	causes := append([]string{"this HDF5 file has no vector or matrix that can be read"}, r.Warnings...)
	return nil, errors.New(strings.Join(causes, "; "))
}

// A node is an object with its attributes.
type node struct {
	*hdf5.Object
	// scope is the path of its group with a final slash, or empty at the top.
	scope, name string
	attributes  attributes
}

func (n node) path() string { return n.scope + n.name }

// inner returns the scope of a group's members.
func (n node) inner() string { return strings.TrimPrefix(n.path()+"/", "/") }

// tolerate turns damage to one object into a warning, and returns any error that ends the reading.
func (r *reader) tolerate(path string, err error) error {
	if err == nil || hdf5.IsFatal(err) {
		return err
	}
	r.Warn("%s is left out: %v", cmp.Or(path, "the top group"), err)
	return nil
}

// add adds the variables in and below an object.
func (r *reader) add(link hdf5.Link, scope string, depth int) error {
	switch {
	case depth > source.MaxNesting:
		return source.ErrTooDeep
	case r.Overfull():
		return r.Admit(0)
	case link.Kind == hdf5.External:
		r.Skipped = append(r.Skipped, scope+link.Name+" (a link to another file)")
		return nil
	case link.Kind == hdf5.Soft || r.seen[link.Address]:
		return nil
	}
	r.seen[link.Address] = true
	n, err := r.open(link, scope)
	switch {
	case err != nil:
	case n.IsDataset():
		err = r.addDataset(n)
	case n.IsGroup():
		err = r.addGroup(n, depth)
	}
	return r.tolerate(scope+link.Name, err)
}

func (r *reader) open(link hdf5.Link, scope string) (n node, err error) {
	n.scope, n.name = scope, link.Name
	if n.Object, err = r.file.Object(link.Address); err != nil {
		return n, err
	}
	n.attributes, err = readAttributes(n.Object)
	return n, r.tolerate("an attribute of /"+n.path(), err)
}

// members returns the links of a group, or those before any damage.
func (r *reader) members(group node) ([]hdf5.Link, error) {
	links, err := group.Links()
	return links, r.tolerate("a part of /"+group.path(), err)
}

// member opens one of a group's members. The error wraps errAbsent if there is none of that name.
func (r *reader) member(group node, links []hdf5.Link, name string) (node, error) {
	i := slices.IndexFunc(links, func(l hdf5.Link) bool { return l.Name == name && l.Kind == hdf5.Hard })
	if i < 0 {
		return node{}, fmt.Errorf("%s%s %w", group.inner(), name, errAbsent)
	}
	return r.open(links[i], group.inner())
}

var errAbsent = errors.New("is missing")

func (r *reader) addGroup(group node, depth int) error {
	links, err := r.members(group)
	if err != nil {
		return err
	}
	switch {
	case strings.HasPrefix(group.name, "_i_"): // PyTables' search index of a table
		return nil
	case isOpenSignals(group, links):
		return r.addOpenSignals(group, links)
	case isPandas(group):
		return r.addPandas(group, links)
	}
	if err := r.addAttributes(group.attributes, group.inner(), ""); err != nil {
		return err
	}
	for _, link := range links {
		if err := r.add(link, group.inner(), depth+1); err != nil {
			return err
		}
	}
	return nil
}

// values reads a dataset, and warns of what is lost.
func (r *reader) values(n node) (hdf5.Values, error) {
	dataset, err := n.Dataset()
	if err != nil {
		return hdf5.Values{}, err
	}
	if err := cmp.Or(r.Admit(dataset.Count()), r.step(dataset.Count())); err != nil {
		return hdf5.Values{}, err
	}
	content, err := dataset.Read()
	if err != nil {
		return hdf5.Values{}, err
	}
	if content.Damage != nil {
		r.Warn("%s: some values are missing, because %v", n.path(), content.Damage)
	}
	if content.Unwritten > 1 {
		r.Warn("%s: %d of its %d values were never written, and show the file's fill value", n.path(), content.Unwritten, dataset.Count())
	}
	return content.Flatten(), nil
}

func (r *reader) addDataset(n node) error {
	dataset, err := n.Dataset()
	if err != nil || dataset.Count() == 0 || n.attributes.isBareDimension() {
		return err
	}
	if n.attributes.text("PSEUDOATOM") != "" { // PyTables stores them as lists of bytes
		r.Skipped = append(r.Skipped, n.path()+" (Python objects)")
		return nil
	}
	_, _, isFlat := packed.MatrixShape(dataset.Shape)
	if class := dataset.Type.Class; !isFlat || class == hdf5.Other || class == hdf5.Text && dataset.Count() > mostTexts {
		r.skip(n.path(), dataset.Type, dataset.Shape)
		return nil
	}
	values, err := r.values(n)
	if err != nil {
		return err
	}
	before := len(r.Variables)
	if err := r.addValues(arrays.Variable{Scope: n.scope, Name: n.name}, values, 0); err != nil || len(r.Variables) == before {
		return err
	}
	switch values.Type.Class {
	case hdf5.Compound:
		return r.addAttributes(n.attributes, n.inner(), "")
	case hdf5.Number:
		r.calibrate(r.Variables[before], n.attributes)
		r.addStartAndRate(n)
	}
	return r.addAttributes(n.attributes, n.scope, n.name)
}

// skip notes what is not read, and why.
func (r *reader) skip(path string, t *hdf5.Type, shape []int) {
	why := cmp.Or(t.Description, map[hdf5.Class]string{hdf5.Reference: "references", hdf5.Sequence: "lists of differing lengths"}[t.Class])
	if t.Class == hdf5.Number || why == "" {
		why = fmt.Sprint("of the shape ", shape)
	}
	r.Skipped = append(r.Skipped, fmt.Sprintf("%s (%s)", path, why))
}

// addValues adds an array as v. Records become a variable for each field, and lists one for each list.
func (r *reader) addValues(v arrays.Variable, values hdf5.Values, depth int) (err error) {
	values = values.Flatten()
	var isFlat bool
	v.Columns, v.Rows, isFlat = packed.MatrixShape(values.Shape)
	switch class := values.Type.Class; {
	case class == hdf5.Number && isFlat:
		if err := r.Admit(values.Count()); err != nil {
			return err
		}
		if v.Numbers = values.Numbers(); v.Rows == 1 {
			v.Rows, v.Columns = v.Columns, 1
		}
		return r.AddNumbers(v)
	case class == hdf5.Text && values.Count() <= mostTexts:
		v.Texts, err = values.Texts()
		r.AddTexts(v)
		return err
	case class == hdf5.Compound && !isComplex(values.Type):
		for _, field := range values.Type.Fields {
			column, err := values.Field(field)
			if err == nil {
				err = r.addValues(arrays.Variable{Scope: v.Path() + "/", Name: field.Name}, column, depth+1)
			}
			if err != nil {
				return err
			}
		}
		return nil
	case class == hdf5.Sequence && values.Count() <= mostTexts && depth == 0:
		for i := 0; i < values.Count() && err == nil; i++ {
			var list hdf5.Values
			if list, err = values.Sequence(i); err == nil {
				err = r.addValues(arrays.Variable{Scope: v.Scope, Name: fmt.Sprint(v.Name, " ", i+1)}, list, depth+1)
			}
		}
		return err
	case class == hdf5.Compound:
		r.Skipped = append(r.Skipped, v.Path()+" (complex numbers)")
	default:
		r.skip(v.Path(), values.Type, values.Shape)
	}
	return r.Admit(0)
}

// isComplex recognises how h5py and Octave store complex numbers.
func isComplex(t *hdf5.Type) bool {
	return len(t.Fields) == 2 && slices.Contains([]string{"r i", "real imag"}, t.Fields[0].Name+" "+t.Fields[1].Name)
}
