package cli

import (
	"bytes"
	"encoding/json"
	"slices"

	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/table"
)

// scoreJSON is a row as one object: what it is of, each measure by its key, and remarks.
type scoreJSON score.Row

func scoresJSON(rows []score.Row) (all []scoreJSON) {
	for _, row := range rows {
		all = append(all, scoreJSON(row))
	}
	return all
}

// MarshalJSON implements json.Marshaler.
func (s scoreJSON) MarshalJSON() ([]byte, error) {
	row := score.Row(s)
	columns := table.Table{{Name: "case", Texts: []string{row.Name}}, {Name: "origin", Texts: []string{row.Data()}}}
	for _, m := range row.Measures() {
		columns = append(columns, table.Numbers(m.Key, []float64{m.Value}))
	}
	rest := struct {
		Error      *string                `json:"error"`
		Notes      []string               `json:"notes"`
		Warnings   []string               `json:"warnings"`
		Method     string                 `json:"method,omitempty"`
		Parameters map[string]param.Value `json:"parameters,omitempty"`
	}{Notes: nonNil(row.Score.Notes), Warnings: nonNil(row.Warnings)}
	if row.Err != nil {
		rest.Error = new(row.Err.Error())
	}
	if row.Method != nil {
		rest.Method = row.Method.Name
		rest.Parameters = row.Method.Params.Literals(row.Values)
	}
	figures, err := columns.MarshalJSON()
	if err != nil {
		return nil, err
	}
	remarks, err := json.Marshal(rest)
	if err != nil {
		return nil, err
	}
	// [{figures}] and {remarks} make {figures,remarks}.
	return slices.Concat(bytes.TrimSuffix(figures[1:], []byte("}]")), []byte(","), remarks[1:]), nil
}
