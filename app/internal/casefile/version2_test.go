package casefile

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/method"
)

// These two have every key that version 2 adds. They are never changed either.
const (
	version2    = "../../../testdata/case-v2/case.roscope"
	version2Own = "../../../testdata/case-v2/own-methods.roscope"
)

func TestVersion2IsReadForGood(t *testing.T) {
	c := open(t, version2)
	abp := c.Signal(c.Holders(method.ABP)[0])
	layout := c.Layout()
	for i, test := range [][2]string{
		{fmt.Sprint(c.Recording().Warnings, c.Unaligned(), c.ShowRecording), "[] [] true"},
		{fmt.Sprintf("%s %s %.1f", abp.Name, abp.Unit, abp.Samples[0]), "Pressure mmHg 96.8"},
		{fmt.Sprint(c.Timebase().ZeroSec, c.Events[0].EnergyJ, c.Hides(c.Events[0]), c.Hides(c.Events[1])), "1.5 150 false true"},
		{fmt.Sprint(c.Pin.Method.Params.Changes(c.Pin.Values)), "[mu=0.004]"},
		{fmt.Sprint(c.Group, c.Fields), "control[{weight_kg 31.5}]"},
		{fmt.Sprint(c.Measurements), "[{Before 0 0.5 [{Pressure mmHg 90 95.5 99}]}]"},
		{fmt.Sprint(len(layout), layout[0].Overlay, layout[1].ID), "2 [channel:0.1]cpr-quality/pauses"},
	} {
		if test[0] != test[1] {
			t.Errorf("line %d is %s, want %s", i+1, test[0], test[1])
		}
	}
}

// The files that it names do not exist: reading a case file needs none of them.
func TestVersion2WithOwnMethodsIsReadForGood(t *testing.T) {
	c := open(t, version2Own)
	describe := func(s cases.Setting) string {
		path := casetest.Must(filepath.Rel(baseFolder(version2Own), s.Method.Path))
		return fmt.Sprint(filepath.ToSlash(path), " ", s.Method.IsStandIn(), s.Unread)
	}
	layout := c.Layouts["mine.py"]
	for i, test := range [][2]string{
		{describe(c.SettingOf(c.Method)), "scripts/mine.py true map[threshold:0.5 window:long]"},
		{describe(*c.Pin), "earlier.m true map[threshold:0.25]"},
		{fmt.Sprint(len(c.Own), " ", describe(c.SettingOf(c.Own[0].Method))), "2 results.csv true map[]"},
		{fmt.Sprint(len(layout), layout[0].ID, " ", layout[1].ID, layout[1].Hidden), "2share more-panes[likeness]"},
	} {
		if test[0] != test[1] {
			t.Errorf("line %d is %s, want %s", i+1, test[0], test[1])
		}
	}
}

func TestTheOrderOfOwnMethodsIsNoDifference(t *testing.T) {
	c, folder := open(t, version2), t.TempDir()
	for _, name := range []string{"second.py", "first.py"} {
		c.UseMethod(standIn(filepath.Join(folder, name)))
	}
	path := filepath.Join(folder, "again.roscope")
	casetest.Check(t, Save(c, path))
	again := open(t, path)
	if !again.SameWork(c) {
		t.Error("the case differs from what was saved of it")
	}
	if again.SetUnread(map[string]string{"gain": "2"}); again.SameWork(c) {
		t.Error("a value of the script is no difference")
	}
}

func TestACaseOfEitherVersionIsSavedWholeAsVersion2(t *testing.T) {
	for _, from := range []string{filepath.Join(version1, "case.roscope"), version2, version2Own} {
		c, path := open(t, from), filepath.Join(t.TempDir(), "again.roscope")
		casetest.Check(t, Save(c, path))
		text := string(casetest.Must(os.ReadFile(path)))
		if !strings.Contains(text, "\nversion = 2\n") || !open(t, path).SameWork(c) {
			t.Errorf("%s is saved as:\n%s", from, text)
		}
	}
}
