package hdf5

import "math/bits"

// A fractalHeap holds the links or attributes of an object that has many (section III.G).
//
// Its space is a table of blocks, width to a row. The first two rows have blocks
// of firstBytes, and each later row has blocks twice as large. A block of more
// than largestDirectBytes is such a table itself.
type fractalHeap struct {
	file                                  *File
	idBytes, offsetBytes, lengthBytes     int
	width, firstBytes, largestDirectBytes int
	root                                  Address
	rootRows                              int
	// hugeIndex is the B-tree of the objects that are too large for a block.
	hugeIndex Address
}

func (f *File) fractalHeap(at Address) (*fractalHeap, error) {
	d := f.structure(at, "fractal heap", "FRHP")
	h := &fractalHeap{file: f}
	d.bytes(1)
	h.idBytes = d.int(2)
	if filterBytes := d.uint(2); filterBytes > 0 {
		return nil, unsupported("a compressed list of a group's members")
	}
	d.bytes(1)
	largestManaged := d.int(4)
	d.length()
	h.hugeIndex = d.address()
	d.bytes(f.offsetBytes + 9*f.lengthBytes) // statistics
	h.width = d.int(2)
	h.firstBytes = d.length()
	h.largestDirectBytes = d.length()
	h.offsetBytes = divideUp(d.int(2), 8)
	d.bytes(2)
	h.root = d.address()
	h.rootRows = d.int(2)
	d.checksum()
	if h.width == 0 || h.firstBytes == 0 || h.largestDirectBytes < h.firstBytes || h.offsetBytes > 8 {
		d.fail("states an impossible table of blocks")
	}
	h.lengthBytes = min(divideUp(log2(h.largestDirectBytes), 8), bytesFor(largestManaged))
	return h, d.err
}

// object reads an ID from record, and returns a decoder for the object that it names.
func (h *fractalHeap) object(record *decoder) *decoder {
	const managed, huge, tiny = 0, 1, 2
	const what = "object in a fractal heap"
	id := record.part(h.idBytes, "heap ID")
	at, size := undefined, 0
	switch first := id.int(1); first >> 4 {
	case managed:
		offset := id.int(h.offsetBytes)
		size = id.int(h.lengthBytes)
		at = h.locate(id, offset)
	case huge:
		at, size = h.locateHuge(id)
	case tiny:
		return id.part(first&0x0F+1, what)
	default:
		id.fail("is of an unknown kind")
	}
	if id.keep(h.file.spend(size)); id.err != nil {
		return id
	}
	return h.file.structure(at, what, "").part(size, what)
}

// locate returns the address of an offset in the heap's space. An error goes to id.
func (h *fractalHeap) locate(id *decoder, offset int) Address {
	block, isTable := h.root, h.rootRows > 0
	for isTable && id.err == nil { // each table is at most half of the one before
		row := bits.Len(uint(offset / (h.width * h.firstBytes)))
		blockBytes := h.firstBytes << max(0, row-1)
		if row > 0 {
			offset -= h.width * blockBytes
		}
		d := h.file.structure(block, "table of a fractal heap", "FHIB")
		d.bytes(1 + h.file.offsetBytes + h.offsetBytes)
		d.bytes((row*h.width + offset/blockBytes) * h.file.offsetBytes)
		block = d.address()
		offset %= blockBytes
		isTable = blockBytes > h.largestDirectBytes
		id.keep(d.err)
	}
	id.keep(h.file.structure(block, "block of a fractal heap", "FHDB").err)
	return block + Address(offset)
}

// locateHuge returns the address and size of an object outside the blocks. An error goes to id.
func (h *fractalHeap) locateHuge(id *decoder) (at Address, size int) {
	if id.left() >= h.file.offsetBytes+h.file.lengthBytes {
		return id.address(), id.length()
	}
	key := id.int(min(8, id.left()))
	at = undefined
	id.keep(h.file.walkTree2(h.hugeIndex, func(record *decoder) error {
		if address, length := record.address(), record.length(); record.length() == key {
			at, size = address, length
		}
		return record.err
	}))
	return at, size
}

// globalObject returns an object of a global heap, which holds the values of variable length (section III.E).
func (f *File) globalObject(at Address, index uint32) ([]byte, error) {
	d := f.structure(at, "global heap", "GCOL")
	objects, known := f.collections[at]
	if !known {
		objects = map[uint32][]byte{}
		d.bytes(4)
		size := d.length()
		d.bytes(roundUp(d.read, 8) - d.read)
		list := d.part(size-d.read, d.what)
		for list.err == nil && list.left() >= 16 {
			index := uint32(list.uint(2))
			if index == 0 { // the free space
				break
			}
			list.bytes(6)
			size := list.length()
			list.bytes(8 - f.lengthBytes)
			objects[index] = list.bytes(size)
			list.bytes(min(list.left(), roundUp(size, 8)-size))
			list.keep(f.spend(0))
		}
		if list.err != nil {
			return nil, list.err
		}
		f.collections[at] = objects
	}
	object, found := objects[index]
	if !found {
		d.fail("has no object %d", index)
	}
	d.keep(f.spend(len(object)))
	return object, d.err
}
