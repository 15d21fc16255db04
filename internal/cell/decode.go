// Package cell turns the bytes of a text table into rows of cells, and cells
// into numbers, clock times and text.
package cell

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/roscope/roscope/internal/afford"
)

const (
	byteOrderMark = "\ufeff"
	headBytes     = 4096
)

// Text is the content of a file as UTF-8.
type Text struct {
	Bytes []byte
	// Encoding names the encoding of the file.
	Encoding string
	// Warnings tell of an encoding that had to be guessed.
	Warnings []string
}

// Decode converts data from the named encoding, or from the one it appears to
// be in if name is empty. UTF-8 is not copied.
func Decode(data []byte, name string) (Text, error) {
	text := Text{Bytes: data, Encoding: strings.ToLower(name)}
	if name == "" {
		text.Encoding = unicodeForm(data)
	}
	switch {
	case text.Encoding != "utf-8":
		charset, err := lookUp(text.Encoding)
		if err != nil {
			return Text{}, fmt.Errorf("the encoding %q is unknown", name)
		}
		if err := afford.Bytes(2 * float64(len(data))); err != nil {
			return Text{}, err
		}
		if text.Bytes, err = charset.NewDecoder().Bytes(data); err != nil {
			return Text{}, fmt.Errorf("the text is not %s: %w", text.Encoding, err)
		}
	case name == "" && !utf8.Valid(data):
		if err := afford.Bytes(float64(len(data))); err != nil {
			return Text{}, err
		}
		text = decodeLegacy(data)
	}
	// DOS ends a file with Ctrl+Z, and a logger that loses power with zeros.
	text.Bytes = bytes.TrimRight(bytes.TrimLeft(text.Bytes, byteOrderMark), "\x00\x1a")
	return text, checkLines(text.Bytes)
}

func lookUp(name string) (encoding.Encoding, error) {
	switch name {
	case "utf-32le":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), nil
	case "utf-32be":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), nil
	}
	return htmlindex.Get(name)
}

// unicodeForm goes by the byte-order mark or, without one, by the zero bytes
// that digits have in UTF-16.
func unicodeForm(data []byte) string {
	head := data[:min(len(data), 256)]
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"):
		return "utf-32le"
	case starts("\x00\x00\xfe\xff"):
		return "utf-32be"
	case starts("\xff\xfe"), zeros[0] == 0 && zeros[1] > len(head)/3:
		return "utf-16le"
	case starts("\xfe\xff"), zeros[1] == 0 && zeros[0] > len(head)/3:
		return "utf-16be"
	}
	return "utf-8"
}

// decodeLegacy reads data in the commonest code page, or only its stray bytes
// if it is mostly UTF-8.
func decodeLegacy(data []byte) Text {
	balance := 0
	for rest := data; len(rest) > 0; {
		r, size := utf8.DecodeRune(rest)
		if size > 1 {
			balance++
		} else if r == utf8.RuneError {
			balance--
		}
		rest = rest[size:]
	}
	out := make([]byte, 0, len(data)+len(data)/64)
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r >= utf8.RuneSelf && (size == 1 || balance < 0) {
			r, size = charmap.Windows1252.DecodeByte(data[0]), 1
		}
		out, data = utf8.AppendRune(out, r), data[size:]
	}
	return Text{out, "windows-1252", []string{"the text is not UTF-8 and was read as Windows-1252; if names look wrong, choose its encoding"}}
}

// Head returns the beginning of data as UTF-8 without leading white space, or
// nothing if data is not text.
func Head(data []byte) []byte {
	text, err := Decode(data[:min(len(data), headBytes)], "")
	if err != nil {
		return nil
	}
	controls := 0
	for _, b := range text.Bytes {
		if b < '\t' || (b > '\r' && b < ' ' && b != '\x1b') {
			controls++
		}
	}
	if controls*100 > len(text.Bytes) {
		return nil
	}
	return bytes.TrimSpace(text.Bytes)
}
