package methodtest

import (
	"maps"
	"testing"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/shared"
)

// Recorded opens a real recording under ../shared/data. The rate is for a file that states none, and else 0.
func Recorded(t *testing.T, name string, rateHz float64) *signal.Recording {
	t.Helper()
	recording, err := format.Open(t.Context(), shared.Path(t, "data/"+name), format.Options{RateHz: rateHz})
	if err != nil {
		t.Fatal(err)
	}
	return recording
}

// With returns a copy of the input in which a role has just that channel, such as one of package control.
func With(in method.Input, role method.Role, c signal.Channel) method.Input {
	in.Channels = maps.Clone(in.Channels)
	in.Channels[role] = []signal.Channel{c}
	return in
}

// GreenPercent returns in how many of a channel's seconds the status is green.
func GreenPercent(r *method.Result, during signal.Channel) float64 {
	var green, all float64
	for sec := during.StartSec; sec < during.EndSec(); sec++ {
		all++
		if r.Status(sec).Hue == figure.Good {
			green++
		}
	}
	return 100 * green / all
}
