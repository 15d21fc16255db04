// Package preset reads and writes a method's parameters as a TOML file, and keeps a folder of them.
package preset

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"strconv"

	"github.com/BurntSushi/toml"

	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/safefile"
	"github.com/roscope/roscope/app/internal/script"
	"github.com/roscope/roscope/app/internal/tomlfile"
)

// formatVersion is the version of the preset format that this program writes.
const formatVersion = 1

// Preset is a method's parameters, as a TOML file of name = value lines holds them.
type Preset struct {
	Method *method.Method
	// Values holds the parameters that the file gives.
	Values param.Values
	// Name is what the user calls it, or "".
	Name string
}

// Read reads a preset. If the file names no method it is taken to be for fallback. The error
// names the file.
func Read(path string, fallback *method.Method) (Preset, error) {
	return read(path, fallback, fallback)
}

// read is Read with atHand as the one method from a user's file that the preset may be for.
func read(path string, fallback, atHand *method.Method) (Preset, error) {
	content, err := tomlfile.Read(path)
	if err != nil {
		return Preset{}, fmt.Errorf("%s: %w", path, err)
	}
	preset, err := parse(content, fallback, atHand)
	if err != nil {
		return Preset{}, fmt.Errorf("%s: %w", path, err)
	}
	return preset, nil
}

func parse(content []byte, fallback, atHand *method.Method) (Preset, error) {
	if err := tomlfile.Check(content); err != nil {
		return Preset{}, err
	}
	var entries map[string]tomlfile.Scalar
	if err := toml.Unmarshal(content, &entries); err != nil {
		return Preset{}, err
	}
	if version, err := strconv.Atoi(cmp.Or(string(entries["version"]), "1")); err != nil || version > formatVersion {
		return Preset{}, tomlfile.NewerError(string(entries["version"]), formatVersion)
	}
	m, err := findMethod(string(entries["method"]), fallback, atHand)
	if err != nil {
		return Preset{}, err
	}
	name := string(entries["name"])
	delete(entries, "name")
	delete(entries, "version")
	delete(entries, "method")
	values, err := tomlfile.ParseValues(m.Params, entries)
	return Preset{Method: m, Values: values, Name: name}, err
}

// findMethod returns the method that a preset names. A preset never loads a user's file, so one
// for such a file is read only if that is atHand.
func findMethod(name string, fallback, atHand *method.Method) (*method.Method, error) {
	switch {
	case name == "":
		return fallback, nil
	case !script.IsFile(name):
		return catalog.Find(name)
	case filepath.Base(name) != atHand.Name || atHand.IsStandIn():
		return nil, otherFileError{name: name}
	}
	return atHand, nil
}

// otherFileError says that a preset is for a user's file that is not the method at hand.
type otherFileError struct{ name string }

func (e otherFileError) Error() string {
	return fmt.Sprintf("it is a preset for %q, and a preset never runs a script: choose that file as the method too", e.name)
}

// Write saves the preset with every parameter, so that it means the same if a default changes.
func (p Preset) Write(path string) error {
	var content bytes.Buffer
	fmt.Fprintf(&content, "# roscope preset\nversion = %d\nmethod = %s\n", formatVersion, tomlfile.Text(p.Method.Name).Literal())
	if p.Name != "" {
		fmt.Fprintf(&content, "name = %s\n", tomlfile.Text(tidyName(p.Name)).Literal())
	}
	content.WriteString("\n")
	values := p.Method.Params.Complete(p.Values)
	for _, spec := range p.Method.Params {
		fmt.Fprintf(&content, "%s = %s\n", spec.Name, spec.Value(values[spec.Name]))
	}
	return safefile.Write(path, func(w io.Writer) error {
		_, err := content.WriteTo(w)
		return err
	})
}
