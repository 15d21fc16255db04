package score

import (
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/method"
)

// What a mark or a gap leaves of a series does not count if it is shorter than minSeriesSec.
const minSeriesSec = 1

// reduction computes equation 5.18 of Wijshoff's thesis, and keeps the last result with its
// inputs.
type reduction struct {
	signals [3]method.Identity
	arrest  spans
	percent Spread
}

// over returns by how many percent cancelling lowers the PPG's RMS, with one value for each
// series of compressions: a stretch of arrest in which their envelope is above 0. There
// is no value unless the detection has all three signals, on one grid.
func (r *reduction) over(d *method.Detection, arrest spans) Spread {
	if d.Filtered == nil || d.Clean == nil || d.Envelope == nil {
		return Spread{}
	}
	filtered := d.Filtered()
	clean := d.Clean()
	envelope := d.Envelope()
	if len(filtered.Samples) != len(envelope.Samples) || len(clean.Samples) != len(envelope.Samples) {
		return Spread{}
	}
	signals := [3]method.Identity{method.Identify(filtered), method.Identify(clean), method.Identify(envelope)}
	if signals == r.signals && slices.Equal(arrest, r.arrest) {
		return r.percent
	}
	*r = reduction{signals: signals, arrest: arrest}
	for _, span := range arrest {
		from, to := envelope.Index(span.FromSec), envelope.Index(span.ToSec)
		for i := from; i < to; i++ {
			var before, after float64
			start := i
			for ; i < to && envelope.Samples[i] > 0 && !math.IsNaN(clean.Samples[i]); i++ {
				before += filtered.Samples[i] * filtered.Samples[i]
				after += clean.Samples[i] * clean.Samples[i]
			}
			if float64(i-start) >= minSeriesSec*envelope.RateHz && before > 0 {
				r.percent.add(100 * (1 - math.Sqrt(after/before)))
			}
		}
	}
	return r.percent
}
