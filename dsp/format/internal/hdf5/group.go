package hdf5

import (
	"cmp"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/source"
)

// LinkKind tells what a link leads to.
type LinkKind int

// The kinds of link. Only a hard one has an address.
const (
	Hard     LinkKind = iota
	Soft              // another name for an object of this file
	External          // an object in another file
)

// Link is a member of a group.
type Link struct {
	Name    string
	Kind    LinkKind
	Address Address
	// created counts the links in the order in which they were made, if the file tracks it.
	created uint64
}

// Links returns a group's members: in the order of their making if the file
// tracks that, or else by name. With an error it returns those before the damage.
func (o *Object) Links() (links []Link, err error) {
	add := func(d *decoder) error {
		if link := parseLink(d); d.err == nil {
			links = append(links, link)
		}
		return d.err
	}
	if table := o.message(messageSymbolTable); table != nil {
		links, err = o.file.symbolTable(table)
	}
	for _, m := range o.messages {
		if m.kind == messageLink {
			err = cmp.Or(err, add(&m.body))
		}
	}
	if info := o.message(messageLinkInfo); info != nil {
		const orderBytes, hashBytes = 8, 4
		err = cmp.Or(err, o.file.denseMessages(info, orderBytes, func(record *decoder, heap *fractalHeap) error {
			record.bytes(hashBytes)
			return add(heap.object(record))
		}))
	}
	slices.SortStableFunc(links, func(a, b Link) int { return cmp.Or(cmp.Compare(a.created, b.created), strings.Compare(a.Name, b.Name)) })
	return links, err
}

// parseLink follows section IV.A.2.g.
func parseLink(d *decoder) (link Link) {
	d.bytes(1)
	flags := d.uint(1)
	if flags&0x08 != 0 {
		link.Kind = min(LinkKind(d.uint(1)), External)
	}
	if flags&0x04 != 0 {
		link.created = d.uint(8)
	}
	if flags&0x10 != 0 {
		d.bytes(1) // ASCII or UTF-8
	}
	link.Name = source.Text(d.bytes(d.int(1 << (flags & 3))))
	if link.Kind == Hard {
		link.Address = d.address()
	}
	return link
}

// symbolTable reads a group of the original kind: a B-tree whose leaves list
// the members, and a local heap with their names (sections III.B to III.D).
func (f *File) symbolTable(table *decoder) (links []Link, err error) {
	tree, heapAt := table.address(), table.address()
	heap := f.structure(heapAt, "local heap", "HEAP")
	heap.bytes(4 + 2*f.lengthBytes)
	namesAt := heap.address()
	if err := cmp.Or(table.err, heap.err); err != nil {
		return nil, err
	}
	err = f.walkTree1(tree, f.lengthBytes, deepestTree, func(_ *decoder, leaf Address) error {
		const cachesSoftLink = 2
		d := f.structure(leaf, "list of a group's members", "SNOD")
		d.bytes(2)
		for range d.int(2) {
			name := f.structure(namesAt+Address(d.length()), "member's name", "")
			link := Link{Name: source.Text([]byte(name.name(1))), Address: d.address()}
			if d.uint(4) == cachesSoftLink {
				link.Kind = Soft
			}
			d.bytes(20)
			if err := cmp.Or(d.err, name.err); err != nil {
				return err
			}
			links = append(links, link)
		}
		return d.err
	})
	return links, err
}

// denseMessages visits the index of an object that has too many links or
// attributes for its header. info is the message that locates heap and index.
func (f *File) denseMessages(info *decoder, orderBytes int, visit func(record *decoder, heap *fractalHeap) error) error {
	info.bytes(1)
	if info.uint(1)&1 != 0 {
		info.bytes(orderBytes)
	}
	heapAt, indexAt := info.address(), info.address()
	if heapAt == undefined {
		return info.err
	}
	heap, err := f.fractalHeap(heapAt)
	if err != nil {
		return err
	}
	return f.walkTree2(indexAt, func(record *decoder) error { return visit(record, heap) })
}
