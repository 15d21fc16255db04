package motion

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	// The track works on one sample in trackStride.
	trackStride = 20
	trackRateHz = float64(RateHz) / trackStride
	// Each reference enters the fit at lags of up to lagReach samples either way,
	// which lets its gain and phase differ between the step rate and its multiples.
	lagReach = 1
	// ridge, as a share of the references' mean power, keeps faint ones out of the fit.
	ridge = 0.01
	// levelSec is the time over which the PPG's size is evened out.
	levelSec = 3
)

// thin returns every trackStride-th sample, missing if one of those after it is.
func thin(c signal.Channel) []float64 {
	x := make([]float64, (len(c.Samples)+trackStride-1)/trackStride)
	for i := range x {
		block := c.Samples[i*trackStride : min((i+1)*trackStride, len(c.Samples))]
		if x[i] = block[0]; floats.HasNaN(block) {
			x[i] = math.NaN()
		}
	}
	return x
}

// A levelled PPG has the same size throughout, so that a jolt does not outweigh
// the rest of its window. The gains made it so, and are 0 where it is missing or flat.
type levelled struct{ samples, gains []float64 }

func level(x []float64) levelled {
	reach := int(math.Round(levelSec * trackRateHz / 2))
	weights := make([]float64, 2*reach+1)
	for i := range weights {
		weights[i] = 1 + math.Cos(math.Pi*float64(i-reach)/float64(reach+1))
	}
	l := levelled{make([]float64, len(x)), make([]float64, len(x))}
	for n := range x {
		var squares, total float64
		for i := max(0, n-reach); i <= min(n+reach, len(x)-1); i++ {
			if weight := weights[i-n+reach]; series.Finite(x[i]) {
				squares, total = squares+weight*x[i]*x[i], total+weight
			}
		}
		if size := math.Sqrt(squares / total); size > 0 && series.Finite(x[n]) {
			l.gains[n] = 1 / size
		}
		l.samples[n] = l.gains[n] * x[n]
	}
	return l
}

// A fitter removes from a window of a PPG what the references explain, by least
// squares. It owns scratch space.
type fitter struct {
	references [][]float64
	columns    [][]float64
	target     []float64
	gram       *mat.SymDense
	cross, fit *mat.VecDense
	factors    mat.Cholesky
}

func newFitter(references [][]float64) *fitter {
	f := &fitter{references: references, columns: make([][]float64, len(references)*(2*lagReach+1))}
	if n := len(f.columns); n > 0 {
		f.gram, f.cross, f.fit = mat.NewSymDense(n, nil), mat.NewVecDense(n, nil), mat.NewVecDense(n, nil)
	}
	return f
}

// residual fills dst with what is left of the PPG from a sample on. The fit takes
// in margin more samples on each side, over which the pulse and the steps drift
// apart even when their rates are close.
func (f *fitter) residual(dst []float64, ppg levelled, start, margin int) {
	copy(dst, ppg.samples[start:])
	from, to := max(0, start-margin), min(start+len(dst)+margin, len(ppg.samples))
	f.load(ppg, from, to)
	var power float64
	for i, column := range f.columns {
		for j := range i + 1 {
			f.gram.SetSym(j, i, floats.Dot(column, f.columns[j]))
		}
		f.cross.SetVec(i, floats.Dot(column, f.target))
		power += f.gram.At(i, i) / float64(len(f.columns))
	}
	for i := range f.columns {
		f.gram.SetSym(i, i, f.gram.At(i, i)+ridge*power)
	}
	if !(power > 0 && series.Finite(power)) || !f.factors.Factorize(f.gram) || f.factors.SolveVecTo(f.fit, f.cross) != nil {
		return // the references are still, and explain nothing
	}
	for i, column := range f.columns {
		floats.AddScaled(dst, -f.fit.AtVec(i), column[start-from:][:len(dst)])
	}
}

// load sets the target and the columns, with 0 for what is missing.
func (f *fitter) load(ppg levelled, from, to int) {
	present := func(v float64) float64 {
		if series.Finite(v) {
			return v
		}
		return 0
	}
	f.target = f.target[:0]
	for _, v := range ppg.samples[from:to] {
		f.target = append(f.target, present(v))
	}
	for i := range f.columns {
		reference, lag := f.references[i/(2*lagReach+1)], i%(2*lagReach+1)-lagReach
		f.columns[i] = f.columns[i][:0]
		for n := from; n < to; n++ {
			f.columns[i] = append(f.columns[i], present(ppg.gains[n]*reference[max(0, min(n+lag, len(reference)-1))]))
		}
	}
}
