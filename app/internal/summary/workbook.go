package summary

import (
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/app/internal/table/workbook"
)

// WriteWorkbook writes an xlsx file with the sheets Cases (Table), Groups (GroupTable) and
// Definitions, which explains the columns and has the settings. version is the program's.
func (s *Summary) WriteWorkbook(w io.Writer, version string) error {
	rows := s.Table()
	fields := rows[len(rows)-1-len(s.FieldNames()) : len(rows)-1]
	for i, column := range fields {
		fields[i] = asNumbersIfPlain(column)
	}
	return workbook.Write(w,
		workbook.Sheet{Name: "Cases", Table: rows, FrozenColumns: 4},
		workbook.Sheet{Name: "Groups", Table: s.GroupTable(), FrozenColumns: 3},
		workbook.Sheet{Name: "Definitions", Table: s.definitions(version)})
}

// plainNumber matches a number that a spreadsheet holds without loss. An animal's number such as 007 is none.
// A comma is a decimal mark unless three digits follow it, as 1,250 may be over a thousand.
var plainNumber = regexp.MustCompile(`^-?(0|[1-9][0-9]{0,8})(\.[0-9]{1,6}|,[0-9]{1,2}|,[0-9]{4,6})?$`)

// asNumbersIfPlain returns a column of texts as numbers if each is a plain number or empty, as weights are.
func asNumbersIfPlain(column table.Column) table.Column {
	if slices.ContainsFunc(column.Texts, func(text string) bool { return text != "" && !plainNumber.MatchString(text) }) {
		return column
	}
	return table.Of(column.Name, column.Texts, func(text string) float64 {
		if v, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64); err == nil {
			return v
		}
		return math.NaN()
	})
}

// A definition is a row of the sheet Definitions.
type definition struct{ kind, name, unit, method, text string }

// columnDefinitions explain the columns that are no measures.
var columnDefinitions = []definition{
	{name: "from_s, to_s", unit: "s", text: "The interval, counted from the zero if there is one. It includes from_s, but not to_s."},
	{name: "origin", text: "Whether the data are recorded, simulated or a mixture."},
	{name: "interval", text: "The name of a CPR cycle or a marked interval."},
	{name: "zero_s", unit: "s", text: "The time of the zero in the case's own recording."},
	{name: "diastole", text: "Where in the decompression the diastolic and perfusion pressures are taken."},
	{name: "pulse_detector", text: "The method that looked for a pulse in the PPG."},
	{name: "…_mean, …_sd", text: "The mean and the sample standard deviation over a group's cases. Each case counts once."},
	{name: "…_n", text: "The number of the group's cases that have a value in the interval."},
}

// definitions returns the settings, the meaning of each column, each case's parameters, and the warnings.
func (s *Summary) definitions(version string) table.Table {
	all := []definition{
		{kind: "setting", name: "program", text: "roscope " + version + ". For research and teaching only; it is no medical device."},
		{kind: "setting", name: "data", text: distinct(s.measured(), Case.Data)},
		{kind: "setting", name: "intervals", text: s.Options.Describe()},
		{kind: "setting", name: "diastole", text: s.Diastole()},
		{kind: "setting", name: "pulse detector", text: s.Detector()},
	}
	for _, m := range s.Measures {
		all = append(all, definition{"measure", m.Key, m.Unit, m.Method, strings.TrimSpace(m.Label + ". " + m.Help)})
	}
	for _, d := range columnDefinitions {
		d.kind = "column"
		all = append(all, d)
	}
	warnings := s.Warnings()
	for _, c := range s.Cases {
		for _, r := range c.Runs {
			all = append(all, definition{kind: "parameters", name: c.Name, method: r.Method.Name, text: r.parameters()})
		}
		warnings = append(warnings, c.Warnings...)
	}
	for _, warning := range warnings {
		all = append(all, definition{kind: "warning", text: warning})
	}
	return table.Table{
		table.OfTexts("kind", all, func(d definition) string { return d.kind }),
		table.OfTexts("name", all, func(d definition) string { return d.name }),
		table.OfTexts("unit", all, func(d definition) string { return d.unit }),
		table.OfTexts("method", all, func(d definition) string { return d.method }),
		table.OfTexts("text", all, func(d definition) string { return d.text }),
	}
}

// parameters lists every parameter of a run as --set takes it, or says why there was no result.
func (r Run) parameters() string {
	if r.Err != nil {
		return "No result: " + r.Err.Error()
	}
	var all []string
	for _, spec := range r.Method.Params {
		all = append(all, spec.Name+"="+spec.Format(r.Values[spec.Name]))
	}
	return strings.Join(all, " ")
}
