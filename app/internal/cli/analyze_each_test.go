package cli

import (
	"strings"
	"testing"
)

func TestSeveralAnimals(t *testing.T) {
	inFolderWith(t, map[string]string{"broken.edf": "0       no recording"})
	for name, rate := range map[string]string{"a.edf": "100", "b.edf": "120"} {
		succeed(t, "simulate", "--preset", "manikin", "--set", "length_s=15", "--set", "compression_rate_per_min="+rate, "-o", name)
	}
	analyze := func(args ...string) []string { return append([]string{"analyze", "--method", "cpr-quality"}, args...) }
	for _, args := range [][]string{
		analyze("a.edf", "b.edf"), {"info", "a.edf", "b.edf"}, {"convert", "a.edf", "b.edf", "-o", t.TempDir() + "/joined.csv"},
	} {
		if c := succeed(t, args...); !strings.Contains(c.stderr, "probably separate cases") {
			t.Errorf("%s warns %q", args[0], c.stderr)
		}
	}

	var want string
	for _, name := range []string{"a.edf", "b.edf"} {
		header, rows, _ := strings.Cut(succeed(t, analyze(name, "--measures")...).stdout, "\n")
		if want == "" {
			want = header + ",case\n"
		}
		want += strings.ReplaceAll(rows, "\n", ","+name+"\n")
	}
	if c := succeed(t, analyze("--each", "a.edf", "b.edf", "--measures")...); c.stdout != want || c.stderr != "" {
		t.Errorf("--each prints\n%s%s\nwant\n%s", c.stdout, c.stderr, want)
	}
	if c := succeed(t, analyze("--each", ".", "--measures")...); c.stdout != want || !strings.Contains(c.stderr, "left out: broken.edf") {
		t.Errorf("a folder gives\n%s%s", c.stdout, c.stderr)
	}

	stdout, _ := expectExit(t, 1, analyze("--each", "a.edf", "broken.edf", "b.edf", "--json")...)
	var got struct {
		Cases []struct {
			Case, Error, Origin string
			Measures            map[string]float64
		}
	}
	decodeInto(t, stdout, &got)
	if len(got.Cases) != 3 || got.Cases[1].Error == "" || got.Cases[2].Case != "b.edf" || got.Cases[2].Origin != "simulated" ||
		got.Cases[2].Measures["compression_rate_per_min"]-got.Cases[0].Measures["compression_rate_per_min"] < 15 {
		t.Errorf("the JSON is %s", stdout)
	}
	if _, stderr := expectExit(t, 1, analyze("--each", "a.edf", "b.edf", "-o", "b.edf")...); !strings.Contains(stderr, "cannot write") {
		t.Errorf("writing over a case gives %q", stderr)
	}
	expectExit(t, 2, analyze("--each", "a.edf", "b.edf", "--offset", "3")...)
	expectExit(t, 2, analyze("--each", "a.edf", "b.edf", "--table", "none")...)
}
