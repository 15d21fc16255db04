package cli

import (
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/summary"
	"github.com/roscope/roscope/app/internal/table"
)

// summaryJSON is what summarize --json prints. fileset.IsOutput knows it by its first key.
type summaryJSON struct {
	IntervalsBy string   `json:"intervals_by"`
	EverySec    *float64 `json:"every_s"`
	Zero        *string  `json:"zero"`
	// Rows and Groups are the two tables.
	Rows     table.Table       `json:"rows"`
	Groups   table.Table       `json:"groups"`
	Measures table.Table       `json:"measures"`
	Cases    []summaryCaseJSON `json:"cases"`
	Warnings []string          `json:"warnings"`
}

type summaryCaseJSON struct {
	Case     string            `json:"case"`
	Group    string            `json:"group"`
	Origin   string            `json:"origin"`
	Fields   map[string]string `json:"fields"`
	Error    *string           `json:"error"`
	Methods  []summaryRunJSON  `json:"methods"`
	Warnings []string          `json:"warnings"`
}

type summaryRunJSON struct {
	Method     string                 `json:"method"`
	Parameters map[string]param.Value `json:"parameters"`
	Error      *string                `json:"error"`
}

func newSummaryJSON(s *summary.Summary) summaryJSON {
	out := summaryJSON{
		IntervalsBy: divisionNames[s.Options.By],
		Rows:        s.Table(),
		Groups:      s.GroupTable(),
		Measures: table.Table{
			table.OfTexts("key", s.Measures, func(m summary.Measure) string { return m.Key }),
			table.OfTexts("label", s.Measures, func(m summary.Measure) string { return m.Label }),
			table.OfTexts("unit", s.Measures, func(m summary.Measure) string { return m.Unit }),
			table.OfTexts("method", s.Measures, func(m summary.Measure) string { return m.Method }),
			table.OfTexts("definition", s.Measures, func(m summary.Measure) string { return m.Help }),
		},
		Warnings: nonNil(s.Warnings()),
	}
	if s.Options.By == summary.ByTime {
		out.EverySec = new(s.Options.EverySec)
	}
	if s.Options.Zero != "" {
		out.Zero = new(s.Options.Zero)
	}
	for _, c := range s.Cases {
		one := summaryCaseJSON{
			Case: c.Name, Group: c.Group, Origin: c.Data(), Fields: map[string]string{},
			Error: textOrNull(c.Err), Methods: []summaryRunJSON{}, Warnings: nonNil(c.Warnings),
		}
		for _, field := range c.Fields {
			one.Fields[field.Name] = field.Value
		}
		for _, r := range c.Runs {
			run := summaryRunJSON{Method: r.Method.Name, Parameters: r.Method.Params.Literals(r.Values), Error: textOrNull(r.Err)}
			one.Methods = append(one.Methods, run)
		}
		out.Cases = append(out.Cases, one)
	}
	return out
}

// textOrNull returns an error's text, or nil for no error.
func textOrNull(err error) *string {
	if err == nil {
		return nil
	}
	return new(err.Error())
}
