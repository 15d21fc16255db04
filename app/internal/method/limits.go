package method

import (
	"context"
	"fmt"

	"github.com/roscope/roscope/app/internal/memory"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/simulate"
)

// The methods resample to about workRateHz, gaps included, and keep about
// bytesPerWorkSample for their stages. So time decides their cost, not samples.
const (
	workRateHz         = 250
	bytesPerWorkSample = 100
	maxDays            = 7
	// A channel longer than freeHours must have leastMeanHz samples a second.
	freeHours   = 4
	leastMeanHz = 5
)

// checkSize refuses an input that would take m too much memory.
func (m *Method) checkSize(in Input) error {
	var longestSec, samples float64
	for _, need := range m.Needs {
		for _, role := range need.Roles {
			for _, c := range in.Channels[role] {
				if err := checkSpan(c); err != nil {
					return fmt.Errorf("%w; cut out a part with 'roscope convert --from --to'", err)
				}
				longestSec, samples = max(longestSec, spanSec(c)), samples+float64(len(c.Samples))
			}
		}
	}
	task := fmt.Sprintf("%s on %.3g hours", m.Name, longestSec/3600)
	return memory.Check(task, 8*samples+bytesPerWorkSample*workRateHz*longestSec)
}

func spanSec(c signal.Channel) float64 { return float64(len(c.Samples)) / c.RateHz }

func checkSpan(c signal.Channel) error {
	hours := spanSec(c) / 3600
	if hours > maxDays*24 {
		return fmt.Errorf("%s spans %.3g days at %.3g Hz, and the limit for a method is %d days", c.Name, hours/24, c.RateHz, maxDays)
	}
	if hours > freeHours {
		if present := len(c.Samples) - c.Stats().Missing; float64(present) < leastMeanHz*spanSec(c) {
			return fmt.Errorf("%s spans %.3g hours with only %d samples, and the limit for so sparse a signal is %d hours", c.Name, hours, present, freeHours)
		}
	}
	return nil
}

// simulateCPR is simulate.Run for a case that fits in memory.
func simulateCPR(ctx context.Context, p simulate.Params) (*simulate.Case, error) {
	const signals = 8 // the channels and their truth
	if err := memory.Check(fmt.Sprintf("simulating %.3g hours", p.DurationSec()/3600), 8*signals*workRateHz*p.DurationSec()); err != nil {
		return nil, err
	}
	return simulate.Run(ctx, p)
}
