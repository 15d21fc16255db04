package casefile

import (
	"cmp"
	"context"

	"github.com/roscope/roscope/app/internal/cases"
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
	Adjust func(*cases.Case) error
}

// Open reads or simulates the case, gives it the Method and calls Adjust. If only Adjust
// fails, the case is returned with the error.
func (r Request) Open(ctx context.Context) (c *cases.Case, err error) {
	if len(r.Paths) > 0 {
		c, err = Open(ctx, r.Paths, r.Options)
	} else {
		c, err = cases.Demo(ctx, cmp.Or(r.Method, catalog.Default()).Simulator)
	}
	if err != nil {
		return nil, err
	}
	if r.Method != nil {
		c.Method = r.Method
		c.ShowRecording = false
	}
	if r.Adjust != nil {
		err = r.Adjust(c)
	}
	return c, err
}
