package hdf5

// deepestTree is far more levels than a B-tree of a file in memory has.
const deepestTree = 16

// walkTree1 visits the children of the leaves of a version 1 B-tree, each with
// the key before it (section III.A.1). The node's level must be below aboveLevel.
func (f *File) walkTree1(at Address, keyBytes, aboveLevel int, visit func(key *decoder, child Address) error) error {
	d := f.structure(at, "B-tree node", "TREE")
	d.bytes(1)
	level, entries := d.int(1), d.int(2)
	d.bytes(2 * f.offsetBytes) // its neighbours
	if level >= aboveLevel {
		return d.failure("has the impossible level %d", level)
	}
	for range entries {
		key, child := d.part(keyBytes, "B-tree key"), d.address()
		switch d.keep(f.spend(0)); {
		case d.err != nil:
			return d.err
		case level == 0:
			d.keep(visit(key, child))
		default:
			d.keep(f.walkTree1(child, keyBytes, level, visit))
		}
	}
	return d.err
}

// tree2 is a version 2 B-tree (section III.A.2).
type tree2 struct {
	file        *File
	recordBytes int
	// countBytes is the width of a child's number of records. totalBytes is, for
	// a child at each depth, the width of the number in and below it.
	countBytes int
	totalBytes []int
	visit      func(record *decoder) error
}

// walkTree2 visits the records of a version 2 B-tree, in no particular order.
func (f *File) walkTree2(at Address, visit func(record *decoder) error) error {
	const framingBytes = 10 // of a node: signature, version, type and checksum
	d := f.structure(at, "B-tree header", "BTHD")
	d.bytes(2)
	nodeBytes, recordBytes, depth := d.int(4), d.int(2), d.int(2)
	d.bytes(2)
	root, records := d.address(), d.int(2)
	d.length()
	d.checksum()
	if recordBytes == 0 || nodeBytes < framingBytes+recordBytes || depth > deepestTree {
		return d.failure("states records of %d bytes, nodes of %d and a depth of %d", recordBytes, nodeBytes, depth)
	}
	if d.err != nil || root == undefined {
		return d.err
	}
	total := (nodeBytes - framingBytes) / recordBytes
	t := tree2{file: f, recordBytes: recordBytes, countBytes: bytesFor(total), totalBytes: []int{0}, visit: visit}
	for below := range depth {
		pointerBytes := f.offsetBytes + t.countBytes + t.totalBytes[below]
		most := max(0, nodeBytes-framingBytes-pointerBytes) / (recordBytes + pointerBytes)
		total = product(most+1, total) + most
		t.totalBytes = append(t.totalBytes, bytesFor(total))
	}
	return t.walk(root, depth, records)
}

func (t tree2) walk(at Address, depth, count int) error {
	signature, pointerBytes := "BTLF", 0
	if depth > 0 {
		signature, pointerBytes = "BTIN", t.file.offsetBytes+t.countBytes+t.totalBytes[depth-1]
	}
	d := t.file.structure(at, "B-tree node", signature)
	d.bytes(2)
	records, children := d.part(count*t.recordBytes, d.what), d.part((count+1)*pointerBytes, d.what)
	d.checksum()
	for d.err == nil && records.left() > 0 {
		d.keep(t.visit(records.part(t.recordBytes, "B-tree record")))
	}
	for d.err == nil && children.left() > 0 {
		child, count := children.address(), children.int(t.countBytes)
		children.bytes(t.totalBytes[depth-1])
		d.keep(t.walk(child, depth-1, count))
	}
	return d.err
}
