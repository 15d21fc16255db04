package kernel

import "math"

// Sections is a filter of up to four second-order sections, with its state.
// Section i is (B0[i] + B1[i]/z + B2[i]/z²) / (1 + A1[i]/z + A2[i]/z²).
//
// A section cannot go faster than its feedback, one multiply-add after another.
// So the assembly runs all four at once, one in each lane, with each section five
// samples behind the one before it: by then its input has crossed lanes.
type Sections struct {
	B0, B1, B2, A1, A2 [Lanes]float64
	// past is each section's last two inputs and last four outputs, the newest first,
	// and then the input that is on its way.
	past [7][Lanes]float64
}

// lag is the number of steps that a sample takes through all lanes.
const lag = 5 * Lanes

// Identity returns sections that pass their input on, to be overwritten.
func Identity() Sections { return Sections{B0: [Lanes]float64{1, 1, 1, 1}} }

// Rest clears the state.
func (s *Sections) Rest() { clear(s.past[:]) }

// Filter takes before from each sample of x, filters that, adds after, and
// writes it to dst, which may be x. The next call goes on where this one ends.
func (s *Sections) Filter(dst, x []float64, before, after float64) {
	if dst = dst[:len(x)]; vectorised {
		s.filterSkewed(dst, x, before, after)
	} else {
		s.filterPair(0, dst, x, before, 0)
		s.filterPair(2, dst, dst, 0, after)
	}
	// End a decay before it reaches the subnormal numbers, which are slow.
	for i := range s.past {
		for lane, v := range &s.past[i] {
			if math.Abs(v) < 1e-200 {
				s.past[i][lane] = 0
			}
		}
	}
}

// filterSkewed hides the lag. The first outputs belong to the call before, and
// the last are pushed out of a copy of the state.
func (s *Sections) filterSkewed(dst, x []float64, before, after float64) {
	var spare [lag]float64
	head := min(lag, len(x))
	stepAVX(s, spare[:], x[:head], before, after)
	stepAVX(s, dst, x[head:], before, after)
	ahead := *s
	clear(spare[:])
	stepAVX(&ahead, spare[:], spare[:], 0, after)
	copy(dst[len(x)-head:], spare[lag-head:])
}

// filterPair runs sections i and i+1 in one loop, so that their feedback overlaps.
func (s *Sections) filterPair(i int, dst, x []float64, before, after float64) {
	j, past := i+1, &s.past
	x1, x2, y1, y2, z1, z2 := past[0][i], past[1][i], past[2][i], past[3][i], past[2][j], past[3][j]
	for n, v := range x {
		v -= before
		y := s.B0[i]*v + s.B1[i]*x1 + s.B2[i]*x2 - s.A2[i]*y2 - s.A1[i]*y1
		z := s.B0[j]*y + s.B1[j]*y1 + s.B2[j]*y2 - s.A2[j]*z2 - s.A1[j]*z1
		x1, x2, y1, y2, z1, z2 = v, x1, y, y1, z, z1
		dst[n] = z + after
	}
	past[0][i], past[1][i], past[2][i], past[3][i], past[2][j], past[3][j] = x1, x2, y1, y2, z1, z2
}
