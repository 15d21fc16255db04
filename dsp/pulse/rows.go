package pulse

import (
	"fmt"
	"math"

	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

// rows places the windows: each ends at a whole multiple of the hop, and the
// first is the first in which both the spectrum's and the baseline's window are full.
type rows struct {
	originSec              float64 // the time of the PPG's first sample
	hopSec                 float64
	firstHop               float64
	count                  int
	windowLen, baselineLen int // Nw and Nbl
}

func layRows(raw signal.Channel, p Params) (rows, error) {
	for _, sec := range []float64{p.HopSec, p.Spectrum.WindowSec, p.Baseline.WindowSec} {
		if !(sec >= 0.1 && sec <= 600) {
			return rows{}, fmt.Errorf("a window or hop of %g s is outside 0.1 to 600 s", sec)
		}
	}
	r := rows{
		originSec: raw.StartSec, hopSec: p.HopSec,
		windowLen:   int(math.Ceil(p.Spectrum.WindowSec * DecimatedRateHz)),
		baselineLen: int(math.Ceil(p.Baseline.WindowSec*DecimatedRateHz)) | 1,
	}
	const slack = 1e-9
	fullSec := raw.StartSec + float64(max(r.windowLen, r.baselineLen)-1)/DecimatedRateHz
	r.firstHop = math.Ceil(fullSec/r.hopSec - slack)
	lastHop := math.Floor(raw.Time(len(raw.Samples)-1)/r.hopSec + slack)
	if !(math.Abs(lastHop) < 1e12) {
		return rows{}, fmt.Errorf("%s starts at %g s, which is no usable time", raw.Name, raw.StartSec)
	}
	r.count = max(0, int(lastHop-r.firstHop)+1)
	return r, nil
}

// last returns the decimated sample that ends the windows of a row.
func (r rows) last(row int) int {
	return int(((r.firstHop+float64(row))*r.hopSec-r.originSec)*DecimatedRateHz + 1e-4)
}

// window returns the n samples of a decimated channel that end at a row.
func (r rows) window(c signal.Channel, row, n int) []float64 {
	end := max(n, min(r.last(row)+1, len(c.Samples)))
	return c.Samples[end-n : end]
}

// span returns the times of the first and last sample of a row's spectrum window.
func (r rows) span(row int) (fromSec, toSec float64) {
	last := r.last(row)
	return r.originSec + float64(last-r.windowLen+1)/DecimatedRateHz, r.originSec + float64(last)/DecimatedRateHz
}

// channel returns a channel with a missing sample for each row.
func (r rows) channel(unit string) signal.Channel {
	return signal.Channel{Unit: unit, RateHz: 1 / r.hopSec, StartSec: r.firstHop * r.hopSec, Samples: series.Missing(r.count)}
}
