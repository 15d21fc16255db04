package robust

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/internal/stage"
)

// Compressions fill a window if they take up more than this share of it.
const filledShare = 0.9

type cancelled struct {
	windows []Window
	clean   []float64
}

// cancelAll cancels the compressions in every window. Each gives one second to
// the compression-free PPG: the middle one, or a later one if that would lie more
// than reachSec before its end. Beside a gap it gives all that it may.
func cancelAll(ctx context.Context, in *input, reachSec int) (*cancelled, error) {
	out := &cancelled{windows: make([]Window, in.rows), clean: series.Missing(in.length)}
	earliest := windowLen - reachSec*RateHz
	own := max(earliest, windowLen/2)
	err := stage.Each(ctx, in.rows, func() (func(int), error) {
		c := newCanceller()
		return func(row int) {
			if !in.complete(row) {
				return
			}
			from, to := in.window(row)
			w := c.cancel(in, from, in.delays[row])
			paused, began := in.rhythm.pausesBefore(to)
			w.Continuous, w.JustBegun = w.CompressedShare > filledShare && !paused, began
			w.BreathsPerMin = in.breathsPerMin[row]
			if in.hearts != nil {
				start := from - in.delays[row]
				w.fromECG = in.rhythm.fromECG(start, start+windowLen)
				w.lock = c.lock(in, &w, in.hearts[row].tried(), from)
			}
			out.windows[row] = w
			first, last := own, own+RateHz
			if !in.complete(row - 1) {
				first = earliest
			}
			if !in.complete(row + 1) {
				last = windowLen
			}
			copy(out.clean[from+first:], c.residual[first:last])
		}, nil
	})
	if err == nil {
		remember(out.windows)
	}
	return out, err
}

// complete reports whether a row exists and has all its samples, none too large to square.
func (in *input) complete(row int) bool {
	if row < 0 || row >= in.rows {
		return false
	}
	from, to := in.window(row)
	return floats.Dot(in.filtered[from:to], in.filtered[from:to])+floats.Sum(in.rhythm.strength[from:to]) < math.MaxFloat64/windowLen
}

// weighAll returns the evidence of every window for every rate.
func weighAll(ctx context.Context, windows []Window, marginDB float64) (*[][]float64, error) {
	evidence := make([][]float64, len(windows))
	return &evidence, stage.Each(ctx, len(windows), func() (func(int), error) {
		var s spectrum
		return func(row int) { evidence[row] = s.weigh(&windows[row], marginDB) }, nil
	})
}

// weigh returns the evidence of a window for every rate, or nil if samples are missing.
func (s *spectrum) weigh(w *Window, marginDB float64) []float64 {
	if w.Power == nil {
		return nil
	}
	s.load(w)
	evidence := make([]float64, rates)
	for i := range evidence {
		score, own := s.scoreLine(i, marginDB)
		if !score.hopeless(own) {
			s.addRelatives(&score, own)
		}
		evidence[i] = score.weigh()
	}
	return evidence
}
