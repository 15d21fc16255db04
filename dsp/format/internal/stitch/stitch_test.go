package stitch

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/format/internal/timeaxis"
	"github.com/roscope/roscope/dsp/signal"
)

// check compares the one channel of b, as "start rate samples", and its warnings.
func check(t *testing.T, b *Builder, err error, want, warning string) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	c := b.Channels[0]
	if got := fmt.Sprintf("%.6g %.6g %.3g", c.StartSec, c.RateHz, c.Samples); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if got := strings.Join(b.Warnings, ";"); !strings.Contains(got, warning) || (got == "") != (warning == "") {
		t.Errorf("warnings are %q, want %q", got, warning)
	}
}

func TestPieces(t *testing.T) {
	at := func(sec float64, samples ...float64) Piece { return Piece{sec, samples} }
	for name, c := range map[string]struct {
		pieces        []Piece
		want, warning string
	}{
		"jitter":     {[]Piece{at(0.92, 1, 2), at(1.2, 3), at(1.3, 4)}, "1 10 [1 2 3 4]", ""},
		"gap":        {[]Piece{at(1.4, 3), at(1, 1, 2)}, "1 10 [1 2 NaN NaN 3]", ""},
		"overlap":    {[]Piece{at(1, 1, 2, 3), at(1.1, 8, 9, 4)}, "1 10 [1 2 3 4]", "2 samples"},
		"wild":       {[]Piece{at(-1e9, 7), at(1, 1, 2), at(1.2, 3), at(1e300, 7)}, "1 10 [1 2 3]", "too far"},
		"no time":    {[]Piece{at(math.NaN(), 7), at(1, 1)}, "1 10 [1]", "valid time"},
		"not finite": {[]Piece{at(1, 1, math.Inf(1))}, "1 10 [1 NaN]", "infinite"},
	} {
		t.Run(name, func(t *testing.T) {
			b := New(&source.File{})
			check(t, b, b.AddPieces(signal.Channel{RateHz: 10}, c.pieces, 0.09), c.want, c.warning)
		})
	}
}

func TestStamped(t *testing.T) {
	for name, c := range map[string]struct {
		times, samples []float64
		want, warning  string
	}{
		"jitter": {[]float64{5, 5.11, 5.19, 5.3}, []float64{1, 2, 3, 4}, "5 10 [1 2 3 4]", ""},
		"gap":    {[]float64{0, 0.1, 0.4, 0.2, 0.5}, []float64{1, 2, 5, 3, 6}, "0 10 [1 2 3 NaN 5 6]", "sorted by time"},
		"two rate": {[]float64{0, 1, 2, 3, 4, 5.5, 7, 8.5, 10}, []float64{0, 1, 2, 3, 4, 5.5, 7, 8.5, 10},
			"0 1 [0 1 2 3 4 5 6 7 8 9 10]", "interpolated"},
		"endless gap": {[]float64{0, 1, 2, 4e7, 4e7 + 1, 4e7 + 2, 4e7 + 3}, []float64{1, 2, 3, 4, 5, 6, 7},
			"4e+07 1 [4 5 6 7]", "3 samples are left out"},
	} {
		t.Run(name, func(t *testing.T) {
			b := New(&source.File{})
			_, err := b.AddTimed([]signal.Channel{{Samples: c.samples}}, timeaxis.Column{Values: c.times}, "s", timeaxis.Known{})
			check(t, b, err, c.want, c.warning)
		})
	}
}

func TestReadings(t *testing.T) {
	for name, c := range map[string]struct {
		readings []Reading
		want     string
	}{
		"one":     {[]Reading{{3, 7}}, "3 1 [7]"},
		"even":    {[]Reading{{0, 1}, {2, 2}, {4, 3}}, "0 0.5 [1 2 3]"},
		"overdue": {[]Reading{{0, 1}, {2, 2}, {5, 3}, {7, 4}, {13, 5}}, "0 1 [1 1 2 2 2 3 3 4 4 NaN NaN NaN NaN 5 5]"},
		"close":   {[]Reading{{0, 1}, {1, 2}, {1.4, 3}, {2.4, 4}}, "0 2 [1 1 2 3 3 4 4]"},
	} {
		t.Run(name, func(t *testing.T) {
			b := New(&source.File{})
			check(t, b, b.AddReadings(signal.Channel{}, c.readings), c.want, "")
		})
	}
}
