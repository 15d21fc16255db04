package cli

import (
	"fmt"
	"runtime/debug"
	"strings"
	"testing"
)

func tableAtSteps(stepSec float64, rows int) string {
	text := []byte("time_s,ppg,tti\n")
	for i := range rows {
		text = fmt.Appendf(text, "%g,%d,%d\n", float64(i)*stepSec, i%7, i%5)
	}
	return string(text)
}

func TestPastALimit(t *testing.T) {
	const top = "format = \"roscope case\"\nversion = 1\n"
	inFolderWith(t, map[string]string{
		"years.csv":    tableAtSteps(1e6, 100),
		"day.csv":      tableAtSteps(1000, 100),
		"short.csv":    tableAtSteps(0.004, 100),
		"hours.csv":    tableAtSteps(100, 100),
		"deep.toml":    "mu = " + strings.Repeat("[", 1<<20),
		"deep.roscope": top + "a = " + strings.Repeat("{a=", 10_000),
		"dots.roscope": top + "a" + strings.Repeat(`."a"`, 10_000) + " = 1\n",
		"many.roscope": top + strings.Repeat("[[source]]\nsimulator = \"automated\"\n", 1000),
	})
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(200 << 20))
	const roles = " --channel ppg=1 --channel tti=2"
	for line, want := range map[string]string{
		"analyze years.csv" + roles:                         "the limit for a method is 7 days",
		"plot years.csv -o a.png" + roles:                   "the limit for a method is 7 days",
		"convert day.csv --derived -o a.csv" + roles:        "so sparse a signal",
		"analyze hours.csv" + roles:                         "the program may use 200",
		"convert short.csv short.csv --offset 3e9 -o a.edf": "the limit is 200 million",
		"analyze day.csv --params deep.toml":                "line 1: it is nested more than 32 deep",
		"simulate --set cpr_s=86400 -o a.edf":               "the program may use 200",
		"info deep.roscope":                                 "line 3: it is nested more than 32 deep",
		"info dots.roscope":                                 "line 3: it is nested more than 32 deep",
		"info many.roscope":                                 "at most 64 recordings",
	} {
		if c := invoke(t, strings.Fields(line)...); c.status != exitBadInput || !strings.Contains(c.stderr, want) {
			t.Errorf("%s: status %d and %q, want %q", line, c.status, c.stderr, want)
		}
	}
}

func TestAPresetSavedAsUTF16(t *testing.T) {
	preset := "\xff\xfe" + strings.Join(strings.Split("mu = 0.004\n", ""), "\x00") + "\x00"
	inFolderWith(t, map[string]string{"p.toml": preset, "a.csv": tableAtSteps(0.004, 3000)})
	if got := succeed(t, "analyze", "a.csv", "--params", "p.toml", "--json").stdout; !strings.Contains(got, `"mu": 0.004`) {
		t.Errorf("the summary is %s", got)
	}
}

func TestEventsWithoutMarksAreWarnedOf(t *testing.T) {
	inFolderWith(t, map[string]string{"none.csv": "time_s,duration_s,label,rater\n3,0,,A\n", "a.csv": tableAtSteps(0.004, 3000)})
	if got := invoke(t, "score", "a.csv", "--events", "none.csv").stderr; !strings.Contains(got, "none.csv: it has no mark") {
		t.Errorf("the warnings are %q", got)
	}
}

func TestBracketsInTextAreNoNesting(t *testing.T) {
	brackets := strings.Repeat("[.", 100)
	for _, quotes := range []string{`"`, `'`, `"""`, `'''`} {
		inFolderWith(t, map[string]string{
			"p.toml": "# it's " + brackets + "\nname = " + quotes + brackets + quotes + "\nmu = 0.004\n",
		})
		succeed(t, "--params", "p.toml")
	}
}
