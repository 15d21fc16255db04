package cli

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/cmdline"
	"github.com/roscope/roscope/app/internal/formula"
	"github.com/roscope/roscope/app/internal/method"
)

// pressures returns 10 s of a table whose columns each hold one value, and hum at 25 Hz.
func pressures(header string, values ...float64) string {
	text := "time [s]," + header + "\n"
	for i := range 1000 {
		text += fmt.Sprint(float64(i) / 100)
		for _, v := range values {
			text += fmt.Sprint(",", v+math.Round(math.Sin(math.Pi*float64(i)/2)))
		}
		text += "\n"
	}
	return text
}

const gradient = "Gradient = Ao - lowpass([Right atrium], 10)"

func expectLastChannel(t *testing.T, name, unit string, mean float64, args ...string) {
	t.Helper()
	channels := decoded[caseInfo](t, succeed(t, append([]string{"info", "--json"}, args...)...)).Channels
	if got := channels[len(channels)-1]; got.Name != name || got.Unit != unit || math.Abs(float64(got.Mean)-mean) > 0.02 {
		t.Errorf("%q gives %+v, want %s at %g %s", args, got, name, mean, unit)
	}
}

func TestDerivedChannelsInCommands(t *testing.T) {
	inFolderWith(t, map[string]string{"a.csv": pressures("Ao [mmHg]", 80), "b.csv": pressures("Right atrium [mmHg]", 12)})
	expectLastChannel(t, "Gradient", "mmHg", 68, "a.csv", "b.csv", "--offset", "1", "--derive", gradient)
	expectLastChannel(t, "In kPa", "kPa", 9.066, "a.csv", "b.csv",
		"--derive", gradient, "--derive", "In kPa [kPa] = Gradient / 7.5")
	for _, out := range []string{"out.edf", "out.csv", "out.mat", "out.npz"} {
		succeed(t, "convert", "a.csv", "b.csv", "--derive", gradient, "--only", "Gradient", "-o", out)
		expectLastChannel(t, "Gradient", "mmHg", 68, out)
	}
	succeed(t, "plot", "a.csv", "b.csv", "--derive", gradient, "-o", "out.svg")
	if !strings.Contains(string(casetest.Must(os.ReadFile("out.svg"))), "Gradient") {
		t.Error("the figure lacks it")
	}
}

func TestAMistakeInAFormulaHasACaret(t *testing.T) {
	inFolderWith(t, map[string]string{"a.csv": pressures("Ao [mmHg]", 80)})
	for _, c := range []struct {
		status int
		flags  []string
		want   string
	}{
		{exitBadUsage, []string{"G = Ao +* 2"}, "\n  G = Ao +* 2\n          ^\n"},
		{exitBadUsage, []string{"G = Ao", "G = Ao"}, "twice"},
		{exitBadInput, []string{"G = lowpass(Ao, 60)"}, "half the channel's rate\n  G = lowpass(Ao, 60)\n                  ^^\n"},
		{exitBadInput, []string{"F = G", "G = Ao - RA"}, "\n  G = Ao - RA\n           ^^\n"},
		{exitBadInput, []string{"F = G", "G = F"}, "circle"},
		{exitBadInput, []string{"Ao = 2 * Ao"}, "already called"},
	} {
		args := []string{"info", "a.csv"}
		for _, flag := range c.flags {
			args = append(args, "--derive", flag)
		}
		if _, stderr := expectExit(t, c.status, args...); !strings.Contains(stderr, c.want) {
			t.Errorf("%q says\n%s\nwant\n%s", c.flags, stderr, c.want)
		}
	}
}

func TestTheViewerOpensWithAMistakeToMend(t *testing.T) {
	inFolderWith(t, map[string]string{"a.csv": pressures("Ao [mmHg]", 80)})
	c, err := succeed(t, "a.csv", "--derive", "G = Ao - RA", "--channel", "cvp=G").viewed.Open(t.Context())
	if err != nil || c.Channels[1].Mistake().At != "RA" || c.Channels[1].Role() != "cvp" {
		t.Errorf("the channels are %+v; error %v", c.Channels, err)
	}
}

func TestSavedFormulasFindTheirChannels(t *testing.T) {
	inFolderWith(t, map[string]string{"a.csv": pressures("Ao [mmHg],RA [mmHg]", 80, 12)})
	c := casetest.Must(casefile.Open(t.Context(), []string{"a.csv"}, casefile.OpenOptions{}))
	casetest.Must(c.Define(cases.NewChannel, formula.Definition{Name: "G", Formula: "[1] - RA"}))
	casetest.Check(t, casefile.Save(c, "a.roscope"))
	expectLastChannel(t, "G", "mmHg", 68, "a.roscope")
	expectLastChannel(t, "G", "mmHg", 24, "a.roscope", "--derive", "G = 2*RA")
	expectLastChannel(t, "G", "mmHg", 68, "a.csv", "a.roscope")

	putFile(t, "a.csv", pressures("RA [mmHg],Ao [mmHg]", 12, 80))
	expectLastChannel(t, "G", "mmHg", 68, "a.roscope")

	putFile(t, "a.csv", pressures("RA [mmHg]", 12))
	for _, args := range []string{"info", "convert -o o.edf", "convert -o o.csv", "convert -o o.mat", "plot -o o.svg"} {
		if got := succeed(t, shellWords(args+" a.roscope")...); !strings.Contains(got.stderr, `"G": it has no samples`) {
			t.Errorf("without Ao, %q says %s", args, got.stderr)
		}
	}
}

func TestACopiedCommandHasTheFormulas(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, "simulate", "--set", "baseline_s=10", "--set", "cpr_s=60", "--set", "post_rosc_s=10", "-o", "pig.edf")
	c := casetest.Must(casefile.Open(t.Context(), []string{"pig.edf"}, casefile.OpenOptions{}))
	ppg := c.Holders(method.PPG)[0]
	name := c.Channels[ppg].Name
	c.Describe(ppg, "Raw snout", c.Channels[ppg].Unit)
	casetest.Must(c.Define(cases.NewChannel, formula.Definition{Name: "Broken", Formula: "Gone"}))
	smooth := casetest.Must(c.Define(cases.NewChannel, formula.Definition{Name: name, Formula: "lowpass([Raw snout], 2)"}))
	c.SetRole(smooth, method.PPG)
	casetest.Check(t, casefile.Save(c, "pig.roscope"))

	line, caveat := cmdline.Analyze(c, nil)
	want := succeed(t, "analyze", "pig.roscope").stdout
	if succeed(t, shellWords(line)[1:]...).stdout != want || !strings.Contains(caveat, "has a mistake") {
		t.Errorf("%s gives another table than the case; caveat %q", line, caveat)
	}
	if succeed(t, "analyze", "pig.edf").stdout == want {
		t.Error("the derived PPG makes no difference")
	}
}
