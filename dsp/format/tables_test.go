package format

import (
	"testing"

	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/shared"
)

func openSharedTable(t *testing.T, name string) *signal.Recording {
	t.Helper()
	r, err := Open(t.Context(), shared.Path(t, name), Options{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestTableExcerpt(t *testing.T) {
	r := openSharedTable(t, "data/animal-vf/excerpt.csv")
	if len(r.Channels) != 4 || len(r.Warnings)+len(r.Events) > 0 {
		t.Fatalf("%d channels, %d events, warnings %q", len(r.Channels), len(r.Events), r.Warnings)
	}
	c := r.Channels[1]
	if c.Name != "TTI" || c.Unit != "Ohm" || c.RateHz != 250 || c.StartSec != 0 || len(c.Samples) != 130*250 || c.Samples[1] != -0.0288 {
		t.Errorf("got %s [%s], %v Hz from %v s, %d samples, the second %v", c.Name, c.Unit, c.RateHz, c.StartSec, len(c.Samples), c.Samples[1])
	}
}
