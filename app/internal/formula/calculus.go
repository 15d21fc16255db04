package formula

import (
	"math"
	"slices"
)

// sampleAt returns x[i], which is missing beyond the ends.
func sampleAt(x []float64, i int) float64 {
	if i < 0 || i >= len(x) {
		return math.NaN()
	}
	return x[i]
}

// derivative takes central differences, and one-sided ones at an end or a gap.
func derivative(c call) (value, error) {
	rateHz := c.args[0].rateHz
	result := c.args[0].then(simpleCost, func(x []float64) []float64 {
		y := make([]float64, len(x))
		for i := range x {
			backward, forward := x[i]-sampleAt(x, i-1), sampleAt(x, i+1)-x[i]
			switch {
			case math.IsNaN(backward):
				y[i] = forward * rateHz
			case math.IsNaN(forward):
				y[i] = backward * rateHz
			default:
				y[i] = (backward + forward) / 2 * rateHz
			}
		}
		return y
	})
	result.unit = result.unit.times(second.power(-1))
	return result, nil
}

// integral sums trapezoids. A gap adds nothing.
func integral(c call) (value, error) {
	rateHz := c.args[0].rateHz
	result := c.args[0].then(simpleCost, func(x []float64) []float64 {
		y := slices.Clone(x)
		var sum float64
		for i := range x {
			if area := (sampleAt(x, i-1) + x[i]) / 2 / rateHz; !math.IsNaN(area) {
				sum += area
			}
			if !math.IsNaN(x[i]) {
				y[i] = sum
			}
		}
		return y
	})
	result.unit = result.unit.times(second)
	return result, nil
}

func mean(c call) (value, error) {
	same := func(x float64) float64 { return x }
	return windowMean(c, same, same)
}

func rms(c call) (value, error) {
	return windowMean(c, func(x float64) float64 { return x * x }, math.Sqrt)
}

// windowMean returns outer(mean(inner(x))) over a window that is centred on each sample, or
// without a length over all of x. The mean is that of the samples that there are.
func windowMean(c call, inner, outer func(float64) float64) (value, error) {
	v := c.args[0]
	width := 2*float64(v.length) + 1 // in samples; this reaches both ends from anywhere
	if len(c.args) > 1 {
		sec := c.args[1].number
		if sec*v.rateHz < 1-gridSlack {
			return value{}, c.wrong(1, "the window is %g s, and must be at least one sample, %.6g s", sec, 1/v.rateHz)
		}
		width = max(1, min(width, sec*v.rateHz))
	}
	return v.then(windowCost, func(x []float64) []float64 {
		terms, counts := make([]float64, len(x)), make([]float64, len(x))
		for i, sample := range x {
			if !math.IsNaN(sample) {
				terms[i], counts[i] = inner(sample), 1
			}
		}
		y := windowSums(terms, width)
		counts = windowSums(counts, width)
		for i, sample := range x {
			if y[i] = outer(y[i] / counts[i]); math.IsNaN(sample) {
				y[i] = sample
			}
		}
		return y
	}), nil
}

// windowSums returns the sum over a window of that width, at least 1, around each sample. Where
// the width is no odd number, the two outermost samples count in part.
//
// The whole samples of a window are the end of one block and the start of the next (van Herk
// 1992). Unlike a running sum this subtracts nothing, so a spike leaves no rounding error behind.
func windowSums(x []float64, width float64) []float64 {
	half := int((width - 1) / 2)
	block := 2*half + 1
	share := (width - float64(block)) / 2
	at := func(i int) float64 {
		if i < 0 || i >= len(x) {
			return 0
		}
		return x[i]
	}
	sums := make([]float64, len(x))
	for first := 0; first < len(x); first += block { // the windows that begin in the block from first−half
		var tail, head float64
		for i := first + block - 1; i >= first; i-- {
			if tail += at(i - half); i < len(x) {
				sums[i] = tail + share*(at(i-half-1)+at(i+half+1))
			}
		}
		for i := first + 1; i < min(first+block, len(x)); i++ {
			head += at(i + half)
			sums[i] += head
		}
	}
	return sums
}
