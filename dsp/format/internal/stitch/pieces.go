package stitch

import (
	"cmp"
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/format/internal/grid"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

// Piece is a stretch of a waveform with the time of its first sample.
type Piece struct {
	StartSec float64
	Samples  []float64
}

// run is a series of pieces that follow each other without a gap.
type run struct {
	startSec float64
	pieces   []Piece
	length   int
}

// AddPieces adds channel c, of which it takes the name, the unit and the rate.
// A piece that is stamped within jitterSec of the end of the one before it
// continues that one. Other pieces go where their stamps say, with NaN between.
func (b *Builder) AddPieces(c signal.Channel, pieces []Piece, jitterSec float64) error {
	if err := checkRate(c); err != nil {
		return err
	}
	pieces = slices.DeleteFunc(pieces, func(p Piece) bool { return len(p.Samples) == 0 })
	held := len(pieces)
	pieces = slices.DeleteFunc(pieces, func(p Piece) bool { return !series.Finite(p.StartSec) })
	if len(pieces) < held {
		b.Warn("%s: %d pieces without a valid time are left out", c.Name, held-len(pieces))
	}
	if len(pieces) == 0 {
		return nil
	}
	slices.SortStableFunc(pieces, func(p, q Piece) int { return cmp.Compare(p.StartSec, q.StartSec) })
	runs := b.withoutStrays(c, joinRuns(pieces, c.RateHz, max(jitterSec, 0.5/c.RateHz)))
	c.StartSec = runs[0].startSec
	first := func(r run) int { return int(math.Round((r.startSec - c.StartSec) * c.RateHz)) }
	length, overlap := 0, 0
	for _, r := range runs {
		length = max(length, first(r)+r.length)
	}
	if err := cmp.Or(source.CheckSamples(b.samples+float64(length)), source.AffordSamples(float64(length))); err != nil {
		return err
	}
	c.Samples = make([]float64, 0, length)
	for _, r := range runs {
		at := first(r)
		for len(c.Samples) < at {
			c.Samples = append(c.Samples, math.NaN())
		}
		for _, p := range r.pieces {
			covered := min(len(c.Samples)-at, len(p.Samples))
			c.Samples = append(c.Samples, p.Samples[covered:]...)
			at, overlap = at+len(p.Samples), overlap+covered
		}
	}
	if overlap > 0 {
		b.Warn("%s: %d samples are left out, because others have the same times", c.Name, overlap)
	}
	return b.Add(c)
}

// joinRuns groups sorted pieces. A run starts where most of its stamps put it.
func joinRuns(pieces []Piece, rateHz, jitterSec float64) (runs []run) {
	for len(pieces) > 0 {
		var starts []float64
		length := 0
		for _, p := range pieces {
			start := p.StartSec - float64(length)/rateHz
			if math.Abs(start-pieces[0].StartSec) > jitterSec {
				break
			}
			starts, length = append(starts, start), length+len(p.Samples)
		}
		runs = append(runs, run{grid.LowerMedian(starts), pieces[:len(starts)], length})
		pieces = pieces[len(starts):]
	}
	slices.SortStableFunc(runs, func(p, q run) int { return cmp.Compare(p.startSec, q.startSec) })
	return runs
}

// withoutStrays grows a range of runs from the one with the middle sample,
// across the shorter gap first, for as long as the gaps are believable.
func (b *Builder) withoutStrays(c signal.Channel, runs []run) []run {
	total := 0
	for _, r := range runs {
		total += r.length
	}
	first := 0
	for before := runs[0].length; 2*before < total; before += runs[first].length {
		first++
	}
	gapAfter := func(i int) float64 {
		if i < 0 || i >= len(runs)-1 {
			return math.Inf(1)
		}
		return max(0, runs[i+1].startSec-runs[i].startSec-float64(runs[i].length)/c.RateHz)
	}
	last, kept := first, runs[first].length
	for {
		gapSec := min(gapAfter(first-1), gapAfter(last))
		if gapSec > longestGapSec || gapSec*c.RateHz > b.gapAllowance {
			break
		}
		b.gapAllowance -= gapSec * c.RateHz
		if gapSec == gapAfter(last) {
			last++
			kept += runs[last].length
		} else {
			first--
			kept += runs[first].length
		}
	}
	if kept < total {
		b.Warn("%s: %d samples are left out, because their time stamps lie too far from the rest", c.Name, total-kept)
	}
	return runs[first : last+1]
}
