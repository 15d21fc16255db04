package motion

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	// The rest that sets the threshold is restSec long and has minRestPulses or more.
	restSec, minRestPulses = 10, 5
	// Else nearbyPulses on each side set it.
	nearbyPulses = 5
	// An extreme within edgeLen of a stretch's end may be the filter's own.
	edgeLen = RateHz / 20
)

// A pulse is one fall of the light, from its diastolic to its systolic level.
type pulse struct {
	diastoleSec, slopeSec, systoleSec float64
	// pulsatility is plt of equation 3.25, without its factor of 1000. For a PPG
	// without a baseline it is the plain height.
	pulsatility float64
	// perfusion is AC/DC of equation 3.28, or NaN without a baseline.
	perfusion float64
	// stretch is the same for pulses that no gap parts.
	stretch int
}

// findCandidates is steps 1 to 4 and 7 of section 3.4.3. The baseline may be nil.
func findCandidates(ppg signal.Channel, baseline []float64, invert bool) []pulse {
	if invert {
		ppg.Samples = floats.ScaleTo(make([]float64, len(ppg.Samples)), -1, ppg.Samples)
	}
	var all []pulse
	x := ppg.Samples
	for from, to := range series.Stretches(x) {
		for n := from + 1; n < to; n++ {
			if !(x[n-1] > 0 && x[n] <= 0) {
				continue
			}
			top, bottom := n-1, n
			for top > from && x[top-1] > x[top] {
				top--
			}
			for bottom < to-1 && x[bottom+1] < x[bottom] {
				bottom++
			}
			if top < from+edgeLen || bottom >= to-edgeLen {
				continue
			}
			diastoleSec, high := vertexAt(ppg, top)
			systoleSec, low := vertexAt(ppg, bottom)
			p := pulse{diastoleSec, ppg.Time(n), systoleSec, high - low, math.NaN(), from}
			if baseline != nil {
				p.pulsatility = high/math.Abs(baseline[top]) - low/math.Abs(baseline[bottom])
				p.perfusion = (high - low) / math.Abs(stat.Mean(baseline[top:bottom+1], nil))
			}
			all = append(all, p)
		}
	}
	return all
}

// strongEnough is step 5. The motion begins at onsetSec, which may be NaN.
func strongEnough(candidates []pulse, onsetSec float64, p PulseParams) []pulse {
	var all, atRest []float64
	for _, c := range candidates {
		all = append(all, c.pulsatility)
		if c.slopeSec >= onsetSec-restSec && c.slopeSec < onsetSec {
			atRest = append(atRest, c.pulsatility)
		}
	}
	var kept []pulse
	for i, c := range candidates {
		peers := atRest
		if p.Nearby || len(atRest) < minRestPulses {
			peers = series.Around(all, i, nearbyPulses)
		}
		if c.pulsatility >= p.MinShare*stat.Mean(peers, nil) {
			kept = append(kept, c)
		}
	}
	return kept
}

// partner returns the pulse of the other colour that falls together with p.
func partner(p pulse, others []pulse) (pulse, bool) {
	i, _ := slices.BinarySearchFunc(others, p.diastoleSec, func(other pulse, sec float64) int { return int(math.Copysign(1, other.slopeSec-sec)) })
	if i < len(others) && others[i].slopeSec <= p.systoleSec {
		return others[i], true
	}
	return pulse{}, false
}
