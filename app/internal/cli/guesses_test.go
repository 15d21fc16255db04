package cli

import (
	"math"
	"strings"
	"testing"

	"github.com/roscope/roscope/testdata/shared"
)

// The LIFEPAK logs cpr-stop after each bout. Its last two bouts lie 41.4 s apart.
func TestADevicesGuessesExcuseNoPause(t *testing.T) {
	lifepak, saved := shared.Path(t, "data/animal-vf/LP15.tar.gz"), shared.Path(t, "released/pig.roscope")
	measures := func(path string) map[string]float64 {
		c := succeed(t, "analyze", path, "--method", "cpr-quality", "--json")
		return decoded[struct{ Measures map[string]float64 }](t, c).Measures
	}
	inFolderWith(t, nil)
	succeed(t, "convert", lifepak, "--from", "7200", "--to", "8400", "-o", "exported.edf")
	for _, path := range []string{lifepak, saved, "exported.edf"} {
		m := measures(path)
		fraction, longestSec := m["compression_fraction_percent"], m["longest_pause_s"]
		if math.Abs(fraction-91.5) > 0.1 || math.Abs(longestSec-41.4) > 0.1 || m["left_out_after_cpr_stop_s"] != 0 {
			t.Errorf("%s has %v", path, m)
		}
	}

	putFile(t, "marks.csv", "time_s,duration_s,label,rater\n8263,0,cpr-stop,\n")
	c := succeed(t, "analyze", "exported.edf", "marks.csv", "--method", "cpr-quality", "--table", "left-out")
	if strings.Count(c.stdout, "after cpr-stop") != 1 || !strings.Contains(c.stderr, "Marks leave time out") {
		t.Errorf("a user's cpr-stop leaves out\n%s%s", c.stdout, c.stderr)
	}
}

// The defibrillator records no impedance for 4.6 s before its second shock.
func TestAShocksPauseWithoutSignalIsSaidToBeUncertain(t *testing.T) {
	const want = "At 4 of 5 shocks a pause includes up to 4.6 s without signal"
	c := succeed(t, "analyze", shared.Path(t, "data/animal-vf/LP15.tar.gz"), "--method", "cpr-quality", "--table", "shocks")
	if !strings.Contains(c.stderr, want) {
		t.Errorf("it warns:\n%s", c.stderr)
	}
}
