package pulse_test

import (
	"math"
	"testing"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/pulse"
	"github.com/roscope/roscope/testdata/shared"
)

func TestTheFLLFollowsRealCompressions(t *testing.T) {
	for folder, want := range map[string]float64{"animal-vf": 99, "human-manual-cpr": 390} {
		recording, err := format.Open(t.Context(), shared.Path(t, "data/"+folder+"/excerpt.csv"), format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		analyzer := pulse.NewAnalyzer(recording.Channels[0], compression.Reference{Kind: compression.Impedance, Channels: recording.Channels[1:2]})
		var counts, leftDB [2]float64
		for _, tracker := range []pulse.Tracker{pulse.Extremes, pulse.FLL} {
			p := pulse.DefaultParams()
			p.Tracker = tracker
			r, err := analyzer.Run(t.Context(), p)
			if err != nil {
				t.Fatal(err)
			}
			counts[tracker], leftDB[tracker] = float64(len(r.Compressions.Compressions)), 20*math.Log10(series.RMS(r.Clean().Samples)/series.RMS(r.Filtered().Samples))
		}
		t.Logf("%s: %.0f compressions of %.0f, and %.1f dB of the PPG left", folder, counts, want, leftDB)
		if !(math.Abs(counts[pulse.FLL]/want-1) < 0.05 && leftDB[pulse.FLL] < leftDB[pulse.Extremes]+1) {
			t.Errorf("%s: the FLL miscounts, or cancels less than the paper's tracker", folder)
		}
	}
}
