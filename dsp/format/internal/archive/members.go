package archive

import (
	"archive/tar"
	"archive/zip"
	"bufio"
	"bytes"
	"compress/flate"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"
)

var errLink = errors.New("it is a link or a device, not a file")

func isTar(data []byte) bool {
	const magicAt = 257
	if len(data) < magicAt || !bytes.HasPrefix(data[magicAt:], []byte("ustar")) {
		return false
	}
	return bytes.IndexByte(data[:magicAt], 0) >= 0 // not a text about mustard
}

func tarMembers(in *input) iter.Seq2[member, error] {
	return func(yield func(member, error) bool) {
		whole := in.from(0)
		r := tar.NewReader(whole)
		for {
			h, err := r.Next()
			if errors.Is(err, io.EOF) {
				return
			}
			if err != nil {
				yield(member{}, fmt.Errorf("the archive is cut off or damaged, and any further files are lost (%w)", err))
				return
			}
			at, _ := whole.Seek(0, io.SeekCurrent) // cannot fail
			opened := false
			open := func() (io.Reader, error) {
				if h.Typeflag == tar.TypeLink || !h.FileInfo().Mode().IsRegular() {
					return nil, errLink
				}
				if !opened {
					opened = true
					return r, nil
				}
				if end, _ := whole.Seek(0, io.SeekCurrent); end-at != h.Size && end < whole.Size() {
					return nil, errors.New("it is a large sparse file; unpack it first")
				}
				return io.NewSectionReader(in, at, h.Size), nil
			}
			if h.Typeflag != tar.TypeDir && h.Typeflag != tar.TypeXGlobalHeader && !yield(member{h.Name, uint64(h.Size), open}, nil) {
				return
			}
		}
	}
}

const (
	zipMemberMark = "PK\x03\x04"
	zipEndMark    = "PK\x05\x06"
	zipEncrypted  = 1 << 0
	zipSizeLater  = 1 << 3
)

func isZip(data []byte) bool {
	return bytes.HasPrefix(data, []byte(zipMemberMark)) || bytes.HasPrefix(data, []byte(zipEndMark))
}

// isDocument reports whether a zip is an office document, be it cut off.
func isDocument(data []byte) bool {
	parts := []string{"[Content_Types].xml", "xl/workbook.xml", "_rels/.rels", "mimetype"}
	r, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		first, ok := localHeaderAt(data, 0)
		return ok && (slices.Contains(parts, first.name) || strings.HasPrefix(first.name, "xl/") || strings.HasPrefix(first.name, "docProps/"))
	}
	return slices.ContainsFunc(r.File, func(f *zip.File) bool { return slices.Contains(parts, f.Name) })
}

// IsNPZ reports whether data is a zip with nothing but NumPy's .npy files.
func IsNPZ(data []byte) bool {
	if !isZip(data) {
		return false
	}
	r, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	isOther := func(f *zip.File) bool { return !strings.HasSuffix(f.Name, ".npy") }
	return err == nil && len(r.File) > 0 && !slices.ContainsFunc(r.File, isOther)
}

func zipMembers(in *input) iter.Seq2[member, error] {
	return func(yield func(member, error) bool) {
		r, err := zip.NewReader(in, int64(len(in.data)))
		if err != nil {
			if yield(member{}, errors.New("the zip has no readable index, so it is cut off or damaged; files may be missing")) {
				salvageZip(in, yield)
			}
			return
		}
		for _, f := range r.File {
			open := func() (io.Reader, error) {
				if !f.Mode().IsRegular() {
					return nil, errLink
				}
				if err := checkZipMethod(f.Flags, f.Method); err != nil {
					return nil, err
				}
				return f.Open()
			}
			if !f.Mode().IsDir() && !yield(member{f.Name, f.UncompressedSize64, open}, nil) {
				return
			}
		}
	}
}

func checkZipMethod(flags, method uint16) error {
	if flags&zipEncrypted != 0 {
		return errors.New("it needs a password; unpack it first")
	}
	if method != zip.Store && method != zip.Deflate {
		return fmt.Errorf("it is packed by zip method %d, not Deflate; unpack it first", method)
	}
	return nil
}

// A localHeader stands before each member of a zip, which the index at the end repeats.
type localHeader struct {
	name                string
	flags, method       uint16
	dataAt, packedBytes int
}

func localHeaderAt(data []byte, at int) (h localHeader, ok bool) {
	const fixedBytes = 30
	if data = data[at:]; len(data) < fixedBytes {
		return h, false
	}
	word := func(offset int) uint16 { return binary.LittleEndian.Uint16(data[offset:]) }
	nameEnd := fixedBytes + int(word(26))
	end := nameEnd + int(word(28))
	if end > len(data) {
		return h, false
	}
	return localHeader{string(data[fixedBytes:nameEnd]), word(6), word(8), at + end, int(binary.LittleEndian.Uint32(data[18:]))}, true
}

// salvageZip finds the members of a zip by their local headers.
func salvageZip(in *input, yield func(member, error) bool) {
	for at := 0; ; {
		next := bytes.Index(in.data[at:], []byte(zipMemberMark))
		if next < 0 {
			return
		}
		h, ok := localHeaderAt(in.data, at+next)
		if !ok {
			return
		}
		at = h.dataAt
		if h.flags&zipSizeLater != 0 && h.method == zip.Store {
			const sizesMark = "PK\x07\x08"
			if h.packedBytes = bytes.Index(in.data[at:], []byte(sizesMark)); h.packedBytes < 0 {
				h.packedBytes = len(in.data) // runs into the cut
			}
		}
		packed := in.from(at)
		buffered := bufio.NewReader(packed)
		open := func() (io.Reader, error) {
			packed = in.from(at)
			if buffered.Reset(packed); h.method == zip.Store {
				return &exactReader{buffered, h.packedBytes}, checkZipMethod(h.flags, h.method)
			}
			return flate.NewReader(buffered), checkZipMethod(h.flags, h.method)
		}
		if !strings.HasSuffix(h.name, "/") && !yield(member{name: h.name, open: open}, nil) {
			return
		}
		taken, _ := packed.Seek(0, io.SeekCurrent) // cannot fail
		at += int(taken) - buffered.Buffered()
	}
}

// An exactReader reads so many bytes, and tells if there are fewer.
type exactReader struct {
	r    io.Reader
	left int
}

func (e *exactReader) Read(p []byte) (int, error) {
	if e.left == 0 {
		return 0, io.EOF
	}
	n, err := e.r.Read(p[:min(len(p), e.left)])
	if e.left -= n; errors.Is(err, io.EOF) && e.left > 0 {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}
