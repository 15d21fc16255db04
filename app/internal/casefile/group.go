package casefile

import (
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/tomlfile"
)

// groupEntries are the keys of a document that hold the case's group and fields.
type groupEntries struct {
	Group  tomlfile.LooseText `toml:"group,omitempty"`
	Fields []fieldEntry       `toml:"field,omitempty"`
}

type fieldEntry struct {
	Name  tomlfile.Text      `toml:"name"`
	Value tomlfile.LooseText `toml:"value"`
}

func newGroupEntries(c *cases.Case) groupEntries {
	e := groupEntries{Group: tomlfile.LooseText(c.Group)}
	for _, f := range c.Fields {
		e.Fields = append(e.Fields, fieldEntry{Name: tomlfile.Text(f.Name), Value: tomlfile.LooseText(f.Value)})
	}
	return e
}

func (e groupEntries) fields() (fields []cases.Field) {
	for _, f := range e.Fields {
		fields = append(fields, cases.Field{Name: string(f.Name), Value: string(f.Value)})
	}
	return fields
}
