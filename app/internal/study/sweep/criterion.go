package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/study/compare"
)

// Criterion says which setting is best: of those that reach every minimum, the one with the highest
// figure. If none reaches them, it is the one that comes nearest.
type Criterion struct {
	Figure  compare.Figure
	AtLeast []Minimum
}

// Minimum is the least that a figure may be.
type Minimum struct {
	Figure  compare.Figure
	Percent float64
}

// DefaultCriterion returns the highest mean of specificity and sensitivity.
func DefaultCriterion() Criterion { return Criterion{Figure: compare.Mean} }

// CriterionFigures returns the figures that a criterion may have, the default first.
func CriterionFigures() []compare.Figure {
	return []compare.Figure{
		compare.Mean, compare.Sensitivity, compare.Specificity,
		compare.CorrectRates, compare.RateSensitivity, compare.RateSpecificity,
	}
}

// FindFigure returns the one of CriterionFigures that has a key. "rates" is short for pulse_rate_agreement.
func FindFigure(key string) (compare.Figure, error) {
	var keys []string
	for _, f := range CriterionFigures() {
		if key == f.Key || key == "rates" && f.Is(compare.CorrectRates) {
			return f, nil
		}
		keys = append(keys, f.Key)
	}
	return compare.Figure{}, fmt.Errorf("there is no figure %q; there are %s", key, strings.Join(keys, ", "))
}

// ParseMinimum reads FIGURE=PERCENT, as in specificity=95.
func ParseMinimum(text string) (Minimum, error) {
	key, number, found := strings.Cut(text, "=")
	if !found {
		return Minimum{}, fmt.Errorf("%q is not of the form FIGURE=PERCENT, as in specificity=95", text)
	}
	f, err := FindFigure(strings.TrimSpace(key))
	if err != nil {
		return Minimum{}, err
	}
	percent, err := param.ParseNumber(strings.TrimSuffix(strings.TrimSpace(number), "%"))
	if err != nil {
		return Minimum{}, fmt.Errorf("the least %s: %w", f.Label, err)
	}
	// A share such as 0.95 would be met by every setting, in silence.
	if percent <= 1 && percent != 0 || percent > 100 {
		return Minimum{}, fmt.Errorf("the least %s is %g, and must be a percentage above 1 and up to 100, as in 95",
			f.Label, percent)
	}
	return Minimum{Figure: f, Percent: percent}, nil
}

// String returns the minimum as in "specificity at least 95 %".
func (m Minimum) String() string {
	return fmt.Sprintf("%s at least %s", m.Figure.Label, figure.Quantity(fmt.Sprint(m.Percent), "%"))
}

// minimaText lists the minima.
func (c Criterion) minimaText() string {
	var texts []string
	for _, least := range c.AtLeast {
		texts = append(texts, least.String())
	}
	return strings.Join(texts, " and ")
}

// figures returns all that the criterion reads.
func (c Criterion) figures() []compare.Figure {
	all := []compare.Figure{c.Figure}
	for _, least := range c.AtLeast {
		all = append(all, least.Figure)
	}
	return all
}

// shortfall returns by how many points a score misses the minima, added up. It is NaN if it lacks one of their figures.
func (c Criterion) shortfall(s score.Score) (points float64) {
	for _, least := range c.AtLeast {
		points += max(0, least.Percent-least.Figure.Of(s))
	}
	return points
}

// canJudge reports whether a score has every figure that the criterion reads.
func (c Criterion) canJudge(s score.Score) bool {
	return !math.IsNaN(c.Figure.Of(s) + c.shortfall(s))
}

// rank returns a positive number if a is better than b, and 0 if they are equal. Where the criterion itself
// does not decide, the mean of specificity and sensitivity does. It must be able to judge both.
func (c Criterion) rank(a, b score.Score) int {
	return cmp.Or(
		cmp.Compare(c.shortfall(b), c.shortfall(a)),
		cmp.Compare(c.Figure.Of(a), c.Figure.Of(b)),
		cmp.Compare(compare.Mean.Of(a), compare.Mean.Of(b)))
}

// whyNone returns the error for settings of which the criterion can judge none.
func (c Criterion) whyNone(settings []Setting) error {
	for _, f := range c.figures() {
		if slices.ContainsFunc(settings, func(s Setting) bool { return !math.IsNaN(f.Of(s.Score)) }) {
			continue
		}
		needs := "marks that give it"
		if f.Is(compare.CorrectRates) {
			needs = "a rosc mark, an arterial pressure and a pulse rate"
		}
		return fmt.Errorf("the criterion needs the figure %s, which no setting has: that takes %s", f.Key, needs)
	}
	return errors.New("no setting has all the figures that the criterion needs")
}
