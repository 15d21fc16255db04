package preset

import (
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/study/sweep"
)

func TestPresetOfEveryMethodComesBack(t *testing.T) {
	path := filepath.Join(t.TempDir(), "p.toml")
	for _, m := range catalog.All() {
		for _, end := range []func(param.Spec) float64{
			func(s param.Spec) float64 { return s.Min }, func(s param.Spec) float64 { return s.Max },
		} {
			values := param.Values{}
			for _, spec := range m.Params {
				values[spec.Name] = end(spec)
			}
			casetest.Check(t, Preset{Method: m, Values: values}.Write(path))
			if back := casetest.Must(Read(path, catalog.Default())); back.Method != m || !maps.Equal(back.Values, values) {
				t.Errorf("%s came back as %v", m.Name, back.Values)
			}
		}
	}
}

func TestFaultsOfAPresetAreNamed(t *testing.T) {
	for content, want := range map[string]string{
		"mu = 2": "mu is 2", "nu = 1": `no parameter "nu"`, "version = 2": "version 2", "method = 'x'": `no method "x"`,
		"mu = [1]": "name = value", "mu = ": "line 1", "ar_order = 2.5": "whole number",
	} {
		_, err := Read(casetest.WriteFile(t, t.TempDir(), "p.toml", content), catalog.Default())
		casetest.WantError(t, err, "p.toml: ")
		casetest.WantError(t, err, want)
	}
}

func TestLibraryTakesAnyName(t *testing.T) {
	library := Library{Folder: filepath.Join(t.TempDir(), "presets")}
	m := catalog.Default()
	names := []string{
		"Fast", "fast", "../../up", "CON", `a"b\c` + "\n\x00d", "μ 低", "Ω", strings.Repeat("long", 200), "1", "true",
	}
	for round := range 2 {
		for i, name := range names {
			casetest.Must(library.Save(Preset{Method: m, Values: param.Values{"ar_order": float64(10 + i + round)}, Name: name}))
		}
	}
	for i, name := range names {
		saved, found := library.Find(m, name)
		if !found || saved.Values["ar_order"] != float64(11+i) || filepath.Dir(saved.Path) != library.Folder {
			t.Errorf("%q came back as %q at %s", name, saved.Name, saved.Path)
		}
	}
	casetest.WriteFile(t, library.Folder, "0 by hand.toml", "mu = 0.01")
	casetest.WriteFile(t, library.Folder, "broken.toml", "mu = ")
	saved, _ := library.Find(m, "../../up")
	casetest.Check(t, saved.Delete())
	all, err := library.List(m)
	casetest.WantError(t, err, "broken.toml")
	if len(all) != len(names) || all[0].Name != "0 by hand" || len(casetest.Must(os.ReadDir(library.Folder))) != len(names)+1 {
		t.Errorf("the library has %d presets, the first %q", len(all), all[0].Name)
	}
	_, err = library.Save(Preset{Method: m, Name: " "})
	casetest.WantError(t, err, "needs a name")
}

// FuzzParameters covers presets, --set and --vary.
func FuzzParameters(f *testing.F) {
	for _, seed := range []string{
		"method = 'pulse'\nname = \"\"\"a\"\"\"\nmu = 0.004 # fast\n", "mu=0.001:0.01:3", "ar_order=12,18", "delta_bl=-3%",
	} {
		f.Add(seed)
	}
	fallback := catalog.Default()
	f.Fuzz(func(t *testing.T, text string) {
		check := func(specs param.Specs, values param.Values) {
			for name, value := range values {
				if spec, err := specs.Find(name); err != nil || spec.Check(value) != nil {
					t.Fatalf("%s = %v is accepted", name, value)
				}
			}
		}
		if preset, err := parse([]byte(text), fallback, fallback); err == nil {
			check(preset.Method.Params, preset.Values)
		}
		if values, err := fallback.Params.Assign(nil, text); err == nil {
			check(fallback.Params, values)
		}
		if axis, err := sweep.ParseAxis(fallback.Params, text); err == nil {
			for _, value := range axis.Values {
				check(fallback.Params, param.Values{axis.Spec.Name: value})
			}
		}
	})
}
