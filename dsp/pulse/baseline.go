package pulse

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/internal/kernel"
	"github.com/roscope/roscope/dsp/internal/stage"
	"github.com/roscope/roscope/dsp/signal"
)

// A raw PPG swings by at most a tenth of its level, or somewhat more under
// compressions; a monitor scales its PPG to fill the range. The swing is taken
// over short blocks, so that a slow fall of the baseline does not count, and a
// few blocks may hold anything, such as a probe being moved.
const (
	maxRawSwing   = 0.25
	swingBlockSec = 2
	maxWildShare  = 0.05
)

type baseline struct {
	level, change signal.Channel
	kind          PPGKind
}

// followBaseline returns ppg_bl_d and its relative change (section II-G).
func followBaseline(ctx context.Context, raw signal.Channel, r rows, inverted bool, p BaselineParams) (*baseline, error) {
	level, err := decimate(raw, stage.Blocks(raw.Samples), p.CutoffHz, [3]int{p.FilterOrder, p.FilterOrder, p.FilterOrder})
	if err == nil {
		err = level.fill(ctx)
	}
	if err != nil {
		return nil, err
	}
	b := &baseline{level: level.Channel, change: r.channel(""), kind: p.Kind}
	if b.kind == Guess {
		b.kind = guessKind(raw)
	}
	positions := floats.Span(make([]float64, r.baselineLen), -float64(r.baselineLen/2), float64(r.baselineLen/2))
	for row := 0; row < r.count && b.kind == Raw; row++ {
		slope, mean := regress(r.window(b.level, row, r.baselineLen), positions)
		if inverted {
			mean = math.Abs(mean) // turning the signal over also turned its level negative
		}
		if mean != 0 {
			b.change.Samples[row] = slope * float64(r.baselineLen-1) / mean // equation 26
		}
	}
	return b, nil
}

// regress returns β and γ of equation 25: the slope per sample of the least
// squares line through x, and its value in the middle, from which the positions count.
func regress(x, positions []float64) (slope, mean float64) {
	n := float64(len(x))
	return floats.Dot(x, positions) / (n * (n*n - 1) / 12), floats.Sum(x) / n
}

func guessKind(raw signal.Channel) PPGKind {
	var blocks, wild float64
	for block := range slices.Chunk(raw.Samples, swingBlockSec*RateHz) {
		s := signal.Stats{Mean: floats.Sum(block) / float64(len(block))}
		if s.Min, s.Max = kernel.Extremes(block); math.IsNaN(s.Mean) {
			s = signal.Channel{Samples: block}.Stats()
		}
		if s.Max > s.Min { // a flat or missing block says nothing
			blocks++
		}
		if s.Max-s.Min > maxRawSwing*math.Abs(s.Mean) {
			wild++
		}
	}
	if wild > maxWildShare*blocks {
		return Monitor
	}
	return Raw
}
