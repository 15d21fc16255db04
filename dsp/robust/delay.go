package robust

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A monitor's PPG may lag its other channels by more than a second. These are the
// delays tried, in samples, and the number of rows that the choice remembers.
const (
	minDelay, maxDelay, delayStep = -4, 50, 2
	delayMemory                   = 120
)

// findDelays returns, for each row, the delay at which the fundamental of the
// compressions has best explained the PPG so far.
func findDelays(g grid, ppg []float64, r *rhythm) []int {
	const candidates = (maxDelay-minDelay)/delayStep + 1
	// Sample n of the rhythm is at n + maxDelay.
	re, im := make([]float64, g.length+maxDelay-minDelay), make([]float64, g.length+maxDelay-minDelay)
	energy := make([]float64, len(re))
	for n, strength := range r.strength {
		if strength > 0 {
			re[n+maxDelay], im[n+maxDelay], energy[n+maxDelay] = strength*real(r.turn[n]), strength*imag(r.turn[n]), strength*strength
		}
	}
	type sums struct {
		match  complex128
		energy float64
	}
	var (
		seconds [candidates][WindowSec]sums
		merit   [candidates]float64
	)
	delays := make([]int, g.rows)
	for row := 1 - WindowSec; row < g.rows && g.rows > 0; row++ {
		_, to := g.window(row)
		for i := range seconds {
			at, second := to-RateHz+maxDelay-minDelay-i*delayStep, ppg[to-RateHz:to]
			seconds[i][(row+WindowSec)%WindowSec] = sums{
				complex(floats.Dot(second, re[at:at+RateHz]), floats.Dot(second, im[at:at+RateHz])), floats.Sum(energy[at : at+RateHz]),
			}
		}
		if row < 0 {
			continue
		}
		window := ppg[to-windowLen : to]
		total := floats.Dot(window, window)
		for i := range seconds {
			var all sums
			for _, s := range seconds[i] {
				all = sums{all.match + s.match, all.energy + s.energy}
			}
			if share := squared(all.match) / all.energy / total; share > 0 && !math.IsInf(share, 0) {
				merit[i] += share
			}
		}
		floats.Scale(1-1.0/delayMemory, merit[:])
		if best := floats.MaxIdx(merit[:]); merit[best] > 0 {
			delays[row] = minDelay + best*delayStep
		}
	}
	return delays
}
