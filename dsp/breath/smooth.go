package breath

import (
	"context"
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/internal/units"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	// workRateHz is the rate at which breaths are found. Lengths in samples are at this rate.
	workRateHz = 25
	second     = workRateHz
	// leastRateHz is the slowest signal that can show a breath's shape.
	leastRateHz = 4
	// shortestBreath is the period of the fastest breathing, in samples.
	shortestBreath = 60.0 * second / 70
	// shortestStretch is the least signal between two gaps that is looked at.
	shortestStretch = 3 * second
	// envelopeReach lets the envelopes bridge a breath of 20 s.
	envelopeReach = 10 * second
)

// smoothed is a signal at the working rate, with and without compressions.
type smoothed struct {
	// grid has the signal as it is. level and width are those of the stretches, and missing between them.
	grid         signal.Channel
	level, width []float64
	stretches    []*stretch
}

// A stretch is a part of the signal without gaps. All its slices have one length.
type stretch struct {
	// offset is the place of its first sample in the whole.
	offset int
	// level is raw averaged over width samples, which is 0 where nothing oscillates.
	raw, level, width []float64
	// top and base are the envelopes of level, and rawRange is the distance between those of raw.
	top, base, rawRange []float64
}

func smooth(ctx context.Context, c signal.Channel, kind Kind, rateHz float64) (*smoothed, error) {
	grid := resample(c, rateHz)
	all := &smoothed{grid: grid, level: series.Missing(len(grid.Samples)), width: series.Missing(len(grid.Samples))}
	for from, to := range series.Stretches(grid.Samples) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if to-from < shortestStretch {
			continue
		}
		s := newStretch(grid.Samples[from:to], kind)
		s.offset = from
		copy(all.level[from:], s.level)
		copy(all.width[from:], s.width)
		all.stretches = append(all.stretches, s)
	}
	return all, nil
}

func newStretch(raw []float64, kind Kind) *stretch {
	if kind == CO2 {
		raw = withoutSpikes(raw)
	}
	s := &stretch{raw: raw, rawRange: make([]float64, len(raw))}
	top, base := envelopes(raw, envelopeReach)
	for i := range raw {
		s.rawRange[i] = top[i] - base[i]
	}
	s.width = oscillationPeriods(raw, s.rawRange)
	s.level = average(raw, s.width)
	if kind == Impedance {
		// Its compressions are several times the size of its breaths, so uneven ones need a second pass.
		s.level = average(s.level, s.width)
	}
	s.top, s.base = envelopes(s.level, envelopeReach)
	return s
}

// withoutSpikes cuts off what lasts at most two samples and lies outside all else around it by more than half of
// that range. No gas does so; a shock or a faulty sample does, and would pass for a breath and for its end-tidal value.
func withoutSpikes(x []float64) []float64 {
	over, under := envelopes(x, 1)
	highest, lowest := slidingMax(under, envelopeReach), negated(slidingMax(negated(over), envelopeReach))
	cut := slices.Clone(x)
	for i, v := range x {
		switch margin := (highest[i] - lowest[i]) / 2; {
		case v > highest[i]+margin:
			cut[i] = under[i]
		case v < lowest[i]-margin:
			cut[i] = over[i]
		}
	}
	return cut
}

// inverted returns the stretch upside down.
func (s *stretch) inverted() *stretch {
	other := *s
	other.raw, other.level = negated(s.raw), negated(s.level)
	other.top, other.base = negated(s.base), negated(s.top)
	return &other
}

// rangeAt returns the size of the largest swings around a sample.
func (s *stretch) rangeAt(i int) float64 { return s.top[i] - s.base[i] }

// extremesAt returns the lowest and the highest raw value of the oscillation's cycle around a sample.
func (s *stretch) extremesAt(i int) (low, high float64) {
	cycle := series.Around(s.raw, i, int(math.Ceil(s.width[i]/2)))
	return slices.Min(cycle), slices.Max(cycle)
}

// leastSize returns the default of Params.LeastSize.
func (s *smoothed) leastSize(kind Kind) float64 {
	const (
		leastOhm = 0.1
		rounding = 1e-9 // of the level: what arithmetic leaves of a flat line
	)
	if ohms, known := units.Ohms(s.grid.Unit); known && kind == Impedance {
		return leastOhm / ohms
	}
	var ranges []float64
	for _, part := range s.stretches {
		for i := 0; i < len(part.level); i += second {
			ranges = append(ranges, max(part.rangeAt(i), math.Abs(part.level[i])*rounding))
		}
	}
	switch {
	case len(ranges) == 0:
		return 0
	case kind == CO2: // it may fall to a tenth at an arrest
		return 0.04 * series.Quantile(0.99, ranges)
	case kind == Impedance: // its largest swings are shocks and movement
		return 0.15 * series.Quantile(0.5, ranges)
	}
	return 0.1 * series.Quantile(0.99, ranges)
}

// resample returns c at another rate. Each sample is the mean over its own interval, or over one of
// c's if that is longer. Unlike a sharp filter, this does not overshoot at the edge of a plateau.
func resample(c signal.Channel, rateHz float64) signal.Channel {
	step := c.RateHz / rateHz
	out := c
	out.RateHz = rateHz
	out.Samples = make([]float64, int(math.Ceil(float64(len(c.Samples))/step)))
	for i := range out.Samples {
		out.Samples[i] = meanAround(c.Samples, min(float64(i)*step, float64(len(c.Samples)-1)), step)
		if !series.Finite(out.Samples[i]) {
			out.Samples[i] = math.NaN()
		}
	}
	return out
}

// average returns the mean of x around each sample, over that sample's width. At the ends of x
// the window is moved inwards, so that it keeps its width.
func average(x, width []float64) []float64 {
	mean := make([]float64, len(x))
	for i := range x {
		reach := max(0, width[i]-1) / 2
		mean[i] = meanAround(x, max(reach, min(float64(i), float64(len(x)-1)-reach)), width[i])
	}
	return mean
}

// meanAround returns the mean of x over a window of at least one sample. Neither its centre nor its
// width need be whole: sample i counts as lasting from i−½ to i+½.
func meanAround(x []float64, centre, width float64) float64 {
	half := max(width, 1) / 2
	from, to := max(0, centre+0.5-half), min(float64(len(x)), centre+0.5+half)
	first := x[int(from)]
	var sum float64 // of differences from the first, so that a flat line stays exactly flat
	for i := int(from) + 1; float64(i) < to; i++ {
		sum += (x[i] - first) * min(1, to-float64(i))
	}
	return first + sum/(to-from)
}
