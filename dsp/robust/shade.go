package robust

import (
	"math"
	"math/cmplx"
)

const (
	// A regressor is narrow in frequency: it hides no rate more than shadeReach
	// bins from its own, and once shifted to 0 Hz it can be summed in blocks.
	shadeReach  = 12
	shadeBlock  = 8
	shadeBlocks = windowLen / shadeBlock
)

// roots[i] is exp(−2πj·i/paddedLen).
var roots = func() (r [paddedLen]complex128) {
	for i := range r {
		r[i] = cmplx.Rect(1, -2*math.Pi*float64(i)/paddedLen)
	}
	return r
}()

// shade takes from visible what the regressors of harmonic k would take of a
// sinusoid at each rate, which is their power spectrum.
func (c *canceller) shade(visible []float64, k int, compressionPerMin float64) {
	centre := int(float64(k+1)*compressionPerMin/StepPerMin + 0.5)
	if centre >= Bins {
		return
	}
	var blocks [envelopes][shadeBlocks]complex128
	for m := range shadeBlocks {
		var sum0, sum1, sum2 complex128
		for i := m * shadeBlock; i < (m+1)*shadeBlock; i++ {
			z := complex(c.cos[k][i], c.sin[k][i]) * roots[centre*i&(paddedLen-1)]
			sum0, sum1, sum2 = sum0+scaled(z, c.weighted[0][i]), sum1+scaled(z, c.weighted[1][i]), sum2+scaled(z, c.weighted[2][i])
		}
		blocks[0][m], blocks[1][m], blocks[2][m] = sum0, sum1, sum2
	}
	for offset := 0; offset <= shadeReach; offset++ {
		var above, below float64
		for j := range blocks {
			var even, odd complex128
			for m, block := range &blocks[j] {
				root := roots[offset*m*shadeBlock&(paddedLen-1)]
				even, odd = even+scaled(block, real(root)), odd+scaled(block, imag(root))
			}
			above, below = above+squared(even+1i*odd), below+squared(even-1i*odd)
		}
		if bin := centre + offset; bin < Bins {
			visible[bin] = max(0, visible[bin]-above)
		}
		if bin := centre - offset; bin >= 0 && offset > 0 {
			visible[bin] = max(0, visible[bin]-below)
		}
	}
}

func scaled(z complex128, by float64) complex128 { return complex(real(z)*by, imag(z)*by) }

// hides reports whether less than 30 % of a pulse at a rate survives the cancelling.
func (w *Window) hides(perMin float64) bool {
	return w.Visible[min(Bins-1, int(perMin/StepPerMin+0.5))] < 0.3
}
