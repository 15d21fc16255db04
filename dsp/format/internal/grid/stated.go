package grid

import (
	"errors"
	"math"
	"slices"
)

// Stated returns the grid of rows whose file states an interval and may also
// stamp each row. The interval holds unless the stamps contradict it. Without
// stamps, the rows begin at startSec.
func Stated(rows Rows, n int, intervalSec, startSec float64) (*Grid, error) {
	// Uneven stamps this close to the stated grid are taken as late, not as right.
	const slackSteps = 3
	if len(rows.Sec) > 0 && !math.IsNaN(rows.Sec[0]) {
		startSec = rows.Sec[0]
	}
	stated, offSec := Even(n, Rate(intervalSec), startSec), 0.0
	for i, t := range rows.Sec {
		if off := math.Abs(t - startSec - float64(i)*intervalSec); off > offSec {
			offSec = off
		}
	}
	usable := Plausible(stated.RateHz) > 0
	if usable && offSec <= intervalSec/2 {
		return stated, nil
	}
	rows.Sec = slices.Clone(rows.Sec)
	fitted, err := Fit(rows)
	switch {
	case usable && (errors.Is(err, ErrNoStep) || err == nil && offSec <= slackSteps*intervalSec && fitted.OffSec*fitted.RateHz > 0.25):
		stated.warn("the time stamps are up to %.3g s off the stated interval of %g s, which was used", offSec, intervalSec)
		return stated, nil
	case err == nil && usable && math.Abs(fitted.RateHz*intervalSec-1) > 0.01:
		fitted.warn("the time stamps give %.6g Hz, which was used, and not the stated interval of %g s", fitted.RateHz, intervalSec)
	}
	return fitted, err
}
