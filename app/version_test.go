package app

import (
	"testing"

	"github.com/BurntSushi/toml"
)

func TestFyneAppStatesTheSameVersion(t *testing.T) {
	var stated struct {
		Details    struct{ Version string }
		Migrations map[string]bool
	}
	_, err := toml.DecodeFile("../FyneApp.toml", &stated)
	if err != nil || stated.Details.Version != version || !stated.Migrations["fyneDo"] {
		t.Errorf("FyneApp.toml states %+v, and the program %s; error %v", stated, version, err)
	}
}
