package answer

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/script/wire"
)

// maxBins bounds the steps from 0 /min to a spectrogram's highest rate.
const maxBins = 1 << 20

// spectraOf returns a script's spectrogram. That of package figure begins at 0 /min, so the rates
// are moved to the nearest of its bins, and the bins below them are empty.
func spectraOf(s wire.Spectra, c clock) (*figure.Spectra, error) {
	if s.Known != nil {
		return s.Known, nil
	}
	timesSec, rates, power := s.TimeSec.Values(), s.RatePerMin.Values(), s.Power.Values()
	if err := cmp.Or(c.checkTimes("time_s", timesSec), checkAscending("rate_per_min", rates)); err != nil {
		return nil, err
	}
	if len(rates) < 2 || rates[0] < 0 {
		return nil, errors.New("rate_per_min must have two values or more, and none below 0")
	}
	if len(power) != len(timesSec)*len(rates) {
		return nil, fmt.Errorf("power has %d values, and must have %d times × %d rates", len(power), len(timesSec), len(rates))
	}
	spectra := &figure.Spectra{StepSec: 1, Columns: len(timesSec)}
	timesAreEven := true
	if len(timesSec) > 0 {
		spectra.StartSec = timesSec[0]
	}
	if len(timesSec) > 1 {
		spectra.StepSec, timesAreEven = evenStep(timesSec)
	}
	stepPerMin, ratesAreEven := evenStep(rates)
	spectra.StepPerMin = stepPerMin
	switch {
	case !timesAreEven || !ratesAreEven:
		return nil, errors.New("time_s and rate_per_min must each ascend in even steps")
	case rates[len(rates)-1]/spectra.StepPerMin > maxBins || min(spectra.StepSec, spectra.StepPerMin) < 1e-6:
		return nil, fmt.Errorf("the steps of %g s and %g /min are too fine", spectra.StepSec, spectra.StepPerMin)
	}
	for i, v := range power {
		if v < 0 || v > math.MaxFloat64 {
			return nil, fmt.Errorf("power is %g at %.6g s and %.6g /min. It must be finite and not negative, so not in dB",
				v, timesSec[i/len(rates)], rates[i%len(rates)])
		}
	}
	below := int(math.Round(rates[0] / spectra.StepPerMin))
	spectra.Bins = below + len(rates)
	fill := func(column int, density []float64) {
		clear(density)
		if len(density) > below {
			copy(density[below:], power[column*len(rates):][:len(rates)])
		}
	}
	spectra.NewWorker = func() func(int, []float64) { return fill }
	return spectra, nil
}
