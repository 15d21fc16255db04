package stitch

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

// Reading is a value with its own time.
type Reading struct{ TimeSec, Value float64 }

// gapSteps is the distance between two samples, in usual steps, from which a
// sample is taken to be missing between them.
const gapSteps = 1.75

// AddStamped adds the waveform c, whose samples were taken at timesSec. Where
// the stamps are too uneven for one rate, the samples are interpolated.
func (b *Builder) AddStamped(c signal.Channel, timesSec []float64) error {
	const workPerSample = 4 // its reading, its step and its piece
	if err := source.AffordSamples(workPerSample * float64(len(c.Samples))); err != nil {
		return err
	}
	readings := make([]Reading, len(c.Samples))
	for i, v := range c.Samples {
		readings[i] = Reading{timesSec[i], v}
	}
	readings = b.inOrder(c.Name, readings)
	step := usualStep(readings)
	if step == 0 {
		return fmt.Errorf("channel %q: its times do not advance", c.Name)
	}
	stretches := splitAtGaps(readings, gapSteps*step)
	var spanSec float64
	for _, s := range stretches {
		spanSec += s[len(s)-1].TimeSec - s[0].TimeSec
	}
	c.RateHz, c.Samples = tidy(float64(len(readings)-len(stretches))/spanSec), nil
	if err := checkRate(c); err != nil {
		return err
	}
	pieces, uneven := make([]Piece, len(stretches)), false
	for i, s := range stretches {
		if fitsGrid(s, c.RateHz) {
			pieces[i] = asTheyAre(s)
		} else {
			pieces[i], uneven = interpolated(s, c.RateHz), true
		}
	}
	if uneven {
		b.Warn("%s: its times are uneven, so it is interpolated to %.6g Hz", c.Name, c.RateHz)
	}
	return b.AddPieces(c, pieces, 0)
}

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
	c.RateHz = tidy(1 / step)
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
	if len(steps) == 0 {
		return 0
	}
	return median(steps)
}

func splitAtGaps(readings []Reading, gapSec float64) (stretches [][]Reading) {
	from := 0
	for i := 1; i < len(readings); i++ {
		if readings[i].TimeSec-readings[i-1].TimeSec > gapSec {
			stretches, from = append(stretches, readings[from:i]), i
		}
	}
	return append(stretches, readings[from:])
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

func asTheyAre(readings []Reading) Piece {
	p := Piece{readings[0].TimeSec, make([]float64, len(readings))}
	for i, r := range readings {
		p.Samples[i] = r.Value
	}
	return p
}

func interpolated(readings []Reading, rateHz float64) Piece {
	p := Piece{StartSec: readings[0].TimeSec}
	for i, to := range readings[1:] {
		from := readings[i]
		for {
			sec := float64(len(p.Samples))/rateHz - (from.TimeSec - p.StartSec)
			if sec >= to.TimeSec-from.TimeSec {
				break
			}
			p.Samples = append(p.Samples, from.Value+(to.Value-from.Value)*sec/(to.TimeSec-from.TimeSec))
		}
	}
	if len(p.Samples) == 0 {
		return asTheyAre(readings)
	}
	return p
}

// tidy takes the error of rounded time stamps off a rate.
func tidy(rateHz float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(rateHz, 'g', 7, 64), 64)
	return rounded
}
