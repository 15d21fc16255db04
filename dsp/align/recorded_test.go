package align_test

import (
	"slices"
	"testing"

	"github.com/roscope/roscope/dsp/align"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/control"
	"github.com/roscope/roscope/testdata/shared"
)

func recorded(tb testing.TB, name string) *signal.Recording {
	tb.Helper()
	r, err := format.Open(tb.Context(), shared.Path(tb, "data/"+name), format.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	return r
}

func TestRecordedAnimal(t *testing.T) {
	t.Parallel()
	const offsetSec = 8164.66
	impedance, monitor := recorded(t, "animal-vf/LP15.tar.gz").Channels[0], recorded(t, "animal-vf/vital_file.vit").Channels
	checkFinds(t, impedance, monitor[0], align.Match{OffsetSec: offsetSec, Correlation: 0.85}, 0.25, 0)
	checkFinds(t, monitor[0], impedance, align.Match{OffsetSec: -offsetSec, Correlation: 0.85}, 0.25, 0)
	checkFinds(t, impedance, monitor[1], align.Match{OffsetSec: offsetSec, Correlation: 0.85}, 0.25, 0)

	// The log's first compression is at 1128.14 s, and its bout begins at about 8175 s.
	marks, err := align.FromEvents(recorded(t, "animal-vf/Lucas_file_CprEventLog.xml").Events)
	if err != nil {
		t.Fatal(err)
	}
	checkFinds(t, impedance, marks, align.Match{OffsetSec: 8175 - 1128.14, Correlation: 0.9}, 1, 0)

	// Other bouts of the same machine, at the same rate and in the same cycles.
	checkRefuses(t, impedance.Slice(0, 8160), monitor[0], "")
	checkRefuses(t, impedance.Slice(0, 8160), marks, "")
	checkRefuses(t, impedance.Slice(0, 7800), impedance.Slice(7800, 9000), "")
}

func TestRecordedManualCPR(t *testing.T) {
	t.Parallel()
	channels, want := recorded(t, "human-manual-cpr/excerpt.csv").Channels, align.Match{OffsetSec: 77, Correlation: 0.7}
	impedance, sternum := channels[1], channels[2]
	checkFinds(t, sternum, onClock(impedance, want), want, 0.15, 0)
	checkRefuses(t, sternum.Slice(0, 120), impedance.Slice(120, 260), "")
	checkRefuses(t, impedance, recorded(t, "animal-vf/vital_file.vit").Channels[0], "")
}

func TestControlsMatchNothing(t *testing.T) {
	t.Parallel()
	channels := recorded(t, "human-manual-cpr/excerpt.csv").Channels
	impedance, sternum := channels[1], channels[2]
	for seed := range uint64(3) {
		others := control.All(impedance, seed+100)
		for i, c := range control.All(sternum, seed) {
			checkRefuses(t, impedance, c.Channel, "")
			checkRefuses(t, c.Channel, impedance, "")
			checkRefuses(t, c.Channel, others[i].Channel, "")
		}
	}
	// The same compressions at the same rates, in the reverse order.
	sternum.Samples = slices.Clone(sternum.Samples)
	slices.Reverse(sternum.Samples)
	checkRefuses(t, impedance, sternum, "")
}

func BenchmarkRecordedAnimal(b *testing.B) {
	impedance, pressure := recorded(b, "animal-vf/LP15.tar.gz").Channels[0], recorded(b, "animal-vf/vital_file.vit").Channels[0]
	benchmark(b, impedance, pressure)
}

func BenchmarkSimulatedThreeHours(b *testing.B) {
	channels := simulated(b, "automated", 1, 3*3600).Recording.Channels
	benchmark(b, channels[tti], channels[abp])
}

func benchmark(b *testing.B, reference, other signal.Channel) {
	b.Helper()
	for b.Loop() {
		if _, err := align.Find(b.Context(), reference, other, align.DefaultParams()); err != nil {
			b.Fatal(err)
		}
	}
}
