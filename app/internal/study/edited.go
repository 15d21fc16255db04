package study

import (
	"context"

	"github.com/roscope/roscope/app/internal/cases"
)

// Edited returns the member with an edit that is made each time the case is read, before the
// marks of EventsPath are added. Edit may be called on any goroutine.
func (m Member) Edited(edit func(*cases.Case)) Member {
	open := m.open
	m.open = func(ctx context.Context) (*cases.Case, error) {
		c, err := open(ctx)
		if err == nil {
			edit(c)
		}
		return c, err
	}
	return m
}

// As returns the member with a case in memory in place of what its files hold.
func (m Member) As(c *cases.Case) Member {
	m.method = c.Method
	m.open = func(context.Context) (*cases.Case, error) { return c.Clone(), nil }
	return m
}
