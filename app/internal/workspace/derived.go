package workspace

import (
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/formula"
)

// Derive gives a derived channel another definition or, with cases.NewChannel, adds one with a
// pane of its own. If Case.CheckDefinition finds a fault, that is returned and nothing changes.
func (w *Workspace) Derive(channel int, d formula.Definition) error {
	if err := w.Case().CheckDefinition(channel, d); err != nil {
		return err
	}
	c := w.Case().Clone()
	i, err := c.Define(channel, d)
	if err != nil {
		return err
	}
	label := "Change formula"
	if channel == cases.NewChannel {
		label = "Derive channel"
		c.ShowChannel(i)
	}
	w.Edit(label, func(edited *cases.Case) { *edited = *c })
	return nil
}

// RemoveDerived takes out a derived channel with its panes.
func (w *Workspace) RemoveDerived(channel int) {
	w.Edit("Remove derived channel", func(c *cases.Case) { c.RemoveDerived(channel) })
}
