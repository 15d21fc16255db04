package score

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/signal"
)

// Row is a case's row of Table I.
type Row struct {
	Name   string
	Origin signal.Origin
	Score  Score
	// Err, if not nil, is why the case has no score.
	Err error
	// Method and Values made the score. Method is nil in the pooled row, and if the case could not be read.
	Method *method.Method
	Values param.Values
	// Warnings are those of the case's files and of the run, each with a file's name.
	Warnings []string
}

// Warn adds warnings to the row, each after the row's name.
func (r *Row) Warn(warnings []string) {
	for _, warning := range warnings {
		r.Warnings = append(r.Warnings, r.Name+": "+warning)
	}
}

// DiffersInSettings reports whether two rows differ in method or parameters.
func (r Row) DiffersInSettings(other Row) bool {
	return !r.Method.Is(other.Method) || !maps.Equal(r.Values, other.Values)
}

// Remark returns why the row has no score, or else the score's notes.
func (r Row) Remark() string {
	if r.Err != nil {
		return r.Err.Error()
	}
	return strings.Join(r.Score.Notes, "; ")
}

// Failure returns Err with the case's name, unless it names a file already.
func (r Row) Failure() error {
	if r.Err == nil || errors.As(r.Err, &cases.FileError{}) {
		return r.Err
	}
	return fmt.Errorf("%s: %w", r.Name, r.Err)
}

// Data says whether the row's data are recorded, simulated or a mixture. It is
// empty for a case that could not be read.
func (r Row) Data() string {
	if r.Origin == signal.Recorded && (r.Err == nil || r.Method != nil) {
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

// Pooled returns the last row of Table I, over the rows that have a score. If none has, its
// Err says so.
func Pooled(rows []Row) Row {
	pooled := Row{Name: "pooled", Err: UnscorableError{Reason: "no case has a score"}}
	var (
		scores  []Score
		origins []signal.Origin
	)
	for _, row := range rows {
		if row.Err == nil {
			scores = append(scores, row.Score)
			origins = append(origins, row.Origin)
			pooled.Err = nil
		}
	}
	pooled.Origin = CommonOrigin(origins)
	pooled.Score = Pool(scores)
	return pooled
}

// CommonOrigin returns the origin that some cases all have, or PartlySimulated if they differ in it.
func CommonOrigin(origins []signal.Origin) signal.Origin {
	switch {
	case len(origins) == 0:
		return signal.Recorded
	case slices.ContainsFunc(origins, func(o signal.Origin) bool { return o != origins[0] }):
		return PartlySimulated
	}
	return origins[0]
}

// Table returns Table I in numbers: the rows, and then their pool.
func Table(rows []Row) table.Table { return tableOf(rows, MeasureColumns) }

// ReadableTable is Table with a column of text for each of Score.Lines,
// headed by the paper's symbols.
func ReadableTable(rows []Row) table.Table {
	return tableOf(rows, func(rows []Row) table.Table {
		var t table.Table
		for i, line := range (Score{}).Lines() {
			t = append(t, table.OfTexts(line.Symbol, rows, func(r Row) string {
				if r.Err != nil {
					return ""
				}
				return r.Score.Lines()[i].Text
			}))
		}
		return t
	})
}

// tableOf returns the rows and their pool as a table: case, origin, the columns that figures
// makes, and notes.
func tableOf(rows []Row, figures func([]Row) table.Table) table.Table {
	rows = append(slices.Clip(rows), Pooled(rows))
	names := table.OfTexts("case", rows, func(r Row) string { return r.Name })
	origins := table.OfTexts("origin", rows, Row.Data)
	notes := table.OfTexts("notes", rows, Row.Remark)
	return slices.Concat(table.Table{names, origins}, figures(rows), table.Table{notes})
}

// MeasureColumns returns a column for each of Score.Measures, with a number for each row.
func MeasureColumns(rows []Row) table.Table {
	var t table.Table
	for _, m := range (Score{}).Measures() {
		t = append(t, table.Numbers(m.Key, make([]float64, len(rows))))
	}
	for r, row := range rows {
		for i, m := range row.Measures() {
			t[i].Numbers[r] = m.Value
		}
	}
	return t
}
