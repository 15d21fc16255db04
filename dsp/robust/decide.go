package robust

import (
	"math"

	"github.com/roscope/roscope/dsp/internal/track"
	"github.com/roscope/roscope/dsp/pulse"
)

// rateReach is how many grid points around the likeliest rate are averaged.
const rateReach = 3

// heartModel lets the rate drift by 2 % a second. A pulse is slow to come and go,
// which carries a decision from one pause to the next.
func heartModel(lag int) track.Model {
	return track.Model{DriftBins: 0.8, Jump: 0.002, Onset: 0.0008, Loss: 0.001, Lag: lag}
}

// decide turns the beliefs into confidence, state and rate.
func (r *Result) decide(g grid, p Params) {
	r.State, r.RatePerMin, r.Confidence = g.rowChannel(""), g.rowChannel("/min"), g.rowChannel("")
	r.BaselineChange = r.baseline.change
	for row, belief := range r.beliefs {
		if r.Windows[row].Power == nil {
			continue
		}
		state, confidence := pulse.NoDetection, belief.Present()
		if r.baseline.beliefs != nil {
			confidence = max(confidence, r.baseline.beliefs[row].Present())
		}
		if belief.Present() >= p.MinConfidence {
			bin, _ := belief.Peak(rateReach)
			state, r.RatePerMin.Samples[row] = pulse.PulseFound, math.Round(10*rateAt(bin))/10
			if r.BaselineChange.Samples[row] < p.DeltaBL {
				state = pulse.PulseAndDrop
			}
		} else if confidence >= p.MinConfidence {
			state = pulse.BaselineDrop
		}
		r.State.Samples[row], r.Confidence.Samples[row] = float64(state), confidence
	}
}

// Explanation is the record of one row.
type Explanation struct {
	// Scores has an entry for each rate that was tried, the slowest first, and
	// Belief the tracker's probability of each, without the baseline's help.
	Scores []Score
	Belief []float64
	// Best is the entry of the reported rate or, without one, of the rate that
	// came nearest to the score that it needed.
	Best int
	// BaselineHelpDB is how far a falling baseline lowers the margin in this row.
	BaselineHelpDB float64
}

// Explain returns the record of a row. It reports false if the row has no state.
func (r *Result) Explain(row int) (Explanation, bool) {
	if row < 0 || row >= len(r.Windows) || r.Windows[row].Power == nil {
		return Explanation{}, false
	}
	var s spectrum
	s.load(&r.Windows[row])
	e := Explanation{Belief: r.beliefs[row], BaselineHelpDB: r.baseline.helpDB[row]}
	for i := range rates {
		e.Scores = append(e.Scores, s.score(i, r.marginDB))
		if this, best := e.Scores[i], e.Scores[e.Best]; this.DB-this.NeededDB > best.DB-best.NeededDB {
			e.Best = i
		}
	}
	if r.RatePerMin.Samples[row] > 0 {
		bin, _ := r.beliefs[row].Peak(rateReach)
		e.Best = int(math.Round(bin))
	}
	return e, true
}
