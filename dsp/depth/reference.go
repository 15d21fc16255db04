package depth

import (
	"context"
	"fmt"
	"math"
	"sort"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/internal/units"
	"github.com/roscope/roscope/dsp/signal"
)

// FromChannel measures each compression in a recorded displacement of either
// sign, from trough to peak. That is the paper's gold standard.
func FromChannel(ctx context.Context, displacement signal.Channel) ([]Estimate, error) {
	mm, known := units.Millimetres(displacement.Unit)
	if !known {
		return nil, fmt.Errorf("%s is in no known unit of length", displacement.Name)
	}
	reference := compression.Reference{Kind: compression.Depth, Channels: []signal.Channel{displacement}}
	counted, err := compression.Count(ctx, reference, compression.DefaultCountParams())
	if err != nil {
		return nil, err
	}
	if displacement, err = series.Onto(displacement, counted.Stroke); err != nil {
		return nil, err
	}
	all := compression.Periods(counted.Compressions, seriesPauseSec)
	mm = math.Copysign(mm, along(displacement, displacement.Stats().Mean, counted.Stroke, all))
	for i := range displacement.Samples {
		displacement.Samples[i] *= mm
	}
	measure := peakToPeak(displacement)
	// The peak of a flat top has no sharp time, so the counted one stands.
	return perCompression(all, func(sec, periodSec float64) measurement {
		return measurement{sec, sec, measure(sec, periodSec).depthMM}
	}), nil
}

// FromMarks returns what a device states of each compression, with NaN for what it does not.
// A rate so low that its interval holds a pause is left out too.
func FromMarks(marks []signal.Event) []Estimate {
	all := make([]Estimate, len(marks))
	for i, mark := range marks {
		all[i] = Estimate{TimeSec: mark.TimeSec, FromSec: mark.TimeSec, ToSec: mark.TimeSec, DepthMM: mark.DepthMM, RatePerMin: mark.RatePerMin}
		if !(mark.DepthMM > 0) {
			all[i].DepthMM = math.NaN()
		}
		if mark.RatePerMin < compression.DefaultCountParams().MinRatePerMin {
			all[i].RatePerMin = math.NaN()
		}
	}
	return all
}

// Match returns, for each estimate, one with the mean depth and rate of the
// reference's compressions in its time, or NaN. The reference is in order of time.
func Match(estimates, reference []Estimate) []Estimate {
	from := func(sec float64) int {
		return sort.Search(len(reference), func(i int) bool { return reference[i].TimeSec >= sec })
	}
	matched := make([]Estimate, len(estimates))
	for i, e := range estimates {
		var depths, rates signal.Channel
		for k := from(e.FromSec); k < len(reference) && reference[k].TimeSec < e.ToSec; k++ {
			depths.Samples, rates.Samples = append(depths.Samples, reference[k].DepthMM), append(rates.Samples, reference[k].RatePerMin)
		}
		e.DepthMM, e.RatePerMin = depths.Stats().Mean, rates.Stats().Mean
		matched[i] = e
	}
	return matched
}
