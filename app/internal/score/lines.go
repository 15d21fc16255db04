package score

import (
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
)

// Line is one figure of a score in words, such as "94.0 % (12905/13736)".
type Line struct {
	// Label is its name, and Symbol heads its column in the paper's Table I.
	Label, Symbol, Text string
	// Help is its definition.
	Help string
}

// Lines returns the score for people to read, always the same lines, the indicator's first.
func (s Score) Lines() []Line {
	seconds := func(sec float64) string { return figure.Quantity(figure.Fixed(sec, 0), "s") }
	return []Line{
		{
			Label: "Specificity", Symbol: "SpICO", Text: s.Specificity.String(),
			Help: "Seconds of arrest in state 0.",
		},
		{
			Label: "Sensitivity", Symbol: "SeICO", Text: s.Sensitivity.String(),
			Help: "Seconds from the median rosc to cpr-stop in a state above 0.",
		},
		{
			Label: "Delay ΔT", Symbol: "ΔT", Text: s.Delay.Text(0, "s"),
			Help: "From the median rosc to when state 0 no longer lasts for 5 s.",
		},
		{
			Label: "Specificity, rate alone", Symbol: "SpPR", Text: s.RateSpecificity.String(),
			Help: "Seconds of arrest without a pulse rate.",
		},
		{
			Label: "Sensitivity, rate alone", Symbol: "SePR", Text: s.RateSensitivity.String(),
			Help: "Seconds from the median rosc to cpr-stop with a pulse rate.",
		},
		{
			Label: "Correct pulse rates", Symbol: "PR", Text: s.CorrectRates.String(),
			Help: "Pulse rates after the last shock that are within 15 /min of the ABP's.",
		},
		{
			Label: "Compression rate", Symbol: "fcc", Text: s.CompressionRate.Text(1, "/min"),
			Help: "Over all compressions of the marked CPR.",
		},
		{
			Label: "Compression reduction", Symbol: "Δcmp", Text: s.Reduction.Text(1, "%"),
			Help: "The fall of the PPG's RMS by cancelling, in each series during arrest.",
		},
		{
			Label: "Excluded", Symbol: "Excluded", Text: seconds(s.ExcludedSec),
			Help: "Time that is not counted because it is marked exclude.",
		},
		{
			Label: "Without a state", Symbol: "No state", Text: seconds(s.StatelessSec),
			Help: "Time that is not counted because the result has a gap.",
		},
	}
}

// Measures returns every number of the score, always the same keys in the same order.
func (s Score) Measures() []method.Measure {
	count := func(key, label string, c Count) []method.Measure {
		return []method.Measure{
			{Key: key, Label: label, Unit: "%", Value: c.Percent(), Decimals: 1},
			{Key: key + "_correct", Label: label + ", correct", Value: float64(c.Correct)},
			{Key: key + "_total", Label: label + ", counted", Value: float64(c.Total)},
		}
	}
	spread := func(key, keyUnit, label, unit string, s Spread) []method.Measure {
		return []method.Measure{
			{Key: key + keyUnit, Label: label, Unit: unit, Value: s.Mean(), Decimals: 1},
			{Key: key + "_sd" + keyUnit, Label: label + ", SD", Unit: unit, Value: s.SD(), Decimals: 1},
			{Key: key + "_count", Label: label + ", counted", Value: float64(s.N)},
		}
	}
	only := Return{MarkedSec: math.NaN(), DetectedSec: math.NaN()}
	if len(s.Returns) == 1 {
		only = s.Returns[0]
	}
	return slices.Concat(
		count("specificity", "Specificity", s.Specificity),
		count("sensitivity", "Sensitivity", s.Sensitivity),
		spread("delay", "_s", "Delay ΔT", "s", s.Delay),
		count("pulse_rate_specificity", "Specificity, rate alone", s.RateSpecificity),
		count("pulse_rate_sensitivity", "Sensitivity, rate alone", s.RateSensitivity),
		count("pulse_rate_agreement", "Correct pulse rates", s.CorrectRates),
		spread("compression_rate", "_per_min", "Compression rate", "/min", s.CompressionRate),
		spread("reduction", "_percent", "Compression reduction", "%", s.Reduction),
		[]method.Measure{
			{Key: "rosc_count", Label: "Returns of circulation", Value: float64(len(s.Returns))},
			{Key: "rosc_s", Label: "Median rosc TC", Unit: "s", Value: only.MarkedSec, Decimals: 1},
			{Key: "detected_s", Label: "Consistent detection TI", Unit: "s", Value: only.DetectedSec, Decimals: 1},
			{Key: "excluded_s", Label: "Excluded", Unit: "s", Value: s.ExcludedSec},
			{Key: "stateless_s", Label: "Without a state", Unit: "s", Value: s.StatelessSec},
		},
	)
}
