package hdf5

import (
	"cmp"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/source"
)

// Attribute is a small named array that describes an object.
type Attribute struct {
	Name string
	Values
}

// Attributes returns an object's attributes by name. With an error it returns those that could be read.
func (o *Object) Attributes() (attributes []Attribute, err error) {
	add := func(d *decoder, shared bool) {
		if shared {
			d = o.file.sharedMessage(d, messageAttribute)
		}
		if a := parseAttribute(d); d.err == nil {
			attributes = append(attributes, a)
		}
		if err == nil || IsFatal(d.err) {
			err = d.err
		}
	}
	for _, m := range o.messages {
		if m.kind == messageAttribute {
			add(&m.body, m.shared)
		}
	}
	if info := o.message(messageAttributeInfo); info != nil {
		const orderBytes = 2
		stop := o.file.denseMessages(info, orderBytes, func(record *decoder, heap *fractalHeap) error {
			add(heap.object(record), false)
			return o.file.spend(0)
		})
		err = cmp.Or(stop, err)
	}
	slices.SortStableFunc(attributes, func(a, b Attribute) int { return strings.Compare(a.Name, b.Name) })
	return attributes, err
}

// parseAttribute follows section IV.A.2.m.
func parseAttribute(d *decoder) (a Attribute) {
	version, flags := d.uint(1), d.uint(1)
	nameBytes, typeBytes, spaceBytes := d.int(2), d.int(2), d.int(2)
	multiple := 1
	switch version {
	case 1:
		multiple, flags = 8, 0
	case 3:
		d.bytes(1) // ASCII or UTF-8
	}
	a.Name = source.Text([]byte(untilZero(d.bytes(roundUp(nameBytes, multiple)))))
	datatype := d.part(roundUp(typeBytes, multiple), "attribute's datatype")
	dataspace := d.part(roundUp(spaceBytes, multiple), "attribute's dataspace")
	if flags&1 != 0 {
		datatype = d.file.sharedMessage(datatype, messageDatatype)
	}
	if flags&2 != 0 {
		dataspace = d.file.sharedMessage(dataspace, messageDataspace)
	}
	a.file = d.file
	a.Type = parseType(datatype, 0)
	a.Shape, _ = parseDataspace(dataspace)
	d.keep(cmp.Or(datatype.err, dataspace.err))
	a.data = d.bytes(a.Count() * a.Type.size)
	return a
}
