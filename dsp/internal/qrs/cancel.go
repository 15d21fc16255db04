package qrs

import (
	"math"
	"slices"
)

const (
	// The artefact is kept at cycleBins points of a compression, as the mean of about memoryCycles.
	cycleBins, memoryCycles = 48, 10
	// A sample moves it by no more than this many times the usual error, so that complexes leave little trace.
	mostErrors = 2.5
)

// Cancelled returns the lead without what repeats in each compression. For every
// sample, cycle returns how far the compression has come, from 0 to 1, and a gate
// that is 1 in a series and 0 in a pause. No sample depends on a later one.
func (l *Lead) Cancelled(cycle func(sample int) (part, gate float64)) (*Lead, error) {
	var (
		artefact   [cycleBins]float64
		usualError float64
	)
	wide := slices.Clone(l.wide)
	for n, v := range wide {
		part, gate := cycle(n)
		if !(gate > 0) || v == 0 {
			continue
		}
		bin := int(part * cycleBins)
		late := part*cycleBins - float64(bin)
		before, after := &artefact[bin%cycleBins], &artefact[(bin+1)%cycleBins]
		wide[n] = v - gate*(*before+late*(*after-*before))
		usualError += (math.Abs(wide[n]) - usualError) * (1.0 / RateHz)
		step := gate * max(-mostErrors*usualError, min(wide[n], mostErrors*usualError)) / memoryCycles
		*before += (1 - late) * step
		*after += late * step
	}
	if usualError == 0 { // there were no compressions
		return l, nil
	}
	return leadOf(l.whole, wide)
}
