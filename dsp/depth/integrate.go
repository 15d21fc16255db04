package depth

import (
	"fmt"
	"slices"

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
