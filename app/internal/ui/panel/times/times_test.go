package times_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/ui/panel/navigate"
	"github.com/roscope/roscope/app/internal/ui/panel/times"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
)

func TestGoToCountsFromTheChosenEvent(t *testing.T) {
	u := paneltest.WithCase(t, times.Add, navigate.Add)
	u.Pick("Time from shock")
	u.Keys("g")
	u.ExpectDialog("from −2:15 to 2:30")
	if u.Answer("-0:20"); u.Timeline.Cursor() != 115 {
		t.Errorf("20 s before the shock at 135 s is %g s", u.Timeline.Cursor())
	}
	u.Pick("Elapsed time")
	u.Keys("g")
	if u.Answer("0:20"); u.Timeline.Cursor() != 20 {
		t.Errorf("in elapsed time 0:20 is %g s", u.Timeline.Cursor())
	}
}

func open(t *testing.T, table string) *paneltest.User {
	t.Helper()
	path := filepath.Join(t.TempDir(), "night.csv")
	casetest.Check(t, os.WriteFile(path, []byte(table), 0o600))
	u := paneltest.New(t, times.Add, navigate.Add)
	u.Start(path)
	return u
}

func TestAClockTimeAfterMidnightIsOfTheNextDay(t *testing.T) {
	u := open(t, "time,ABP\n2024-05-06 23:59:58,1\n2024-05-06 23:59:59,2\n2024-05-07 00:00:00,3\n2024-05-07 00:00:01,2\n2024-05-07 00:00:02,1\n")
	u.Pick("Clock time")
	u.Keys("g")
	if u.Answer("00:00:01"); u.Timeline.Cursor() != 3 {
		t.Errorf("the cursor is at %g s, want 3", u.Timeline.Cursor())
	}
}

func TestAFileWithoutAClockSaysSo(t *testing.T) {
	u := open(t, "time_s,ABP\n0,1\n1,2\n2,3\n")
	u.Pick("Clock time")
	u.ExpectDialog("does not say when it was recorded")
}
