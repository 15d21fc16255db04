package pulse

import (
	"fmt"
	"math"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/signal"
)

// indicate combines the pulse rate with the baseline rule (section II-H).
func indicate(found *search, change signal.Channel, deltaBL float64) signal.Channel {
	state := change
	state.Samples = make([]float64, len(change.Samples))
	for i, decision := range found.decisions {
		switch decision.Outcome {
		case Missing:
			state.Samples[i] = math.NaN()
		case Identified:
			state.Samples[i] = float64(PulseFound)
		}
		if change.Samples[i] < deltaBL {
			state.Samples[i] += float64(BaselineDrop)
		}
	}
	return state
}

// cautions tells what the user must know to read the result rightly.
func (a *Analyzer) cautions(r *Result, p Params) []string {
	var all []string
	if a.reference.Kind == compression.None {
		all = append(all, "There is no record of compressions, so nothing is cancelled: compressions would be mistaken for a pulse.")
	}
	if r.Kind == Monitor {
		all = append(all, fmt.Sprintf("%s is taken for a monitor's PPG, which has lost its baseline, so the baseline rule is off.", a.ppg.Name))
	}
	if gain := 1 / (1 - p.Mu*float64(p.Harmonics)); gain > 1.5 && len(r.Compressions.Compressions) > 0 {
		all = append(all, fmt.Sprintf("The LMS is close to diverging: it amplifies what it leaves up to %.1f times.", gain))
	}
	if len(r.Decisions) == 0 {
		all = append(all, fmt.Sprintf("%s is shorter than one window.", a.ppg.Name))
	} else if missing := r.State.Stats().Missing; missing > 0 {
		all = append(all, fmt.Sprintf("%d of %d windows have no state, because the PPG or the compression reference has missing samples there.",
			missing, len(r.Decisions)))
	}
	return all
}
