package stack

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/panel/events"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
	"github.com/roscope/roscope/widgets"
)

func withStack(t *testing.T) (u *paneltest.User, s *stack) {
	t.Helper()
	u = paneltest.WithCase(t, func(h *panel.Host) { s = newStack(h) }, events.Add)
	return u, s
}

func TestPanesCanBeArranged(t *testing.T) {
	u, s := withStack(t)
	u.Pick("Hide Band-passed PPG")
	u.Pick("Channel 4: ECG")
	u.Workspace.TogglePane("artifact", true)
	u.Workspace.TogglePane("abp", true)
	u.Settle()
	s.widget.OnMoved(2, 0)
	u.Settle()
	want := []string{
		"ABP", "TTI", "Compression-free PPG", "AR spectrogram", "Baseline change", "ECG",
		"Artefact estimate STFT", "ABP STFT", "Indicator",
	}
	if !slices.Equal(u.PaneNames(), want) {
		t.Fatalf("panes %q, want %q", u.PaneNames(), want)
	}
	// During CPR the strongest line of the ABP's spectrogram is the compression rate.
	spectra, density := s.shown(7).Spectra, make([]float64, 400)
	spectra.NewWorker()(int(48-spectra.StartSec), density)
	if peakPerMin := float64(40+floats.MaxIdx(density[40:])) * spectra.StepPerMin; math.Abs(peakPerMin-100) > 1 {
		t.Errorf("its peak is at %g /min", peakPerMin)
	}
}

func TestTheRangeOfATraceCanBeTyped(t *testing.T) {
	u, s := withStack(t)
	u.Pick("Range…")
	u.Field("To").SetText("-1")
	u.Answer("5")
	u.ExpectDialog("must rise")
	u.Field("To").SetText("90")
	u.Answer("5")
	if pane := s.shown(0); u.Asking() || pane.Low != 5 || pane.High != 90 {
		t.Errorf("the range is %g to %g; dialog %q", pane.Low, pane.High, u.DialogText())
	}
}

func TestAPaneThatOnlySaysWhyItIsEmptyIsLow(t *testing.T) {
	u, s := withStack(t)
	for _, channel := range u.Workspace.Case().Holders(method.Accel) {
		u.Workspace.SetRole(channel, "")
	}
	u.Workspace.SetMethod(casetest.Must(catalog.Find("cpr-quality")))
	u.Settle()
	panes := s.pictures.StackPanes(u.Workspace.Outcome())
	if depth := panes[slices.Index(u.PaneNames(), "Compression depth")]; depth.Weight >= panes[0].Weight/2 {
		t.Errorf("the note %q has the weight %g", depth.Note, depth.Weight)
	}
}

func TestAMarkerIsMovedAndEditedByTheMouse(t *testing.T) {
	u, s := withStack(t)
	w := u.Workspace
	label := w.Case().Events[s.markerEvents[0]].Label
	s.widget.OnMarkerMoved(0, widgets.Interval{From: 280.00049, To: 280.00049})
	if e := w.Case().Events[w.SelectedEvent()]; e.Label != label || e.TimeSec != 280 {
		t.Errorf("moved %q, and %+v is selected", label, e)
	}
	s.widget.OnMarkerTap(len(s.markerEvents)-1, true)
	u.Answer("renamed")
	if e := w.Case().Events[w.SelectedEvent()]; e.Label != "renamed" || u.Timeline.Cursor() != 280 {
		t.Errorf("after a double click the event is %+v, and the cursor at %g", e, u.Timeline.Cursor())
	}
}
