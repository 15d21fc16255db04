package stitch

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/format/internal/grid"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

// Reading is a value with its own time.
type Reading struct{ TimeSec, Value float64 }

// AddReadings adds channel c from a monitor's numbers. As on the monitor, each
// is held until the next; if that is overdue, it ends after the usual interval.
func (b *Builder) AddReadings(c signal.Channel, readings []Reading) error {
	const (
		overdueSteps = 2.5
		// Each reading gets a sample of its own, within these limits.
		slowestHz, mostSamplesPerStep = 1.0, 256
	)
	if readings = b.inOrder(c.Name, readings); len(readings) == 0 {
		return nil
	}
	step := min(cmp.Or(usualStep(readings), 1), 3600)
	const stampDigits = 7
	c.RateHz = grid.Significant(1/step, stampDigits)
	if !fitsGrid(readings, c.RateHz) {
		c.RateHz = max(c.RateHz, slowestHz)
		for hidden(readings, c.RateHz) > 0 && 2*c.RateHz*step <= mostSamplesPerStep {
			c.RateHz *= 2
		}
	}
	if n := hidden(readings, c.RateHz); n > 0 {
		b.Warn("%s: %d readings are left out, because the next came at almost the same time", c.Name, n)
	}
	// A reading is a piece and its start, besides the samples that hold it.
	const workPerReading = 6
	most := min(slot(readings[len(readings)-1].TimeSec+step, readings, c.RateHz), overdueSteps*step*c.RateHz*float64(len(readings)))
	if err := cmp.Or(source.CheckFilled(most, b.fileBytes), source.AffordSamples(most+workPerReading*float64(len(readings)))); err != nil {
		return fmt.Errorf("channel %q: %w", c.Name, err)
	}
	var pieces []Piece
	for i, r := range readings {
		until := r.TimeSec + step
		if i+1 < len(readings) && readings[i+1].TimeSec-r.TimeSec < overdueSteps*step {
			until = readings[i+1].TimeSec
		}
		from := slot(r.TimeSec, readings, c.RateHz)
		held := slot(until, readings, c.RateHz) - from
		if held >= 1 && held <= overdueSteps*step*c.RateHz+1 {
			pieces = append(pieces, Piece{readings[0].TimeSec + from/c.RateHz, slices.Repeat([]float64{r.Value}, int(held))})
		}
	}
	return b.AddPieces(c, pieces, 0)
}

func (b *Builder) inOrder(name string, readings []Reading) []Reading {
	timed := slices.DeleteFunc(readings, func(r Reading) bool { return !series.Finite(r.TimeSec) })
	if len(timed) < len(readings) {
		b.Warn("%s: %d values without a valid time are left out", name, len(readings)-len(timed))
	}
	slices.SortStableFunc(timed, func(p, q Reading) int { return cmp.Compare(p.TimeSec, q.TimeSec) })
	return timed
}

// usualStep returns the median of the steps from one time to a later one, or 0.
func usualStep(readings []Reading) float64 {
	var steps []float64
	for i := 1; i < len(readings); i++ {
		if step := readings[i].TimeSec - readings[i-1].TimeSec; step > 0 {
			steps = append(steps, step)
		}
	}
	return grid.LowerMedian(steps)
}

// slot returns the number of the sample nearest to timeSec.
func slot(timeSec float64, readings []Reading, rateHz float64) float64 {
	return math.Round((timeSec - readings[0].TimeSec) * rateHz)
}

// fitsGrid reports whether the readings fall on one sample after another.
func fitsGrid(readings []Reading, rateHz float64) bool {
	for i, r := range readings {
		if slot(r.TimeSec, readings, rateHz) != float64(i) {
			return false
		}
	}
	return true
}

// hidden counts the readings that share their sample with a different one.
func hidden(readings []Reading, rateHz float64) (count int) {
	for i, next := range readings[1:] {
		r := readings[i]
		if r.Value != next.Value && slot(r.TimeSec, readings, rateHz) == slot(next.TimeSec, readings, rateHz) {
			count++
		}
	}
	return count
}
