package app

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"
)

const module = "github.com/roscope/roscope/"

func TestImportsRunOneWay(t *testing.T) {
	rules := []struct {
		in, except string
		forbidden  []string
	}{
		{"dsp/", "", []string{"fyne.io/", "C/", module + "app", module + "widgets", module + "assets"}},
		{"widgets/", "", []string{module + "app", module + "dsp"}},
		{"app/", "app/internal/ui/", []string{"fyne.io/", module + "widgets"}},
		{"app/internal/", "app/internal/ui/", []string{module + "app/internal/ui/", module + "app/internal/cli/"}},
	}
	checked := map[string]int{}
	err := filepath.WalkDir("..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		name := strings.TrimPrefix(filepath.ToSlash(path), "../")
		for _, rule := range rules {
			if !strings.HasPrefix(name, rule.in) || rule.except != "" && strings.HasPrefix(name, rule.except) {
				continue
			}
			checked[rule.in]++
			for _, spec := range file.Imports {
				for _, prefix := range rule.forbidden {
					if strings.HasPrefix(strings.Trim(spec.Path.Value, `"`)+"/", prefix) {
						t.Errorf("%s imports %s", name, spec.Path.Value)
					}
				}
			}
		}
		return nil
	})
	if err != nil || len(checked) != len(rules) {
		t.Errorf("files checked: %v; error %v", checked, err)
	}
}

func TestFyneAppStatesTheSameVersion(t *testing.T) {
	var stated struct {
		Details    struct{ Version string }
		Migrations map[string]bool
	}
	if _, err := toml.DecodeFile("../FyneApp.toml", &stated); err != nil || stated.Details.Version != version || !stated.Migrations["fyneDo"] {
		t.Errorf("FyneApp.toml states %+v, and the program %s; error %v", stated, version, err)
	}
}
