package cli

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/preset"
	"github.com/roscope/roscope/app/internal/report"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/app/internal/study/groupsheet"
	"github.com/roscope/roscope/app/internal/study/pair"
)

// versusFlags name a second case for a figure, and its zero.
type versusFlags struct{ path, zero string }

func (f *versusFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.path, "versus", "",
		"draw the case in `FILE` below, locked to the first at --zero; --from and --to then count from that event")
	cmd.Flags().StringVar(&f.zero, "versus-zero", "", "lock the lower case at the event `LABEL` or LABEL#2 in place of that of --zero")
}

// open returns both cases with their groups, showing the same, and each with its zero as its Time.
// All flags but --offset hold for both.
func (f *versusFlags) open(cmd *cobra.Command, flags caseFlags, paths []string) (upper, lower *cases.Case, err error) {
	if flags.time.clock {
		return nil, nil, usagef("--clock and --versus cannot be combined: two cases are locked at an event, which --zero names")
	}
	zero := flags.time.zero
	flags.time.zero = ""
	if upper, err = openWithGroup(cmd, flags, paths); err != nil {
		return nil, nil, err
	}
	if flags.method != "" && upper.Method.OneCaseOnly != nil {
		return nil, nil, upper.Method.OneCaseOnly
	}
	upper.ShowRecording = upper.ShowRecording && !flags.namesMethodOrParams()
	ofLower := flags
	ofLower.offsetsSec = nil
	ofLower.sets = nil // they are of the upper's method, and so wait until the lower has that
	if lower, err = openWithGroup(cmd, ofLower, []string{f.path}); err != nil {
		return nil, nil, err
	}
	lower = pair.ShownLike(upper, lower)
	if err := flags.setParameters(lower, preset.Preset{}); err != nil {
		return nil, nil, err
	}
	warn(cmd, pair.Warnings(upper, lower)...)
	if zero == "" {
		zero = cmp.Or(f.zero, pair.CommonZero(upper, lower).ZeroText())
	}
	if zero == "" {
		warn(cmd, "the two cases have no event in common, so each is drawn by its own elapsed time: see --zero and --versus-zero")
	}
	if err := cmp.Or(lockAt(upper, zero), lockAt(lower, cmp.Or(f.zero, zero))); err != nil {
		return nil, nil, err
	}
	return upper, lower, nil
}

// openWithGroup is caseFlags.open, and adds what the groups.csv beside the case gives it.
func openWithGroup(cmd *cobra.Command, flags caseFlags, paths []string) (*cases.Case, error) {
	c, err := flags.open(cmd, paths)
	if err != nil {
		return nil, err
	}
	c, warnings := groupsheet.Completed(c)
	warn(cmd, warnings...)
	return c, nil
}

// lockAt has a case's times count from an event or, with "", as they elapse.
func lockAt(c *cases.Case, zero string) error {
	c.Time = cases.TimeChoice{}
	if zero != "" {
		c.Time = cases.ParseTimeZero(zero)
	}
	if _, err := c.TimebaseOf(c.Time); err != nil {
		return fmt.Errorf("%s: %w", pair.Name(c), err)
	}
	return nil
}

// pairView returns the figure of two cases, one above the other.
func (f *plotFlags) pairView(cmd *cobra.Command, paths []string) (view report.View, of []*cases.Case, err error) {
	upper, lower, err := f.versus.open(cmd, f.caseFlags, paths)
	if err != nil {
		return view, nil, err
	}
	fromSec, toSec := pair.Span(upper, lower)
	if fromSec, toSec, err = f.part.within(cmd, "counted from their zeros, the pair of cases", fromSec, toSec); err != nil {
		return view, nil, err
	}
	of = []*cases.Case{upper, lower}
	var panes [2][]scene.Shown
	for i, c := range of {
		if panes[i], err = f.panes(cmd, c); err != nil {
			return view, nil, fmt.Errorf("%s: %w", pair.Name(c), err)
		}
	}
	view = pair.View(upper, lower, panes[0], panes[1])
	zeroSec := view.Timebase.ZeroSec
	view.FromSec, view.ToSec = max(zeroSec+fromSec, view.FromSec), min(zeroSec+toSec, view.ToSec)
	return view, of, nil
}
