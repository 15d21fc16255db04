package archive

import (
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/source"
)

func isGzip(data []byte) bool { return bytes.HasPrefix(data, []byte("\x1f\x8b\x08")) }

func isCompressed(data []byte) bool {
	// After "BZh" and a digit comes the mark of a block or of the end.
	isBzip2 := len(data) >= 10 && string(data[:3]) == "BZh" && slices.Contains([]string{"1AY&SY", "\x17rE8P\x90"}, string(data[4:10]))
	return isBzip2 || isGzip(data)
}

var compressedSuffixes = []string{".gz", ".bz2"}

// plainName takes the suffix of compression off a name.
func plainName(name string) string {
	if suffix := path.Ext(name); slices.Contains(compressedSuffixes, strings.ToLower(suffix)) && strings.Trim(path.Base(name), ".") != suffix[1:] {
		return strings.TrimSuffix(name, suffix)
	}
	return name
}

func (u *unpacker) decompress(name string, in *input, depth int) error {
	data, err := u.readAll(name, func() (io.Reader, error) {
		if !isGzip(in.data) {
			return bzip2.NewReader(in.from(0)), nil
		}
		r, err := gzip.NewReader(in.from(0))
		if err != nil {
			return nil, damage(0, err)
		}
		return r, nil
	})
	if err != nil {
		return err
	}
	if isTar(data) { // its members are counted instead
		u.allowance.Spent -= len(data)
	}
	return u.add(plainName(name), data, depth+1)
}

// readAll reads as much as the stream gives. Where it breaks off, that costs a warning.
func (u *unpacker) readAll(name string, open func() (io.Reader, error)) ([]byte, error) {
	opened := false
	data, err := u.allowance.Unpack(u.ctx, func() (io.Reader, error) {
		r, err := open()
		opened = err == nil
		return r, err
	})
	switch {
	case err == nil || !opened || errors.Is(err, source.ErrTooLarge) || u.ctx.Err() != nil:
		return data, err
	case len(data) == 0:
		return nil, damage(0, err)
	}
	u.folder.Warnings.Add("%s: %v", name, damage(len(data), err))
	if errors.Is(err, io.ErrUnexpectedEOF) {
		data = wholeLines(data)
	}
	return data, nil
}

func damage(unpacked int, err error) error {
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("the packed data is cut off after %d unpacked bytes", unpacked)
	case errors.Is(err, gzip.ErrHeader) && unpacked > 0:
		return errors.New("what follows the end of the packed data is left out")
	}
	return fmt.Errorf("the packed data is damaged within its first %d unpacked bytes, so values may be wrong or missing (%w)", unpacked, err)
}

// wholeLines drops the last line of a text that is cut off, as it may end in half a number.
func wholeLines(data []byte) []byte {
	tail := data[max(0, len(data)-4096):]
	if end := bytes.LastIndexAny(tail, "\r\n"); end >= 0 && source.IsText(tail) {
		return data[:len(data)-len(tail)+end+1]
	}
	return data
}
