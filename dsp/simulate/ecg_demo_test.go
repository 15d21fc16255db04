package simulate_test

import (
	"math"
	"testing"

	"github.com/roscope/roscope/dsp/simulate"
)

func TestCleanECGLacksOnlyTheArtifact(t *testing.T) {
	p := simulate.DefaultParams()
	p.BaselineSec, p.HandsOffSec, p.CPRSec, p.CycleSec, p.ROSC = 5, 5, 15, 0, false
	made, err := simulate.Run(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	clean, err := simulate.CleanECG(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	var before, during float64
	for i, v := range made.Recording.Channels[3].Samples {
		if off := math.Abs(v - clean.Samples[i]); clean.Time(i) < 9.9 {
			before = max(before, off)
		} else {
			during = max(during, off)
		}
	}
	if before != 0 || during < 0.2 {
		t.Errorf("the ECGs differ by %g mV before CPR and %g mV during it", before, during)
	}
	p.Shocks = 0
	if _, err := simulate.CleanECG(t.Context(), p); err == nil {
		t.Error("parameters out of range were taken")
	}
}
