package wrong

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/table"
)

// tidy rounds seconds to the microsecond, so that three hops of 0.1 s are written as 0.3.
func tidy(sec float64) float64 { return math.Round(1e6*sec) / 1e6 }

// seconds writes a duration for people, with at most two decimals.
func seconds(sec float64) string {
	return figure.Quantity(strconv.FormatFloat(math.Round(100*sec)/100, 'f', -1, 64), "s")
}

// Table returns a row for each stretch.
func (l List) Table() table.Table {
	return table.Table{
		table.OfTexts("case", l, func(s Stretch) string { return s.Name }),
		table.OfTexts("origin", l, func(s Stretch) string { return s.Origin }),
		table.OfTexts("kind", l, func(s Stretch) string { return string(s.Kind) }),
		table.Of("from_s", l, func(s Stretch) float64 { return tidy(s.FromSec) }),
		table.Of("to_s", l, func(s Stretch) float64 { return tidy(s.ToSec()) }),
		table.Of("duration_s", l, func(s Stretch) float64 { return tidy(s.DurationSec()) }),
		table.Of("windows", l, func(s Stretch) float64 { return float64(s.Windows) }),
		table.OfTexts("cause", l, func(s Stretch) string { return causeName(s.Causes[0]) }),
		table.Of("cause_s", l, func(s Stretch) float64 { return tidy(float64(s.Causes[0].Windows) * s.HopSec) }),
		table.OfTexts("other_causes", l, func(s Stretch) string { return s.causesText(s.Causes[1:]) }),
		table.Of("pulse_rate_per_min", l, func(s Stretch) float64 { return s.RatePerMin.Mean() }),
		table.Of("true_rate_per_min", l, func(s Stretch) float64 { return s.TruePerMin.Mean() }),
	}
}

// ReadableTable returns a row for each stretch, as texts for people.
func (l List) ReadableTable() table.Table {
	return table.Table{
		table.OfTexts("case", l, func(s Stretch) string { return s.Name }),
		table.OfTexts("from", l, func(s Stretch) string { return figure.Clock(s.FromSec, 0) }),
		table.OfTexts("for", l, func(s Stretch) string { return seconds(s.DurationSec()) }),
		table.OfTexts("kind", l, func(s Stretch) string { return string(s.Kind) }),
		table.OfTexts("rate (/min)", l, Stretch.ratesText),
		table.OfTexts("cause", l, func(s Stretch) string {
			if len(s.Causes) == 1 {
				return causeName(s.Causes[0])
			}
			return s.causesText(s.Causes)
		}),
	}
}

// ratesText returns the detector's rate, and the true one if that is known, as in "140 for 118".
func (s Stretch) ratesText() string {
	switch {
	case s.RatePerMin.N == 0:
		return ""
	case s.TruePerMin.N == 0:
		return figure.Fixed(s.RatePerMin.Mean(), 0)
	}
	return figure.Fixed(s.RatePerMin.Mean(), 0) + " for " + figure.Fixed(s.TruePerMin.Mean(), 0)
}

// causesText lists the first few of some causes, each with its time.
func (s Stretch) causesText(causes []score.Cause) string {
	const most = 8 // a script's reasons may all differ
	var texts []string
	for _, c := range causes[:min(most, len(causes))] {
		texts = append(texts, fmt.Sprintf("%s (%s)", causeName(c), seconds(float64(c.Windows)*s.HopSec)))
	}
	if len(causes) > most {
		texts = append(texts, fmt.Sprintf("%d more", len(causes)-most))
	}
	return strings.Join(texts, "; ")
}

// TallyTable returns a row for each line of a tally. origin is that of the pooled cases.
func TallyTable(lines []Tally, origin string) table.Table {
	return table.Table{
		table.OfTexts("kind", lines, func(t Tally) string { return string(t.Kind) }),
		table.OfTexts("cause", lines, func(t Tally) string { return t.Cause }),
		table.Of("duration_s", lines, func(t Tally) float64 { return tidy(t.DurationSec) }),
		table.Of("windows", lines, func(t Tally) float64 { return float64(t.Windows) }),
		table.Of("percent_of_kind", lines, func(t Tally) float64 { return t.Percent }),
		table.Of("stretches", lines, func(t Tally) float64 { return float64(t.Stretches) }),
		table.Of("cases", lines, func(t Tally) float64 { return float64(t.Cases) }),
		table.OfTexts("origin", lines, func(Tally) string { return origin }),
	}
}

// ReadableTally returns a row for each line of a tally, as texts for people.
func ReadableTally(lines []Tally) table.Table {
	return table.Table{
		table.OfTexts("time", lines, func(t Tally) string { return seconds(t.DurationSec) }),
		table.OfTexts("cases", lines, func(t Tally) string { return strconv.Itoa(t.Cases) }),
		table.OfTexts("kind", lines, func(t Tally) string { return string(t.Kind) }),
		table.OfTexts("cause", lines, func(t Tally) string { return t.Cause }),
	}
}

// Totals returns the time that is wrong in each way, as in "false pulse 12 s, missed pulse 0 s, wrong rate 3 s".
func (l List) Totals() string {
	kindSec := map[score.Kind]float64{}
	for _, s := range l {
		kindSec[s.Kind] += s.DurationSec()
	}
	var texts []string
	for _, kind := range []score.Kind{score.FalsePulse, score.MissedPulse, score.WrongRate} {
		texts = append(texts, string(kind)+" "+seconds(kindSec[kind]))
	}
	return strings.Join(texts, ", ")
}
