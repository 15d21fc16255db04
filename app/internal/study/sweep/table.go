package sweep

import (
	"slices"

	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/study/compare"
	"github.com/roscope/roscope/app/internal/table"
)

// Table returns a row for each setting of the grid, and no other: the varied parameters, the pooled score,
// best (1 or 0), the origin of the data, and why a setting has no score. Then follow present (1 or 0), the
// criterion's figure, its gain over the present setting, and that setting's own figures, alike in every row.
func (s *Sweep) Table() table.Table {
	var varied table.Table
	for _, axis := range s.Axes {
		varied = append(varied, s.parameterColumn(axis.Spec))
	}
	rows := make([]score.Row, len(s.Settings))
	for i, setting := range s.Settings {
		rows[i] = score.Row{Score: setting.Score, Err: setting.Err}
	}
	by, present := s.Criterion.Figure, s.Present.Score
	rest := table.Table{
		s.flagColumn("best", s.Best),
		{Name: "origin", Texts: slices.Repeat([]string{score.Pooled(s.Cases).Data()}, len(rows))},
		table.OfTexts("notes", rows, score.Row.Remark),
		s.flagColumn("present", s.presentIndex()),
		table.Of("criterion_percent", s.Settings, func(at Setting) float64 { return by.Of(at.Score) }),
		table.Of("gain_points", s.Settings, func(at Setting) float64 { return by.Of(at.Score) - by.Of(present) }),
	}
	for _, f := range shownFigures {
		rest = append(rest, table.Numbers("present_"+f.Key, slices.Repeat([]float64{f.Of(present)}, len(rows))))
	}
	return slices.Concat(varied, score.MeasureColumns(rows), rest)
}

// shownFigures are those that stand beside every setting that is named.
var shownFigures = []compare.Figure{compare.Specificity, compare.Sensitivity, compare.CorrectRates}

// flagColumn returns a column that is 1 in the row of that index, if there is one, and else 0.
func (s *Sweep) flagColumn(name string, index int) table.Column {
	column := table.Numbers(name, make([]float64, len(s.Settings)))
	if index >= 0 {
		column.Numbers[index] = 1
	}
	return column
}

// parameterColumn returns a parameter's value at each setting: as a word if it is a choice.
func (s *Sweep) parameterColumn(spec param.Spec) table.Column {
	if spec.Choices != nil {
		return table.OfTexts(spec.Name, s.Settings, func(at Setting) string { return spec.Format(at.Values[spec.Name]) })
	}
	return table.Of(spec.Name, s.Settings, func(at Setting) float64 { return at.Values[spec.Name] })
}

// SummaryTable returns the present setting, the best and the held-out score as texts for people.
func (s *Sweep) SummaryTable() table.Table {
	best := s.Settings[s.Best]
	names, settings := []string{"present", "best"}, []string{s.Name(s.Present), s.Name(best)}
	scores := []score.Score{s.Present.Score, best.Score}
	if s.HeldOut != nil {
		names = append(names, "one case left out")
		settings = append(settings, "the best for the other cases")
		scores = append(scores, *s.HeldOut)
	}
	t := table.Table{{Name: "", Texts: names}, {Name: "setting", Texts: settings}}
	figures := slices.Clone(shownFigures)
	for _, f := range s.Criterion.figures() {
		if !slices.ContainsFunc(figures, f.Is) {
			figures = append(figures, f)
		}
	}
	for _, f := range figures {
		t = append(t, table.OfTexts(f.Label, scores, func(of score.Score) string { return f.Text(f.Of(of)) }))
	}
	return t
}
