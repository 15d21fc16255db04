package sweep

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/study/compare"
)

// conclude fills in the sweep from each case's outcomes: the pooled scores, the best setting, the held-out
// score, and their gains over the present setting.
func (s *Sweep) conclude() error {
	outcomes := s.outcomes
	var kept []int
	for c := range outcomes {
		if outcomes[c].grid != nil {
			kept = append(kept, c)
		}
	}
	if len(kept) == 0 {
		return fmt.Errorf("no case has a score; %w", s.Cases[0].Failure())
	}
	for i := range s.Settings {
		s.pool(&s.Settings[i], kept, func(c int) outcome { return outcomes[c].grid[i] })
	}
	s.pool(&s.Present, kept, func(c int) outcome { return outcomes[c].present })
	s.Present.Values = s.presentValues(kept)
	if !slices.ContainsFunc(s.Settings, func(at Setting) bool { return at.Err == nil }) {
		return fmt.Errorf("no setting works on all cases; %w", s.Settings[0].Err)
	}
	noCase := make([]outcome, len(s.Settings))
	if s.Best = s.bestWithout(noCase); s.Best < 0 {
		return s.Criterion.whyNone(s.Settings)
	}

	var atBest, heldOut []compare.Pair
	for _, c := range kept {
		own, row := outcomes[c], &s.Cases[c]
		row.Score = own.grid[s.Best].score
		row.Values = s.Settings[s.Best].Apply(row.Values)
		row.Warnings = slices.Clip(row.Warnings) // which other judgements share
		row.Warn(own.grid[s.Best].warnings)
		atBest = append(atBest, compare.Pair{This: row.Score, Against: own.present.score})
		if best := s.bestWithout(own.grid); best >= 0 {
			heldOut = append(heldOut, compare.Pair{This: own.grid[best].score, Against: own.present.score})
		}
	}
	if len(heldOut) > 0 {
		scores := make([]score.Score, len(heldOut))
		for i, pair := range heldOut {
			scores[i] = pair.This
		}
		s.HeldOut = new(score.Pool(scores))
	}
	if s.Present.Err != nil {
		atBest, heldOut = nil, nil
	}
	s.Gain = s.Criterion.Figure.Difference(atBest, compare.DefaultSeed)
	s.HeldOutGain = s.Criterion.Figure.Difference(heldOut, compare.DefaultSeed)
	return nil
}

// pool gives a setting the pooled score of the kept cases, or the first of their failures.
func (s *Sweep) pool(setting *Setting, kept []int, outcomeOf func(c int) outcome) {
	var scores []score.Score
	for _, c := range kept {
		o := outcomeOf(c)
		setting.Err = cmp.Or(setting.Err, score.Row{Name: s.Cases[c].Name, Err: o.err}.Failure())
		scores = append(scores, o.score)
	}
	if setting.Err == nil {
		setting.Score = score.Pool(scores)
	}
}

// presentValues returns the varied parameters as the kept cases came with them, or nil if they differ.
func (s *Sweep) presentValues(kept []int) param.Values {
	values := param.Values{}
	for _, axis := range s.Axes {
		name := axis.Spec.Name
		values[name] = s.Cases[kept[0]].Values[name]
		if slices.ContainsFunc(kept, func(c int) bool { return s.Cases[c].Values[name] != values[name] }) {
			return nil
		}
	}
	return values
}

// presentIndex returns the index of the present setting on the grid, or −1.
func (s *Sweep) presentIndex() int {
	return slices.IndexFunc(s.Settings, func(at Setting) bool { return maps.Equal(at.Values, s.Present.Values) })
}

// bestWithout returns the best setting with one case's outcomes taken out of the pool, or −1.
func (s *Sweep) bestWithout(own []outcome) int {
	best := -1
	var bestScore score.Score
	for i, setting := range s.Settings {
		rest := countsWithout(setting.Score, own[i].score)
		if setting.Err == nil && s.Criterion.canJudge(rest) && (best < 0 || s.Criterion.rank(rest, bestScore) > 0) {
			best, bestScore = i, rest
		}
	}
	return best
}

// countsWithout returns the counts of a pool less those of one case in it. They are all that a criterion reads.
func countsWithout(pool, own score.Score) score.Score {
	minus := func(all, part score.Count) score.Count {
		return score.Count{Correct: all.Correct - part.Correct, Total: all.Total - part.Total}
	}
	return score.Score{
		Specificity:     minus(pool.Specificity, own.Specificity),
		Sensitivity:     minus(pool.Sensitivity, own.Sensitivity),
		RateSpecificity: minus(pool.RateSpecificity, own.RateSpecificity),
		RateSensitivity: minus(pool.RateSensitivity, own.RateSensitivity),
		CorrectRates:    minus(pool.CorrectRates, own.CorrectRates),
	}
}
