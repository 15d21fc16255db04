package cli

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/study"
)

var simulateBriefly = strings.Fields("simulate --set baseline_s=5 --set hands_off_s=5 --set cpr_s=30 --set post_rosc_s=5")

func TestSimulateMakesAStudyWithGroups(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, line := range []string{
		"--seed 3 --group drug --field kg=31 --field note=a=b -o a.roscope",
		"--group old -o b.edf",
		"--group control --field kg=28 -o b.edf",
		"--field sex=f -o c.csv",
		"-o d.edf",
	} {
		succeed(t, slices.Concat(simulateBriefly, strings.Fields(line))...)
	}
	var got []string
	for _, m := range casetest.Must(study.Find([]string{"."}, casefile.Request{})) {
		c, warnings, err := m.Open(t.Context())
		casetest.Check(t, err)
		got = append(got, fmt.Sprintln(m.Name, c.Group, c.Fields, c.Origin(), c.Sources[0].SimulatorValues["seed"], warnings))
	}
	want := []string{
		"a.roscope drug [{kg 31} {note a=b}] simulated 3 []\n", "b.edf control [{kg 28}] simulated 0 []\n",
		"c.csv  [{sex f}] simulated 0 []\n", "d.edf  [] simulated 0 []\n",
	}
	if !slices.Equal(got, want) {
		t.Errorf("the study is %q", got)
	}
}

func TestSimulateRefusesBadFieldsAndOthersFiles(t *testing.T) {
	inFolderWith(t, map[string]string{"work.roscope": "format = \"roscope case\"\nversion = 1\n[[source]]\npath = \"pig.edf\"\n"})
	for line, want := range map[string]string{
		"--field kg -o a.roscope":                "NAME=VALUE",
		"--field kg=1 --field kg=2 -o a.roscope": "two fields",
		"-o work.roscope":                        "it is the case file of pig.edf",
		"-o groups.csv":                          "kept for the sheet",
		"-o a.txt":                               ".roscope for a case file",
	} {
		if _, stderr := expectExit(t, 2, slices.Concat(simulateBriefly, strings.Fields(line))...); !strings.Contains(stderr, want) {
			t.Errorf("%s says %q", line, stderr)
		}
	}
}
