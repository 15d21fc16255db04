package navigate_test

import (
	"math"
	"testing"

	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/ui/panel/navigate"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
)

func TestKeysMoveTheView(t *testing.T) {
	u := paneltest.WithCase(t, navigate.Add)
	u.ShowView(cases.View{ToSec: 90, CursorSec: 30})
	for _, step := range []struct {
		key            fyne.KeyName
		fromSec, toSec float64
	}{
		{fyne.KeyRight, 22.5, 112.5},
		{fyne.KeyPageDown, 112.5, 202.5},
		{"+", 127.5, 187.5},
		{"f", 0, 285},
		{fyne.KeyBackspace, 127.5, 187.5},
		{fyne.KeyEnd, 225, 285},
	} {
		u.Keys(step.key)
		if view := u.Workspace.View(); math.Abs(view.FromSec-step.fromSec)+math.Abs(view.ToSec-step.toSec) > 1e-9 {
			t.Fatalf("after %s the view is %+v, want %g to %g", step.key, view, step.fromSec, step.toSec)
		}
	}
	u.Keys("g")
	u.Answer("9:00")
	u.ExpectDialog("which runs from 0:00 to 4:45")
	u.Answer("1:40.5")
	if u.Timeline.Cursor() != 100.5 {
		t.Errorf("the cursor is at %g", u.Timeline.Cursor())
	}
}
