package hdf5

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// A chunk is one stored block of a chunked dataset.
type chunk struct {
	// position counts chunks along each dimension.
	position []int
	at       Address
	// size is that of the stored bytes, or 0 where the index omits it because there are no filters.
	size int
	// skipped has a bit for each filter that was not applied to this chunk.
	skipped uint32
}

// An assembly puts the chunks of one dataset together.
type assembly struct {
	*Content
	layout
	greatest []int
	// chunkSizes is chunkShape without the size of an element.
	chunkSizes []int
	chunkBytes int
	filters    *pipeline
	// filled counts the elements that sound chunks have given, and broken those of damaged ones.
	filled, broken int
	// placed lists the sound chunks, for the case that the index then proves damaged.
	placed [][]int
}

// readChunks fills c from the dataset's chunks. A dataset that has no storage has none.
func (s *Dataset) readChunks(c *Content, l layout) error {
	if l.at == undefined {
		c.Unwritten = s.Count()
		return s.allocate(c)
	}
	rank := len(s.Shape)
	if rank == 0 || len(l.chunkShape) != rank+1 || slices.Min(l.chunkShape) == 0 || l.chunkShape[rank] != s.Type.size {
		return fmt.Errorf("its chunks of the size %v do not fit its shape %v", l.chunkShape, s.Shape)
	}
	filters, err := parsePipeline(s.object.message(messageFilters))
	if err != nil {
		return err
	}
	if err := s.allocate(c); err != nil {
		return err
	}
	a := &assembly{
		Content: c, layout: l, greatest: s.greatest, filters: filters,
		chunkSizes: l.chunkShape[:rank], chunkBytes: product(l.chunkShape...),
	}
	switch err := a.walkIndex(); {
	case IsFatal(err):
		return err
	case err != nil:
		c.Damage = err
		a.loseUnplaced()
	default:
		c.Unwritten = max(0, s.Count()-a.filled-a.broken)
	}
	if a.filled == 0 {
		return c.Damage
	}
	return nil
}

// place unpacks a chunk into the array. Only a fatal error is returned; other damage costs the chunk's elements.
func (a *assembly) place(c chunk) error {
	inside, isEdge := 1, false
	for k, size := range a.chunkSizes {
		left := max(0, a.Shape[k]-c.position[k]*size)
		inside *= min(size, left)
		isEdge = isEdge || left < size
	}
	if err := a.file.spend(0); err != nil || inside == 0 || c.at == undefined {
		return err
	}
	if isEdge && a.plainEdges {
		c.skipped = math.MaxUint32
	}
	if a.filled+a.broken+inside > a.Count() {
		return errors.New("its index names a chunk twice")
	}
	data, err := a.load(c, inside)
	if IsFatal(err) {
		return err
	}
	if err != nil {
		a.Damage = cmp.Or(a.Damage, fmt.Errorf("the chunk at byte %d %w", a.file.base+uint64(c.at), err))
		a.broken += inside
		a.mark(c.position, true)
		return nil
	}
	size := a.Type.size
	a.eachRow(c.position, func(to, from, count int) { copy(a.data[to*size:], data[from*size:][:count*size]) })
	a.filled += inside
	a.placed = append(a.placed, c.position)
	return nil
}

// load returns a chunk's bytes, of which so many elements lie inside the array.
func (a *assembly) load(c chunk, inside int) ([]byte, error) {
	size := cmp.Or(c.size, a.chunkBytes)
	if uint64(c.at) > uint64(len(a.file.data)) || size > len(a.file.data)-int(c.at) {
		return nil, errors.New("goes beyond the file's end")
	}
	data := a.file.data[c.at:][:size]
	if len(a.filters.steps) > 0 {
		// The elements inside were paid for with the array.
		if err := cmp.Or(a.file.unpack(a.chunkBytes-inside*a.Type.size), a.file.spend(size)); err != nil {
			return nil, err
		}
		var err error
		if data, err = a.filters.undo(data, c.skipped, a.chunkBytes, a.Type.size); err != nil {
			return nil, err
		}
	}
	if len(data) != a.chunkBytes {
		return nil, fmt.Errorf("has %d bytes instead of %d", len(data), a.chunkBytes)
	}
	return data, nil
}

// eachRow visits the runs of elements that a chunk and the array have in common:
// to counts the array's elements, and from the chunk's.
func (a *assembly) eachRow(position []int, visit func(to, from, count int)) {
	var descend func(k, to, from int)
	descend = func(k, to, from int) {
		first := position[k] * a.chunkSizes[k]
		count := min(a.chunkSizes[k], a.Shape[k]-first)
		to, from = to*a.Shape[k]+first, from*a.chunkSizes[k]
		if k == len(position)-1 {
			visit(to, from, count)
			return
		}
		for i := range count {
			descend(k+1, to+i, from+i)
		}
	}
	descend(0, 0, 0)
}

// mark sets whether the elements of a chunk are lost.
func (a *assembly) mark(position []int, lost bool) {
	if a.lost == nil {
		a.lost = make([]bool, a.Count())
	}
	a.eachRow(position, func(to, _, count int) {
		for i := range count {
			a.lost[to+i] = lost
		}
	})
}

// loseUnplaced marks all as lost that no sound chunk has given.
func (a *assembly) loseUnplaced() {
	a.lost = slices.Repeat([]bool{true}, a.Count())
	for _, position := range a.placed {
		a.mark(position, false)
	}
}
