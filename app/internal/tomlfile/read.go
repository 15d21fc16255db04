// Package tomlfile has what case files, presets and lessons share: limits on untrusted TOML,
// the lines that state a format and its version, and values that survive any text.
package tomlfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/BurntSushi/toml"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// MaxBytes is the size of the largest file that Read accepts.
const MaxBytes = 32 << 20

// ErrSize is the error for more than MaxBytes.
var ErrSize = fmt.Errorf("it has more than %d MiB, which is the limit", MaxBytes>>20)

// Read returns the text of a file as UTF-8, without a byte order mark. It also reads UTF-16
// that has such a mark. The error does not name the file.
func Read(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	defer file.Close()
	content, err := io.ReadAll(io.LimitReader(file, MaxBytes+1))
	switch {
	case err != nil:
		return nil, errors.Unwrap(err)
	case len(content) > MaxBytes:
		return nil, ErrSize
	}
	// TOML is UTF-8, but Windows PowerShell writes UTF-16.
	content, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), content)
	return content, err
}

// Decode parses content into the struct at document, and returns the keys that it has no
// field for. The content should have passed Check or CheckSmall.
func Decode[T any](content []byte, document *T) (unknown []toml.Key, err error) {
	meta, err := toml.Decode(string(content), document)
	if err != nil {
		return nil, errors.New(strings.TrimPrefix(err.Error(), "toml: "))
	}
	return meta.Undecoded(), nil
}
