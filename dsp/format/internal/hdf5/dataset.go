package hdf5

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/roscope/roscope/dsp/format/internal/source"
)

// Dataset is an array whose values have not been read.
type Dataset struct {
	Type *Type
	// Shape has no dimension for a single value.
	Shape []int

	object *Object
	// greatest is the shape to which it may grow.
	greatest []int
}

// Dataset returns the type and the shape of an object for which IsDataset holds.
func (o *Object) Dataset() (*Dataset, error) {
	datatype, dataspace := o.message(messageDatatype), o.message(messageDataspace)
	if datatype == nil || dataspace == nil || !o.IsDataset() {
		return nil, errors.New("its header lacks the type, the shape or the place of its values")
	}
	s := &Dataset{object: o, Type: parseType(datatype, 0)}
	s.Shape, s.greatest = parseDataspace(dataspace)
	return s, cmp.Or(datatype.err, dataspace.err)
}

// Count returns the number of elements, or 2³¹ - 1 if there are more.
func (s *Dataset) Count() int { return product(s.Shape...) }

// Content is what Read finds of a dataset.
type Content struct {
	Values
	// Damage tells why some elements are lost, or is nil.
	Damage error
	// Unwritten counts the elements that were never written, and have the dataset's fill value.
	Unwritten int
}

// The ways to store a dataset (section IV.A.2.i).
const (
	compact = iota
	contiguous
	chunked
	virtual
)

// Read returns the values. If some are damaged or cut off, it returns the others
// and says so in the Content. An error means that none could be read.
func (s *Dataset) Read() (Content, error) {
	c := Content{Values: Values{Type: s.Type, Shape: s.Shape, file: s.object.file}}
	if s.Count() == 0 {
		return c, nil
	}
	if s.object.has(messageExternalFiles) {
		return c, unsupported("storage in external files")
	}
	d := s.object.message(messageLayout)
	l := parseLayout(d)
	if d.err != nil {
		return c, d.err
	}
	size, file := s.Count()*s.Type.size, s.object.file
	var stored []byte
	switch {
	case l.class == compact:
		stored = l.compact
	case l.class == contiguous && uint64(l.at) < uint64(len(file.data)):
		stored = file.data[l.at:]
	}
	if len(stored) >= size {
		c.data = stored[:size]
		return c, nil
	}
	if l.class == chunked || l.at == undefined {
		return c, s.readChunks(&c, l)
	}
	cause := fmt.Errorf("its values, from byte %d, go beyond the file's end", file.base+uint64(l.at))
	if len(stored) < s.Type.size || l.class == compact {
		return c, cause
	}
	if err := s.allocate(&c); err != nil {
		return c, fmt.Errorf("%w, and %s", cause, err.Error()) // a cut is no reason to give up the whole file
	}
	c.Damage, c.lost = cause, make([]bool, s.Count())
	for i := copy(c.data, stored) / s.Type.size; i < len(c.lost); i++ {
		c.lost[i] = true
	}
	return c, nil
}

// allocate gives c room for all values, filled with the dataset's fill value (section IV.A.2.f).
func (s *Dataset) allocate(c *Content) error {
	size := s.Count() * s.Type.size
	if err := s.object.file.unpack(size); err != nil {
		return err
	}
	var fill []byte
	if d := s.object.message(messageFillValue); d != nil {
		version, flags := d.int(1), d.int(1)
		isDefined := flags&0x20 != 0
		if version < 3 {
			d.bytes(1)
			isDefined = d.int(1) != 0
		}
		if isDefined {
			fill = d.bytes(d.int(4))
		}
	}
	if len(fill) == s.Type.size && slices.Max(fill) != 0 {
		c.data = bytes.Repeat(fill, s.Count())
	} else {
		c.data = make([]byte, size)
	}
	return nil
}

// unpack pays for so many bytes of values that the file does not hold as they are.
func (f *File) unpack(size int) error {
	if err := f.allowance.Check(uint64(size)); err != nil {
		return err
	}
	f.allowance.Spent += size
	if size < 1<<20 {
		return nil
	}
	return source.Afford(float64(size))
}

// layout is where a dataset's values are.
type layout struct {
	class   int
	compact []byte
	// at is the address of contiguous values, or of the index of chunks.
	at Address
	// chunkShape ends with the size of an element.
	chunkShape []int
	index      int
	// plainEdges is set if the chunks that reach beyond the array are not filtered.
	plainEdges bool
	// single is the one chunk of a filtered dataset whose index is indexSingle.
	single chunk
}

func parseLayout(d *decoder) (l layout) {
	version := d.int(1)
	if version < 3 {
		return parseOldLayout(d)
	}
	switch l.class = d.int(1); {
	case version > 5 || l.class > virtual:
		d.keep(unsupported("storage of class %d and version %d", l.class, version))
	case l.class == virtual:
		d.keep(unsupported("virtual storage, in other datasets"))
	case l.class == compact:
		l.compact = d.bytes(d.int(2))
	case l.class == contiguous:
		l.at = d.address()
	case version == 3:
		rank := d.int(1)
		l.at = d.address()
		l.chunkShape = parseSizes(d, rank, 4)
	default:
		l.parseIndex(d)
	}
	return l
}

func parseOldLayout(d *decoder) (l layout) {
	rank := d.int(1)
	l.class = d.int(1)
	d.bytes(5)
	if l.class != compact {
		l.at = d.address()
	}
	if l.chunkShape = parseSizes(d, rank, 4); l.class == compact {
		l.compact = d.bytes(d.int(4))
	}
	return l
}

// parseIndex reads a chunked layout of HDF5 1.10 or later.
func (l *layout) parseIndex(d *decoder) {
	flags, rank, sizeBytes := d.int(1), d.int(1), d.int(1)
	l.plainEdges = flags&1 != 0
	l.chunkShape = parseSizes(d, rank, sizeBytes)
	switch l.index = d.int(1); l.index {
	case indexSingle:
		if flags&2 != 0 {
			l.single = chunk{size: d.length(), skipped: uint32(d.uint(4))}
		}
	case indexImplicit:
	case indexFixedArray:
		d.bytes(1) // the index's own header repeats these settings
	case indexExtensibleArray:
		d.bytes(5)
	case indexTree2:
		d.bytes(6)
	default:
		d.keep(unsupported("the chunk index of type %d", l.index))
	}
	l.at = d.address()
}
