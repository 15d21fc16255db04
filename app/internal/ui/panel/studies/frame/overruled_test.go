package frame

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/ui/part/saving"
)

func TestSavingAsksBeforeTheMainWindowsSettingsReplaceACasesOwn(t *testing.T) {
	const own = "format = 'roscope case'\nversion = 2\nmethod = 'pulse'\n[parameters.pulse]\nmu = 0.0123\n[[source]]\npath = 'b.edf'\n"
	for _, fromViewer := range []bool{true, false} {
		b := newBench(t, fromViewer)
		b.write("b.roscope", own)
		file := func() string { return string(casetest.Must(os.ReadFile(filepath.Join(b.folder, "b.roscope")))) }
		save := func() {
			saving.Save(b.main.Host)
			b.main.Settle()
		}
		b.open(1, Place{})
		b.open(1, Place{Method: find(t, "hemodynamics")})
		save()
		if !fromViewer {
			if b.main.Asking() || file() == own || !strings.Contains(file(), "0.0123") {
				t.Errorf("with its own settings it asks %q, and saves %s", b.main.DialogText(), file())
			}
			continue
		}
		b.main.ExpectDialog("0.0123")
		b.main.Click("Cancel")
		if file() != own {
			t.Fatalf("the file has become %s", file())
		}
		save()
		b.main.Click("Replace")
		b.main.Settle()
		save()
		if b.main.Asking() || strings.Contains(file(), "0.0123") {
			t.Errorf("after Replace it asks %q, and the file is %s", b.main.DialogText(), file())
		}
	}
}
