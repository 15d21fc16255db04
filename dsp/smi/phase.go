package smi

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/internal/kernel"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/internal/stage"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	// The signal is judged in blocks of judgedLen samples, 2 ms by default. Its
	// coherence is that of the phase's advance over coherenceLag samples, as noise
	// in the band is unrelated that far apart.
	judgedLen, coherenceLag = 128, 2
	// A spectral peak with minPeakShare of a block's power is hardly ever noise.
	minPeakShare = 0.25
	// A loss of up to maxBridged blocks is a dark speckle that is passed at
	// speed. A longer one is taken for rest.
	maxBridged = 25
	// A Doppler frequency above this share of the band is about to leave it.
	nearLimit = 0.95
)

// phase is the unwrapped Doppler phase, in cycles, at RateHz.
type phase struct {
	cycles, coherence signal.Channel
	lostShare         float64
	// tooFast says that the Doppler frequency came near the end of its band.
	tooFast bool
}

// unwrap follows atan2(y, x) through its turns (equation 2.21). In noise that
// misses turns, so a block below minCoherence advances by its spectral peak instead.
func unwrap(ctx context.Context, d *doppler, minCoherence float64) (*phase, error) {
	steps := kernel.Make[float64](len(d.y.Samples))
	blocks := (len(steps) + judgedLen - 1) / judgedLen
	coherence, peakShares := make([]float64, blocks), series.Missing(blocks)
	err := stage.Each(ctx, blocks, func() (func(int), error) {
		finder := newPeakFinder()
		return func(block int) {
			from, to := block*judgedLen, min((block+1)*judgedLen, len(steps))
			if coherence[block] = d.follow(steps, from, to); coherence[block] < minCoherence {
				var step float64
				step, peakShares[block] = finder.peak(d.y.Samples[from:to], d.x.Samples[from:to])
				for i := from; i < to; i++ {
					steps[i] = step
				}
			}
		}, nil
	})
	if err != nil {
		return nil, err
	}
	p := &phase{coherence: series.Like(d.y, "", coherence)}
	p.coherence.RateHz, p.coherence.StartSec = d.y.RateHz/judgedLen, d.y.Time(judgedLen/2)
	present := float64(max(1, blocks-p.coherence.Stats().Missing))
	for from, to := range series.Runs(peakShares, func(share float64) bool { return share < minPeakShare }) {
		bridge(steps, from, to)
		p.lostShare += float64(to-from) / present
	}
	for block := range blocks {
		p.tooFast = p.tooFast || coherence[block] > 0.5 && math.Abs(meanStep(steps, block))*d.y.RateHz > nearLimit*d.maxHz
	}
	for from, to := range series.Stretches(steps) {
		floats.CumSum(steps[from:to], steps[from:to])
	}
	p.cycles, err = filter.Resample(series.Like(d.y, "", steps), RateHz)
	return p, err
}

// follow sets steps[from:to] to the phase's advance at each sample, in cycles,
// and returns the coherence.
func (d *doppler) follow(steps []float64, from, to int) float64 {
	y, x := d.y.Samples, d.x.Samples
	var advance complex128
	var size float64
	for i := from; i < to; i++ {
		since := func(lag int) complex128 { return complex(x[i], y[i]) * complex(x[max(0, i-lag)], -y[max(0, i-lag)]) }
		steps[i] = cmplx.Phase(since(1)) / (2 * math.Pi)
		advance, size = advance+since(coherenceLag), size+x[i]*x[i]+y[i]*y[i]
	}
	return min(1, cmplx.Abs(advance)/max(size, 1))
}

// A peakFinder takes the spectrum of a block, padded to twice its length.
type peakFinder struct {
	fft   *fourier.CmplxFFT
	z     []complex128
	power []float64
}

func newPeakFinder() peakFinder {
	return peakFinder{fourier.NewCmplxFFT(2 * judgedLen), make([]complex128, 2*judgedLen), make([]float64, 2*judgedLen)}
}

// peak returns the strongest frequency of x + j·y in cycles a sample, and its
// share of the power.
func (f peakFinder) peak(y, x []float64) (step, share float64) {
	clear(f.z)
	for i := range y {
		f.z[i] = complex(x[i], y[i])
	}
	for k, v := range f.fft.Coefficients(f.z, f.z) {
		f.power[k] = real(v)*real(v) + imag(v)*imag(v)
	}
	n, top := len(f.power), floats.MaxIdx(f.power)
	offset, power := series.Vertex(f.power[(top+n-1)%n], f.power[top], f.power[(top+1)%n])
	if power == 0 {
		return 0, 0
	}
	return math.Remainder((float64(top)+offset)/float64(n), 1), 2 * power / floats.Sum(f.power)
}

// meanStep returns the mean of a block, which is 0 beyond the ends and at a gap.
func meanStep(steps []float64, block int) float64 {
	if block < 0 || (block+1)*judgedLen > len(steps) {
		return 0
	}
	if sum := floats.Sum(steps[block*judgedLen:][:judgedLen]); series.Finite(sum) {
		return sum / judgedLen
	}
	return 0
}

// bridge replaces the steps of blocks in which the signal is lost. Normalised
// noise would make the phase wander there.
func bridge(steps []float64, fromBlock, toBlock int) {
	var before, after float64
	if toBlock-fromBlock <= maxBridged {
		before, after = meanStep(steps, fromBlock-1), meanStep(steps, toBlock)
	}
	lost := steps[fromBlock*judgedLen : min(toBlock*judgedLen, len(steps))]
	for i := range lost {
		lost[i] = before + (after-before)*(float64(i)+judgedLen/2)/float64(len(lost)+judgedLen)
	}
}

func (t *phase) cautions(p Params) []string {
	var all []string
	if t.lostShare > 0.05 {
		all = append(all, fmt.Sprintf("%s has no clear Doppler signal for %.0f %% of the time: the laser is at rest, moves too fast or gets too little light back.",
			t.cycles.Name, 100*t.lostShare))
	}
	if t.tooFast {
		all = append(all, fmt.Sprintf("The speed reaches %.3g mm/s, the most that the Doppler band holds, so the displacement may be too small.",
			p.Doppler.MaxHz*p.CycleUM()/1000))
	}
	if missing := t.cycles.Stats().Missing; missing > 0 {
		all = append(all, fmt.Sprintf("%.3g s have no displacement, because %s has missing samples or no carrier there.", float64(missing)/RateHz, t.cycles.Name))
	}
	return all
}
