package qrs

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/internal/series"
)

const (
	// A complex is compared with others over shapeReach samples each way, shifted by up to mostShift.
	shapeReach, mostShift = 12, 4
	shapeLen              = 2*shapeReach + 1
	// leastComplexes make a rhythm.
	leastComplexes = 3
	// Contrast beyond ampleContrast makes no rhythm better, and none is measured beyond mostContrast.
	ampleContrast, mostContrast = 5, 20
)

// What tells a heart's complexes from the artefact of compressions, which can be as even and as high.
const (
	// The artefact is smooth: little of it lies in the band of the complexes.
	leastSharpness = 1.05
	// Noise and VF lie there too, but have no contrast and no likeness.
	leastSharpContrast, leastSharpLikeness = 1.5, 0.7
	// Wide complexes are not sharp, but repeat even in their finest detail, as no hand does.
	leastDetail, leastDetailContrast = 0.96, 2
)

// Rhythm is the likeliest chain of complexes in one window. The zero value has none.
type Rhythm struct {
	// At holds their positions, in order.
	At []int
	// Contrast is the lower quartile of their heights over the upper quartile of the highest peak between two of them.
	Contrast float64
	// Likeness is about 1 if the median complex has the shape and size of a neighbour, and Detail is the same above 16 Hz.
	Likeness, Detail float64
	// Sharpness is the median complex's RMS at 6 to 35 Hz, over that of the whole ECG in the half second up to its end.
	Sharpness float64

	gain float64
}

// Sharp reports whether the complexes are too narrow to be the artefact of compressions.
func (r Rhythm) Sharp() bool {
	return r.Sharpness >= leastSharpness && r.Contrast >= leastSharpContrast && r.Likeness >= leastSharpLikeness
}

// Clear reports whether they are sharp, or else so alike that only a heart or a machine can have made them.
func (r Rhythm) Clear() bool {
	return r.Sharp() || r.Detail >= leastDetail && r.Contrast >= leastDetailContrast
}

// Merit ranks the rhythms of one window, also across leads. It is 0 without complexes, and about 1,000 for clean ones.
func (r Rhythm) Merit() float64 {
	merit := r.prominence() / (1.2 - min(r.Likeness, 1.1))
	if r.Clear() {
		return 1.5 * merit
	}
	return merit
}

// prominence grows with the gain, so that of two chains that stand out the one wins that misses no complex.
func (r Rhythm) prominence() float64 { return min(r.Contrast, ampleContrast) * max(r.gain, 1) }

// A Searcher searches windows by their energy. The zero value is ready. It owns
// scratch space, so each goroutine needs its own.
type Searcher struct {
	chainer
	values []float64
}

// Search returns the rhythm between two positions, from the band in which it is most prominent.
func (s *Searcher) Search(l *Lead, from, to int) Rhythm {
	from = max(from, shapeReach+mostShift)
	var best Rhythm
	for _, all := range l.peaks {
		if r := s.rhythmAmong(between(all, from, to), from, to); r.prominence() > best.prominence() {
			best = r
		}
	}
	s.describe(&best, l)
	return best
}

// rhythmAmong picks the chain among some peaks, and measures how it stands out.
func (s *Searcher) rhythmAmong(peaks []peak, from, to int) Rhythm {
	chain, gain := s.pick(peaks, from, to)
	if len(chain) < leastComplexes {
		return Rhythm{}
	}
	r := Rhythm{At: make([]int, len(chain)), gain: gain}
	s.values = s.values[:0]
	for i, p := range chain {
		r.At[i] = p.at
		s.values = append(s.values, p.height)
	}
	low := s.quantile(0.25)
	s.values = s.values[:0]
	for i := 1; i < len(chain); i++ {
		highest := low / mostContrast
		for ; peaks[0].at < chain[i].at-shapeReach; peaks = peaks[1:] {
			if peaks[0].at > chain[i-1].at+shapeReach {
				highest = max(highest, peaks[0].height)
			}
		}
		s.values = append(s.values, highest)
	}
	r.Contrast = low / s.quantile(0.75)
	return r
}

// quantile sorts the values and returns the one below which a share of them lies.
func (s *Searcher) quantile(share float64) float64 {
	slices.Sort(s.values)
	return s.values[int(share*float64(len(s.values)-1)+0.5)]
}

// describe measures the shape of the complexes.
func (s *Searcher) describe(r *Rhythm, l *Lead) {
	r.At = slices.DeleteFunc(r.At, func(at int) bool { return at+shapeReach+mostShift >= len(l.wide) })
	if len(r.At) < leastComplexes {
		*r = Rhythm{}
		return
	}
	const ownReach, beforeLen = 5, 40
	s.values = s.values[:0]
	for _, at := range r.At {
		own, around := l.wide[at-ownReach:at+ownReach+1], l.whole[max(0, at-beforeLen):at+shapeReach]
		s.values = append(s.values, math.Sqrt(meanSquare(own)/(meanSquare(around)+1e-300)))
	}
	r.Sharpness = s.quantile(0.5)
	r.Likeness = s.usualLikeness(l.wide, r.At)
	r.Detail = s.usualLikeness(l.fast, r.At)
}

func meanSquare(x []float64) float64 { return floats.Dot(x, x) / float64(len(x)) }

// usualLikeness returns the median of each complex's best likeness to the two on either
// side of it, which lets two kinds of complex alternate.
func (s *Searcher) usualLikeness(t trace, positions []int) float64 {
	s.values = append(s.values[:0], make([]float64, len(positions))...)
	for i, at := range positions {
		for j := max(0, i-2); j < i; j++ {
			likeness := t.likeness(at, positions[j])
			s.values[i] = max(s.values[i], likeness)
			s.values[j] = max(s.values[j], likeness)
		}
	}
	return s.quantile(0.5)
}

func (t trace) shape(at int) []float64 { return t[at-shapeReach : at+shapeReach+1] }

// likeness returns the greatest 2·a·b / (a² + b²) of two complexes, which is 1 only for the same shape and size.
func (t trace) likeness(first, second int) float64 {
	a, b := t.shape(first), t.shape(second)
	var products [2*mostShift + 1]float64
	for i := range products {
		products[i] = floats.Dot(a, t.shape(second+i-mostShift))
	}
	i := floats.MaxIdx(products[:])
	top := products[i]
	if i > 0 && i < 2*mostShift { // the best shift lies between two samples
		_, top = series.Vertex(products[i-1], top, products[i+1])
	}
	return 2 * top / (floats.Dot(a, a) + floats.Dot(b, b) + 1e-300)
}
