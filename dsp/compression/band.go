package compression

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/internal/kernel"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/internal/stage"
	"github.com/roscope/roscope/dsp/internal/units"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	mmPerOhm = 40
	// Well above this cutoff a second-order low-pass is a double integrator
	// that does not drift.
	integratorHz = 0.05
	// typicalOhm is what the strongest compressions of a self-scaled reference count as.
	typicalOhm = 1.5
)

// band is a reference reduced to its fundamental, rising with a compression.
type band struct {
	// Channel is the reference before the filters, at rateHz.
	signal.Channel
	// The reference goes through chain, which begins with pass, and is scaled to unit.
	pass, chain filter.Cascade
	scale       float64
	unit        string
	delaysSec   map[float64]float64 // by rhythm, of which there are few
	// perOhm is the amplitude, in the channel's unit, that stands for 1 Ω.
	perOhm     float64
	selfScaled bool
	// amplitude is the sustained one, where there is a channel or a scale to choose.
	amplitude float64
	warnings  []string
}

// blocks yields the band's samples, blockLen at a time.
func (b band) blocks(blockLen int) iter.Seq[[]float64] {
	return func(yield func([]float64) bool) {
		for block := range b.chain.Stream(slices.Chunk(b.Samples, blockLen), 1) {
			if b.scale != 1 {
				floats.Scale(b.scale, block)
			}
			if !yield(block) {
				return
			}
		}
	}
}

// filtered returns them as a channel.
func (b band) filtered() signal.Channel {
	c := b.Channel
	c.Unit, c.Samples = b.unit, stage.Collect(b.blocks(stage.BlockLen), len(c.Samples))
	return c
}

// delaySec returns the filter's phase delay for a rhythm of hz.
func (b band) delaySec(hz float64) float64 {
	delay, known := b.delaysSec[hz]
	if !known {
		_, phase := b.pass.Response(hz)
		delay = -phase / (2 * math.Pi * hz)
		b.delaysSec[hz] = delay
	}
	return delay
}

// bandLimit returns the band of the reference's strongest channel.
func bandLimit(reference Reference, p Params) (band, error) {
	if len(reference.Channels) == 0 {
		return band{}, errors.New("the compression reference has no channel")
	}
	pass, err := filter.BandPass(p.FilterOrder, p.LowHz, p.HighHz, rateHz)
	if err != nil {
		return band{}, fmt.Errorf("compression filter: %w", err)
	}
	var best band
	for i, channel := range reference.Channels {
		b, err := bandOf(channel, reference.Kind, pass)
		if err != nil {
			return band{}, err
		}
		if len(reference.Channels) > 1 || b.perOhm == 0 {
			b.amplitude = b.sustainedAmplitude()
		}
		if i == 0 || b.amplitude > best.amplitude {
			best = b
		}
	}
	if best.perOhm == 0 {
		best.guessScale(reference.Kind, p)
	}
	return best, nil
}

// bandOf sets up the filters of one channel. It leaves perOhm at 0 if the unit is unknown.
func bandOf(channel signal.Channel, kind Kind, pass filter.Cascade) (band, error) {
	channel, err := filter.Resample(channel, rateHz)
	if err != nil {
		return band{}, err
	}
	b := band{Channel: channel, pass: pass, chain: pass, unit: channel.Unit, delaysSec: map[float64]float64{}}
	scale, known := units.Ohms(channel.Unit)
	unit, perOhm := "Ω", 1.0
	switch kind {
	case Depth:
		scale, known = units.Millimetres(channel.Unit)
		scale, unit, perOhm = math.Copysign(scale, skew(channel.Samples)), "mm", mmPerOhm
	case Acceleration:
		integrator, err := filter.LowPass(2, integratorHz, rateHz)
		if err != nil {
			return band{}, err
		}
		upward, err := upwardness(channel)
		if err != nil {
			return band{}, err
		}
		scale, known = units.MetresPerSecondSquared(channel.Unit)
		scale = -math.Copysign(scale*1000/(4*math.Pi*math.Pi*integratorHz*integratorHz), upward)
		b.chain, unit, perOhm = pass.Then(integrator), "mm", mmPerOhm
	}
	if b.scale = scale; known {
		b.unit, b.perOhm = unit, perOhm
	}
	return b, nil
}

// upwardness is positive if an accelerometer's axis points up. Gravity tells, if
// it is in the signal. Else the shape does: a chest dwells longer at the top of
// a stroke than at the bottom.
func upwardness(acceleration signal.Channel) (float64, error) {
	scale, known := units.MetresPerSecondSquared(acceleration.Unit)
	if mean := scale * acceleration.Stats().Mean; known && math.Abs(mean) > units.StandardGravity/2 {
		return mean, nil
	}
	highPass, errHigh := filter.HighPass(2, 0.5, rateHz)
	integrator, errLow := filter.LowPass(1, integratorHz, rateHz)
	if err := errors.Join(errHigh, errLow); err != nil {
		return 0, err
	}
	// Integrating once forwards and once backwards gives the depth, in its true shape.
	half := highPass.Then(integrator).Apply(acceleration.Samples)
	slices.Reverse(half)
	return skew(highPass.Then(integrator).Apply(half)), nil
}

// guessScale sets perOhm for a channel whose unit says nothing.
func (b *band) guessScale(kind Kind, p Params) {
	if kind == Impedance && b.Unit == "" && b.amplitude <= p.MaxAmplitudeOhm {
		b.perOhm = 1
		b.warnings = append(b.warnings, fmt.Sprintf("%s states no unit and is taken to be in Ω.", b.Name))
		return
	}
	b.perOhm, b.selfScaled, b.unit = b.amplitude/typicalOhm, true, ""
	b.warnings = append(b.warnings, fmt.Sprintf(
		"%s is in no known unit, so its strongest rhythm is taken to be compressions. Check the marks.", b.Name))
}

// sustainedAmplitude returns the largest peak-to-peak amplitude that is kept up
// for most of ten seconds, which a shock or a knock is not.
func (b band) sustainedAmplitude() float64 {
	const blockLen, blocks = 2 * rateHz, 5
	var spans []float64
	for block := range b.blocks(blockLen) {
		if low, high := kernel.Extremes(block); kernel.AllFinite(block) {
			spans = append(spans, high-low)
		}
	}
	var largest float64
	for to := min(blocks, len(spans)); to > 0 && to <= len(spans); to++ {
		largest = max(largest, series.Middle(slices.Clone(spans[max(0, to-blocks):to])))
	}
	return largest
}

// skew is positive if x swings further above its mean than below it. Each
// block of two seconds has one vote, weighted by its spread.
func skew(x []float64) float64 {
	var votes float64
	for block := range slices.Chunk(x, 2*rateHz) {
		mean := floats.Sum(block) / float64(len(block))
		var squares, cubes float64
		for _, v := range block {
			v -= mean
			squares, cubes = squares+v*v, cubes+v*v*v
		}
		if squares > 0 {
			votes += math.Copysign(math.Sqrt(squares), cubes)
		}
	}
	return votes
}
