package twocases_test

import (
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel/twocases"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
)

func TestAPickedFileIsShownWithItsGroupThoughTheMethodCannotRunOnIt(t *testing.T) {
	u, folder := paneltest.WithCase(t, twocases.Add), t.TempDir()
	casetest.WriteFile(t, folder, "groups.csv", "case,group\nother,sham\n")
	u.Pick("Compare with another case")
	u.Answer(casetest.WriteFile(t, folder, "other.csv", "time_s,ABP\n0,1\n0.01,2\n0.02,1\n"))
	content := u.OtherWindow("pig.edf above other.csv").Content()
	text := paneltest.TextOf(content)
	for _, button := range paneltest.Find[*kit.PushButton](content) {
		text += button.Text + "\n"
	}
	for _, want := range []string{"other · sham", "1 warning", "needs", "pulse: "} {
		if !strings.Contains(text, want) {
			t.Errorf("the window lacks %q:\n%s", want, text)
		}
	}
}
