package depth

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

// integrated holds the velocity in mm/s upwards, and two displacements in mm downwards.
type integrated struct{ velocity, displacement, drift signal.Channel }

// trapezoid is equations 3 and 4, from rest and with a factor.
func trapezoid(x []float64, factor, rateHz float64) []float64 {
	y := make([]float64, len(x))
	for i := 1; i < len(x); i++ {
		y[i] = y[i-1] + factor*(x[i]+x[i-1])/2/rateHz
	}
	return y
}

func (m *motion) integrate(p Params) (*integrated, error) {
	highPass, err := filter.HighPass(p.HighPassOrder, p.HighPassHz, m.RateHz)
	if err != nil {
		return nil, fmt.Errorf("the integrator's high-pass: %w", err)
	}
	// The band-pass of figure 4. The leading zero starts it from rest.
	bandPass := func(x []float64, factor float64) []float64 {
		return series.PerStretch(x, func(x []float64) []float64 {
			return trapezoid(highPass.Apply(slices.Concat([]float64{0}, x)), factor, m.RateHz)[1:]
		})
	}
	speed, length := "mm/s", "mm"
	if m.Unit == "" {
		speed, length = "", ""
	}
	in := &integrated{velocity: series.Like(m.Channel, speed, bandPass(m.Samples, mmPerMetre))}
	in.displacement = series.Like(m.Channel, length, bandPass(in.velocity.Samples, -1))
	in.drift = series.Like(m.Channel, length, series.Missing(len(m.Samples)))
	for _, s := range m.series {
		const leadSec = 0.3 // to begin before the first push
		part := m.Slice(s.StartSec-leadSec, s.EndSec)
		copy(in.drift.Samples[m.Index(part.StartSec):], trapezoid(trapezoid(part.Samples, mmPerMetre, m.RateHz), -1, m.RateHz))
	}
	return in, nil
}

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
			e := Estimate{measured[i].deepestSec, c.TimeSec - 30/c.RatePerMin, c.TimeSec + 30/c.RatePerMin, measured[i].depthMM, math.NaN()}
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
		if from == len(x) || !series.Finite(floats.Sum(x)) {
			return unmeasured
		}
		peak := from + floats.MaxIdx(x[from:])
		peakSec := part.Time(peak)
		if peak > from && peak+1 < len(x) {
			peakSec += vertex(x[peak-1], x[peak], x[peak+1]) / part.RateHz
		}
		return measurement{peakSec, peakSec, x[peak] - floats.Min(x[:peak+1])}
	}
}

// vertex returns where the parabola through three values peaks, in steps from the middle one, the greatest.
func vertex(before, middle, after float64) float64 {
	if curvature := 2*middle - before - after; curvature > 0 {
		return (after - before) / 2 / curvature
	}
	return 0
}

// downwardArea sums the velocity between the zero crossings around the quickest downward movement (figure 7).
func (in *integrated) downwardArea(sec, periodSec float64) measurement {
	part := in.velocity.Slice(sec-periodSec, sec+periodSec/2)
	v, from, to := part.Samples, part.Index(sec-periodSec/2), part.Index(sec)
	if from == to || !series.Finite(floats.Sum(v)) {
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
