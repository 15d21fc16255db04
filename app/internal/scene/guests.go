package scene

import (
	"context"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
)

// A guest is a method that has panes in the layout of another, with its last run.
type guest struct {
	session method.Session
	// of is the case that result and err are of.
	of     *cases.Case
	result *method.Result
	err    error
}

// isHost reports whether a method is the one on show, whose guest panes come from the case's own result.
func isHost(c *cases.Case, m *method.Method) bool { return m == c.Method && !c.ShowRecording }

// PanesOf runs the guests of a case's layout and returns its panes, for a caller that needs them once.
func PanesOf(ctx context.Context, c *cases.Case, result *method.Result) []Shown {
	var s Scene
	s.RunGuests(ctx, c)
	return s.Panes(c, result, nil, false)
}

// RunGuests runs each method that has a guest pane in the layout, with the parameters that it
// has in the case, and forgets all others. A failure is shown in that method's panes.
func (s *Scene) RunGuests(ctx context.Context, c *cases.Case) {
	last := s.guests
	s.guests = map[*method.Method]*guest{}
	for _, pane := range c.Layout() {
		m, _, isGuest := cases.Guest(pane.ID)
		if !isGuest || isHost(c, m) || s.guests[m] != nil {
			continue
		}
		g := last[m]
		if g == nil {
			g = &guest{}
		}
		g.of = c
		g.result, g.err = g.session.Run(ctx, m, c.Input(), c.Params[m.Name], c.PlainEvents())
		s.guests[m] = g
	}
}

// pane returns one of the guest's panes, with the method's name under its title. It is empty
// until the guest, which may be nil, has run on that case.
func (g *guest) pane(c *cases.Case, m *method.Method, spec method.PaneSpec) figure.Pane {
	empty := figure.Pane{Title: spec.Title, Hue: figure.Muted}
	switch {
	case g == nil || g.of != c:
		return empty
	case g.result != nil && g.result.Panes[spec.ID] != nil:
		pane := g.result.Panes[spec.ID]()
		if pane.Title == "" {
			pane.Title = spec.Title
		}
		if hasContent := len(pane.Layers) > 0 || pane.Spectra != nil; hasContent {
			pane.Note = "by " + m.Name
		}
		return pane
	case g.err != nil:
		empty.Note = g.err.Error()
	default:
		empty.Note = m.Name + " gives nothing here for this case."
	}
	return empty
}
