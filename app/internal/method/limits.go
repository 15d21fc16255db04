package method

import (
	"fmt"

	"github.com/roscope/roscope/app/internal/memory"
	"github.com/roscope/roscope/dsp/signal"
)

// WorkRateHz is about the rate to which the methods resample, gaps included. So
// the time that a recording spans decides their cost, and not its samples.
const WorkRateHz = 250

const (
	bytesPerSample = 8
	// bytesPerWorkSample is about what a method keeps for its stages, for each sample at WorkRateHz.
	bytesPerWorkSample = 100
	// maxDays is the longest span of a channel.
	maxDays = 7
	// A channel longer than maxSparseHours must have minMeanRateHz samples a second that are not missing.
	maxSparseHours = 4
	minMeanRateHz  = 5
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
				longestSec = max(longestSec, spanSec(c))
				samples += float64(len(c.Samples))
			}
		}
	}
	task := fmt.Sprintf("%s on %.3g hours", m.Name, longestSec/3600)
	return memory.Check(task, bytesPerSample*samples+bytesPerWorkSample*WorkRateHz*longestSec)
}

func spanSec(c signal.Channel) float64 { return float64(len(c.Samples)) / c.RateHz }

// checkSpan refuses a channel that is too long, or long and nearly empty.
func checkSpan(c signal.Channel) error {
	hours := spanSec(c) / 3600
	if hours > maxDays*24 {
		return fmt.Errorf("%s spans %.3g days at %.3g Hz, and the limit for a method is %d days",
			c.Name, hours/24, c.RateHz, maxDays)
	}
	if hours > maxSparseHours {
		present := len(c.Samples) - c.Stats().Missing
		if float64(present) < minMeanRateHz*spanSec(c) {
			return fmt.Errorf("%s spans %.3g hours with only %d samples, and the limit for so sparse a signal is %d hours",
				c.Name, hours, present, maxSparseHours)
		}
	}
	return nil
}
