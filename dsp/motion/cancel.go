package motion

import (
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/adaptive"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

// Below resetGate the phases and the amplitudes return to 0.
const resetGate = 0.005

// cancel returns ppg_ar (equations 3.13, 3.14 and 3.19 to 3.21). The model's
// fundamental is half the step rate. Where the reference is missing, so is the result.
func cancel(filtered signal.Channel, loop *Loop, lms adaptive.HarmonicLMS) (signal.Channel, error) {
	// An unstable step size is an error even if the gate never opens.
	if _, err := lms.Cancel(nil, nil, nil); err != nil || loop == nil {
		return filtered, err
	}
	clean, gate := slices.Clone(filtered.Samples), loop.Gate.Samples
	for from, to := range series.Runs(gate, math.IsNaN) {
		copy(clean[from:to], gate[from:to])
	}
	for from, to := range series.Runs(gate, func(g float64) bool { return g >= resetGate }) {
		phases := make([]float64, to-from)
		var phase float64
		for i, perMin := range loop.RatePerMin.Samples[from:to] {
			if phase += math.Pi * perMin / 60 / RateHz; phase >= 2*math.Pi {
				phase -= 2 * math.Pi
			}
			phases[i] = phase
		}
		part, err := lms.Cancel(clean[from:to], phases, gate[from:to])
		if err != nil {
			return filtered, err
		}
		copy(clean[from:to], part)
	}
	return series.Like(filtered, filtered.Unit, clean), nil
}
