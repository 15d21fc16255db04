package robust

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/internal/stage"
	"github.com/roscope/roscope/dsp/internal/track"
	"github.com/roscope/roscope/dsp/pulse"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	// The baseline and its change in changeSec are those of equations 25 and 26 of
	// the published algorithm, but the line is fitted to the whole window.
	baselineHz, changeSec = 0.5, 5
	// The baseline falls when blood returns to the skin. That lowers the margin, from
	// nothing at a third of ΔBL to dropDB at ΔBL.
	dropDB = 7
	// A raw PPG's amplitude is at most maxRawAmplitude of its level, in all but
	// maxWildShare of the windows so far. A monitor's fills its range.
	maxRawAmplitude, maxWildShare = 0.12, 0.05
)

// followBaseline fits a line to the baseline in each window.
func (in *input) followBaseline() error {
	low, err := filter.LowPass(1, baselineHz, RateHz)
	if err != nil {
		return err
	}
	level := low.Then(low).Then(low).Apply(in.raw)
	ramp := floats.Span(make([]float64, windowLen), -0.5, 0.5)
	floats.Scale(float64(changeSec)/WindowSec/floats.Dot(ramp, ramp), ramp)
	in.change, in.level = make([]float64, in.rows), make([]float64, in.rows)
	for row := range in.rows {
		from, to := in.window(row)
		recent := level[from:to]
		in.level[row] = math.Abs(floats.Sum(recent)) / windowLen
		in.change[row] = floats.Dot(ramp, recent) / in.level[row]
	}
	return nil
}

// baselineChange returns the change in the rows where the PPG, as far as it has
// been seen, is raw light intensity.
func (in *input) baselineChange(windows []Window, p Params) signal.Channel {
	change := in.rowChannel("")
	var seen, wild float64
	for row, w := range windows {
		if w.total > 0 {
			seen++
		}
		if math.Sqrt(w.total) > maxRawAmplitude*in.level[row] {
			wild++
		}
		if raw := p.Kind == pulse.Raw || p.Kind == pulse.Guess && wild <= maxWildShare*seen; raw && w.Power != nil && in.level[row] > 0 {
			change.Samples[row] = in.change[row]
		}
	}
	return change
}

// baseline is what the PPG's level adds to the decision.
type baseline struct {
	change signal.Channel
	// helpDB is how far each row's margin is lowered, and beliefs are the tracker's
	// with that help. They are nil if no row has any.
	helpDB  []float64
	beliefs []track.Belief
}

// weighBaseline tracks once more, with the windows in which the baseline falls scored anew.
func (in *input) weighBaseline(ctx context.Context, windows []Window, evidence [][]float64, model track.Model, p Params) (*baseline, error) {
	b := &baseline{change: in.baselineChange(windows, p), helpDB: make([]float64, len(windows))}
	var helped []int
	for row, change := range b.change.Samples {
		if share := 1.5*change/p.DeltaBL - 0.5; share > 0 && !windows[row].JustBegun {
			b.helpDB[row], helped = dropDB*min(share, 1), append(helped, row)
		}
	}
	if len(helped) == 0 {
		return b, nil
	}
	evidence = slices.Clone(evidence)
	err := stage.Each(ctx, len(helped), func() (func(int), error) {
		var s spectrum
		return func(i int) { evidence[helped[i]] = s.weigh(&windows[helped[i]], p.MarginDB-b.helpDB[helped[i]]) }, nil
	})
	if err == nil {
		b.beliefs, err = model.Follow(ctx, evidence, rates)
	}
	return b, err
}
