package plausible

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/roscope/roscope/dsp/internal/kernel"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

// leastSamples is the length below which a channel does not show what is usual in it.
const leastSamples = 50

// mendValues makes missing samples of those that cannot be measurements, and
// returns what it found. Only the first sample and the two extremes are suspects,
// so an ordinary channel costs one pass.
func mendValues(c signal.Channel) (findings []string) {
	const rounds = 3 // a file may have several sentinels, one beyond the other
	if len(c.Samples) < leastSamples {
		return nil
	}
	var low, high float64
	for range rounds {
		low, high = kernel.Extremes(c.Samples[1:])
		before := len(findings)
		for _, v := range []float64{low, high} {
			if !isSentinel(v) || low == high {
				continue
			}
			if count := mendSentinel(c, v); count > 0 {
				findings = append(findings,
					fmt.Sprintf("%d samples of exactly %.10g lie far from the signal, and were taken as missing", count, v))
			}
		}
		if len(findings) == before {
			break
		}
	}
	const wildRanges = 50
	if first := c.Samples[0]; high > low && max(low-first, first-high) > wildRanges*(high-low) && varies(c.Samples[1:], math.NaN()) {
		c.Samples[0] = math.NaN()
		findings = append(findings, fmt.Sprintf("the first sample, %.10g, lies far from all others, and was taken as missing", first))
	}
	return append(findings, nameOutliers(c.Samples, low, high)...)
}

// hugeSentinels has, to three digits, the greatest floats, the overload and the
// "not a number" of SCPI instruments, and the fill values of netCDF and others.
var hugeSentinels = []string{"3.40e+38", "1.80e+308", "9.90e+37", "9.91e+37", "9.97e+36", "1.00e+20", "1.00e+30", "1.00e+38",
	"1.00e+99"}

// isSentinel reports whether v is one of the values that programs write for "no
// reading": 0, −1, a row of nines, the end of an integer's range, perhaps
// scaled by a power of 10, or one of the hugeSentinels.
func isSentinel(v float64) bool {
	size := math.Abs(v)
	if size >= 1e20 {
		return slices.Contains(hugeSentinels, strconv.FormatFloat(size, 'e', 2, 64))
	}
	if v == 0 || v == -1 {
		return true
	}
	if size < 30 || v == 99 || v == 99.9 {
		return false
	}
	digits := strings.Replace(strconv.FormatFloat(size, 'f', -1, 64), ".", "", 1)
	if len(digits) >= 3 && strings.Trim(digits, "9") == "" || v == -99 {
		return true
	}
	for _, bits := range []int{15, 16, 23, 24, 31, 32} {
		for _, scale := range []float64{1, 10, 100, 1000} {
			if short := math.Ldexp(1, bits) - size*scale; short > -1e-3 && short < 1.001 {
				return true
			}
		}
	}
	return false
}

// mendSentinel makes missing samples of an extreme v where it is no part of the
// signal, and returns how many. If it lies far beyond the range of all other
// samples, that is everywhere. Otherwise it is in each short run to which the
// signal jumps from afar, and from which it jumps back.
func mendSentinel(c signal.Channel, v float64) (count int) {
	x := c.Samples
	low, high, total := extremesWithout(x, v)
	distance, isNear := max(low-v, v-high), math.Abs(v) <= 1
	// Zero is a fair value for a trend, such as a rate during a pause, and for a switch.
	const leastWaveHz, farRanges = 10, 3
	if isNear && (c.RateHz < leastWaveHz || !varies(x, v)) || !(high > low) && math.Abs(v) < 999 {
		return 0
	}
	isFar := distance > farRanges*(high-low) && (high > low || varies(x, v)) || math.Abs(v) >= 1e20
	if isNear && 2*total > len(x) {
		isFar = false // a trigger at rest
	}
	if !isNear && v < 0 && low >= 0 && distance > high-low {
		isFar = true // far below zero, in a signal that never is
	}
	var strays [][2]int
	for from, to := range series.Runs(x, func(sample float64) bool { return sample == v }) {
		if isFar || isStray(x, from, to, c.RateHz) {
			strays, count = append(strays, [2]int{from, to}), count+to-from
		}
	}
	// Where the signal mostly reaches the value by itself, that is its floor or its ceiling.
	if 2*count < total && distance < (high-low)/4 {
		return 0
	}
	for _, run := range strays {
		for i := run[0]; i < run[1]; i++ {
			x[i] = math.NaN()
		}
	}
	return count
}

// isStray reports whether a short run lies much farther from the samples around
// it than these ever step, and well outside their range.
func isStray(x []float64, from, to int, rateHz float64) bool {
	const longestSec, fewSamples, reach, jumpSteps = 0.2, 3, 25, 8
	if float64(to-from) > max(fewSamples, longestSec*rateHz) {
		return false
	}
	v := x[from]
	low, high, step, seen := math.Inf(1), math.Inf(-1), 0.0, 0
	for _, side := range [][]float64{x[max(0, from-reach):from], x[to:min(len(x), to+reach)]} {
		for i, sample := range side {
			if sample == v || math.IsNaN(sample) {
				continue
			}
			low, high, seen = min(low, sample), max(high, sample), seen+1
			if i > 0 && side[i-1] != v && math.Abs(sample-side[i-1]) > step {
				step = math.Abs(sample - side[i-1])
			}
		}
	}
	distance := max(low-v, v-high)
	return seen >= reach/2 && step > 0 && distance > jumpSteps*step && distance > (high-low)/2
}

// extremesWithout returns the extremes of the samples other than v, and how many are v.
func extremesWithout(x []float64, v float64) (low, high float64, count int) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, sample := range x {
		if sample == v {
			count++
			continue
		}
		if sample < low {
			low = sample
		}
		if sample > high {
			high = sample
		}
	}
	return low, high, count
}

// varies tells a measured signal from a marker, a switch or a number that is held:
// leaving out v, it has many values, and often changes.
func varies(x []float64, v float64) bool {
	const manyValues, enough = 12, 20_000
	values, changes, seen := map[float64]bool{}, 0, 0
	for i := 1; i < len(x) && seen < enough; i++ {
		if x[i] == v || math.IsNaN(x[i]) {
			continue
		}
		if seen++; x[i] != x[i-1] {
			changes++
		}
		if len(values) < manyValues {
			values[x[i]] = true
		}
	}
	return len(values) == manyValues && 10*changes > seen
}

// nameOutliers tells of an extreme that is no known sentinel, but lies so far
// beyond all other samples that it may be one. It stays as it is.
func nameOutliers(x []float64, low, high float64) (findings []string) {
	const farRanges, probes = 20, 512
	// A few samples show cheaply that the extremes are within reach of the rest.
	var probed []float64
	for i := 1; i < len(x); i += len(x)/probes + 1 {
		probed = append(probed, x[i])
	}
	for _, v := range []float64{low, high} {
		if least, greatest, _ := extremesWithout(probed, v); !(max(least-v, v-greatest) > farRanges*(greatest-least)) {
			continue
		}
		least, greatest, count := extremesWithout(x, v)
		if count > 0 && greatest > least && max(least-v, v-greatest) > farRanges*(greatest-least) && varies(x, v) && v != 0 {
			findings = append(findings,
				fmt.Sprintf("%d samples of exactly %.10g lie far from the signal, and may be no measurements", count, v))
		}
	}
	return findings
}
