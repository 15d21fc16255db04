package motion

import (
	"context"
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog/internal/compressions"
	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/motion"
	"github.com/roscope/roscope/dsp/signal"
)

// compressionTimes returns the chest compressions in a device's marks and in the impedance,
// in order of time. Acceleration and depth are not asked, as steps look the same there.
func compressionTimes(ctx context.Context, in method.Input) ([]float64, error) {
	timesSec := numbers.EventTimes(in.Marks)
	if impedance, has := in.First(method.TTI); has {
		reference := compression.Reference{Kind: compression.Impedance, Channels: []signal.Channel{impedance}}
		counted, err := compression.Count(ctx, reference, compression.DefaultCountParams())
		if err != nil {
			return nil, err
		}
		timesSec = append(timesSec, compressions.Times(counted.Compressions).Numbers...)
	}
	slices.Sort(timesSec)
	return timesSec, nil
}

// wideningWarnings has a warning for each range of the evaluation that the cancelling widens.
// Under compressions the ranges are of no pulse, and the track's own warning says so.
func wideningWarnings(e motion.Evaluation, track *motion.Track) []string {
	if track.Count(motion.UnderCompressions) > 0 {
		return nil
	}
	const allowedFactor = 1.05
	var warnings []string
	for _, r := range []struct {
		of, unit string
		// A widening of less than least, in the unit, is of no account.
		before, after, least float64
	}{
		{of: "SpO2", unit: "%", before: e.Before.SpO2, after: e.After.SpO2, least: 0.2},
		{of: "the intervals' error", unit: "ms", before: 1000 * e.Before.ErrorSec, after: 1000 * e.After.ErrorSec, least: 4},
	} {
		if r.after > max(allowedFactor*r.before, r.before+r.least) {
			warnings = append(warnings, fmt.Sprintf("Cancelling widens the range of %s in motion, from %.1f to %.1f %s. "+
				"The loop may lag an uneven step rate, so try a higher fll_hz; or the pulse lies in a notch.",
				r.of, r.before, r.after, r.unit))
		}
	}
	return warnings
}
