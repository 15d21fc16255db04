package cli

import (
	"math"
	"slices"
	"sync"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/summary"
	"github.com/roscope/roscope/internal/spans"
)

// divisionNames are the values of --by, in the order of summary.Division.
var divisionNames = []string{"time", "cycle", "mark"}

// summaryFlags are the flags of the commands that sum up a study by interval.
type summaryFlags struct {
	studyFlags
	everySec float64
	by       string
	within   spans.Span

	// setWarnings are what the cases that were opened had to say of --set.
	setWarnings []string
	lock        sync.Mutex
}

// addIntervalFlags comes after addMethodFlags, whose --set it widens.
func (f *summaryFlags) addIntervalFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Float64Var(&f.everySec, "every", summary.DefaultEverySec, "the length of an interval in `SECONDS`")
	flags.StringVar(&f.by, "by", divisionNames[summary.ByTime],
		"the `KIND` of interval: time, cycle (CPR between shocks or rhythm checks) or mark (each event with a duration)")
	flags.Float64Var(&f.within.FromSec, "from", 0, "keep the intervals from `SECONDS` after the zero (default: the start)")
	flags.Float64Var(&f.within.ToSec, "to", 0, "keep the intervals up to `SECONDS` after the zero (default: the end)")
	flags.Lookup("set").Usage = "set a parameter of any method that is run, as `NAME=VALUE` or METHOD.NAME=VALUE; " +
		"repeat it for several"
	flags.Lookup("events").Usage = "take the marks from `FILE.csv`; give it once for all cases, or once for each"
	// These fail only for a flag that the command lacks, or that has its completion already.
	_ = cmd.RegisterFlagCompletionFunc("every", cobra.NoFileCompletions)
	_ = cmd.RegisterFlagCompletionFunc("by", cobra.FixedCompletions(divisionNames, cobra.ShellCompDirectiveNoFileComp))
	_ = cmd.RegisterFlagCompletionFunc("zero", completeZeros)
}

// options returns the intervals that the flags ask for, counted from a zero.
func (f *summaryFlags) options(cmd *cobra.Command, zero string) (summary.Options, error) {
	o := summary.Options{By: summary.Division(slices.Index(divisionNames, f.by)), EverySec: f.everySec, Zero: zero}
	switch {
	case o.By < 0:
		return o, usagef("--by is %q, and must be time, cycle or mark", f.by)
	case o.By != summary.ByTime && cmd.Flags().Changed("every"):
		return o, usagef("--every and --by %s cannot be combined", f.by)
	case o.EverySec == 0 || o.Check() != nil:
		return o, usagef("--every is %g, and must be from %d to %d seconds", o.EverySec, summary.MinEverySec, summary.MaxEverySec)
	}
	o.Range = spans.Span{FromSec: math.Inf(-1), ToSec: math.Inf(1)}
	if cmd.Flags().Changed("from") {
		o.Range.FromSec = f.within.FromSec
	}
	if cmd.Flags().Changed("to") {
		o.Range.ToSec = f.within.ToSec
	}
	if !(o.Range.FromSec < o.Range.ToSec) {
		return o, usagef("--to is %g, and must be greater than --from, which is %g", o.Range.ToSec, o.Range.FromSec)
	}
	return o, nil
}

// find returns the study, in whose cases --set reaches every method that a summary runs.
func (f *summaryFlags) find(cmd *cobra.Command, paths []string) (study.Study, error) {
	flags := f.studyFlags
	flags.sets = nil
	flags.adjust = func(c *cases.Case) error {
		warnings, err := summary.Assign(c, f.sets)
		if err != nil {
			return usagef("--set: %w", err)
		}
		f.lock.Lock()
		defer f.lock.Unlock()
		f.setWarnings = append(f.setWarnings, warnings...)
		return nil
	}
	return flags.find(cmd, paths)
}

// warnOfSets prints each warning of --set once. Call it when the cases have been read.
func (f *summaryFlags) warnOfSets(cmd *cobra.Command) {
	slices.Sort(f.setWarnings)
	warn(cmd, slices.Compact(f.setWarnings)...)
}
