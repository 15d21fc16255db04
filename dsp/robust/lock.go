package robust

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"
)

// A pulse follows each QRS complex after the same delay, however irregular the
// rhythm. Breaths, movement and what is left of the compressions do not. So the PPG
// is whitened, filtered for upstrokes, and summed at each delay after the complexes.
// That sum over its standard deviation is the lock, which is about N(0, 1) without a pulse.
const (
	// Delays of up to this many samples are tried: the pulse's travel, and up to 2 s in a monitor.
	pulseDelays = 64
	// A pulse lies between these rates, harmonics included.
	lockFromPerMin, lockToPerMin = 30, 220
	// The noise at a rate is the mean of the spectrum within noiseReach bins, about 20 /min.
	noiseReach = 7
	// A sample is weighed by the PPG's unrest within quietReach samples, so that pauses count for more.
	quietReach = 20
	// An upstroke is nearly a step, whose harmonics lag a quarter turn.
	upstrokeRadians = 85 * math.Pi / 180
	// Taper and padding spread each independent value of a spectrum over this many bins.
	binsPerValue = 1.5 * paddedLen / windowLen
)

// A lock says how the PPG of one window follows the QRS complexes.
type lock struct {
	// score has the lock at each delay. It is below 0 for a PPG that falls with each pulse.
	score [pulseDelays]float32
	// visible is the share of such a pulse that survives the cancelling.
	visible float64
}

// For each bin, lockBand is the weight that a pulse gives it, and levelling makes a usual PPG's spectrum about flat.
var lockBand, levelling = func() (band, level [Bins]float64) {
	for i := range band {
		perMin := float64(i) * StepPerMin
		low, high := perMin*perMin/(lockFromPerMin*lockFromPerMin), math.Pow(perMin/lockToPerMin, 4)
		band[i] = low / (1 + low) / math.Sqrt(1+high)
		level[i] = tilt(perMin) * (perMin*perMin + 60*60)
	}
	return band, level
}()

// lock measures the window that was just cancelled, and starts at sample from. It
// overwrites the spectrum, and returns nil if there is nothing to measure.
//
// A phase taken from the ECG is bent by the complexes, and cancelling by it would print them
// on the PPG. So there the PPG is taken as it is, less the rates that would be cancelled.
func (c *canceller) lock(in *input, w *Window, complexes []int, from int) *lock {
	if len(complexes) == 0 || w.total == 0 {
		return nil
	}
	if w.fromECG {
		c.quietSpectrum(in.filtered[from : from+windowLen])
		for i, v := range w.Visible {
			c.spectrum[i] = scaled(c.spectrum[i], v*v*v)
		}
	} else {
		c.quietSpectrum(c.residual[:])
	}
	seen, all := c.trainEnergy(w, complexes, from)
	if !(seen > 0) {
		return nil
	}
	c.whiten(w)
	c.fft.Sequence(c.matched[:], c.spectrum[:])
	var sums [pulseDelays]float64
	for _, at := range complexes {
		first, late := at/fine-from, float64(at%fine)/fine
		for delay := max(0, -first); delay < min(pulseDelays, windowLen-first); delay++ {
			n := first + delay
			sums[delay] += c.weight[n] * (c.matched[n] + late*(c.matched[n+1]-c.matched[n]))
		}
	}
	if !(floats.Dot(sums[:], sums[:]) < math.MaxFloat64) {
		return nil
	}
	l, scale := &lock{visible: seen / all}, 1/math.Sqrt(2*binsPerValue*seen)
	for delay, sum := range sums {
		l.score[delay] = float32(scale * sum)
	}
	return l
}

// quietSpectrum sets the spectrum to that of a window's samples, each divided by the RMS of the slope around it.
func (c *canceller) quietSpectrum(x []float64) {
	var sums [windowLen + 1]float64
	for i := 1; i < windowLen; i++ {
		sums[i+1] = sums[i] + (x[i]-x[i-1])*(x[i]-x[i-1])
	}
	floor := 0.1*sums[windowLen]/windowLen + 1e-300
	for i, v := range x {
		from, to := max(0, i-quietReach), min(windowLen, i+quietReach+1)
		c.padded[i] = v * c.weight[i] / math.Sqrt((sums[to]-sums[from])/float64(to-from)+floor)
	}
	c.fft.Coefficients(c.spectrum[:], c.padded[:])
}

// whiten divides the spectrum by its own surroundings, and filters it for upstrokes. What is
// left at a rate that the cancelling hides is mostly artefact, so it is weighed down once more.
func (c *canceller) whiten(w *Window) {
	var sums [Bins + 1]band
	for i, visible := range w.Visible {
		sums[i+1] = band{sums[i].power + squared(c.spectrum[i])*levelling[i], sums[i].visible + max(visible, leastVisible)}
	}
	turn := cmplx.Rect(1, upstrokeRadians)
	for i := range Bins {
		noise := sums[min(Bins, i+noiseReach+1)].less(sums[max(0, i-noiseReach)]).density()
		c.spectrum[i] = scaled(c.spectrum[i]*turn, lockBand[i]*math.Sqrt(w.Visible[i]*levelling[i]/(noise+1e-300)))
	}
	clear(c.spectrum[Bins:])
}

// trainEnergy returns the energy in the pulse's band of one tapered impulse for each
// complex, at the middle delay: the part that survives the cancelling, and all of it.
func (c *canceller) trainEnergy(w *Window, complexes []int, from int) (seen, all float64) {
	var train [Bins]complex128
	for _, at := range complexes {
		position := float64(at)/fine - float64(from) + pulseDelays/2
		if position < 0 || position >= windowLen {
			continue
		}
		step := cmplx.Rect(1, -2*math.Pi*position/paddedLen)
		even := complex(c.weight[int(position)], 0)
		odd, twoSteps := even*step, step*step
		for i := 0; i < Bins; i += 2 {
			train[i] += even
			train[i+1] += odd
			even, odd = even*twoSteps, odd*twoSteps
		}
	}
	for i, visible := range w.Visible {
		energy := lockBand[i] * lockBand[i] * squared(train[i])
		all += energy
		seen += energy * visible * max(visible, leastVisible)
	}
	return seen, all
}
