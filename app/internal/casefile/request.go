package casefile

import (
	"cmp"
	"context"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/script"
	"github.com/roscope/roscope/app/internal/trust"
)

// Request asks for a case, as a command line does.
type Request struct {
	// Paths is empty for the simulated case that shows Method at work.
	Paths   []string
	Options OpenOptions
	// Method is nil unless the user named one.
	Method *method.Method
	// Trust reports whether the user agrees to run a script that a case file names. If it is nil, none runs.
	Trust func(path string) bool
	// Adjust, if not nil, sets roles and parameters once the case is open.
	Adjust func(*cases.Case) error
}

// Open reads or simulates the case, gives it the Method, loads the user's files that it runs as
// far as that is allowed, and calls Adjust. If only Adjust fails, the case is returned with the error.
func (r Request) Open(ctx context.Context) (c *cases.Case, err error) {
	if len(r.Paths) > 0 {
		c, err = Open(ctx, r.Paths, r.Options)
	} else {
		c, err = cases.Demo(ctx, cmp.Or(cmp.Or(r.Method, catalog.Default()).Simulator, catalog.Default().Simulator))
	}
	if err != nil {
		return nil, err
	}
	if r.Method != nil {
		c.UseMethod(r.Method)
		c.ShowRecording = false
	} else {
		c = c.Revised(r.Load(ctx, c.Method))
	}
	if c.Pin != nil {
		c = c.Revised(r.Load(ctx, c.Pin.Method))
	}
	if r.Adjust != nil {
		err = r.Adjust(c)
	}
	return c, err
}

// OpenWith is Open with other options.
func (r Request) OpenWith(ctx context.Context, options OpenOptions) (*cases.Case, error) {
	r.Options = options
	return r.Open(ctx)
}

// Allows reports whether a user's file may be loaded: it is no code, or the user has named it or agreed to it.
func (r Request) Allows(path string) bool {
	isNamed := r.Method != nil && r.Method.Path != "" && trust.Covers(r.Method.Path, path)
	return !script.IsCode(path) || isNamed || r.Trust != nil && r.Trust(path)
}

// Load returns the method that m stands in for, if the request Allows it, and else m. If loading
// fails, it returns a stand-in that has the error.
func (r Request) Load(ctx context.Context, m *method.Method) *method.Method {
	if !m.IsStandIn() || !r.Allows(m.Path) {
		return m
	}
	loaded, err := script.Load(ctx, m.Path)
	if err != nil {
		return method.StandIn(m.Path, err)
	}
	return loaded
}
