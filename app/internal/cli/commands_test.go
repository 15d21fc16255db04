package cli

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/roscope/roscope/testdata/shared"
)

// shortCase writes a simulated case of 285 s, with a shock at 135 s.
func shortCase(t *testing.T, name string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	succeed(t, "simulate",
		"--set", "baseline_s=30", "--set", "hands_off_s=10", "--set", "cpr_s=90", "--set", "post_rosc_s=30", "-o", path)
	return path
}

func TestPulselessExcerpts(t *testing.T) {
	for name, want := range map[string]struct{ count, within int }{"animal-vf": {99, 2}, "human-manual-cpr": {390, 20}} {
		path := shared.Path(t, "data/"+name+"/excerpt.csv")
		n := len(succeed(t, "analyze", path, "--table", "compressions").columns(t)["time_s"])
		t.Logf("%s: %d compressions", name, n)
		if n < want.count-want.within || n > want.count+want.within {
			t.Errorf("%s: %d compressions, want %d ± %d", name, n, want.count, want.within)
		}
		c := succeed(t, "analyze", path)
		states := c.columns(t)["state"]
		if slices.Contains(states, 1) || slices.Contains(states, 3) || !strings.Contains(c.stderr, "baseline rule is off") {
			t.Errorf("%s has a baseline alarm, or does not say that the rule is off: %s", name, c.stderr)
		}
	}
}

// The device's own marks are independent of our filter and its delay.
func TestCompressionsAreListedAtTheirTrueTimes(t *testing.T) {
	marks, err := os.ReadFile(shared.Path(t, "data/human-manual-cpr/excerpt-compressions.csv"))
	if err != nil {
		t.Fatal(err)
	}
	theirs := call{stdout: string(marks)}.columns(t)["time_s"]
	for _, from := range []string{"tti", "accel"} {
		ours := succeed(t, "analyze", shared.Path(t, "data/human-manual-cpr/excerpt.csv"),
			"--table", "compressions", "--set", "compressions_from="+from).columns(t)["time_s"]
		near := slices.DeleteFunc(slices.Clone(ours), func(sec float64) bool {
			return !slices.ContainsFunc(theirs, func(mark float64) bool { return math.Abs(mark-sec) < 0.12 })
		})
		t.Logf("from %s: %d of %d within 0.12 s of a mark", from, len(near), len(ours))
		if len(near) < 9*len(theirs)/10 {
			t.Errorf("from %s only %d of the device's %d marks are met", from, len(near), len(theirs))
		}
	}
}

func TestBedsideRecords(t *testing.T) {
	headers, _ := filepath.Glob(filepath.Join(shared.Path(t, "data/icu"), "*", "*.hea"))
	if len(headers) != 10 {
		t.Fatalf("%d records", len(headers))
	}
	for _, header := range headers {
		c := succeed(t, "analyze", header)
		name := filepath.Base(filepath.Dir(header))
		if !strings.Contains(c.stderr, "mistaken for a pulse") {
			t.Errorf("%s: the lack of a TTI is not told: %s", name, c.stderr)
		}
		want, clean := map[string]float64{"v648s": 72, "v154s": 113, "t406s": 172}[name]
		rates := c.columns(t)["pulse_rate_per_min"][:275] // from 5 s to 279 s
		right := slices.DeleteFunc(slices.Clone(rates), func(rate float64) bool { return !(math.Abs(rate-want) <= 15) })
		if share := float64(len(right)) / float64(len(rates)); clean {
			t.Logf("%s: about %g /min in %.1f %% of the seconds", name, want, 100*share)
			if share <= 0.95 {
				t.Errorf("%s is right in too few", name)
			}
		}
	}
}

type infoJSON struct {
	Channels []struct {
		Name, Unit       string
		Role             *string
		RateHz           float64 `json:"rate_hz"`
		StartSec         float64 `json:"start_s"`
		Samples, Missing int
		Mean             *float64
	}
	Events   int
	Origin   string
	Warnings []string
}

func TestSimulatedFilesReadBackAlike(t *testing.T) {
	var states [][]float64
	for _, name := range []string{"a.edf", "a.csv"} {
		path := shortCase(t, name)
		info := decoded[infoJSON](t, succeed(t, "info", path, "--json"))
		var roles []string
		for _, ch := range info.Channels {
			roles = append(roles, *ch.Role)
		}
		if !slices.Equal(roles, []string{"ppg", "tti", "abp", "ecg", "accel", "cvp", "co2"}) ||
			info.Origin != "simulated" ||
			info.Events != 5 ||
			info.Channels[0].Samples != 285*250 ||
			info.Warnings == nil {
			t.Errorf("%s: %+v", name, info)
		}
		c := succeed(t, "analyze", path)
		if !strings.HasPrefix(c.stdout,
			"time_s,state,pulse_rate_per_min,baseline_change,prediction_error,low_frequency_share\n5,") ||
			c.stderr != "" {
			t.Errorf("%s: the table begins %.120q; warnings %q", name, c.stdout, c.stderr)
		}
		states = append(states, c.columns(t)["state"])
	}
	differing := 0
	for i := range states[0] {
		if states[0][i] != states[1][i] {
			differing++
		}
	}
	if differing > 5 {
		t.Errorf("%d states differ between EDF and CSV", differing)
	}
}

func TestFlagsReachTheMethod(t *testing.T) {
	path := shortCase(t, "a.edf")
	preset := filepath.Join(t.TempDir(), "p.toml")
	putFile(t, preset, "mu = 0.004\nar_order = 10\ninvert_ppg = true\n")
	got := decoded[struct {
		Parameters map[string]json.RawMessage
		Channels   map[string][]string
		ComputeMS  *float64 `json:"compute_ms"`
	}](t, succeed(t, "analyze", path,
		"--json", "--params", preset, "--set", "ar_order=12", "--channel", "ppg=3", "--channel", "tti="))
	for name, want := range map[string]string{
		"mu": "0.004", "ar_order": "12", "harmonics": "9", "invert_ppg": "true", "ppg_kind": `"auto"`,
	} {
		if string(got.Parameters[name]) != want {
			t.Errorf("%s = %s, want %s", name, got.Parameters[name], want)
		}
	}
	if got.Channels["ppg"][0] != "ABP" || got.Channels["tti"] != nil || got.Channels["abp"] != nil || got.ComputeMS == nil {
		t.Errorf("channels %v", got.Channels)
	}
	c, err := succeed(t, path, "--set", "harmonics=4").viewed.Open(t.Context())
	if err != nil || c.Values()["harmonics"] != 4 {
		t.Errorf("the viewer gets %v, error %v", c.Values(), err)
	}
}

func TestExplanationAgreesWithTheTable(t *testing.T) {
	path := shortCase(t, "a.edf")
	seconds := succeed(t, "analyze", path).columns(t)
	for i := 0; i < len(seconds["time_s"]); i += 13 {
		want := "\nNo pulse"
		if rate := seconds["pulse_rate_per_min"][i]; rate > 0 {
			want = "\nPulse at " + strconv.Itoa(int(rate)) + " /min"
		}
		text := succeed(t, "explain", path, "--at", strconv.Itoa(int(seconds["time_s"][i]))).stdout
		if !strings.Contains(text, want) {
			t.Errorf("want %q in:\n%s", want, text)
		}
	}
}

func TestConvertARangeOfTwoFilesWithDerivedSignals(t *testing.T) {
	first := shortCase(t, "a.edf")
	out := filepath.Join(t.TempDir(), "out.csv")
	succeed(t, "convert", first, first, "--offset", "105", "--from", "100", "--to", "140", "--derived", "-o", out)
	info := decoded[infoJSON](t, succeed(t, "info", out, "--json"))
	byName := map[string][2]float64{}
	for _, ch := range info.Channels {
		byName[ch.Name] = [2]float64{ch.StartSec, float64(ch.Samples - ch.Missing)} // of two alike, the second stays
	}
	for name, want := range map[string][2]float64{
		"TTI": {105, 35 * 250}, "Compression-free PPG": {100, 40 * 250}, "Indicator": {100, 40},
	} {
		if byName[name] != want {
			t.Errorf("%s starts at and has %v, want %v", name, byName[name], want)
		}
	}
}

func TestFaultsAreNamedWithTheirStatus(t *testing.T) {
	path := shortCase(t, "a.edf")
	before, _ := os.ReadFile(path)
	noRate := filepath.Join(t.TempDir(), "bare.csv")
	putFile(t, noRate, "left,right\n0.3,5\n0.1,2\n0.7,4\n0.2,4\n")
	for _, c := range []struct {
		args   []string
		status int
		want   string
	}{
		{[]string{"analyse", path}, 2, "did you mean analyze"},
		{[]string{"analyze"}, 2, "analyze FILE"},
		{[]string{"analyze", path, "--tabel", "x"}, 2, "--tabel"},
		{[]string{"analyze", path, "--table", "x"}, 2, "seconds, compressions, waveforms"},
		{[]string{"analyze", path, "--method", "x"}, 2, `no method "x"`},
		{[]string{"analyze", path, "--set", "mu=-1"}, 2, "mu is -1"},
		{[]string{"analyze", path, "--channel", "pgg=1"}, 2, `no role "pgg"`},
		{[]string{"analyze", path, "--offset", "3"}, 2, "--offset"},
		{[]string{"simulate", "-o", "x.txt"}, 2, ".edf or .csv"},
		{[]string{"simulate"}, 2, "output"},
		{[]string{"analyze", path, "--channel", "ppg=Pleth"}, 1, `1 "PPG"`},
		{[]string{"analyze", path, "--set", "mu=0.2"}, 1, "diverges"},
		{[]string{"analyze", path, "-o", path}, 1, "never written to"},
		{[]string{"explain", path, "--at", "999"}, 1, "runs from 0 to 285"},
		{[]string{"analyze", "missing.edf"}, 1, "missing.edf: no such file"},
		{[]string{"missing.edf"}, 1, "missing.edf: no such file"},
		{[]string{"info", noRate}, 1, "--rate"},
		{[]string{"analyze", noRate, "--rate", "50"}, 1, "--channel ppg=NAME"},
	} {
		if got := invoke(t, c.args...); got.status != c.status || !strings.Contains(got.stderr, c.want) || got.stdout != "" {
			t.Errorf("%q: status %d with %q; want %d with %q", c.args, got.status, got.stderr, c.status, c.want)
		}
	}
	if after, _ := os.ReadFile(path); !slices.Equal(before, after) {
		t.Error("the recording was changed")
	}
}

func TestMethodsListsRangesAndDefaults(t *testing.T) {
	got := decoded[struct {
		Tables     []string
		Parameters []struct {
			Name     string
			Default  json.RawMessage
			Min, Max *float64
		}
	}](t, succeed(t, "methods", "pulse", "--json"))
	var headline []string
	for _, p := range got.Parameters[:4] {
		headline = append(headline, p.Name+"="+string(p.Default))
	}
	if !slices.Equal(headline, []string{"mu=0.002", "harmonics=9", "ar_order=18", "delta_bl=-0.03"}) ||
		got.Parameters[0].Min == nil ||
		got.Tables[0] != "seconds" {
		t.Errorf("headline parameters %q, tables %q", headline, got.Tables)
	}
}
