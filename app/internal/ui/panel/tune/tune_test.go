package tune_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/app/internal/ui/panel/notice"
	"github.com/roscope/roscope/app/internal/ui/panel/status"
	"github.com/roscope/roscope/app/internal/ui/panel/tune"
	"github.com/roscope/roscope/app/internal/ui/panel/undo"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
)

const mu = "Step size μ"

func TestADragOfASliderIsUndoneAtOnce(t *testing.T) {
	u := paneltest.WithCase(t, tune.Add, undo.Add, status.Add)
	slider := u.Slider(mu)
	for x := float32(100); x <= 200; x += 5 {
		slider.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(x, 5)}})
		u.ExpectText("computing…")
	}
	slider.DragEnd()
	u.Settle()
	u.ExpectText("up to date")
	if u.Field(mu).Text == "0.002" {
		t.Fatal("the drag has not changed μ")
	}
	u.Pick("Undo")
	u.ExpectText("notch 9.5 /min wide · settles in 6.0 s")
	if u.Workspace.Unsaved() || u.Field(mu).Text != "0.002" {
		t.Errorf("after one undo μ is %s", u.Field(mu).Text)
	}
}

func TestDivergenceIsReportedAndABadValueRefused(t *testing.T) {
	u := paneltest.WithCase(t, tune.Add, notice.Add)
	u.Enter(mu, "0.2")
	u.ExpectText("diverges")
	panes := u.Workspace.Outcome().Panes
	if filtered, clean := panes[1], panes[2]; len(filtered.Layers) == 0 || len(clean.Layers) > 0 {
		t.Errorf("the panes before and after the canceller have %d and %d layers", len(filtered.Layers), len(clean.Layers))
	}
	u.Enter("Harmonics", "many")
	u.ExpectDialog(`harmonics: "many" is not a number`)
	u.Keys(fyne.KeyEscape)
	u.Enter("Harmonics", "2")
	if o := u.Workspace.Outcome(); !o.Complete() || u.Field("Harmonics").Text != "2" {
		t.Errorf("with fewer harmonics it still fails: %v", o.Err)
	}
}

func TestThePinIsScoredBesideTheLiveSetting(t *testing.T) {
	u := paneltest.WithCase(t, tune.Add)
	u.Keys("a")
	u.Enter("AR order", "6")
	u.ExpectText("A is pulse at its defaults.")
	u.ExpectText("Sensitivity\nA ")
	u.Keys("x")
	u.ExpectText("A is pulse with ar_order=6.")
}

func TestAPresetIsSavedLoadedAndWritten(t *testing.T) {
	u := paneltest.WithCase(t, tune.Add)
	u.Enter(mu, "0.004")
	u.Pick("Save as a preset")
	u.Answer("Mine")
	u.Pick("Defaults")
	path := filepath.Join(t.TempDir(), "preset.toml")
	u.Pick("Write to a file")
	u.Answer(path)
	u.Pick("Mine")
	written, err := os.ReadFile(path)
	if !strings.Contains(string(written), "mu = 0.002") || u.Field(mu).Text != "0.004" {
		t.Errorf("the preset gave μ = %s; the file has %q (%v)", u.Field(mu).Text, written, err)
	}
}

func TestAMethodWithoutAScoreShowsItsFigures(t *testing.T) {
	u := paneltest.WithCase(t, tune.Add)
	u.Pick("CPR quality")
	u.ExpectText("Compression fraction")
}

func TestASliderThatDoesNotApplySaysWhy(t *testing.T) {
	const why = "Not used: a monitor's PPG has no baseline"
	u := paneltest.WithCase(t, tune.Add, undo.Add)
	kind, err := u.Workspace.Case().Method.Params.Find("ppg_kind")
	if err != nil {
		t.Fatal(err)
	}
	u.Workspace.SetParam(kind, 2)
	u.Workspace.EndDrag()
	u.Settle()
	u.ExpectText(why)
	if strings.Contains(u.Text(), "a fall of") {
		t.Error("the consequence of the unused slider still shows")
	}
	u.Pick("Undo")
	u.ExpectText("a fall of")
	if strings.Contains(u.Text(), why) {
		t.Error("the slider is still called unused on a raw PPG")
	}
}
