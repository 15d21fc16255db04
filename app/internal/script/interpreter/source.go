package interpreter

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"sync"
	"sync/atomic"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// maxSourceBytes bounds a script or a module.
const maxSourceBytes = 8 << 20

var lastVersion atomic.Int64

// Source is one version of a script. It keeps each file as it was when it was first read, so
// that every interpreter runs the same code, whatever has been saved since.
type Source struct {
	path     string
	language *Language
	version  int

	mutex sync.Mutex
	// files has the text of the script, and of the modules that a helper has asked for, by path.
	files map[string]string
}

// NewSource reads the script at an absolute path. It runs nothing.
func NewSource(path string, language *Language) (*Source, error) {
	s := &Source{path: path, language: language, version: int(lastVersion.Add(1)), files: map[string]string{}}
	_, err := s.text(path)
	return s, err
}

// Files returns the script, and then the modules that it has imported so far.
func (s *Source) Files() []string {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	modules := slices.DeleteFunc(slices.Sorted(maps.Keys(s.files)), func(path string) bool { return path == s.path })
	return append([]string{s.path}, modules...)
}

// IsCurrent reports whether all of its files are on disk as it has them.
func (s *Source) IsCurrent() bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for path, kept := range s.files {
		if text, err := s.read(path); err != nil || text != kept {
			return false
		}
	}
	return true
}

// text returns a file of this version.
func (s *Source) text(path string) (string, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if text, kept := s.files[path]; kept {
		return text, nil
	}
	text, err := s.read(path)
	if err == nil {
		s.files[path] = text
	}
	return text, err
}

// read returns the text that a file has on disk or, for a script that is a program, its checksum.
func (s *Source) read(path string) (string, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return "", fmt.Errorf("%s is no ordinary file", path) // opening a pipe would block
	}
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	if s.language.IsProgram && path == s.path {
		sum := sha256.New()
		_, err := io.Copy(sum, f)
		return string(sum.Sum(nil)), err
	}
	data, err := io.ReadAll(io.LimitReader(f, maxSourceBytes+1))
	switch {
	case err != nil:
		return "", err
	case len(data) > maxSourceBytes:
		return "", fmt.Errorf("%s is too large for a script: the limit is %d MiB", path, maxSourceBytes>>20)
	case bytes.IndexByte(data, 0) >= 0:
		return "", fmt.Errorf("%s is no plain text; save it as UTF-8", path)
	case !utf8.Valid(data):
		data, err = charmap.Windows1252.NewDecoder().Bytes(data)
	}
	return string(bytes.TrimPrefix(data, []byte("\ufeff"))), err
}
