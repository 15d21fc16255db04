package pulse

import (
	"context"
	"fmt"
	"iter"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/adaptive"
	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/internal/stage"
	"github.com/roscope/roscope/dsp/signal"
)

// A flow is a signal on the PPG's grid that is computed as it is read.
type flow struct {
	grid   signal.Channel
	blocks iter.Seq[[]float64]
	// stored returns all of it, and keeps that.
	stored func() signal.Channel
}

func newFlow(grid signal.Channel, blocks iter.Seq[[]float64]) *flow {
	return &flow{grid, blocks, sync.OnceValue(func() signal.Channel {
		c := grid
		c.Samples = stage.Collect(blocks, len(grid.Samples))
		return c
	})}
}

// prepare brings the PPG to the paper's rate and polarity.
func prepare(ppg signal.Channel, invert bool) (*signal.Channel, error) {
	raw, err := filter.Resample(ppg, RateHz)
	if err == nil && invert {
		raw.Samples = floats.ScaleTo(make([]float64, len(raw.Samples)), -1, raw.Samples)
	}
	return &raw, err
}

// bandPass returns ppg_ac (section II-B).
func bandPass(raw signal.Channel, p BandParams) (*flow, error) {
	low, err := filter.LowPass(p.LowPassOrder, p.LowPassHz, RateHz)
	if err != nil {
		return nil, fmt.Errorf("PPG low-pass: %w", err)
	}
	high, err := filter.HighPass(p.HighPassOrder, p.HighPassHz, RateHz)
	if err != nil {
		return nil, fmt.Errorf("PPG high-pass: %w", err)
	}
	return newFlow(raw, low.Then(high).Stream(stage.Blocks(raw.Samples), 1)), nil
}

// cancelCompressions returns ppg_cf (section II-D).
func cancelCompressions(filtered *flow, c *cycles, lms adaptive.HarmonicLMS) (*flow, error) {
	if len(c.found.Compressions) == 0 {
		return filtered, nil
	}
	blocks, err := lms.Stream(filtered.blocks, c.spans)
	return newFlow(filtered.grid, blocks), err
}

// decimated is a signal at DecimatedRateHz, whose samples are there once fill has run.
type decimated struct {
	signal.Channel
	growing *stage.Growing
	blocks  iter.Seq[[]float64]
}

func (d *decimated) fill(ctx context.Context) error { return d.growing.Fill(ctx, d.blocks) }

// decimate halves the rate of the blocks of c three times, with a low-pass before each step.
func decimate(c signal.Channel, blocks iter.Seq[[]float64], cutoffHz float64, orders [3]int) (*decimated, error) {
	n := len(c.Samples)
	for _, order := range orders {
		low, err := filter.LowPass(order, cutoffHz, c.RateHz)
		if err != nil {
			return nil, fmt.Errorf("decimation: %w", err)
		}
		blocks, n, c.RateHz = low.Stream(blocks, 2), (n+1)/2, c.RateHz/2
	}
	growing := stage.NewGrowing(n)
	c.Samples = growing.Samples
	return &decimated{c, growing, blocks}, nil
}
