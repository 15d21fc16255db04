// Package plausible is the last check on what any reader returns. It takes out
// the values that cannot be measurements, and names the rates that cannot be
// right. Whatever it changes or doubts is told in a warning.
package plausible

import (
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
)

// Check mends r in place and adds to its warnings.
func Check(r *signal.Recording) {
	var warnings source.Warnings
	rates := rateChecker{doubted: map[float64]bool{}}
	for _, c := range r.Channels {
		for _, finding := range append(mendValues(c), rates.check(c)...) {
			warnings.Add("%s: %s", c.Name, finding)
		}
	}
	r.Warnings = append(r.Warnings, warnings...)
}
