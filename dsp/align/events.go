package align

import (
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/signal"
)

// FromEvents returns a channel with a bump at each event labelled
// signal.LabelCompression, so that Find can match a device that logs
// compressions and has no waveform. The channel ends shortly beyond the first
// and the last, as a log may cover only a part of the case. Without any such
// event, the error wraps ErrNoMatch.
func FromEvents(events []signal.Event) (signal.Channel, error) {
	const (
		bumpRateHz, bumpSec, marginSec = 25, 0.5, 8
		longestSec                     = 7 * 24 * 3600
	)
	var times []float64
	for _, e := range events {
		if e.Label == signal.LabelCompression {
			times = append(times, e.TimeSec)
		}
	}
	if len(times) == 0 {
		return signal.Channel{}, noMatch("there are no compression events")
	}
	first, last := slices.Min(times), slices.Max(times)
	if !(last-first <= longestSec) {
		return signal.Channel{}, fmt.Errorf("the compression events lie from %g to %g s, which is more than a week", first, last)
	}
	c := signal.Channel{Name: "Compression events", RateHz: bumpRateHz, StartSec: first - marginSec}
	c.Samples = make([]float64, int((last-first+2*marginSec)*bumpRateHz))
	for _, sec := range times {
		for i := c.Index(sec - bumpSec/2); i < c.Index(sec+bumpSec/2); i++ {
			c.Samples[i] += (1 + math.Cos(2*math.Pi*(c.Time(i)-sec)/bumpSec)) / 2
		}
	}
	return c, nil
}
