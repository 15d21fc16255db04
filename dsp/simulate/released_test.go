package simulate_test

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"runtime"
	"testing"

	"github.com/roscope/roscope/dsp/simulate"
)

// digest covers every bit of the first five channels, the events, and the truth that goes with them.
func digest(t *testing.T, c *simulate.Case) string {
	t.Helper()
	hash := sha256.New()
	for _, channel := range append(c.Recording.Channels[:5:5], c.Pulse, c.Depth, c.PulseRate) {
		fmt.Fprintln(hash, channel.Name, channel.Unit, channel.RateHz, channel.StartSec)
		if err := binary.Write(hash, binary.LittleEndian, channel.Samples); err != nil {
			t.Fatal(err)
		}
	}
	for _, e := range append(c.Compressions, c.Recording.Events...) {
		fmt.Fprintln(hash, e.TimeSec, e.Label, e.DepthMM, e.RatePerMin)
	}
	fmt.Fprintln(hash, c.BeatsSec)
	return fmt.Sprintf("%x", hash.Sum(nil)[:8])
}

// The digests are those that the source of release 4a9d953 gives.
func TestSeedsGiveWhatTheyGaveInTheRelease(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("other processors round a product and a sum in one step")
	}
	for _, test := range []struct {
		preset     string
		seed       int
		continuous bool
		want       string
	}{
		{"automated", 19, false, "bc893391cc2d38e5"},
		{"automated", 101, true, "7bdad566c1950086"},
		{"manual", 7, false, "36761a87cc1113c4"},
		{"no-rosc", 2, false, "bd5afec13c5ba68a"},
		{"pulse-at-compression-rate", 3, false, "7a25a49ca8e639f7"},
		{"transient-rosc", 4, false, "14ad7ed986697bb4"},
	} {
		p, err := simulate.Preset(test.preset)
		if err != nil {
			t.Fatal(err)
		}
		p.Seed, p.Continuous = test.seed, test.continuous
		for _, p.RAPAndCO2 = range []bool{false, true} {
			if got := digest(t, run(t, p)); got != test.want {
				t.Errorf("%s, seed %d, RAPAndCO2 %t: the digest is %s, want %s", test.preset, p.Seed, p.RAPAndCO2, got, test.want)
			}
		}
	}
}
