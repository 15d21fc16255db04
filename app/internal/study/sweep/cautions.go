package sweep

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/study/compare"
)

// Cautions returns whole sentences on why the best setting may mislead: a minimum that is missed, the
// grid's edge, a gain that is not real, and figures that fall.
func (s *Sweep) Cautions() []string {
	all := []string{s.minimaCaution()}
	for _, axis := range s.Axes {
		all = append(all, s.edgeCaution(axis))
	}
	all = append(all, s.gainCaution(), s.fallCaution(), s.oneSidedCaution())
	return slices.DeleteFunc(all, func(caution string) bool { return caution == "" })
}

func (s *Sweep) minimaCaution() string {
	switch by := s.Criterion; {
	case by.shortfall(s.Settings[s.Best].Score) > 0:
		return fmt.Sprintf("No setting has %s. The one called best comes nearest.", by.minimaText())
	case s.HeldOut != nil && by.shortfall(*s.HeldOut) > 0:
		return fmt.Sprintf("With one case left out, the score does not have %s, so new cases may not either.", by.minimaText())
	}
	return ""
}

// edgeCaution tells if the best setting has the lowest or highest value of an axis, unless the parameter
// can go no further or a setting with another value is as good.
func (s *Sweep) edgeCaution(axis Axis) string {
	best, spec := s.Settings[s.Best], axis.Spec
	value, lowest, highest := best.Values[spec.Name], slices.Min(axis.Values), slices.Max(axis.Values)
	asGood := func(other Setting) bool {
		by := s.Criterion
		return other.Values[spec.Name] != value && by.canJudge(other.Score) && by.rank(other.Score, best.Score) == 0
	}
	var beyond string
	switch {
	case spec.Choices != nil || lowest == highest || slices.ContainsFunc(s.Settings, asGood):
		return ""
	case value == lowest && value > spec.Min:
		beyond = "below"
	case value == highest && value < spec.Max:
		beyond = "above"
	default:
		return ""
	}
	return fmt.Sprintf("%s=%s is at the edge of the grid, so the true best may lie %s it.", spec.Name, spec.Format(value), beyond)
}

func (s *Sweep) gainCaution() string {
	present, best := s.Present.Score, s.Settings[s.Best].Score
	switch {
	case s.Present.Err != nil:
		return fmt.Sprintf("The present setting has no score to hold the best against: %v.", s.Present.Err)
	case s.Best == s.presentIndex() || !s.Criterion.canJudge(present):
		return ""
	case s.Criterion.shortfall(present) > s.Criterion.shortfall(best):
		return "" // the gain is that the minima are met, whatever it costs
	case s.Criterion.shortfall(present) < s.Criterion.shortfall(best) || s.Gain.Value() <= 0:
		return "No gain: the present setting is at least as good as any of the grid."
	}
	var doubts []string
	if s.HeldOutGain.Value() <= 0 {
		f := s.Criterion.Figure
		doubts = append(doubts, fmt.Sprintf("with one case left out it scores %s, and the present setting %s",
			f.Text(s.HeldOutGain.This), f.Text(s.HeldOutGain.Against)))
	}
	if s.Gain.HasInterval() && !s.Gain.ExcludesZero() {
		doubts = append(doubts, "the gain's 95 % interval, "+s.Gain.IntervalText()+" points, includes 0")
	}
	switch {
	case len(doubts) > 0:
		return "No real gain is shown: " + strings.Join(doubts, "; ") + "."
	case !s.Gain.HasInterval():
		return "No real gain is shown: one case cannot tell a gain from luck."
	}
	return ""
}

// fallCaution lists the figures that are notably worse at the best setting than at the present one.
func (s *Sweep) fallCaution() string {
	if s.Present.Err != nil {
		return ""
	}
	present, best := s.Present.Score, s.Settings[s.Best].Score
	var falls []string
	for _, f := range compare.Figures() {
		if f.Is(compare.Delay) || f.Is(compare.Mean) { // the mean falls only if one of its parts does
			continue
		}
		switch from, to := f.Of(present), f.Of(best); {
		case from-to >= compare.Notable:
			falls = append(falls, fmt.Sprintf("%s from %s to %s", f.Label, f.Text(from), f.Text(to)))
		case from > 0 && math.IsNaN(to):
			falls = append(falls, fmt.Sprintf("%s from %s to none", f.Label, f.Text(from)))
		}
	}
	if best.Delay.N < present.Delay.N {
		falls = append(falls, fmt.Sprintf("returns of circulation detected from %d to %d", present.Delay.N, best.Delay.N))
	}
	if len(falls) == 0 {
		return ""
	}
	return "These fall from the present setting to the best: " + strings.Join(falls, "; ") + "."
}

// oneSidedCaution tells if nothing in the criterion stands against a detector that always gives one answer.
func (s *Sweep) oneSidedCaution() string {
	const maximises = ", which a detector that never changes its answer would maximise"
	switch by := s.Criterion; {
	case lacksASide(s.Settings[s.Best].Score) && by.Figure.Is(compare.Mean):
		return "The marks give only " + s.figureName() + maximises + "."
	case len(by.AtLeast) == 0 && !by.Figure.Is(compare.Mean) && !by.Figure.Is(compare.CorrectRates):
		return "The criterion is only " + s.figureName() + maximises + ": give another figure a least value."
	}
	return ""
}

func lacksASide(s score.Score) bool { return s.Sensitivity.Total == 0 || s.Specificity.Total == 0 }
