package robust

import (
	"math"
	"math/cmplx"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	// A compression has a neighbour about neighbourLen samples away, and neither
	// is below neighbourShare of the other. The analytic filter's tails are.
	neighbourLen, neighbourShare = 15, 0.45
	// Compressions of one series are this far apart.
	minSpacingSec, maxSpacingSec = 0.25, 1.0
)

// strokes are the compressions as they are shown. The cancelling does not read them.
type strokes struct {
	all      []compression.Compression
	envelope []float64
	// channel gave the most of them. It is selfScaled if its unit is unknown, and onMonitor if it is RESP or an ECG lead.
	channel               signal.Channel
	selfScaled, onMonitor bool
}

// A leaning tells which way a reference swings at the deepest point: the way that
// it swings furthest, as far as it has been seen.
type leaning struct{ mean, variance, skew float64 }

func (l *leaning) learn(v, gate float64) {
	const memory, limit = 2 * RateHz, 3
	if l.variance == 0 && l.mean == 0 {
		l.mean = v
	}
	v -= l.mean
	l.mean, l.variance = l.mean+v/memory, l.variance+(v*v-l.variance)/memory
	if v /= math.Sqrt(l.variance); gate == 1 && !math.IsNaN(v) {
		v = max(-limit, min(v, limit))
		l.skew += v * v * v
	}
}

// listStrokes finds the compressions where the phase passes its deepest point.
func listStrokes(g grid, r *rhythm) strokes {
	s := strokes{envelope: make([]float64, g.length)}
	var (
		most     *follower
		counts   = map[*follower]int{}
		leanings = map[*follower]*leaning{}
		lastSec  = math.Inf(-1)
	)
	for n, f := range r.from {
		s.envelope[n] = 0 * r.strength[n]
		if f == nil {
			continue
		}
		if leanings[f] == nil {
			leanings[f] = &leaning{}
		}
		lean := leanings[f]
		lean.learn(f.raw[n], r.gate[n])
		if !r.trusted[n] {
			continue
		}
		s.envelope[n] = r.gate[n]
		before, now := r.turn[n-1], r.turn[n]
		if lean.skew < 0 && (f.kind == compression.Depth || f.kind == compression.Acceleration) {
			before, now = -before, -now
		}
		if imag(before) >= 0 || imag(now) < 0 || real(now) <= 0 || !r.isStroke(n) {
			continue
		}
		sec := g.startSec + (float64(n)-imag(now)/(imag(now)-imag(before)))/RateHz
		hz, first := 1/(sec-lastSec), sec-lastSec > maxSpacingSec
		if first {
			hz = r.hzAfter(n)
		}
		if !(hz >= 1/maxSpacingSec && hz <= 1/minSpacingSec) {
			continue
		}
		lastSec, sec = sec, sec+f.phaseShift(hz)/(2*math.Pi*hz)
		s.all = append(s.all, compression.Compression{TimeSec: sec, EndSec: sec + 0.5/hz, RatePerMin: 60 * hz, StartsSeries: first})
		if counts[f]++; counts[f] > counts[most] {
			most = f
		}
	}
	if most != nil && most.kind != compression.Marks {
		s.channel, s.selfScaled, s.onMonitor = most.channel, most.weakest == 0, most.onMonitor
	}
	return s
}

func (r *rhythm) isStroke(n int) bool {
	var neighbour float64
	for _, at := range [...]int{n - neighbourLen, n + neighbourLen} {
		if at >= 0 && at < len(r.strength) && r.strength[at] > neighbour {
			neighbour = r.strength[at]
		}
	}
	return r.gate[n] > 0.5 && min(neighbour, r.strength[n]) >= neighbourShare*max(neighbour, r.strength[n])
}

// hzAfter returns the rate at which the phase turns just after sample n.
func (r *rhythm) hzAfter(n int) float64 {
	var advance complex128
	for i := n + 1; i < min(n+neighbourLen, len(r.turn)); i++ {
		advance += r.turn[i] * cmplx.Conj(r.turn[i-1])
	}
	return cmplx.Phase(advance) / (2 * math.Pi) * RateHz
}
