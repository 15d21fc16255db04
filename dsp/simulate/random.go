package simulate

import (
	"hash/fnv"
	"math"
)

// A stream is an endless table of random numbers, looked up by index and not
// drawn in turn. Each random part of a case has its own, so a parameter that
// makes one part use more numbers leaves all the others as they were.
type stream uint64

func newStream(seed int, name string) stream {
	hash := fnv.New64a()
	hash.Write([]byte(name))
	return stream(hash.Sum64()).branch(seed)
}

// bits is the SplitMix64 generator's output number i.
func (s stream) bits(i int) uint64 {
	x := uint64(s) + uint64(i)*0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// branch returns the i-th of a family of unrelated streams.
func (s stream) branch(i int) stream { return stream(s.bits(i)) }

// uniform lies between −1 and 1.
func (s stream) uniform(i int) float64 { return float64(int64(s.bits(i))) / (1 << 63) }

// normal has mean 0 and variance 1. As a sum of four uniform numbers it is
// nearly Gaussian and never beyond ±3.5, so no interval is ever absurd.
func (s stream) normal(i int) float64 {
	const mask, sqrt3 = 1<<16 - 1, 1.7320508075688772
	x := s.bits(i)
	sum := int(x&mask + x>>16&mask + x>>32&mask + x>>48)
	return float64(sum-2*mask) * (sqrt3 / mask)
}

// scatter turns a normal number into a positive factor with a mean of 1 and a
// standard deviation of about percent.
func scatter(normal, percent float64) float64 {
	sigma := percent / 100
	return math.Exp(sigma*normal - sigma*sigma/2)
}

// A wander is a smooth random curve with mean 0 and variance 1: a cubic
// B-spline over random knots. Its power lies below half the rate of the knots.
type wander struct {
	knots        stream
	knotsPerUnit float64
	segment      float64
	cubic        [4]float64
}

func newWander(knots stream, spacing float64) wander {
	return wander{knots: knots, knotsPerUnit: 1 / spacing, segment: math.NaN()}
}

// at is fastest when x changes little from call to call.
func (w *wander) at(x float64) float64 {
	x *= w.knotsPerUnit
	u := x - w.segment
	if !(u >= 0 && u < 1) {
		w.load(math.Floor(x))
		u = x - w.segment
	}
	return w.cubic[0] + u*(w.cubic[1]+u*(w.cubic[2]+u*w.cubic[3]))
}

func (w *wander) load(segment float64) {
	const scale = 1.4443 / 6 // the spline alone has a variance of 151/315
	knot := func(i int) float64 { return scale * w.knots.normal(int(segment)+i) }
	a, b, c, d := knot(0), knot(1), knot(2), knot(3)
	w.segment = segment
	w.cubic = [4]float64{a + 4*b + c, 3 * (c - a), 3 * (a - 2*b + c), d - a + 3*(b-c)}
}

// traits deals out what is particular to one part of one animal. A part asks
// for its traits in an order that no parameter changes.
type traits struct {
	source stream
	spread float64
	dealt  int
}

func newTraits(p Params, part string) *traits {
	return &traits{source: newStream(p.Seed, part), spread: p.AnimalSpread}
}

func (t *traits) stream() stream {
	t.dealt++
	return t.source.branch(t.dealt)
}

func (t *traits) wander(spacing float64) wander { return newWander(t.stream(), spacing) }

// around returns a value within typical ± halfRange, at a spread of 1.
func (t *traits) around(typical, halfRange float64) float64 {
	return typical + halfRange*t.spread*t.stream().uniform(0)
}

// times returns a value from typical/factor to typical·factor, at a spread of 1.
func (t *traits) times(typical, factor float64) float64 {
	return typical * math.Pow(factor, t.around(0, 1))
}
