package depth

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/internal/kernel"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

// A measurement of one compression has the time of its deepest point, the time
// from which its rate is counted, and its depth. It is NaN where samples are missing.
type measurement struct{ deepestSec, beatSec, depthMM float64 }

var unmeasured = measurement{math.NaN(), math.NaN(), math.NaN()}

// perCompression measures each compression, near the time and with the period that it was counted at.
func perCompression(all []compression.Period, measure func(sec, periodSec float64) measurement) []Estimate {
	var estimates []Estimate
	for _, s := range all {
		measured := make([]measurement, len(s.Compressions))
		for i, c := range s.Compressions {
			measured[i] = measure(c.TimeSec, 60/c.RatePerMin)
		}
		for i, c := range s.Compressions {
			e := Estimate{
				TimeSec: measured[i].deepestSec, FromSec: c.TimeSec - 30/c.RatePerMin, ToSec: c.TimeSec + 30/c.RatePerMin,
				DepthMM: measured[i].depthMM, RatePerMin: math.NaN(),
			}
			// The first of a series takes the interval of the second.
			if k := max(i, 1); k < len(measured) && measured[k].beatSec > measured[k-1].beatSec {
				e.RatePerMin = 60 / (measured[k].beatSec - measured[k-1].beatSec)
			}
			if series.Finite(e.DepthMM) {
				estimates = append(estimates, e)
			}
		}
	}
	return estimates
}

// peakToPeak measures a displacement from the trough before a peak to the peak.
func peakToPeak(displacement signal.Channel) func(sec, periodSec float64) measurement {
	return func(sec, periodSec float64) measurement {
		part := displacement.Slice(sec-0.75*periodSec, sec+0.35*periodSec)
		x, from := part.Samples, part.Index(sec-0.35*periodSec)
		if from == len(x) || !kernel.AllFinite(x) {
			return unmeasured
		}
		peak := from + floats.MaxIdx(x[from:])
		peakSec := part.Time(peak)
		if peak > from && peak+1 < len(x) {
			offset, _ := series.Vertex(x[peak-1], x[peak], x[peak+1])
			peakSec += offset / part.RateHz
		}
		return measurement{peakSec, peakSec, x[peak] - floats.Min(x[:peak+1])}
	}
}

// downwardArea sums the velocity between the zero crossings around the quickest downward movement (figure 7).
func (in *integrated) downwardArea(sec, periodSec float64) measurement {
	part := in.velocity.Slice(sec-periodSec, sec+periodSec/2)
	v, from, to := part.Samples, part.Index(sec-periodSec/2), part.Index(sec)
	if from == to || !kernel.AllFinite(v) {
		return unmeasured
	}
	onset := from + floats.MinIdx(v[from:to])
	end := onset
	for onset >= 0 && v[onset] < 0 {
		onset--
	}
	for end < len(v) && v[end] < 0 {
		end++
	}
	if onset < 0 || end == len(v) || onset == end {
		return unmeasured
	}
	crossing := func(i int) float64 { return part.Time(i) + v[i]/(v[i]-v[i+1])/part.RateHz }
	return measurement{crossing(end - 1), crossing(onset), -floats.Sum(v[onset+1:end]) / part.RateHz}
}
