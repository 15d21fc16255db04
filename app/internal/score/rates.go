package score

import (
	"context"
	"math"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/signal"
)

// A rateReference is what pulse rates are held against. The zero value counts none.
type rateReference struct {
	// perMin returns the true rate of the window that ends at sec: 0 without a pulse, and NaN if it is unknown.
	perMin func(sec float64) float64
	// Windows that end before fromSec are not counted.
	fromSec float64
}

// rateOf returns the pulse rate of the window in a row of the state, or NaN if it has none.
func rateOf(d *method.Detection, row int) float64 {
	if row >= len(d.RatePerMin.Samples) {
		return math.NaN()
	}
	return d.RatePerMin.Samples[row]
}

// rateReference returns the added pulse of a mixture, which the ABP lacks, or else the ABP. It notes in
// score what is amiss.
func (s *Scorer) rateReference(ctx context.Context, score *Score, c *cases.Case, d *method.Detection) (rateReference, error) {
	if added := c.AddedPulse(); added != nil {
		score.note("the pulse rates of this mixture are held against the added pulse, not the ABP")
		steady := func(float64) float64 { return added[cases.PulseRate] }
		return rateReference{perMin: steady, fromSec: added[cases.PulseStart]}, nil
	}
	holders := c.Holders(method.ABP)
	if len(holders) == 0 {
		score.note("there is no ABP to hold the pulse rates against")
		return rateReference{}, nil
	}
	abp := c.Signal(holders[0])
	compressions := d.Compressions
	if len(compressions) == 0 {
		compressions = s.compressions.in(ctx, c.Input(), abp)
	}
	if len(compressions) == 0 {
		score.note("no compressions were found to take out of the ABP, so its rate may be theirs")
	}
	s.abp.use(abp, compressions)
	atMiddle := func(sec float64) float64 { return s.abp.at(sec - d.WindowSec/2) }
	return rateReference{perMin: atMiddle, fromSec: math.Inf(-1)}, ctx.Err()
}

// countRates holds the pulse rates of the last cycle against the reference.
func (s *Score) countRates(ctx context.Context, d *method.Detection, cycle spans, against rateReference, wrong *stretchList) error {
	if against.perMin == nil {
		return nil
	}
	for row := range cycle.within(against.fromSec, math.Inf(1)).sampleIndices(d.State) {
		if err := ctx.Err(); err != nil {
			return err
		}
		perMin := rateOf(d, row)
		if !(perMin > 0) {
			continue
		}
		truePerMin := against.perMin(d.State.Time(row))
		if math.IsNaN(truePerMin) {
			s.note("pulse rates are not counted where the ABP is missing or flat")
			continue
		}
		correct := truePerMin > 0 && math.Abs(perMin-truePerMin) <= RateTolerancePerMin
		s.CorrectRates.add(correct)
		if !correct {
			wrong.addRate(row, truePerMin)
		}
	}
	return nil
}

// ownCompressions finds a case's compressions where a detection brings none, and keeps the last that it found.
type ownCompressions struct {
	known bool
	input method.Input
	found []compression.Compression
}

// in returns the compressions of an input in the time of its ABP. A reference that cannot be read has none.
func (o *ownCompressions) in(ctx context.Context, input method.Input, abp signal.Channel) []compression.Compression {
	if !o.known || !o.input.Same(input) {
		found, err := catalog.FindCompressions(ctx, input, abp)
		*o = ownCompressions{known: err == nil, input: input, found: found}
	}
	return o.found
}
