package robust

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/internal/units"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	// The analytic filter is centred on 99 /min and reaches this many samples
	// each way. It passes about 55 to 145 /min.
	centreHz    = 1.65
	kernelReach = 16
	// A second one, for fast compressions, passes about 110 to 200 /min.
	fastCentreHz = 2.6
	// Below breathHz lie ventilations. Above it, a second-order low-pass turns
	// acceleration into depth.
	breathHz = 0.7
	// The weakest fundamentals that count as compressions, as amplitudes. They lie
	// above what a heartbeat does to the same sensors.
	weakestOhm, weakestMM = 0.07, 2.5
	// An impedance in no known unit is measured against its own level.
	weakestShareOfLevel = 0.001
	// A device's mark is drawn as a stroke of this length.
	markSec = 0.5
)

// A source is one record of the compressions, on the grid.
type source struct {
	channel signal.Channel
	kind    compression.Kind
	// passed is raw without its breaths.
	raw, passed []float64
	// analytic is the fundamental of the compressions, NaN where raw is missing.
	analytic []complex128
	// weakest is the least amplitude of a compression, 0 if the unit does not tell.
	weakest float64
	// sampler lies between the channel and raw, and filters between raw and analytic.
	sampler, filters filter.Cascade
}

func newSource(g grid, kind compression.Kind, c signal.Channel) (*source, error) {
	s := &source{channel: c, kind: kind}
	var err error
	if s.raw, s.sampler, err = g.sample(c); err != nil {
		return nil, err
	}
	if s.filters, err = filter.HighPass(2, breathHz, RateHz); err != nil {
		return nil, err
	}
	worth, known := units.Ohms(c.Unit)
	weakest := weakestOhm
	switch kind {
	case compression.Depth, compression.Marks:
		worth, known = units.Millimetres(c.Unit)
		weakest = weakestMM
	case compression.Acceleration:
		integrator, err := filter.LowPass(2, breathHz, RateHz)
		if err != nil {
			return nil, err
		}
		const radiansPerSec = 2 * math.Pi * breathHz
		worth, known = units.MetresPerSecondSquared(c.Unit)
		s.filters, weakest = s.filters.Then(integrator), weakestMM/1000*radiansPerSec*radiansPerSec
	}
	if known {
		s.weakest = weakest / worth
	}
	s.passed = s.filters.Apply(s.raw)
	usual := analytic(s.passed, centreHz)
	s.analytic = dropSecondHarmonic(usual)
	preferFast(s.analytic, usual, analytic(s.passed, fastCentreHz))
	return s, nil
}

// drawMarks returns the depth that a device's marks stand for.
func drawMarks(g grid, marksSec []float64) signal.Channel {
	const typicalMM = 50
	c := g.channel("", "mm", make([]float64, g.length))
	for _, sec := range marksSec {
		// The stroke starts at its mark, so that no mark acts before its time.
		for n := c.Index(sec); n < c.Index(sec+markSec); n++ {
			c.Samples[n] = max(c.Samples[n], typicalMM*(1-math.Cos(2*math.Pi*(c.Time(n)-sec)/markSec))/2)
		}
	}
	return c
}

// analytic returns the band of x around centreHz as a complex signal, without delay.
func analytic(x []float64, centreHz float64) []complex128 {
	const length = 2*kernelReach + 1
	var even, odd, taper [length]float64
	for i := range taper {
		taper[i] = (1 + math.Cos(math.Pi*float64(i-kernelReach)/(kernelReach+1))) / (kernelReach + 1)
		turn := cmplx.Rect(taper[i], -2*math.Pi*centreHz*float64(i-kernelReach)/RateHz)
		even[i], odd[i] = real(turn), imag(turn)
	}
	floats.AddScaled(even[:], -floats.Sum(even[:])/floats.Sum(taper[:]), taper[:])
	padded := make([]float64, len(x)+length)
	for i, v := range x {
		if !math.IsNaN(v) {
			padded[i+kernelReach] = v
		}
	}
	z := make([]complex128, len(x))
	for i, v := range x {
		z[i] = complex(floats.Dot(even[:], padded[i:i+length])+0*v, floats.Dot(odd[:], padded[i:i+length]))
	}
	return z
}

// phaseShift returns how far the analytic signal of a rhythm leads its deepest point.
func (s *source) phaseShift(hz float64) float64 {
	_, sampler := s.sampler.Response(min(hz, 0.45*s.channel.RateHz))
	_, filters := s.filters.Response(hz)
	if s.kind == compression.Marks {
		return sampler + filters - math.Pi*hz*markSec
	}
	return sampler + filters
}

func squared(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }
