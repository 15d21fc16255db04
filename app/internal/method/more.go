package method

import "slices"

// MorePanesID is the ID of a PaneSpec without content, which holds the place of a result's MorePanes.
const MorePanesID = "more-panes"

// MorePane returns the one of the result's MorePanes that has that ID, and reports whether
// there is one. The result may be nil.
func (r *Result) MorePane(id string) (PaneSpec, bool) {
	if r == nil {
		return PaneSpec{}, false
	}
	i := slices.IndexFunc(r.MorePanes, func(spec PaneSpec) bool { return spec.ID == id })
	if i < 0 {
		return PaneSpec{}, false
	}
	return r.MorePanes[i], true
}

// TablesOf names the tables that a whole result of m has, the chief one first. For nil it
// names those that m declares.
func (m *Method) TablesOf(r *Result) []string {
	if r == nil {
		return m.Tables
	}
	return slices.DeleteFunc(slices.Concat(m.Tables, r.MoreTables), func(name string) bool { return r.Tables[name] == nil })
}
