package study

import (
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/signal"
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
		{"Specificity", "SpICO", s.Specificity.String(), "Seconds of arrest in state 0."},
		{"Sensitivity", "SeICO", s.Sensitivity.String(), "Seconds from the median rosc to cpr-stop in a state above 0."},
		{"Delay ΔT", "ΔT", s.Delay.Text(0, "s"), "From the median rosc to when state 0 no longer lasts for 5 s."},
		{"Specificity, rate alone", "SpPR", s.RateSpecificity.String(), "Seconds of arrest without a pulse rate."},
		{"Sensitivity, rate alone", "SePR", s.RateSensitivity.String(), "Seconds from the median rosc to cpr-stop with a pulse rate."},
		{"Correct pulse rates", "PR", s.CorrectRates.String(), "Pulse rates after the last shock that are within 15 /min of the ABP's."},
		{"Compression rate", "fcc", s.CompressionRate.Text(1, "/min"), "Over all compressions of the marked CPR."},
		{"Compression reduction", "Δcmp", s.Reduction.Text(1, "%"), "The fall of the PPG's RMS by cancelling, in each series during arrest."},
		{"Excluded", "Excluded", seconds(s.ExcludedSec), "Time that is not counted because it is marked exclude."},
		{"Without a state", "No state", seconds(s.StatelessSec), "Time that is not counted because the result has a gap."},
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

// Row is a case's row of Table I.
type Row struct {
	Name   string
	Origin signal.Origin
	Score  Score
	// Err, if not nil, is why the case has no score.
	Err error
}

// Remark returns why the row has no score, or else the score's notes.
func (r Row) Remark() string {
	if r.Err != nil {
		return r.Err.Error()
	}
	return strings.Join(r.Score.Notes, "; ")
}

// Data says whether the row's data are recorded, simulated or a mixture. It is
// empty for a case that could not be read.
func (r Row) Data() string {
	if r.Origin == signal.Recorded && r.Err == nil {
		return "recorded"
	}
	return string(r.Origin)
}

// Measures are those of the score, all missing if there is none.
func (r Row) Measures() []method.Measure {
	measures := r.Score.Measures()
	for i := range measures {
		if r.Err != nil {
			measures[i].Value = math.NaN()
		}
	}
	return measures
}

// PartlySimulated is the origin of a pool of cases that differ in origin.
const PartlySimulated signal.Origin = "partly simulated"

// Pooled returns the last row of Table I, over the rows that have a score.
func Pooled(rows []Row) Row {
	pooled := Row{Name: "pooled", Err: UnscorableError{"no case has a score"}}
	var scores []Score
	for _, row := range rows {
		if row.Err != nil {
			continue
		}
		if scores = append(scores, row.Score); pooled.Err != nil {
			pooled.Origin, pooled.Err = row.Origin, nil
		} else if row.Origin != pooled.Origin {
			pooled.Origin = PartlySimulated
		}
	}
	pooled.Score = Pool(scores)
	return pooled
}

// ScoreTable returns Table I in numbers: the rows, and then their pool.
func ScoreTable(rows []Row) table.Table {
	return framed(rows, func(rows []Row) table.Table { return measureColumns(rows, Row.Measures) })
}

// ReadableScoreTable is ScoreTable with a column of text for each of Score.Lines,
// headed by the paper's symbols.
func ReadableScoreTable(rows []Row) table.Table {
	return framed(rows, func(rows []Row) table.Table {
		var t table.Table
		for i, line := range (Score{}).Lines() {
			t = append(t, textColumn(line.Symbol, rows, func(r Row) string {
				if r.Err != nil {
					return ""
				}
				return r.Score.Lines()[i].Text
			}))
		}
		return t
	})
}

func framed(rows []Row, figures func([]Row) table.Table) table.Table {
	rows = append(slices.Clip(rows), Pooled(rows))
	return slices.Concat(
		table.Table{textColumn("case", rows, func(r Row) string { return r.Name }), textColumn("origin", rows, Row.Data)},
		figures(rows), table.Table{textColumn("notes", rows, Row.Remark)},
	)
}

// measureColumns returns a column for each of a score's measures.
func measureColumns[T any](items []T, measures func(T) []method.Measure) table.Table {
	var t table.Table
	for _, m := range (Score{}).Measures() {
		t = append(t, table.Numbers(m.Key, make([]float64, len(items))))
	}
	for row, item := range items {
		for i, m := range measures(item) {
			t[i].Numbers[row] = m.Value
		}
	}
	return t
}

func textColumn[T any](name string, items []T, text func(T) string) table.Column {
	column := table.Column{Name: name, Texts: make([]string, len(items))}
	for i, item := range items {
		column.Texts[i] = text(item)
	}
	return column
}
