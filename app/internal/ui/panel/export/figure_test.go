package export_test

import (
	"image/color"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2/canvas"

	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel/export"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
)

// paperWidthPx returns the width of the white page in a preview of 800 by 400 pixels.
func paperWidthPx(u *paneltest.User) (width int) {
	raster := paneltest.Find[*canvas.Raster](u.TopDialog().Body())[0]
	raster.Generator(800, 400)
	u.Settle()
	picture := raster.Generator(800, 400)
	size := picture.Bounds().Size()
	for x := range size.X {
		if picture.At(x, size.Y/2) != (color.RGBA{}) {
			width++
		}
	}
	return width * 800 / size.X
}

func TestFigureDialogPreviewsWritesAndRemembers(t *testing.T) {
	u, path := paneltest.WithCase(t, export.Add), filepath.Join(t.TempDir(), "figure.svg")
	u.Pick("The view as a figure")
	u.Enter("Height", "tall")
	u.Click("Export…")
	u.ExpectDialog("must be a number of millimetres")
	u.Enter("Height", "20")
	u.ExpectDialog("too low for these panes")
	if width := paperWidthPx(u); width != 0 {
		t.Errorf("a figure that cannot be made has a preview %d pixels wide", width)
	}
	u.Enter("Height", "101,6")
	u.Enter("Width", "127")
	u.ExpectDialog("127 × 102 mm")
	if width := paperWidthPx(u); width < 499 || width > 500 {
		t.Errorf("the preview is %d pixels wide, want 500", width)
	}
	u.Enter("Title", "Pig <7>")
	u.Click("Indicator")
	for _, choice := range paneltest.Find[*kit.Choice](u.TopDialog().Body()) {
		if i := slices.IndexFunc(choice.Options, func(o string) bool { return strings.HasPrefix(o, "Time from shock") }); i >= 0 {
			choice.SetSelectedIndex(i)
		}
	}
	u.Click("Cancel")

	u.Pick("The view as a figure")
	u.Click("Export…")
	u.Answer(path)
	svg, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for text, wanted := range map[string]bool{
		`width="360pt"`: true, `height="288pt"`: true, ">Pig &lt;7&gt;<": true, ">time from shock": true, ">Simulated data<": true,
		">Indicator<": false, "pig.edf": false,
	} {
		if strings.Contains(string(svg), text) != wanted {
			t.Errorf("whether the figure has %s is not %t", text, wanted)
		}
	}
	if u.Workspace.Case().Time.Label != "" {
		t.Error("the figure's time zero has changed the case's")
	}
}
