package channels_test

import (
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/panel/channels"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
)

func TestOneOfSeveralAddedFilesGetsItsClockInADialog(t *testing.T) {
	u, folder := paneltest.New(t, channels.Add), t.TempDir()
	path := paneltest.WriteCase(t, folder, "a.edf", 1)
	u.Start(path, path, path)
	u.ShowTab(panel.ChannelsTab)
	u.Click("Align…")
	u.Answer("soon")
	u.ExpectDialog(`"soon" is not a number`)
	u.Field("Drift (ppm)").SetText("-20")
	u.Answer("12.5")
	sources := u.Workspace.Case().Sources
	if sources[1].Clock != (cases.Clock{OffsetSec: 12.5, DriftPPM: -20}) || sources[2].Clock != (cases.Clock{}) {
		t.Errorf("the clocks are %+v and %+v", sources[1].Clock, sources[2].Clock)
	}
	u.Click("12.50 s")
	u.ExpectDialog("Clock of a.edf")
}
