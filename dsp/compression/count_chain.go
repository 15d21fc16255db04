package compression

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/dsp/internal/kernel"
	"github.com/roscope/roscope/dsp/internal/series"
)

const (
	shortestChain = 4
	// Within a chain, intervals and swings change by at most these factors.
	intervalFactor, swingFactor = 1.3, 2
	// A swing of fullShare of a chain's is a compression's, and no ringing of the filter.
	fullShare = 0.6
)

// A chain is crests in a row, each of which is like the one before.
type chain struct {
	crests []crest
	// swing is their median, and force the root mean square of their shape.
	swing, force float64
}

func within(a, b, factor float64) bool { return a <= factor*b && b <= factor*a }

func (m *motion) chains(crests []crest, p CountParams) []chain {
	var chains []chain
	for first := 0; first < len(crests); {
		end := first + 1
		for end < len(crests) && m.follows(crests[first:end], crests[end], p) {
			end++
		}
		if end-first < shortestChain {
			first++
			continue
		}
		swings := make([]float64, end-first)
		for i, s := range crests[first:end] {
			swings[i] = s.swing
		}
		force := series.RMS(m.shape[int(crests[first].at):int(crests[end-1].at)])
		chains, first = append(chains, chain{crests[first:end], series.Middle(swings), force}), end
	}
	return chains
}

func (m *motion) follows(before []crest, next crest, p CountParams) bool {
	n := len(before)
	last, interval := before[n-1], next.at-before[n-1].at
	return p.allows(interval) && within(last.swing, next.swing, swingFactor) &&
		(n < 2 || within(interval, last.at-before[n-2].at, intervalFactor)) && m.likeness(last, next) >= p.MinLikeness
}

func (p CountParams) allows(intervalSamples float64) bool {
	perMin := 60 * countHz / intervalSamples
	return perMin >= p.MinRatePerMin && perMin <= p.MaxRatePerMin
}

// likeness returns the best correlation of the cycles around two crests, give or take a few samples.
func (m *motion) likeness(a, b crest) float64 {
	const slack = 3
	best, half := -1.0, int(min(math.Abs(b.at-a.at), countHz)/2)
	for shift := -slack; shift <= slack; shift++ {
		if r, _ := m.compare(int(a.at+0.5), int(b.at+0.5)+shift, half); r > best {
			best = r
		}
	}
	return best
}

// compare returns the correlation of the shapes within half samples of i and of j,
// as far as both are in the signal, and the size of the second over that of the first.
func (m *motion) compare(i, j, half int) (correlation, ratio float64) {
	before, after := min(half, i, j), min(half, len(m.shape)-max(i, j))
	if min(before, after) < half/2 || half < 2 {
		return math.NaN(), math.NaN()
	}
	x, y := m.shape[i-before:i+after], m.shape[j-before:j+after]
	return stat.Correlation(x, y, nil), floats.Norm(y, 2) / floats.Norm(x, 2)
}

// upsideDown reports whether the motion falls with a compression. A chest at rest
// is up, so a series begins with a push and ends with a release. Without a pause
// to show that, the chest is taken to be down for less than half of the time.
func (m *motion) upsideDown(chains []chain) bool {
	var votes, skewness float64
	for _, c := range chains {
		first, last := int(c.crests[0].at), int(c.crests[len(c.crests)-1].at)
		period := (last - first) / (len(c.crests) - 1)
		before := slices.Clone(m.Samples[max(0, first-4*period) : first+period])
		slices.Reverse(before)
		votes += endsWithRelease(before, c.swing, period) + endsWithRelease(m.Samples[last-period:min(len(m.Samples), last+4*period)], c.swing, period)
		skewness += float64(len(c.crests)) * stat.Skew(m.Samples[first:last], nil)
	}
	return votes < 0 || votes == 0 && skewness < 0
}

// endsWithRelease follows z while it swings fully. It returns 1 if the last such
// swing is a fall, −1 if it is a rise, and 0 if z does not come to rest.
func endsWithRelease(z []float64, swing float64, period int) float64 {
	if !kernel.AllFinite(z) {
		return 0
	}
	turns, vote := turningPoints(z), 0.0
	for k := 2; k < len(turns); k++ {
		change := z[turns[k-1]] - z[turns[k]]
		if math.Abs(change) >= fullShare*swing {
			vote = math.Copysign(1, change)
		} else if turns[k-1]+period < len(z) {
			return vote
		}
	}
	return 0
}
