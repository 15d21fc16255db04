package promises

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/BurntSushi/toml"

	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/preset"
)

// decodeTOML reads a file's content with the TOML library alone.
func decodeTOML[T any](t *testing.T, content string, into *T) *toml.MetaData {
	t.Helper()
	meta, err := toml.Decode(content, into)
	if err != nil {
		t.Fatal(err)
	}
	return &meta
}

// savedValues is a TOML table of parameters.
type savedValues map[string]savedValue

// savedValue is a number, a word or a switch, as fmt prints it. Every number is taken as a float64.
type savedValue string

func (v *savedValue) UnmarshalTOML(value any) error {
	if whole, is := value.(int64); is {
		value = float64(whole)
	}
	*v = savedValue(fmt.Sprint(value))
	return nil
}

// check fails the test unless got, with the defaults for what it leaves out, has each saved value.
func (saved savedValues) check(t *testing.T, specs param.Specs, got param.Values) {
	t.Helper()
	got = specs.Complete(got)
	for name, want := range saved {
		spec, err := specs.Find(name)
		if err != nil {
			t.Error(err)
			continue
		}
		value := fmt.Sprint(got[name])
		if spec.Choices != nil {
			value = spec.Choices[int(got[name])]
		}
		same(t, "the parameter "+name, savedValue(value), want)
	}
}

func TestPresetsOpenWhole(t *testing.T) {
	forEachRelease(t, func(t *testing.T, folder string) {
		t.Helper()
		for _, path := range glob(t, folder, "presets/*.toml") {
			t.Run(filepath.Base(path), func(t *testing.T) {
				var saved savedValues
				decodeTOML(t, readFile(t, path), &saved)
				p, err := preset.Read(path, catalog.Default())
				if err != nil {
					t.Fatal(err)
				}
				same(t, "the method", savedValue(p.Method.Name), saved["method"])
				same(t, "the name", savedValue(p.Name), saved["name"])
				for _, header := range []string{"version", "method", "name"} {
					delete(saved, header)
				}
				saved.check(t, p.Method.Params, p.Values)
			})
		}
	})
}
