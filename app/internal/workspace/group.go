package workspace

import (
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/cases"
)

// SetGroup gives the case its group and all its fields, as one step. Spaces around a text are dropped, and so is
// a field with neither name nor value. It fails, and changes nothing, if cases.CheckFields does.
func (w *Workspace) SetGroup(group string, fields []cases.Field) error {
	group = strings.TrimSpace(group)
	var kept []cases.Field
	for _, f := range fields {
		if f = (cases.Field{Name: strings.TrimSpace(f.Name), Value: strings.TrimSpace(f.Value)}); f != (cases.Field{}) {
			kept = append(kept, f)
		}
	}
	if err := cases.CheckFields(kept); err != nil {
		return err
	}
	if group != w.Case().Group || !slices.Equal(kept, w.Case().Fields) {
		w.Edit("Change the group and fields", func(c *cases.Case) { c.Group, c.Fields = group, kept })
	}
	return nil
}
