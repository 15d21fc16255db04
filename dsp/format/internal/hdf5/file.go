// Package hdf5 reads the container format HDF5: its groups, datasets and
// attributes. It knows nothing of signals. It follows The HDF Group's "HDF5 File
// Format Specification", version 3.0, whose section numbers the comments give.
//
// A file is a graph of structures that point to each other, so a damaged one may
// loop or name one structure a million times. Each structure that is visited is
// therefore paid for from a budget that depends on the file's size, and each
// tree has a greatest depth. Checksums of the structures are verified.
package hdf5

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/roscope/roscope/dsp/format/internal/source"
)

const signature = "\x89HDF\r\n\x1a\n"

// An Address is the place of a structure, counted from the superblock. It identifies an object.
type Address uint64

// undefined is the address of what does not exist.
const undefined = Address(math.MaxUint64)

// File is an open HDF5 file. It is not safe for use by several goroutines.
type File struct {
	// Root is the address of the root group.
	Root Address
	// MissingBytes is how much shorter the file is than it states.
	MissingBytes uint64

	ctx context.Context
	// data begins at the superblock, which is base bytes into the file.
	data                     []byte
	base                     uint64
	offsetBytes, lengthBytes int
	// budget is how many more bytes of structures may be visited.
	budget    int64
	allowance source.Allowance
	// collections has the global heaps that have been read.
	collections map[Address]map[uint32][]byte
	// ignoreChecksums lets a fuzz test reach what lies behind them.
	ignoreChecksums bool
}

// Detect reports whether data is an HDF5 file.
func Detect(data []byte) bool { return superblockOffset(data) >= 0 }

// superblockOffset returns where the signature is, or -1. It may follow a user
// block of 512 bytes, or of twice, four times, ... that size.
func superblockOffset(data []byte) int {
	for at := 0; at < len(data); at = max(512, 2*at) {
		if bytes.HasPrefix(data[at:], []byte(signature)) {
			return at
		}
	}
	return -1
}

// Open reads the superblock. All later reading ends once ctx is cancelled.
func Open(ctx context.Context, data []byte) (*File, error) {
	f := newFile(ctx, data)
	return f, f.readSuperblock()
}

func newFile(ctx context.Context, data []byte) *File {
	base := max(0, superblockOffset(data))
	return &File{
		ctx: ctx, data: data[base:], base: uint64(base), budget: 64<<20 + 16*int64(len(data)),
		allowance:   source.Allowance{Limit: source.MaxUnpackedBytes(len(data))},
		collections: map[Address]map[uint32][]byte{},
	}
}

// readSuperblock follows section II.A.
func (f *File) readSuperblock() error {
	d := f.structure(0, "superblock", signature)
	version := d.uint(1)
	if version > 3 {
		return unsupported("version %d of the superblock", version)
	}
	if version < 2 {
		d.bytes(4)
	}
	f.offsetBytes = d.int(1)
	f.lengthBytes = d.int(1)
	if min(f.offsetBytes, f.lengthBytes) < 2 || max(f.offsetBytes, f.lengthBytes) > 8 {
		return d.failure("states addresses of %d bytes and lengths of %d", f.offsetBytes, f.lengthBytes)
	}
	d.bytes([]int{9, 13, 1, 1}[version])
	d.bytes(2 * f.offsetBytes)
	end := d.address()
	if version < 2 {
		d.bytes(f.offsetBytes + f.lengthBytes)
	}
	if f.Root = d.address(); version >= 2 {
		d.checksum()
	}
	if size := f.base + uint64(len(f.data)); end != undefined && uint64(end) > size {
		f.MissingBytes = uint64(end) - size
	}
	return d.err
}

// spend pays for visiting so many bytes of structures.
func (f *File) spend(bytes int) error {
	const leastBytes = 64
	if f.budget -= int64(max(bytes, leastBytes)); f.budget < 0 {
		return source.TooLarge("its parts refer to each other far more often than a file of its size can, so it is damaged")
	}
	return f.ctx.Err()
}

// IsFatal reports whether err ends the reading of the whole file: it is past a
// limit, or cancelled. After any other error, the file's other objects may be read.
func IsFatal(err error) bool {
	return errors.Is(err, source.ErrTooLarge) || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}

// unsupported returns the error for a valid feature that is not implemented.
func unsupported(format string, args ...any) error {
	return fmt.Errorf("it uses %s, which roscope does not read", fmt.Sprintf(format, args...))
}
