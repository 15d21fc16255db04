package casefile

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/method"
)

func TestOnlyASavedCaseMeansNoEventsByListingNone(t *testing.T) {
	path := filepath.Join(t.TempDir(), "typed.roscope")
	typed := "format = \"roscope case\"\nversion = 1\n[[source]]\nsimulator = \"automated\"\n" +
		"[source.values]\nbaseline_s = 5\ncpr_s = 20\npost_rosc_s = 5\n"
	if err := os.WriteFile(path, []byte(typed), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, want := range []int{5, 0} {
		c, err := Open(t.Context(), []string{path}, OpenOptions{})
		if err != nil {
			t.Fatal(err)
		}
		if len(c.Events) != want {
			t.Errorf("%d events, want %d", len(c.Events), want)
		}
		c.Events = nil
		if err := Save(c, path); err != nil {
			t.Fatal(err)
		}
	}
}

func TestCaseMovesWithItsRecordingsAndThroughLinks(t *testing.T) {
	folder, path := copyOfVersion1(t)
	elsewhere := filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(filepath.Join(folder, "recordings"), elsewhere); err != nil {
		t.Skip(err)
	}
	casetest.Check(t, Save(open(t, path), filepath.Join(elsewhere, "a.roscope")))
	casetest.Check(t, Save(open(t, filepath.Join(elsewhere, "daq.csv")), filepath.Join(elsewhere, "b.roscope")))
	moved := filepath.Join(t.TempDir(), "moved")
	casetest.Check(t, os.Rename(filepath.Join(folder, "recordings"), moved))
	for _, name := range []string{"a.roscope", "b.roscope"} {
		if warnings := open(t, filepath.Join(moved, name)).Recording().Warnings; len(warnings) > 0 {
			t.Errorf("%s: %q", name, warnings)
		}
	}
}

func TestMissingRecordingIsFoundOrRelocated(t *testing.T) {
	folder, path := copyOfVersion1(t)
	away := filepath.Join(folder, "away")
	casetest.Check(t, os.Rename(filepath.Join(folder, "recordings"), away))
	casetest.WriteFile(t, folder, "daq.csv",
		"time_s,PPG [V],TTI [Ohm],AI2 [V]\n0,1,2,3\n0.04,2,3,4\n0.08,1,2,3\n") // another animal's
	var missing MissingError
	_, err := Open(t.Context(), []string{path}, OpenOptions{})
	if !errors.As(err, &missing) || missing.Path != filepath.Join(folder, "recordings", "daq.csv") {
		t.Fatalf("got %v", err)
	}
	c := casetest.Must(Open(t.Context(), []string{path}, OpenOptions{
		Moved: map[string]string{missing.Path: filepath.Join(away, "daq.csv")},
	}))
	if c.Sources[1].Path != filepath.Join(away, "monitor.csv") {
		t.Errorf("the second recording is %s", c.Sources[1].Path)
	}
	casetest.Check(t, os.Rename(path, filepath.Join(away, "case.roscope")))
	beside := open(t, filepath.Join(away, "case.roscope"))
	if !beside.SameWork(c) || !strings.Contains(fmt.Sprint(beside.Recording().Warnings), "was found in") {
		t.Errorf("beside the case file: %q", beside.Recording().Warnings)
	}
}

func TestChangedChannelsAreNotMisassigned(t *testing.T) {
	folder := t.TempDir()
	c := open(t, casetest.WriteFile(t, folder, "r.csv", "time,A,B,C,D\n0,1,2,3,4\n0.01,5,6,7,8\n0.02,1,1,1,1\n"))
	for i, role := range []method.Role{method.PPG, method.TTI, method.ABP, method.ECG} {
		c.SetRole(i, role)
	}
	c.SetLayout([]cases.Pane{{ID: "channel:1.1", Weight: 1}, {ID: "channel:1.3", Weight: 2}})
	casetest.Check(t, Save(c, filepath.Join(folder, "c.roscope")))
	casetest.WriteFile(t, folder, "r.csv", "time,B,A,Pleth,D\n0,2,1,3,9\n0.01,6,5,7,9\n0.02,1,1,1,1\n")
	c = open(t, filepath.Join(folder, "c.roscope"))
	got := fmt.Sprint(casetest.Roles(c), c.Layout())
	if got != "[[tti] [ppg] [] [ecg]] [{channel:1.2 false 1 0 0 false 0 0 false [] []}]" {
		t.Errorf("got %s", got)
	}
	for i, want := range []string{`"C" [] is not found`, `"D" has other samples`, `"Pleth" [] is new`} {
		if warnings := c.Recording().Warnings; len(warnings) != 3 || !strings.Contains(warnings[i], want) {
			t.Errorf("%q is not in %q", want, warnings)
		}
	}
}
