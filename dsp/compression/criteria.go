package compression

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/dsp/internal/kernel"
	"github.com/roscope/roscope/dsp/internal/stage"
)

// Criterion is a test that a minimum of the band-passed reference must pass.
type Criterion int

// The criteria, with what a Rejection's Value holds for each.
const (
	// Sign asks for a negative minimum between maxima that are not. Value is the offending extreme.
	Sign Criterion = iota
	// Amplitude is equation 1, in Result.Unit.
	Amplitude
	// Width is equation 2, in seconds.
	Width
	// TimeSymmetry is equation 3: the fall's duration over the rise's.
	TimeSymmetry
	// AmplitudeSymmetry is equation 4: the minimum's depth over the maxima's height.
	AmplitudeSymmetry
	// Neighbour asks for another compression nearby. Value is the number in the series.
	Neighbour
	// Rhythm asks for an even series, where the reference's unit is unknown and
	// its amplitude proves nothing. Value is the median relative change of interval.
	Rhythm
)

// Rejection is a minimum that failed a criterion: Value is outside Low to High.
type Rejection struct {
	// TimeSec is the time of the minimum in Result.Filtered.
	TimeSec          float64
	Failed           Criterion
	Value, Low, High float64
}

func (r Rejection) holds() bool { return r.Value >= r.Low && r.Value <= r.High }

func byTime(a, b Rejection) int { return cmp.Compare(a.TimeSec, b.TimeSec) }

// An extreme is a local maximum or minimum of the band, at sample n.
type extreme struct {
	n     int
	value float64
	isMax bool
}

// extremes yields them in order, and one whose value is NaN in each gap.
func (b band) extremes(yield func(extreme) bool) {
	var z []float64 // the last two samples of the block before, and a block
	first := 0      // the sample number of z[0]
	for block := range b.blocks(stage.BlockLen) {
		done := max(len(z)-2, 0)
		z, first = append(append(z[:0], z[done:]...), block...), first+done
		for i := 1; i < len(z)-1; i++ {
			rose, rises, sum := z[i] > z[i-1], z[i+1] > z[i], z[i-1]+z[i]+z[i+1]
			goesOn := true
			switch {
			case math.IsNaN(sum):
				goesOn = yield(extreme{value: sum})
			case rose != rises:
				goesOn = yield(extreme{first + i, z[i], rose})
			case rises:
				i = kernel.Climb(z, i) - 1
			default:
				i = kernel.Descend(z, i) - 1
			}
			if !goesOn {
				return
			}
		}
	}
}

// findMinima returns the sample numbers of the minima that meet the four
// criteria, and adds the other minima to result.Rejected.
func findMinima(b band, p Params, result *Result) []float64 {
	minima := make([]float64, 0, 2*len(b.Samples)/rateHz)
	widths := widthBounds{params: p}
	widths.reset()
	var left, centre extreme // the last maximum, and the minimum after it
	for e := range b.extremes {
		switch {
		case math.IsNaN(e.value):
			left, centre, result.hasGaps = extreme{}, extreme{}, true
		case !e.isMax:
			centre = e
		case !left.isMax || centre.n < left.n:
			left = e
		default:
			if why, ok := judge(left, centre, e, b.perOhm, &widths); ok {
				minima = append(minima, float64(centre.n))
			} else {
				why.TimeSec = b.Time(centre.n)
				result.Rejected = append(result.Rejected, why)
			}
			left = e
		}
	}
	return minima
}

// judge applies the criteria to a maximum, a minimum and a maximum, and returns
// the first that fails.
func judge(left, centre, right extreme, perOhm float64, widths *widthBounds) (Rejection, bool) {
	p, height := widths.params, (left.value+right.value)/2
	if centre.value >= 0 {
		return Rejection{Failed: Sign, Value: centre.value, Low: math.Inf(-1)}, false
	}
	if lower := min(left.value, right.value); lower < 0 || height == 0 {
		return Rejection{Failed: Sign, Value: lower, High: math.Inf(1)}, false
	}
	width := Rejection{Failed: Width, Value: float64(right.n-left.n) / rateHz, Low: widths.lowSec, High: widths.highSec}
	widths.count(width.holds())
	for _, test := range [...]Rejection{
		{Failed: Amplitude, Value: height - centre.value, Low: p.MinAmplitudeOhm * perOhm, High: p.MaxAmplitudeOhm * perOhm},
		width,
		{Failed: TimeSymmetry, Value: float64(centre.n-left.n) / float64(right.n-centre.n), Low: 1 / p.TimeAsymmetry, High: p.TimeAsymmetry},
		{Failed: AmplitudeSymmetry, Value: -centre.value / height, Low: 1 / p.AmplitudeAsymmetry, High: p.AmplitudeAsymmetry},
	} {
		if !test.holds() {
			return test, false
		}
	}
	widths.learn(width.Value)
	return Rejection{}, true
}

// widthBounds are the adaptive bounds of equation 2.
type widthBounds struct {
	params          Params
	lowSec, highSec float64
	recentSec       []float64
	failures        int
}

func (w *widthBounds) reset() {
	w.lowSec, w.highSec = w.params.MinWidthSec, w.params.MaxWidthSec
}

// count takes the outcome of a width test. After History failures in a row the
// rhythm is learnt afresh.
func (w *widthBounds) count(passed bool) {
	if passed {
		w.failures = 0
	} else if w.failures++; w.failures >= w.params.History {
		w.failures, w.recentSec = 0, nil
		w.reset()
	}
}

func (w *widthBounds) learn(widthSec float64) {
	p := w.params
	if w.recentSec = append(w.recentSec, widthSec); len(w.recentSec) < p.History {
		return
	}
	w.recentSec = slices.Delete(w.recentSec, 0, len(w.recentSec)-p.History)
	mean := stat.Mean(w.recentSec, nil)
	w.lowSec, w.highSec = (1-p.WidthTolerance)*mean, (1+p.WidthTolerance)*mean
	if w.lowSec < p.MinWidthSec || w.highSec > p.MaxWidthSec {
		w.reset()
	}
}
