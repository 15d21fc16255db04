package compare

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/roscope/roscope/app/internal/score"
)

const (
	// DefaultSeed starts the resampling unless the user gives another.
	DefaultSeed = 1
	// FewCases is the number of cases below which an interval deserves a caution.
	FewCases = 5

	resamples  = 10_000
	confidence = 0.95
)

// Pair is one case's scores on the two sides.
type Pair struct{ This, Against score.Score }

// Difference is how one figure differs between the two sides, pooled over some cases.
type Difference struct {
	Figure Figure
	// This and Against are the sides' own figures, NaN where a side has none.
	This, Against float64
	// Low and High bound the 95 % interval of Value. They are NaN unless two cases or more give the figure.
	Low, High float64
	// Cases is the number of cases that give the figure on the side, and in the part, that has fewest.
	Cases int
}

// Value returns This less Against, in percentage points or seconds.
func (d Difference) Value() float64 { return d.This - d.Against }

// HasInterval reports whether Low and High are known.
func (d Difference) HasInterval() bool { return !math.IsNaN(d.Low) }

// ExcludesZero reports whether there is an interval, and it lies wholly on one side of 0.
func (d Difference) ExcludesZero() bool { return d.Low > 0 || d.High < 0 }

// IntervalText writes the interval as "−1.2 to +3.4", or a dash.
func (d Difference) IntervalText() string {
	if !d.HasInterval() {
		return Signed(math.NaN())
	}
	return Signed(d.Low) + " to " + Signed(d.High)
}

// pairedParts are a case's parts of a figure, for this side and the other.
type pairedParts [2]ratios

// Difference pools the figure over the pairs, and finds the interval of its difference by resampling them.
// The same pairs and seed give the same interval.
//
// The seconds of one animal are not independent, so whole cases are drawn, with replacement and with both
// of their sides. The percentiles of such draws are too close together for a study of a few animals. The
// interval is therefore Student's: the difference ± t(n−1) · √(n/(n−1)) · the draws' standard deviation.
// n is the effective number of cases, (Σw)²/Σw² for their weights w, so that a study which one long case
// dominates counts as the small study that it is.
func (f Figure) Difference(pairs []Pair, seed uint64) Difference {
	all := f.pairedParts(pairs)
	var pooled pairedParts
	for _, c := range all {
		pooled.add(c)
	}
	d := Difference{Figure: f, This: f.value(pooled[0]), Against: f.value(pooled[1]), Low: math.NaN(), High: math.NaN()}
	if math.IsNaN(d.Value()) {
		return d
	}
	if swapped := (pairedParts{pooled[1], pooled[0]}); !pooled.hasPartsOf(swapped) {
		d.This, d.Against = math.NaN(), math.NaN() // a mean of two is not to be held against one of them
		return d
	}
	var n float64
	if d.Cases, n = fewestCases(all); d.Cases < 2 {
		return d
	}
	n = max(n, leastEffectiveCases)
	t := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile((1 + confidence) / 2)
	reach := t * math.Sqrt(n/(n-1)) * f.resampledSD(all, pooled, seed)
	d.Low, d.High = d.Value()-reach, d.Value()+reach
	if !f.inSeconds {
		d.Low, d.High = max(d.Low, -100), min(d.High, 100)
	}
	return d
}

// leastEffectiveCases keeps t finite where one case has nearly all the weight. It is over 10⁵ there.
const leastEffectiveCases = 1.25

// pairedParts returns the parts of each pair that has any. A delay counts only where both sides have as
// many, as a side would otherwise gain by missing a late return altogether.
func (f Figure) pairedParts(pairs []Pair) []pairedParts {
	var all []pairedParts
	for _, pair := range pairs {
		parts := pairedParts{f.parts(pair.This), f.parts(pair.Against)}
		if parts != (pairedParts{}) && (!f.Is(Delay) || pair.This.Delay.N == pair.Against.Delay.N) {
			all = append(all, parts)
		}
	}
	return all
}

func (p *pairedParts) add(other pairedParts) {
	p[0].add(other[0])
	p[1].add(other[1])
}

// hasPartsOf reports whether p has every part that other has.
func (p *pairedParts) hasPartsOf(other pairedParts) bool {
	for side := range p {
		for i, part := range p[side] {
			if part.weight == 0 && other[side][i].weight > 0 {
				return false
			}
		}
	}
	return true
}

// fewestCases returns the least number of cases that any part of either side rests on, both as
// counted and as Kish's effective number. Parts that no case has are passed over.
func fewestCases(all []pairedParts) (counted int, effective float64) {
	counted, effective = len(all), float64(len(all))
	for side := range 2 {
		for i := range len(ratios{}) {
			var (
				n            int
				sum, squares float64
			)
			for _, c := range all {
				if weight := c[side][i].weight; weight > 0 {
					n++
					sum += weight
					squares += weight * weight
				}
			}
			if n > 0 {
				counted = min(counted, n)
				effective = min(effective, sum*sum/squares)
			}
		}
	}
	return counted, effective
}

// resampledSD returns the standard deviation of the difference over studies drawn from the cases. A draw
// that lacks a part of the pooled figure, such as one without any ROSC, is made again.
func (f Figure) resampledSD(all []pairedParts, pooled pairedParts, seed uint64) float64 {
	random := rand.New(rand.NewPCG(seed, 0))
	differences := make([]float64, 0, resamples)
	for len(differences) < resamples {
		var drawn pairedParts
		for range all {
			drawn.add(all[random.IntN(len(all))])
		}
		if drawn.hasPartsOf(pooled) {
			differences = append(differences, f.value(drawn[0])-f.value(drawn[1]))
		}
	}
	return stat.StdDev(differences, nil)
}
