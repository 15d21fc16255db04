package timeaxis

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/format/internal/grid"
	"github.com/roscope/roscope/dsp/format/internal/heading"
)

// Place returns the grid of n rows, whose stamps are in seconds. Without stamps,
// the rows begin at startSec. The error wraps source.ErrNeedRate if neither the
// stamps nor anything else gives a rate.
func (a *Axis) Place(rows grid.Rows, n int, startSec float64) (*grid.Grid, error) {
	if len(rows.Sec) > 0 && !math.IsNaN(rows.Sec[0]) {
		startSec = rows.Sec[0]
	}
	stated := grid.Plausible(a.StatedHz)
	offSec := offGrid(rows.Sec, startSec, stated)
	if len(rows.Sec) == 0 || offSec <= 0.5/stated && stated > 0 && (a.Nominal || !slices.ContainsFunc(rows.Sec, math.IsNaN)) {
		return a.even(n, startSec)
	}
	// A few uneven stamps this close to the stated grid are late, and not right.
	const slackSteps = 3
	near, overruled := offSec <= slackSteps/stated && stated > 0, 0.0
	rows.Resolution = a.Resolution
	rows.Overrule = func(fittedHz float64, regular bool) float64 {
		rateHz := a.prevailing(fittedHz, regular)
		if rateHz > 0 && math.Abs(fittedHz/rateHz-1) > 0.01 {
			overruled = fittedHz
		}
		return rateHz
	}
	g, err := grid.Fit(rows)
	switch noStep := errors.Is(err, grid.ErrNoStep); {
	case noStep && a.RateHz() == 0:
		return nil, ErrNeedRate(fmt.Sprintf("in %s, %v", cmp.Or(a.label, "the times"), err))
	case noStep || err == nil && near && a.Nominal && g.OffSec*g.RateHz > 0.25:
		g = grid.Even(n, a.RateHz(), startSec)
		if n > 1 {
			g.Warn("the time stamps are up to %.3g s off the rate of %.6g Hz, which was used",
				offGrid(rows.Sec, startSec, g.RateHz), g.RateHz)
		}
	case err != nil:
		return nil, err
	case a.Unit == heading.SampleUnit:
		g.RateHz = a.RateHz() / max(1, math.Round(a.RateHz()/g.RateHz))
	case overruled > 0:
		g.Warn("the time stamps suggest %.4g Hz, but the known rate of %.6g Hz was used", overruled, g.RateHz)
	case stated > 0 && math.Abs(g.RateHz/stated-1) > 0.01:
		g.Warn("the time stamps give %.6g Hz, which was used, and not the stated interval of %g s", g.RateHz, 1/stated)
	}
	return g, nil
}

// even returns the grid of rows that follow one another at the known rate.
func (a *Axis) even(n int, startSec float64) (*grid.Grid, error) {
	g := grid.Even(n, a.RateHz(), startSec)
	switch {
	case g.RateHz == 0:
		return nil, ErrNeedRate("there is neither an interval nor a column of times")
	case a.Placeholder && n > 1 && g.RateHz == a.StatedHz && g.RateHz != a.UserHz:
		g.Warn("the interval of %g s is what the program writes when it knows none; if the rate is not %g Hz, give it",
			1/a.StatedHz, a.StatedHz)
	case a.Placeholder:
		g.StartSec *= a.StatedHz / g.RateHz // it counts samples too
	}
	return g, nil
}

// prevailing returns the known rate if it is to be used instead of the one that
// the stamps give, or else 0.
func (a *Axis) prevailing(fittedHz float64, regular bool) float64 {
	agrees := func(rateHz float64) bool { return math.Abs(fittedHz/rateHz-1) <= grid.Tolerance }
	stated := grid.Plausible(a.StatedHz) > 0 && !a.Placeholder && !a.Nominal
	switch {
	case a.Unit == heading.SampleUnit:
		return 0
	case stated && agrees(a.StatedHz), a.InTicks():
		return a.RateHz()
	case regular:
		return 0
	case agrees(a.UserHz):
		return a.UserHz
	case stated:
		return a.RateHz()
	}
	return 0
}

// offGrid returns how far the stamps lie at most from one sample after another.
// Stamps that repeat for want of digits are allowed their rounding.
func offGrid(sec []float64, startSec, rateHz float64) (offSec float64) {
	const sixDigits = 1e-5
	if rateHz == 0 {
		return math.Inf(1)
	}
	rounding := 0.0
	for i := len(sec) - 1; i > max(0, len(sec)-8); i-- {
		if sec[i] == sec[i-1] {
			rounding = sixDigits
		}
	}
	for i, t := range sec {
		if off := math.Abs(t-startSec-float64(i)/rateHz) - rounding*math.Abs(t); off > offSec {
			offSec = off
		}
	}
	return offSec
}
