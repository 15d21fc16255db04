package sweep

import (
	"fmt"
	"math"
	"strings"

	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/study/compare"
)

// Name returns a setting as NAME=VALUE, NAME=VALUE.
func (s *Sweep) Name(setting Setting) string {
	if setting.Values == nil {
		return "each case's own"
	}
	var words []string
	for _, axis := range s.Axes {
		words = append(words, axis.Spec.Name+"="+axis.Spec.Format(setting.Values[axis.Spec.Name]))
	}
	return strings.Join(words, ", ")
}

// figureName names the figure that the best setting maximises. A mean of which the marks give only one part goes by that.
func (s *Sweep) figureName() string {
	switch best := s.Settings[s.Best].Score; {
	case !s.Criterion.Figure.Is(compare.Mean):
	case best.Sensitivity.Total == 0:
		return compare.Specificity.Label
	case best.Specificity.Total == 0:
		return compare.Sensitivity.Label
	}
	return s.Criterion.Figure.Label
}

// CriterionName returns the criterion in words, as in "sensitivity, with specificity at least 95 %".
func (s *Sweep) CriterionName() string {
	if len(s.Criterion.AtLeast) == 0 {
		return s.figureName()
	}
	return s.figureName() + ", with " + s.Criterion.minimaText()
}

// Heading says which setting is best, by what, and on which data.
func (s *Sweep) Heading() string {
	return fmt.Sprintf("Best by %s (data: %s): %s", s.CriterionName(), score.Pooled(s.Cases).Data(), s.Name(s.Settings[s.Best]))
}

// ScoreText returns the three figures by which a setting is shown.
func ScoreText(of score.Score) string {
	return fmt.Sprintf("specificity %v, sensitivity %v, correct pulse rates %v", of.Specificity, of.Sensitivity, of.CorrectRates)
}

// Summary tells in a few lines which setting is best, and how it stands to the present one. Cautions tells how far to trust it.
func (s *Sweep) Summary() []string {
	heldOut := "needs two cases or more; the score above is of the very data that chose the setting"
	if s.HeldOut != nil {
		heldOut = ScoreText(*s.HeldOut)
	}
	present := ScoreText(s.Present.Score)
	if s.Present.Err != nil {
		present = "no score"
	}
	lines := []string{
		s.Heading(),
		"At that setting: " + ScoreText(s.Settings[s.Best].Score),
		"Leave one case out: " + heldOut,
		fmt.Sprintf("Present setting (%s): %s", s.Name(s.Present), present),
	}
	if gain := s.GainText(); gain != "" {
		lines = append(lines, gain)
	}
	return lines
}

// GainText tells what the best setting gains over the present one, or returns "" if that is not known.
func (s *Sweep) GainText() string {
	switch {
	case math.IsNaN(s.Gain.Value()):
		return ""
	case s.Best == s.presentIndex():
		return "The present setting is the best of the grid."
	}
	text := fmt.Sprintf("Gain in %s over the present setting: %s points", s.figureName(), compare.Signed(s.Gain.Value()))
	if s.Gain.HasInterval() {
		text += " (95 % interval " + s.Gain.IntervalText() + ")"
	}
	if !math.IsNaN(s.HeldOutGain.Value()) {
		text += "; with one case left out " + compare.Signed(s.HeldOutGain.Value())
	}
	if s.Criterion.shortfall(s.Present.Score) > 0 {
		text += ". The present setting does not have " + s.Criterion.minimaText()
	}
	return text + "."
}
