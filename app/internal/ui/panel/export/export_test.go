package export_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/ui/panel/export"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
)

func TestExportsAreWrittenButNeverOverTheRecording(t *testing.T) {
	u, folder := paneltest.WithCase(t, export.Add), t.TempDir()
	for _, c := range []struct{ item, file, want string }{
		{"seconds…", "seconds.csv", "time_s,state"},
		{"score…", "score.csv", "specificity"},
		{"Events as CSV", "events.csv", "cpr-start"},
		{"A report", "report.pdf", "%PDF"},
	} {
		u.Pick(c.item)
		u.Answer(filepath.Join(folder, c.file))
		if content, err := os.ReadFile(filepath.Join(folder, c.file)); !strings.Contains(string(content), c.want) {
			t.Errorf("%s lacks %q (%v); dialog %q", c.file, c.want, err, u.DialogText())
		}
	}
	u.Pick("Signals as")
	u.Click("Export…")
	u.Answer(u.Workspace.Case().Sources[0].Path)
	u.Click("Replace")
	u.ExpectDialog("never written to")
}
