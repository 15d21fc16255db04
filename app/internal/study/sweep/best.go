package sweep

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/roscope/roscope/app/internal/score"
)

// conclude fills in the sweep from the outcomes, which are by case and setting and nil for a
// case that is left out: each setting's pooled score, the best, and the held-out score.
func (s *Sweep) conclude(outcomes [][]outcome) error {
	var kept []int
	for c := range outcomes {
		if outcomes[c] != nil {
			kept = append(kept, c)
		}
	}
	if len(kept) == 0 {
		return fmt.Errorf("no case has a score; %w", s.Cases[0].Failure())
	}
	for i := range s.Settings {
		setting := &s.Settings[i]
		var scores []score.Score
		for _, c := range kept {
			failure := score.Row{Name: s.Cases[c].Name, Err: outcomes[c][i].err}.Failure()
			setting.Err = cmp.Or(setting.Err, failure)
			scores = append(scores, outcomes[c][i].score)
		}
		if setting.Err == nil {
			setting.Score = score.Pool(scores)
		}
	}

	noCase := make([]outcome, len(s.Settings))
	s.Best = s.bestWithout(noCase)
	if s.Best < 0 {
		return fmt.Errorf("no setting works on all cases; %w", s.Settings[0].Err)
	}
	_, s.Criterion = s.Settings[s.Best].Score.Merit()

	var heldOut []score.Score
	for _, c := range kept {
		row := &s.Cases[c]
		row.Score = outcomes[c][s.Best].score
		row.Values = s.Settings[s.Best].Apply(row.Values)
		row.Warn(outcomes[c][s.Best].warnings)
		if best := s.bestWithout(outcomes[c]); best >= 0 {
			heldOut = append(heldOut, outcomes[c][best].score)
		}
	}
	if len(heldOut) > 0 {
		s.HeldOut = new(score.Pool(heldOut))
	}
	return nil
}

// bestWithout returns the best setting with one case's outcomes taken out of the pool, or −1.
func (s *Sweep) bestWithout(own []outcome) int {
	minus := func(all, part score.Count) score.Count {
		return score.Count{Correct: all.Correct - part.Correct, Total: all.Total - part.Total}
	}
	best, highest := -1, math.Inf(-1)
	for i, setting := range s.Settings {
		rest := score.Score{
			Specificity: minus(setting.Score.Specificity, own[i].score.Specificity),
			Sensitivity: minus(setting.Score.Sensitivity, own[i].score.Sensitivity),
		}
		if merit, _ := rest.Merit(); setting.Err == nil && merit > highest {
			best, highest = i, merit
		}
	}
	return best
}

// Name returns a setting as NAME=VALUE, NAME=VALUE.
func (s *Sweep) Name(setting Setting) string {
	var words []string
	for _, axis := range s.Axes {
		words = append(words, axis.Spec.Name+"="+axis.Spec.Format(setting.Values[axis.Spec.Name]))
	}
	return strings.Join(words, ", ")
}

// Summary tells in a few lines which setting is best, by what, and how far to trust it.
func (s *Sweep) Summary() []string {
	figures := func(of score.Score) string {
		return fmt.Sprintf("specificity %v, sensitivity %v", of.Specificity, of.Sensitivity)
	}
	best := s.Settings[s.Best]
	heldOut := "needs two cases or more; the score above is of the very data that chose the setting"
	if s.HeldOut != nil {
		heldOut = figures(*s.HeldOut)
	}
	lines := []string{
		fmt.Sprintf("Best by %s (data: %s): %s", s.Criterion, score.Pooled(s.Cases).Data(), s.Name(best)),
		"At that setting: " + figures(best.Score),
		"Leave one case out: " + heldOut,
	}
	if best.Score.Sensitivity.Total == 0 || best.Score.Specificity.Total == 0 {
		lines = append(lines,
			"The marks give only "+s.Criterion+", which a detector that never changes its answer would maximise.")
	}
	return lines
}
