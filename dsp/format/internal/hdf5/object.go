package hdf5

import "slices"

// The kinds of message in an object's header (section IV.A.2).
const (
	messageDataspace     = 0x01
	messageLinkInfo      = 0x02
	messageDatatype      = 0x03
	messageFillValue     = 0x05
	messageLink          = 0x06
	messageExternalFiles = 0x07
	messageLayout        = 0x08
	messageFilters       = 0x0B
	messageAttribute     = 0x0C
	messageContinuation  = 0x10
	messageSymbolTable   = 0x11
	messageAttributeInfo = 0x15
)

// flagShared marks a message that only says where the real one is.
const flagShared = 0x02

// Object is a group, a dataset or a named datatype.
type Object struct {
	file     *File
	messages []message
}

type message struct {
	kind   int
	shared bool
	body   decoder
}

// Object reads the header of the object at an address (section IV.A.1).
func (f *File) Object(at Address) (*Object, error) {
	d := f.structure(at, "object header", "")
	style := headerStyle{modern: string(d.data[:min(4, len(d.data))]) == "OHDR"}
	var first *decoder
	if style.modern {
		d.bytes(5)
		flags := d.uint(1)
		if flags&0x20 != 0 {
			d.bytes(16) // four times
		}
		if flags&0x10 != 0 {
			d.bytes(4) // when attributes move to a heap
		}
		style.ordered = flags&0x04 != 0
		first = d.part(d.int(1<<(flags&3)), d.what)
		d.checksum()
	} else {
		if version := d.uint(1); version != 1 {
			d.fail("has the unknown version %d", version)
		}
		d.bytes(7)
		size := d.int(4)
		d.bytes(4)
		first = d.part(size, d.what)
	}
	if d.err != nil {
		return nil, d.err
	}
	o := &Object{file: f}
	return o, o.readMessages(first, style)
}

// headerStyle tells how an object's messages are stored.
type headerStyle struct {
	// modern is version 2 of the header, and ordered whether its messages are numbered.
	modern, ordered bool
}

// readMessages reads the first block of messages and those that continue it.
func (o *Object) readMessages(first *decoder, style headerStyle) error {
	kindBytes, spareBytes := 2, 3
	if style.modern {
		kindBytes, spareBytes = 1, 0
	}
	if style.ordered {
		spareBytes = 2
	}
	seen := map[Address]bool{}
	for blocks := []*decoder{first}; len(blocks) > 0; blocks = blocks[1:] {
		d := blocks[0]
		for d.err == nil && d.left() >= kindBytes+3+spareBytes {
			kind, size, flags := d.int(kindBytes), d.int(2), d.uint(1)
			d.bytes(spareBytes)
			body := d.part(size, "header message")
			d.keep(o.file.spend(size))
			if kind != messageContinuation {
				o.messages = append(o.messages, message{kind, flags&flagShared != 0, *body})
				continue
			}
			at, size := body.address(), body.length()
			if seen[at] {
				return d.failure("continues in a circle")
			}
			seen[at] = true
			blocks = append(blocks, o.file.continuation(at, size, style))
		}
		if d.err != nil {
			return d.err
		}
	}
	return nil
}

func (f *File) continuation(at Address, size int, style headerStyle) *decoder {
	const what = "continued object header"
	if !style.modern {
		return f.structure(at, what, "").part(size, what)
	}
	d := f.structure(at, what, "OCHK")
	block := d.part(size-8, what)
	d.checksum()
	block.keep(d.err)
	return block
}

// has reports whether the object has a message of a kind.
func (o *Object) has(kind int) bool {
	return slices.ContainsFunc(o.messages, func(m message) bool { return m.kind == kind })
}

// message returns a decoder for the first message of a kind, or nil.
func (o *Object) message(kind int) *decoder {
	for _, m := range o.messages {
		if m.kind == kind && m.shared {
			return o.file.sharedMessage(&m.body, kind)
		}
		if m.kind == kind {
			return &m.body
		}
	}
	return nil
}

// sharedMessage returns the message to which d refers. It is in another object, such as a named datatype.
func (f *File) sharedMessage(d *decoder, kind int) *decoder {
	version, place := d.uint(1), d.uint(1)
	if version == 1 {
		d.bytes(6 + f.lengthBytes)
	}
	if version >= 3 && place == 1 {
		d.keep(unsupported("a table of shared header messages"))
	}
	at := d.address()
	if d.err != nil {
		return d
	}
	owner, err := f.Object(at)
	if d.keep(err); err != nil {
		return d
	}
	for _, m := range owner.messages {
		if m.kind == kind && !m.shared {
			return &m.body
		}
	}
	d.fail("refers to a message that is not there")
	return d
}

// IsDataset reports whether the object holds an array.
func (o *Object) IsDataset() bool { return o.has(messageLayout) }

// IsGroup reports whether the object holds links to others.
func (o *Object) IsGroup() bool { return o.has(messageSymbolTable) || o.has(messageLinkInfo) }
