package cli

import (
	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/cases"
)

// timeFlags choose how a case's times are written.
type timeFlags struct {
	clock bool
	zero  string
}

func (f *timeFlags) add(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.clock, "clock", false, "also give times as the time of day")
	cmd.Flags().StringVar(&f.zero, "zero", "", "also give times from the first event with that `LABEL`, or with LABEL#2 from the second")
}

// apply leaves the case's own choice unless a flag is given.
func (f *timeFlags) apply(c *cases.Case) error {
	switch {
	case f.clock && f.zero != "":
		return usagef("--clock and --zero cannot be combined")
	case f.clock:
		c.Time = cases.TimeChoice{Clock: true}
	case f.zero != "":
		c.Time = cases.ParseTimeZero(f.zero)
	default:
		return nil
	}
	_, err := c.TimebaseOf(c.Time)
	return err
}
