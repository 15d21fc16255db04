package hdf5

import (
	"cmp"
	"slices"
)

// The ways to find a dataset's chunks (appendix C).
const (
	indexTree1 = iota // the only one before HDF5 1.10
	indexSingle
	indexImplicit
	indexFixedArray
	indexExtensibleArray
	indexTree2
)

// walkIndex places each chunk that the index names.
func (a *assembly) walkIndex() error {
	rank := len(a.Shape)
	switch a.index {
	case indexTree1:
		return a.file.walkTree1(a.at, 8+8*(rank+1), deepestTree, func(key *decoder, at Address) error {
			c := chunk{at: at, size: key.int(4), skipped: uint32(key.uint(4)), position: parseSizes(key, rank, 8)}
			for k, first := range c.position {
				if c.position[k] /= a.chunkSizes[k]; first%a.chunkSizes[k] != 0 {
					return key.failure("puts a chunk off the grid")
				}
			}
			return a.place(c)
		})
	case indexSingle:
		a.single.at, a.single.position = a.at, make([]int, rank)
		return a.place(a.single)
	case indexImplicit:
		for i := range product(a.grid()...) {
			if err := a.place(chunk{position: a.positionOf(i), at: a.at + Address(i*a.chunkBytes)}); err != nil {
				return err
			}
		}
		return nil
	case indexFixedArray:
		return a.walkFixedArray()
	case indexExtensibleArray:
		return a.walkExtensibleArray()
	}
	return a.file.walkTree2(a.at, func(record *decoder) error {
		c := parseChunk(record, record.left()-8*rank)
		if c.position = parseSizes(record, rank, 8); record.err != nil {
			return record.err
		}
		return a.place(c)
	})
}

// parseChunk reads an address and, if the entry has room for them, a size and a mask of filters.
func parseChunk(d *decoder, entryBytes int) chunk {
	c := chunk{at: d.address()}
	switch sizeBytes := entryBytes - d.file.offsetBytes - 4; {
	case entryBytes == d.file.offsetBytes:
	case sizeBytes < 1 || sizeBytes > 8:
		d.fail("has entries of %d bytes", entryBytes)
	default:
		c.size = d.int(sizeBytes)
		c.skipped = uint32(d.uint(4))
	}
	return c
}

// grid returns how many chunks the array may grow to along each dimension.
func (a *assembly) grid() []int {
	grid := make([]int, len(a.Shape))
	for k := range grid {
		grid[k] = divideUp(max(a.greatest[k], a.Shape[k]), a.chunkSizes[k])
	}
	return grid
}

// positionOf returns the position of the chunk with a number. Chunks are numbered
// in row-major order, except that a dimension without a limit runs slowest.
func (a *assembly) positionOf(number int) []int {
	slowest, position := max(0, slices.Index(a.greatest, unlimited)), a.grid()
	for k := len(position) - 1; k >= 0; k-- {
		if count := position[k]; k != slowest {
			position[k] = number % count
			number /= count
		}
	}
	position[slowest] = min(number, unlimited)
	return position
}

// placeEntries places the chunks of a list, whose first has the given number.
func (a *assembly) placeEntries(list *decoder, entryBytes, number int) error {
	for ; list.err == nil && list.left() > 0; number++ {
		if c := parseChunk(list, entryBytes); list.err == nil && c.at != undefined {
			c.position = a.positionOf(number)
			list.keep(a.place(c))
		}
	}
	return list.err
}

// An entryBlock is a run of entries of a fixed or an extensible array. A long
// one is split into pages, which follow the block and have checksums of their own.
type entryBlock struct {
	entryBytes, pageEntries int
	// first is the number of the first chunk, and count that of the entries.
	first, count int
	// inUse has a bit for each page, from firstBit on. The highest bit of a byte comes first.
	inUse    []byte
	firstBit int
}

func (b entryBlock) pages() int {
	if b.count <= b.pageEntries {
		return 0
	}
	return divideUp(b.count, b.pageEntries)
}

// placeBlock reads the entries of a block, of which d has read all that comes before them.
func (a *assembly) placeBlock(d *decoder, b entryBlock) error {
	verified := func(d *decoder, first, count int) error {
		list := d.part(count*b.entryBytes, d.what)
		if d.checksum(); d.err != nil {
			return d.err
		}
		return a.placeEntries(list, b.entryBytes, first)
	}
	if b.pages() == 0 {
		return verified(d, b.first, b.count)
	}
	d.checksum()
	for page := 0; page < b.pages() && d.err == nil; page++ {
		bit, done := b.firstBit+page, page*b.pageEntries
		if d.keep(a.file.spend(0)); bit/8 < len(b.inUse) && b.inUse[bit/8]&(0x80>>(bit%8)) == 0 {
			continue
		}
		at := d.at + Address(d.read+done*b.entryBytes+4*page)
		d.keep(verified(a.file.structure(at, "page of a chunk index", ""), b.first+done, min(b.pageEntries, b.count-done)))
	}
	return d.err
}

// indexBlock begins a block of a fixed or an extensible array.
func (f *File) indexBlock(at Address, signature string) *decoder {
	d := f.structure(at, "block of a chunk index", signature)
	d.bytes(2 + f.offsetBytes)
	return d
}

// walkFixedArray follows appendix C, section C.
func (a *assembly) walkFixedArray() error {
	header := a.file.structure(a.at, "chunk index", "FAHD")
	header.bytes(2)
	block := entryBlock{entryBytes: header.int(1), pageEntries: 1 << min(header.int(1), 30), count: header.length()}
	at := header.address()
	if header.checksum(); header.err != nil || at == undefined {
		return header.err
	}
	d := a.file.indexBlock(at, "FADB")
	block.inUse = d.bytes(divideUp(block.pages(), 8))
	return a.placeBlock(d, block)
}

// walkExtensibleArray follows appendix C, section D. The first entries are in the
// index block. The others are in data blocks, which come in tiers: from one tier to
// the next, the blocks' size and their number double by turns. The index block has
// the addresses of the first tiers' blocks, and for each later tier that of a list of them.
func (a *assembly) walkExtensibleArray() error {
	header := a.file.structure(a.at, "chunk index", "EAHD")
	header.bytes(2)
	entryBytes, numberBits, ownEntries := header.int(1), header.int(1), header.int(1)
	leastEntries, leastBlocks, pageBits := header.int(1), header.int(1), header.int(1)
	header.bytes(6 * a.file.lengthBytes) // statistics
	at := header.address()
	header.checksum()
	tiers, directTiers := 1+numberBits-log2(leastEntries), 2*log2(leastBlocks)
	if leastEntries == 0 || leastBlocks == 0 || numberBits > 64 || tiers < directTiers {
		header.fail("states impossible sizes of blocks")
	}
	if header.err != nil || at == undefined {
		return header.err
	}
	d := a.file.indexBlock(at, "EAIB")
	own := d.part(ownEntries*entryBytes, d.what)
	addresses := d.part((2*(leastBlocks-1)+tiers-directTiers)*a.file.offsetBytes, d.what)
	if d.checksum(); d.err != nil {
		return d.err
	}
	err := a.placeEntries(own, entryBytes, 0)
	block := entryBlock{entryBytes: entryBytes, pageEntries: 1 << min(pageBits, 30), first: ownEntries}
	for tier := 0; tier < tiers && block.first < unlimited && err == nil; tier++ {
		blocks := 1 << (tier / 2)
		block.count = leastEntries << ((tier + 1) / 2)
		if tier < directTiers {
			err = a.placeTier(addresses, blocks, block, divideUp(numberBits, 8))
		} else if at := addresses.address(); at != undefined {
			err = a.placeListedTier(at, blocks, block, divideUp(numberBits, 8))
		}
		block.first += blocks * block.count
	}
	return cmp.Or(err, addresses.err)
}

// placeListedTier is placeTier for blocks whose addresses are in a list at an address.
func (a *assembly) placeListedTier(at Address, blocks int, block entryBlock, numberBytes int) error {
	d := a.file.indexBlock(at, "EASB")
	d.bytes(numberBytes)
	block.inUse = d.bytes(blocks * divideUp(block.pages(), 8))
	addresses := d.part(blocks*a.file.offsetBytes, d.what)
	if d.checksum(); d.err != nil {
		return d.err
	}
	return a.placeTier(addresses, blocks, block, numberBytes)
}

// placeTier reads so many addresses, and places the chunks of the data blocks there. block describes the first.
func (a *assembly) placeTier(addresses *decoder, blocks int, block entryBlock, numberBytes int) error {
	for i := 0; i < blocks && addresses.err == nil; i++ {
		if at := addresses.address(); at != undefined {
			d := a.file.indexBlock(at, "EADB")
			d.bytes(numberBytes)
			addresses.keep(a.placeBlock(d, block))
		}
		block.first += block.count
		block.firstBit += block.pages()
	}
	return addresses.err
}
