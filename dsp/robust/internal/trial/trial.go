// Package trial makes the cases on which the pulse detectors are measured, and
// scores their answers. It is no part of the product.
package trial

import (
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/signal"
)

// tolerancePerMin is how far a rate may be from the truth and still be right.
const tolerancePerMin = 15

// Span is the time from FromSec to ToSec.
type Span struct{ FromSec, ToSec float64 }

func (s Span) holds(sec float64) bool { return sec > s.FromSec && sec <= s.ToSec }

// Case is a detector's input and the truth behind it.
type Case struct {
	Name      string
	PPG       signal.Channel
	Reference compression.Reference
	// ECG and Respiration are read by the robust detector alone, and may be nil.
	ECG, Respiration []signal.Channel
	// Specificity is taken over Pulseless and sensitivity over Beating.
	Pulseless, Beating Span
	// RatePerMin is the true rate, NaN where it is not known.
	RatePerMin signal.Channel
}

// Score counts seconds. A second without a state counts against the detector.
type Score struct {
	// Quiet are the pulseless seconds at state 0, and Detected the beating ones above it.
	Pulseless, Quiet, Beating, Detected int
	// Known are the beating seconds whose true rate is known. Rated are those of
	// them that were given a rate, and Right those where it is within 15 /min.
	Known, Rated, Right int
	// False are the pulseless seconds above state 0, and Empty the seconds of either kind without a state.
	False, Empty int
}

// Add scores a detector's answer to a case.
func (s *Score) Add(c Case, state, ratePerMin signal.Channel) {
	count := func(n *int, holds bool) {
		if holds {
			*n++
		}
	}
	for row, value := range state.Samples {
		sec, rate := state.Time(row), ratePerMin.Samples[row]
		pulseless, beating, truth := c.Pulseless.holds(sec), c.Beating.holds(sec), c.RatePerMin.At(sec)
		count(&s.Pulseless, pulseless)
		count(&s.Quiet, pulseless && value == 0)
		count(&s.False, pulseless && value > 0)
		count(&s.Empty, (pulseless || beating) && math.IsNaN(value))
		count(&s.Beating, beating)
		count(&s.Detected, beating && value > 0)
		count(&s.Known, beating && truth > 0)
		count(&s.Rated, beating && truth > 0 && rate > 0)
		count(&s.Right, beating && math.Abs(rate-truth) <= tolerancePerMin)
	}
}

func percent(part, whole int) float64 { return 100 * float64(part) / float64(whole) }

// Specificity is the percentage of pulseless seconds at state 0.
func (s Score) Specificity() float64 { return percent(s.Quiet, s.Pulseless) }

// Undetected is the percentage of pulseless seconds that have state 0 or none.
func (s Score) Undetected() float64 { return 100 - percent(s.False, s.Pulseless) }

// Stateless is the percentage of scored seconds without a state.
func (s Score) Stateless() float64 { return percent(s.Empty, s.Pulseless+s.Beating) }

// Sensitivity is the percentage of beating seconds with a state above 0.
func (s Score) Sensitivity() float64 { return percent(s.Detected, s.Beating) }

// RatesRight is the percentage of the detected rates that are right.
func (s Score) RatesRight() float64 { return percent(s.Right, s.Rated) }

// SecondsRight is the percentage of beating seconds with the right rate.
func (s Score) SecondsRight() float64 { return percent(s.Right, s.Known) }

// reference returns a reference of one channel.
func reference(kind compression.Kind, c signal.Channel) compression.Reference {
	return compression.Reference{Kind: kind, Channels: []signal.Channel{c}}
}

// rateOfBeats returns, for each second, the mean rate of the beats in the eight before it.
func rateOfBeats(beatsSec []float64, lengthSec float64) signal.Channel {
	const windowSec = 8
	rate := signal.Channel{RateHz: 1, Samples: make([]float64, int(lengthSec)+1)}
	for sec := range rate.Samples {
		from, _ := slices.BinarySearch(beatsSec, float64(sec-windowSec))
		to, _ := slices.BinarySearch(beatsSec, float64(sec))
		if rate.Samples[sec] = math.NaN(); to-from >= 2 {
			rate.Samples[sec] = 60 * float64(to-from-1) / (beatsSec[to-1] - beatsSec[from])
		}
	}
	return rate
}
