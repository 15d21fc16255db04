package simulate

import "math"

// rise goes smoothly from 0 at u ≤ 0 to 1 at u ≥ 1. Its first two derivatives
// are continuous.
func rise(u float64) float64 {
	switch {
	case u <= 0:
		return 0
	case u >= 1:
		return 1
	}
	return u * u * u * (10 + u*(6*u-15))
}

// bump is a bell of height 1 at u = 0 that ends at u = ±1.
func bump(u float64) float64 {
	v := 1 - u*u
	if v <= 0 {
		return 0
	}
	return v * v * v
}

// bumpArea is the integral of bump.
const bumpArea = 32.0 / 35

// trickle, added to a filter's input, keeps a decay out of the subnormal
// numbers, which are slow.
const trickle = 1e-100

// A lag is a first-order low-pass with a gain of 1.
type lag struct{ share, value float64 }

func newLag(timeConstantSec float64) lag {
	return lag{share: -math.Expm1(-stepSec / timeConstantSec)}
}

func (l *lag) step(x float64) float64 {
	l.value += l.share * (x + trickle - l.value)
	return l.value
}

// A spring is a damped second-order low-pass with a gain of 1, which rings
// after a jolt.
type spring struct{ a1, a2, last, beforeLast float64 }

// newSpring takes the frequency of the ringing and the time constant of its decay.
func newSpring(hz, decaySec float64) spring {
	radius := math.Exp(-stepSec / decaySec)
	return spring{a1: 2 * radius * math.Cos(2*math.Pi*hz*stepSec), a2: -radius * radius}
}

func (s *spring) step(x float64) float64 {
	s.last, s.beforeLast = (1-s.a1-s.a2)*(x+trickle)+s.a1*s.last+s.a2*s.beforeLast, s.last
	return s.last
}
