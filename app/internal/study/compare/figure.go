package compare

import (
	"math"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/score"
)

// Figure is one number of a score that can be pooled over cases.
type Figure struct {
	// Key is its name in tables, JSON and flags, and Label its name within a sentence.
	Key, Label string

	// inSeconds is set for a time. The others are percentages.
	inSeconds bool
	// parts returns the ratios of which the figure is the mean.
	parts func(score.Score) ratios
}

// A ratio is a sum over a weight, such as correct windows over those counted. Pooling adds up both.
type ratio struct{ sum, weight float64 }

// ratios are the parts of a figure. One without weight is absent.
type ratios [2]ratio

func counted(c score.Count) ratio { return ratio{sum: float64(c.Correct), weight: float64(c.Total)} }

// The figures. Their keys are those of score.Score.Measures, where it has them.
var (
	Specificity = Figure{
		Key: "specificity", Label: "specificity",
		parts: func(s score.Score) ratios { return ratios{counted(s.Specificity)} },
	}
	Sensitivity = Figure{
		Key: "sensitivity", Label: "sensitivity",
		parts: func(s score.Score) ratios { return ratios{counted(s.Sensitivity)} },
	}
	// Mean is that of the two above, or the one of them that the marks give.
	Mean = Figure{
		Key: "mean", Label: "mean of specificity and sensitivity",
		parts: func(s score.Score) ratios { return ratios{counted(s.Specificity), counted(s.Sensitivity)} },
	}
	CorrectRates = Figure{
		Key: "pulse_rate_agreement", Label: "correct pulse rates",
		parts: func(s score.Score) ratios { return ratios{counted(s.CorrectRates)} },
	}
	RateSpecificity = Figure{
		Key: "pulse_rate_specificity", Label: "specificity of the rate alone",
		parts: func(s score.Score) ratios { return ratios{counted(s.RateSpecificity)} },
	}
	RateSensitivity = Figure{
		Key: "pulse_rate_sensitivity", Label: "sensitivity of the rate alone",
		parts: func(s score.Score) ratios { return ratios{counted(s.RateSensitivity)} },
	}
	// Answered is the share of the marked time that has a state. A detector that gives none where it is
	// in doubt raises the other figures, and lowers this one.
	Answered = Figure{
		Key: "answered", Label: "time with an answer",
		parts: func(s score.Score) ratios { return ratios{{sum: s.CountedSec, weight: s.CountedSec + s.StatelessSec}} },
	}
	Delay = Figure{
		Key: "delay_s", Label: "delay ΔT", inSeconds: true,
		parts: func(s score.Score) ratios {
			if s.Delay.N == 0 {
				return ratios{}
			}
			return ratios{{sum: s.Delay.Mean() * float64(s.Delay.N), weight: float64(s.Delay.N)}}
		},
	}
)

// Figures returns those that a comparison gives, in the order of its tables.
func Figures() []Figure {
	return []Figure{Specificity, Sensitivity, Mean, CorrectRates, RateSpecificity, RateSensitivity, Answered, Delay}
}

// Is reports whether two figures are the same.
func (f Figure) Is(other Figure) bool { return f.Key == other.Key }

// Of returns the figure of a score, in percent or seconds, or NaN if the score lacks it.
func (f Figure) Of(s score.Score) float64 { return f.value(f.parts(s)) }

// value returns the mean of the parts that are there.
func (f Figure) value(parts ratios) float64 {
	scale := 100.0
	if f.inSeconds {
		scale = 1
	}
	var sum, n float64
	for _, part := range parts {
		if part.weight > 0 {
			sum += scale * part.sum / part.weight
			n++
		}
	}
	return sum / n
}

// Text writes a value of the figure with its unit.
func (f Figure) Text(value float64) string {
	if f.inSeconds {
		return figure.Quantity(figure.Fixed(value, 1), "s")
	}
	return figure.Quantity(figure.Fixed(value, 1), "%")
}

// DifferenceUnit returns the unit of a difference: "s", or "points" for percentage points.
func (f Figure) DifferenceUnit() string {
	if f.inSeconds {
		return "s"
	}
	return "points"
}

// Signed writes a difference with one decimal, and with its sign unless it rounds to zero.
func Signed(difference float64) string {
	if math.Round(10*difference) > 0 {
		return "+" + figure.Fixed(difference, 1)
	}
	return figure.Fixed(difference, 1)
}

func (r *ratios) add(other ratios) {
	for i := range r {
		r[i].sum += other[i].sum
		r[i].weight += other[i].weight
	}
}
