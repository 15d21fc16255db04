package pulse

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/signal"
)

// prepare brings the PPG to the paper's rate and polarity.
func prepare(ppg signal.Channel, invert bool) (*signal.Channel, error) {
	raw, err := filter.Resample(ppg, RateHz)
	if err == nil && invert {
		raw.Samples = floats.ScaleTo(make([]float64, len(raw.Samples)), -1, raw.Samples)
	}
	return &raw, err
}

// bandPass returns ppg_ac (section II-B).
func bandPass(raw signal.Channel, p BandParams) (*signal.Channel, error) {
	low, err := filter.LowPass(p.LowPassOrder, p.LowPassHz, RateHz)
	if err != nil {
		return nil, fmt.Errorf("PPG low-pass: %w", err)
	}
	high, err := filter.HighPass(p.HighPassOrder, p.HighPassHz, RateHz)
	if err != nil {
		return nil, fmt.Errorf("PPG high-pass: %w", err)
	}
	raw.Samples = low.Then(high).Apply(raw.Samples)
	return &raw, nil
}

// decimate halves the rate three times, with a low-pass before each step.
func decimate(c signal.Channel, cutoffHz float64, orders [3]int) (*signal.Channel, error) {
	for _, order := range orders {
		low, err := filter.LowPass(order, cutoffHz, c.RateHz)
		if err != nil {
			return nil, fmt.Errorf("decimation: %w", err)
		}
		c.Samples, c.RateHz = low.Decimate(c.Samples, 2), c.RateHz/2
	}
	return &c, nil
}
