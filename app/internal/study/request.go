package study

import (
	"cmp"
	"context"

	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
)

// Request asks for a case, as a command line does.
type Request struct {
	// Paths is empty for the simulated case that shows Method at work.
	Paths   []string
	Options OpenOptions
	// Method is nil unless the user named one.
	Method *method.Method
	// Adjust, if not nil, sets roles and parameters once the case is open.
	Adjust func(*Case) error
}

// Open carries out the request.
func (r Request) Open(ctx context.Context) (c *Case, err error) {
	if len(r.Paths) > 0 {
		c, err = Open(ctx, r.Paths, r.Options)
	} else {
		c, err = Demo(ctx, cmp.Or(r.Method, catalog.Default()).Simulator)
	}
	if err != nil {
		return nil, err
	}
	if c.Method = cmp.Or(r.Method, c.Method); r.Adjust != nil {
		err = r.Adjust(c)
	}
	return c, err
}

// Demo returns the case of a simulator at its defaults.
func Demo(ctx context.Context, simulatorName string) (*Case, error) {
	simulator, err := catalog.FindSimulator(simulatorName)
	if err != nil {
		return nil, err
	}
	source, err := Simulate(ctx, simulator, nil)
	if err != nil {
		return nil, err
	}
	return New(source), nil
}
