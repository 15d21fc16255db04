package cases

import (
	"slices"

	"github.com/roscope/roscope/app/internal/method"
)

// LayoutFor returns the Layout with the further panes of a result, which may be nil. Those that the
// user has neither placed nor hidden stand above the pane method.MorePanesID, if the layout has that.
func (c *Case) LayoutFor(result *method.Result) []Pane {
	layout := c.Layout()
	at := slices.IndexFunc(layout, holdsMore)
	if at < 0 || result == nil {
		return layout
	}
	var more []Pane
	for _, spec := range result.MorePanes {
		pane := Pane{ID: spec.ID, Weight: spec.Weight}
		if spec.Weight > 0 && !slices.ContainsFunc(layout, pane.showsSame) && !slices.Contains(layout[at].Hidden, spec.ID) {
			more = append(more, pane)
		}
	}
	return slices.Insert(layout, at, more...)
}

// EditLayout sets the layout to what change makes of LayoutFor(result). A further pane that
// change takes out stays out, whereas one that a later result brings appears.
func (c *Case) EditLayout(result *method.Result, change func([]Pane) []Pane) {
	layout := change(c.LayoutFor(result))
	if at := slices.IndexFunc(layout, holdsMore); at >= 0 && result != nil {
		hidden := slices.Clone(layout[at].Hidden)
		for _, spec := range result.MorePanes {
			if spec.Weight > 0 && !slices.Contains(hidden, spec.ID) {
				hidden = append(hidden, spec.ID)
			}
		}
		layout[at].Hidden = slices.DeleteFunc(hidden, func(id string) bool {
			return slices.ContainsFunc(layout, Pane{ID: id}.showsSame)
		})
	}
	c.SetLayout(layout)
}

func holdsMore(p Pane) bool { return p.ID == method.MorePanesID }

// PaneSpecFor is PaneSpec, and also knows the further panes of a result, which may be nil.
func (c *Case) PaneSpecFor(id string, result *method.Result) (method.PaneSpec, bool) {
	if spec, found := result.MorePane(id); found {
		return spec, true
	}
	return c.PaneSpec(id)
}
