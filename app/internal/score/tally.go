package score

import (
	"fmt"
	"math"

	"github.com/roscope/roscope/app/internal/figure"
)

// Count is the number of correct answers among all that were counted.
type Count struct{ Correct, Total int }

// Percent returns the share that is correct, or NaN of nothing.
func (c Count) Percent() float64 { return 100 * float64(c.Correct) / float64(c.Total) }

// String returns the count as Table I prints it, or a dash.
func (c Count) String() string {
	if c.Total == 0 {
		return figure.Fixed(math.NaN(), 0)
	}
	return fmt.Sprintf("%.1f %% (%d/%d)", c.Percent(), c.Correct, c.Total)
}

func (c *Count) add(correct bool) {
	c.Total++
	if correct {
		c.Correct++
	}
}

func (c Count) plus(other Count) Count {
	return Count{Correct: c.Correct + other.Correct, Total: c.Total + other.Total}
}

// Spread holds the mean and the standard deviation of N values. The zero value has none.
type Spread struct {
	N int

	mean, squares float64 // squares are about the mean
}

// Mean is NaN of no values.
func (s Spread) Mean() float64 {
	if s.N == 0 {
		return math.NaN()
	}
	return s.mean
}

// SD is the sample standard deviation, and NaN of fewer than two values.
func (s Spread) SD() float64 {
	if s.N < 2 {
		return math.NaN()
	}
	return math.Sqrt(s.squares / float64(s.N-1))
}

// Text returns mean ± standard deviation with a unit, as far as they are known.
func (s Spread) Text(decimals int, unit string) string {
	text := figure.Fixed(s.Mean(), decimals)
	if s.N > 1 {
		text += " ± " + figure.Fixed(s.SD(), decimals)
	}
	return figure.Quantity(text, unit)
}

func (s *Spread) add(value float64) { *s = s.plus(Spread{N: 1, mean: value}) }

// plus pools two spreads by the pairwise update of the sum of squares, which loses no
// precision to a large mean.
func (s Spread) plus(other Spread) Spread {
	if other.N == 0 {
		return s
	}
	step := other.mean - s.mean
	share := float64(other.N) / float64(s.N+other.N)
	return Spread{
		N:       s.N + other.N,
		mean:    s.mean + step*share,
		squares: s.squares + other.squares + step*step*share*float64(s.N),
	}
}
