package smi

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/internal/stage"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	dopplerOrder = 12
	// samplesPerCycle of the fastest Doppler signal are kept, at the least.
	samplesPerCycle = 4
	// settlingPeriods of its cutoff are what the Doppler low-pass needs to settle.
	settlingPeriods = 20
	chunkLen        = 1 << 14
	// The Hilbert transform is taken over blocks that reach hilbertMargin samples
	// beyond the part that is used.
	hilbertLen, hilbertMargin = 1 << 15, 1 << 12
	minSteadiness             = 0.7
)

// doppler holds the baseband Doppler signals, as they are and normalised.
type doppler struct {
	vy, vx, y, x, carrierPhase signal.Channel
	maxHz                      float64
}

// A demodulator takes the monitor signal to the baseband and keeps one sample in factor.
type demodulator struct {
	low            filter.Cascade
	high           highPass
	factor, margin int
}

func newDemodulator(monitor signal.Channel, p DopplerParams) (demodulator, error) {
	switch needed := 2 * (2*p.ModulationHz + p.MaxHz); {
	case !(p.MinHz > 0 && p.MinHz < p.MaxHz && p.MaxHz <= p.ModulationHz/2):
		return demodulator{}, fmt.Errorf("the Doppler band, %g to %g Hz, must lie between 0 and half the modulation frequency of %g Hz", p.MinHz, p.MaxHz, p.ModulationHz)
	case !(monitor.RateHz >= needed):
		return demodulator{}, fmt.Errorf("%s is sampled at %g Hz, and a modulation at %g Hz with Doppler signals up to %g Hz needs %g Hz",
			monitor.Name, monitor.RateHz, p.ModulationHz, p.MaxHz, needed)
	}
	d := demodulator{factor: int(monitor.RateHz / p.MaxHz / samplesPerCycle), margin: int(settlingPeriods * monitor.RateHz / p.MaxHz)}
	var lowErr, highErr error
	d.low, lowErr = filter.LowPass(dopplerOrder, p.MaxHz, monitor.RateHz)
	d.high, highErr = newHighPass(p.MinHz, monitor.RateHz/float64(d.factor))
	return d, errors.Join(lowErr, highErr)
}

// kept returns how many of the first n samples are kept.
func (m demodulator) kept(n int) int { return (n + m.factor - 1) / m.factor }

// demodulate gives equations 2.15 to 2.20, stretch by stretch.
func demodulate(ctx context.Context, monitor signal.Channel, p DopplerParams) (*doppler, error) {
	m, err := newDemodulator(monitor, p)
	if err != nil {
		return nil, err
	}
	every := func(step int, unit string) signal.Channel {
		c := series.Like(monitor, unit, series.Missing((len(monitor.Samples)+step-1)/step))
		c.RateHz /= float64(step)
		return c
	}
	blockLen := carrierBlockLen(p.ModulationHz, monitor.RateHz)
	d := &doppler{
		vy: every(m.factor, monitor.Unit), vx: every(m.factor, monitor.Unit), y: every(m.factor, ""), x: every(m.factor, ""),
		carrierPhase: every(blockLen, "rad"), maxHz: p.MaxHz,
	}
	found := false
	for from, to := range series.Stretches(monitor.Samples) {
		// A gap takes at least one of the samples that are kept.
		first := m.kept(from) + min(from, 1)
		from = first * m.factor
		if to-from < 4*blockLen {
			continue
		}
		x := monitor.Samples[from:to]
		c := findCarrier(x, p.ModulationHz, monitor.RateHz)
		if !(c.steadiness >= minSteadiness) {
			continue
		}
		found = true
		for i := (from + blockLen - 1) / blockLen; i*blockLen < to; i++ {
			phase, _ := c.phaseAt(i*blockLen - from)
			d.carrierPhase.Samples[i] = math.Remainder(phase-c.radPerSample*float64(from), 2*math.Pi)
		}
		part := func(c signal.Channel) []float64 { return c.Samples[first:m.kept(to)] }
		if err := m.toBaseband(ctx, part(d.vy), part(d.vx), x, c); err != nil {
			return nil, err
		}
		if err := normalise(ctx, part(d.y), part(d.x), part(d.vy), part(d.vx)); err != nil {
			return nil, err
		}
	}
	if !found {
		return nil, fmt.Errorf("%s has no steady carrier at %g Hz that lasts %.2g s without a gap: check the modulation frequency and the sampling rate",
			monitor.Name, p.ModulationHz, 4*carrierPeriods/p.ModulationHz)
	}
	return d, nil
}

// toBaseband fills vy and vx (equations 2.15 and 2.16).
func (m demodulator) toBaseband(ctx context.Context, vy, vx, x []float64, c carrier) error {
	both := [2][]float64{vy, vx}
	err := stage.Each(ctx, (len(vy)+chunkLen-1)/chunkLen, func() (func(int), error) {
		return func(chunk int) {
			first, end := chunk*chunkLen, min((chunk+1)*chunkLen, len(vy))
			from, to := max(0, first*m.factor-m.margin), min(end*m.factor+m.margin, len(x))
			mixedY, mixedX := c.mix(x, from, to)
			for branch, mixed := range [2][]float64{mixedY, mixedX} {
				series.ZeroPhaseInPlace(m.low, mixed)
				for i := first; i < end; i++ {
					both[branch][i] = mixed[i*m.factor-from]
				}
			}
		}, nil
	})
	if err != nil {
		return err
	}
	return stage.Each(ctx, len(both), func() (func(int), error) {
		return func(branch int) { copy(both[branch], m.high.apply(both[branch])) }, nil
	})
}

// normalise fills y and x (equations 2.17 to 2.20). The cosine of an analytic
// signal's phase is its real part over its magnitude. The transform is real, so
// one pass over vx + j·vy gives that of both.
func normalise(ctx context.Context, y, x, vy, vx []float64) error {
	size := hilbertLen
	for size/2 >= len(vy)+2*hilbertMargin {
		size /= 2
	}
	usedLen := size - 2*hilbertMargin
	cosine := func(v, transform float64) float64 {
		if v == 0 {
			return 0
		}
		return v / math.Hypot(v, transform)
	}
	return stage.Each(ctx, (len(vy)+usedLen-1)/usedLen, func() (func(int), error) {
		fft, z := fourier.NewCmplxFFT(size), make([]complex128, size)
		return func(block int) {
			start := block*usedLen - hilbertMargin
			clear(z)
			for i := max(0, start); i < min(start+size, len(vy)); i++ {
				fade := min(1, float64(min(i-start, start+size-i))/hilbertMargin)
				z[i-start] = complex(fade*vx[i], fade*vy[i])
			}
			fft.Coefficients(z, z)
			z[0], z[size/2] = 0, 0
			quarterTurn := complex(0, 1/float64(size))
			for k := 1; k < size/2; k++ {
				z[k], z[size-k] = -quarterTurn*z[k], quarterTurn*z[size-k]
			}
			fft.Sequence(z, z)
			for i := block * usedLen; i < min((block+1)*usedLen, len(vy)); i++ {
				x[i], y[i] = cosine(vx[i], real(z[i-start])), cosine(vy[i], imag(z[i-start]))
			}
		}, nil
	})
}
