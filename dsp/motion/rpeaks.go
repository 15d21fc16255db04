package motion

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

// The thesis gives the ECG's band, and leaves the thresholds to the eye. Here a
// descent counts if it is slopeShare of the typical steepest one in the blocks around it.
const (
	ecgLowHz, ecgHighHz     = 0.5, 20
	slopeBlockLen           = 2 * RateHz
	slopeReach, slopeShare  = 3, 0.4
	refractoryLen, slopeLen = RateHz / 5, RateHz / 12
)

// rPeaks holds the times of R-peaks, and the band-passed ECG that they are in.
type rPeaks struct {
	timesSec []float64
	ecg      signal.Channel
}

// findRPeaks is section 3.4.2, for an ECG at RateHz.
func findRPeaks(ecg signal.Channel) (*rPeaks, error) {
	pass, err := filter.BandPass(2, ecgLowHz, ecgHighHz, RateHz)
	if err != nil {
		return nil, err
	}
	least := rounding * series.RMS(ecg.Samples)
	ecg.Samples = series.PerStretch(ecg.Samples, func(x []float64) []float64 { return series.ZeroPhase(pass, x, RateHz) })
	x := ecg.Samples
	var (
		tops, bottoms   []int
		heights, depths []float64
	)
	for from, to := range series.Stretches(x) {
		for _, n := range steepestDescents(x[from:to], least) {
			n += from
			top, bottom := n-slopeLen+floats.MaxIdx(x[n-slopeLen:n+1]), n+floats.MinIdx(x[n:n+slopeLen+1])
			tops, bottoms = append(tops, top), append(bottoms, bottom)
			heights, depths = append(heights, x[top]), append(depths, -x[bottom])
		}
	}
	// A lead that points the other way has hardly an R wave, and is timed by its trough.
	if series.Median(depths) > 2*series.Median(heights) {
		tops = bottoms
	}
	peaks := &rPeaks{ecg: ecg}
	for _, n := range tops {
		sec, _ := vertexAt(ecg, n)
		peaks.timesSec = append(peaks.timesSec, sec)
	}
	return peaks, nil
}

// vertexAt interpolates the extreme at an inner sample.
func vertexAt(c signal.Channel, n int) (sec, value float64) {
	offset, value := series.Vertex(c.Samples[n-1], c.Samples[n], c.Samples[n+1])
	return c.Time(n) + offset/c.RateHz, value
}

// steepestDescents returns the middle of each RS slope that lies more than
// slopeLen from the ends of x. A slope below least is none.
func steepestDescents(x []float64, least float64) []int {
	descent := make([]float64, len(x))
	for n := 1; n < len(x)-1; n++ {
		descent[n] = x[n-1] - x[n+1]
	}
	var steepest []float64
	for block := range slices.Chunk(descent, slopeBlockLen) {
		steepest = append(steepest, floats.Max(block))
	}
	// The floor keeps noise from counting during a long pause.
	floor := max(series.Median(steepest)/2, least)
	var found []int
	for block := range steepest {
		typical := max(series.Median(series.Around(steepest, block, slopeReach)), floor)
		for n := max(block*slopeBlockLen, slopeLen+1); n < min((block+1)*slopeBlockLen, len(x)-slopeLen-1); n++ {
			switch last := len(found) - 1; {
			case descent[n] <= slopeShare*typical:
			case last < 0 || n-found[last] >= refractoryLen:
				found = append(found, n)
			case descent[n] > descent[found[last]]:
				found[last] = n
			}
		}
	}
	return found
}
