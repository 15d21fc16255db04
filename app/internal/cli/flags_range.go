package cli

import (
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/cases"
)

// rangeFlags choose a part of a case.
type rangeFlags struct{ fromSec, toSec float64 }

func (r *rangeFlags) add(cmd *cobra.Command) {
	cmd.Flags().Float64Var(&r.fromSec, "from", 0, "begin at `SECONDS` (default: the start)")
	cmd.Flags().Float64Var(&r.toSec, "to", 0, "end at `SECONDS` (default: the end)")
}

// span returns the range asked for; an end that is not given is infinite.
func (r *rangeFlags) span(cmd *cobra.Command, c *cases.Case) (fromSec, toSec float64, err error) {
	start, end := c.Span()
	return r.within(cmd, c.Title(), start, end)
}

// within is span for something of that name that runs from start to end.
func (r *rangeFlags) within(cmd *cobra.Command, name string, start, end float64) (fromSec, toSec float64, err error) {
	fromSec, toSec = math.Inf(-1), math.Inf(1)
	if cmd.Flags().Changed("from") {
		fromSec = r.fromSec
	}
	if cmd.Flags().Changed("to") {
		toSec = r.toSec
	}
	if !(fromSec < toSec) {
		return 0, 0, usagef("--from %g must be before --to %g", fromSec, toSec)
	}
	afterEnd := fromSec > end || fromSec == end && end > start
	if afterEnd || toSec <= start {
		return 0, 0, fmt.Errorf("%s runs from %g to %g s, and --from and --to leave nothing of it", name, start, end)
	}
	return fromSec, toSec, nil
}
