package method

import (
	"fmt"
	"math"
	"sort"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/dsp/compression"
)

// rejections tells, for each extreme of the reference between two times that
// was not taken as a compression, which criterion it failed.
func rejections(found *compression.Result, fromSec, toSec float64) Section {
	section := Section{Title: "Extremes not taken as compressions"}
	all := found.Rejected
	for i := sort.Search(len(all), func(i int) bool { return all[i].TimeSec >= fromSec }); i < len(all) && all[i].TimeSec <= toSec; i++ {
		section.Lines = append(section.Lines, figure.Clock(all[i].TimeSec, 1)+" "+rejectionText(all[i], found.Unit))
	}
	return section
}

func rejectionText(r compression.Rejection, amplitudeUnit string) string {
	outside := func(what, unit string) string {
		side, limit := "below", r.Low
		if r.Value > r.High {
			side, limit = "above", r.High
		}
		return fmt.Sprintf("%s %s is %s %s", what, figure.Quantity(figure.Number(r.Value, 2), unit), side, figure.Number(limit, 2))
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
