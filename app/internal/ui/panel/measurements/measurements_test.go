package measurements_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/ui/panel/measurements"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
	"github.com/roscope/roscope/widgets"
)

// withRamp returns a user whose case is one pressure that rises by 2 mmHg each second, for 100 s.
func withRamp(t *testing.T) *paneltest.User {
	t.Helper()
	table := []byte("time_s,CVP (mmHg)\n")
	for i := range 2000 {
		table = fmt.Appendf(table, "%g,%g\n", float64(i)/20, float64(i)/10)
	}
	path := filepath.Join(t.TempDir(), "ramp.csv")
	casetest.Check(t, os.WriteFile(path, table, 0o600))
	u := paneltest.New(t, measurements.Add)
	u.Start(path)
	return u
}

func measure(u *paneltest.User, fromSec, toSec float64, label string) {
	u.Timeline.Select(fromSec, toSec)
	u.Keys("m")
	u.Answer(label)
}

func TestMeasurementsAreCopiedAsColumns(t *testing.T) {
	u := withRamp(t)
	measure(u, 10, 20, "=early")
	measure(u, 50, 51, "")
	u.Pick("Copy the measurements")
	const want = "label\tfrom_s\tto_s\tduration_s\tsignal\tunit\tmin\tmean\tmax\n" +
		"'=early\t10\t20\t10\tCVP\tmmHg\t20\t30\t40\n" +
		"Measurement 2\t50\t51\t1\tCVP\tmmHg\t100\t101\t102\n"
	if got := u.App.Clipboard().Content(); got != want {
		t.Errorf("copied\n%s\nwant\n%s", got, want)
	}
}

func TestWithoutASelectionNothingIsMeasured(t *testing.T) {
	u := withRamp(t)
	u.Keys("m")
	u.ExpectDialog("Nothing is selected")
}

func TestARowLeadsBackToItsTime(t *testing.T) {
	u := withRamp(t)
	measure(u, 10, 20, "early")
	measure(u, 50, 51, "late")
	u.Pick("Measurements")
	content := u.OtherWindow("Measurements").Content()
	if text := paneltest.TextOf(content); !strings.Contains(text, "early") || !strings.Contains(text, "101.0") {
		t.Errorf("the window says:\n%s", text)
	}
	paneltest.Find[*widget.Table](content)[0].Select(widget.TableCellID{Row: 0, Col: 2})
	if got := u.Timeline.Selection(); got != (widgets.Interval{From: 10, To: 20}) {
		t.Errorf("the selection is %v", got)
	}
}
