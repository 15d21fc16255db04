package compression

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/stat"
)

// Criterion is a test that a minimum of the band-passed reference must pass.
type Criterion int

// The criteria, with what a Rejection's Value holds for each.
const (
	// Sign asks for a negative minimum between maxima that are not. Value is the offending extreme.
	Sign Criterion = iota
	// Amplitude is equation 1, in the unit of Result.Filtered.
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

// findMinima returns the sample numbers of the minima that meet the four
// criteria, and adds the other minima to result.Rejected.
func findMinima(b band, p Params, result *Result) []float64 {
	var minima []float64
	z := b.Samples
	widths := widthBounds{params: p}
	widths.reset()
	left, centre := -1, -1 // the last maximum, and the minimum after it
	for n := 1; n < len(z)-1; n++ {
		rose, rises := z[n] > z[n-1], z[n+1] > z[n]
		switch {
		case rose && rises:
		case math.IsNaN(z[n-1] + z[n] + z[n+1]):
			left, centre = -1, -1
		case rises:
			centre = n
		case rose:
			if left >= 0 && centre > left {
				if why, ok := judge(z, left, centre, n, b.perOhm, &widths); ok {
					minima = append(minima, float64(centre))
				} else {
					why.TimeSec = b.Time(centre)
					result.Rejected = append(result.Rejected, why)
				}
			}
			left = n
		}
	}
	return minima
}

// judge applies the criteria to a maximum, a minimum and a maximum, and returns
// the first that fails.
func judge(z []float64, left, centre, right int, perOhm float64, widths *widthBounds) (Rejection, bool) {
	p, height := widths.params, (z[left]+z[right])/2
	if z[centre] >= 0 {
		return Rejection{Failed: Sign, Value: z[centre], Low: math.Inf(-1)}, false
	}
	if lower := min(z[left], z[right]); lower < 0 || height == 0 {
		return Rejection{Failed: Sign, Value: lower, High: math.Inf(1)}, false
	}
	width := Rejection{Failed: Width, Value: float64(right-left) / rateHz, Low: widths.lowSec, High: widths.highSec}
	widths.count(width.holds())
	for _, test := range [...]Rejection{
		{Failed: Amplitude, Value: height - z[centre], Low: p.MinAmplitudeOhm * perOhm, High: p.MaxAmplitudeOhm * perOhm},
		width,
		{Failed: TimeSymmetry, Value: float64(centre-left) / float64(right-centre), Low: 1 / p.TimeAsymmetry, High: p.TimeAsymmetry},
		{Failed: AmplitudeSymmetry, Value: -z[centre] / height, Low: 1 / p.AmplitudeAsymmetry, High: p.AmplitudeAsymmetry},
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
	w.recentSec = w.recentSec[len(w.recentSec)-p.History:]
	mean := stat.Mean(w.recentSec, nil)
	w.lowSec, w.highSec = (1-p.WidthTolerance)*mean, (1+p.WidthTolerance)*mean
	if w.lowSec < p.MinWidthSec || w.highSec > p.MaxWidthSec {
		w.reset()
	}
}
