package shocks

import (
	"math"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	// stripSec is the length of the ECG on each side of a shock.
	stripSec = 8
	// The range leaves out the discharge, from earlySec before its mark, and the amplifier's recovery until settledSec after it.
	earlySec, settledSec = 1, 4
)

// ECG is the ECG before and after a shock, on one vertical scale.
type ECG struct{ Before, After Strip }

// Strip is some seconds of ECG against the time from the shock.
type Strip struct {
	// Chart is nil if there is no ECG, and Why then gives the reason in a few words.
	Chart *figure.Chart
	Why   string
}

// ECGAround returns the ECG at a time of the case, from the lead that has most samples there.
func ECGAround(c *cases.Case, sec float64) ECG {
	i, found := BestChannel(c, sec-stripSec, sec+stripSec, method.ECG)
	if !found {
		none := Strip{Why: notRecorded}
		if len(c.Holders(method.ECG)) == 0 {
			none.Why = "no channel has the role ecg"
		}
		return ECG{Before: none, After: none}
	}
	lead := c.Signal(i)
	y := figure.Axis{Label: lead.Name}
	if lead.Unit != "" {
		y.Label += " (" + figure.Unit(lead.Unit) + ")"
	}
	y.Low, y.High = rangeOf(lead.Slice(sec-stripSec, sec-earlySec), lead.Slice(sec+settledSec, sec+stripSec))
	return ECG{Before: strip(lead, sec, -stripSec, y), After: strip(lead, sec, 0, y)}
}

const notRecorded = "not recorded at this time"

// rangeOf returns a range that holds all samples with a margin, or 0 and 0 if there are none.
func rangeOf(parts ...signal.Channel) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, part := range parts {
		if stats := part.Stats(); stats.Missing < len(part.Samples) {
			low, high = min(low, stats.Min), max(high, stats.Max)
		}
	}
	if !(low < high) {
		return 0, 0
	}
	margin := 0.1 * (high - low)
	return low - margin, high + margin
}

// strip returns the lead from fromSec after the shock on.
func strip(lead signal.Channel, shockSec, fromSec float64, y figure.Axis) Strip {
	part := lead.Slice(shockSec+fromSec, shockSec+fromSec+stripSec)
	if part.Stats().Missing == len(part.Samples) {
		return Strip{Why: notRecorded}
	}
	timesSec := make([]float64, len(part.Samples))
	for i := range timesSec {
		timesSec[i] = part.Time(i) - shockSec
	}
	return Strip{Chart: &figure.Chart{
		X:      figure.Axis{Low: fromSec, High: fromSec + stripSec},
		Y:      y,
		Series: []figure.Series{{Hue: method.ECG.Hue(), X: timesSec, Y: part.Samples}},
	}}
}
