package method

import "path/filepath"

// StandIn returns the method that holds the place of a user's file until that is loaded. It has
// no parameters and no panes, and running it gives the reason.
func StandIn(path string, reason error) *Method {
	name := filepath.Base(path)
	return &Method{Name: name, Title: name, Path: path, Unready: reason}
}

// IsStandIn reports whether m only holds the place of a user's file.
func (m *Method) IsStandIn() bool { return m.Unready != nil && m.Start == nil }

// Failing returns a copy of m that keeps its parameters and panes, and gives the reason in place of a result.
func (m *Method) Failing(reason error) *Method {
	failing := *m
	failing.Unready = reason
	return &failing
}
