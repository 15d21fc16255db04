package pulse

import (
	"fmt"
	"math"
	"sort"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/dsp/compression"
)

// rejectionLines tells, for each extreme of the reference between two times that
// was not taken as a compression, which criterion it failed.
func rejectionLines(found *compression.Result, fromSec, toSec float64) []string {
	first := sort.Search(len(found.Rejected), func(i int) bool { return found.Rejected[i].TimeSec >= fromSec })
	var lines []string
	for _, rejection := range found.Rejected[first:] {
		if rejection.TimeSec > toSec {
			break
		}
		lines = append(lines, figure.Clock(rejection.TimeSec, 1)+" "+rejectionText(rejection, found.Unit))
	}
	return lines
}

func rejectionText(r compression.Rejection, amplitudeUnit string) string {
	outside := func(what, unit string) string {
		side, limit := "below", r.Low
		if r.Value > r.High {
			side, limit = "above", r.High
		}
		value := figure.Quantity(figure.Number(r.Value, 2), unit)
		return fmt.Sprintf("%s %s is %s %s", what, value, side, figure.Number(limit, 2))
	}
	switch r.Failed {
	case compression.Sign:
		if math.IsInf(r.Low, -1) {
			return "the minimum is not below zero"
		}
		return "a maximum beside it is below zero"
	case compression.Amplitude:
		return outside("amplitude", amplitudeUnit) + " (equation 1)"
	case compression.Width:
		return outside("width", "s") + " (equation 2)"
	case compression.TimeSymmetry:
		return outside("fall over rise", "") + " (equation 3)"
	case compression.AmplitudeSymmetry:
		return outside("depth over height", "") + " (equation 4)"
	case compression.Neighbour:
		return fmt.Sprintf("a series of %g is too short", r.Value)
	}
	return outside("change of interval", "")
}
