package pulse

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/motion"
	"github.com/roscope/roscope/dsp/signal"
)

// Tracker is a way of following the compressions.
type Tracker int

// The trackers.
const (
	// Extremes tests each extreme of the reference, as the paper does (section II-C).
	Extremes Tracker = iota
	// FLL counts the cycles of the frequency-locked loop of package motion, as
	// chapter 6 of Wijshoff's thesis proposes.
	FLL
)

// A half-wave below faintShare of a typical compression's is part of a pause.
const faintShare = 0.4

// lockOn returns the compressions that the loop finds in the band-passed
// reference. Of those in found it uses only the typical size, to tell pauses by.
func lockOn(ctx context.Context, found *compression.Result, p compression.Params) (*compression.Result, error) {
	if len(found.Compressions) == 0 {
		return found, nil
	}
	if len(found.Used.Samples) == 0 {
		marks := *found
		marks.Warnings = append(slices.Clone(found.Warnings), "The FLL needs a signal to follow, so the device's marks are used as they are.")
		return &marks, nil
	}
	pass, err := filter.BandPass(p.FilterOrder, p.LowHz, p.HighHz, found.Used.RateHz)
	if err != nil {
		return nil, err
	}
	reference := withoutPauses(found)
	loop, err := motion.Follow(ctx, reference, motion.DefaultParams().Loop)
	if err != nil {
		return nil, err
	}
	var all []compression.Compression
	lastSec := math.Inf(-1)
	for n, quadrature := 1, loop.Quadrature.Samples; n < len(quadrature); n++ {
		// The quadrature signal falls through 0 at the minimum of the fundamental.
		if !(quadrature[n-1] > 0 && quadrature[n] <= 0 && reference.Samples[n] < 0) {
			continue
		}
		endSec, hz := reference.Time(n), loop.RatePerMin.Samples[n]/60
		c := compression.Compression{EndSec: endSec, RatePerMin: 60 / (endSec - lastSec), StartsSeries: endSec-lastSec > p.MaxSpacingSec}
		if c.StartsSeries {
			c.RatePerMin = 60 * hz
		}
		_, shift := pass.Response(hz)
		c.TimeSec = endSec - 0.5/hz + shift/(2*math.Pi*hz)
		all, lastSec = append(all, c), endSec
	}
	locked := *found
	locked.Compressions, locked.Rejected = nil, nil
	// A cycle by itself is a knock.
	for i, c := range all {
		if !c.StartsSeries || i+1 < len(all) && !all[i+1].StartsSeries {
			locked.Compressions = append(locked.Compressions, c)
		}
	}
	return &locked, nil
}

// withoutPauses sets the faint half-waves of the reference to 0, at which the
// loop holds its frequency.
func withoutPauses(found *compression.Result) signal.Channel {
	filtered, depths := found.Filtered(), make([]float64, len(found.Compressions))
	for i, c := range found.Compressions {
		depths[i] = -filtered.At(c.EndSec)
	}
	least, x := faintShare*series.Median(depths), slices.Clone(filtered.Samples)
	for _, sign := range []float64{1, -1} {
		for from, to := range series.Runs(x, func(v float64) bool { return sign*v > 0 }) {
			if floats.Norm(x[from:to], math.Inf(1)) < least {
				clear(x[from:to])
			}
		}
	}
	return series.Like(filtered, filtered.Unit, x)
}
