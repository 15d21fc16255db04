package shocks

import (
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

// ECG is the ECG before and after a shock. Each has its own vertical scale, since the artefact on one
// side would often flatten the rhythm on the other.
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
	return ECG{
		Before: strip(lead, sec, -stripSec, fitted(y, lead.Slice(sec-stripSec, sec-earlySec))),
		After:  strip(lead, sec, 0, fitted(y, lead.Slice(sec+settledSec, sec+stripSec))),
	}
}

const notRecorded = "not recorded at this time"

// fitted returns an axis that holds some samples with a margin. If they have no range, it stays automatic.
func fitted(y figure.Axis, part signal.Channel) figure.Axis {
	if stats := part.Stats(); stats.Min < stats.Max {
		margin := 0.1 * (stats.Max - stats.Min)
		y.Low, y.High = stats.Min-margin, stats.Max+margin
	}
	return y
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
