package signal

import (
	"math"
	"slices"
	"testing"
)

func TestSliceKeepsTimes(t *testing.T) {
	r := &Recording{
		Channels: []Channel{{RateHz: 10, StartSec: 0.1, Samples: []float64{1, 2, 3, 4, 5, 6}}},
		Events: []Event{
			{TimeSec: 0.1, Label: "before"},
			{TimeSec: 0.25, DurationSec: 1, Label: "across"},
			{TimeSec: 0.3, Label: "on the first edge"},
			{TimeSec: 0.5, Label: "on the last edge"},
		},
	}
	part := r.Slice(0.3, 0.5)
	if c := part.Channels[0]; !slices.Equal(c.Samples, []float64{3, 4}) || math.Abs(c.StartSec-0.3) > 1e-12 {
		t.Errorf("channel = %+v", c)
	}
	want := []Event{{TimeSec: 0.3, DurationSec: 0.2, Label: "across"}, {TimeSec: 0.3, Label: "on the first edge"}}
	if !slices.Equal(part.Events, want) {
		t.Errorf("events = %+v, want %+v", part.Events, want)
	}
	if from, to := r.Span(); from != 0.1 || to != 1.25 {
		t.Errorf("span = %g to %g, want 0.1 to 1.25", from, to)
	}
}

func TestMissingSamples(t *testing.T) {
	c := Channel{RateHz: 2, Samples: []float64{1, math.NaN(), 5}}
	if got, want := c.Stats(), (Stats{Min: 1, Max: 5, Mean: 3, Missing: 1}); got != want {
		t.Errorf("stats = %+v, want %+v", got, want)
	}
	if c.At(0.9) != 5 || !math.IsNaN(c.At(0.5)) || !math.IsNaN(c.At(-1)) || !math.IsNaN(c.At(1.3)) {
		t.Error("At must give the nearest sample, and NaN in a gap or outside")
	}
	if s := c.Slice(0.5, 0.6).Stats(); !math.IsNaN(s.Mean) {
		t.Errorf("mean of a gap = %g", s.Mean)
	}
}
