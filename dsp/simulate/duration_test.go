package simulate

import "testing"

func TestDurationIsThatOfTheProtocol(t *testing.T) {
	for _, name := range Presets() {
		p, err := Preset(name)
		if want := newProtocol(p).endSec; err != nil || p.DurationSec() != want {
			t.Errorf("%s lasts %g s, want %g (%v)", name, p.DurationSec(), want, err)
		}
	}
}
