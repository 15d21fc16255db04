package cli

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/study"
)

// runMethod runs the case's method and prints its warnings.
func runMethod(cmd *cobra.Command, c *cases.Case) (*method.Result, error) {
	result, err := c.Run(cmd.Context(), &method.Session{})
	if err != nil {
		return nil, describeFailure(c, err)
	}
	warn(cmd, slices.Concat(result.Warnings, unusedWarnings(c, result))...)
	return result, nil
}

// unusedWarnings tells of each parameter that was changed from its default to no effect.
func unusedWarnings(c *cases.Case, result *method.Result) []string {
	var all []string
	values := c.Values()
	for _, spec := range c.Method.Params {
		if reason := result.Unused[spec.Name]; reason != "" && values[spec.Name] != spec.Default {
			all = append(all, spec.Name+" is not used: "+reason)
		}
	}
	return all
}

// describeFailure adds the case, and for a lacking channel the remedy, to a method's error.
func describeFailure(c *cases.Case, err error) error {
	if lack := (method.LackError{}); errors.As(err, &lack) {
		return fmt.Errorf("%s: %w; name one with --channel %s=NAME, from %s", c.Title(), err, lack.Need.Roles[0], c.ChannelList())
	}
	return fmt.Errorf("%s: %w", c.Title(), err)
}

// withRemedy adds the flag that would help to a case's failure.
func withRemedy(err error) error {
	if lack := (method.LackError{}); errors.As(err, &lack) {
		return fmt.Errorf("%w; name one with --channel %s=NAME", err, lack.Need.Roles[0])
	}
	if unscorable := (score.UnscorableError{}); errors.As(err, &unscorable) && unscorable.LacksMarks {
		return fmt.Errorf("%w; mark the case in the viewer, or give the marks with --events FILE.csv", err)
	}
	return err
}

// reportRows prints the warnings and notes of a study's rows, and returns the failures of the
// cases that were named on the command line. The failure of a case that was only found in a
// folder is a warning.
func reportRows(cmd *cobra.Command, s study.Study, rows []score.Row) (err error) {
	for i, row := range rows {
		warn(cmd, row.Warnings...)
		for _, note := range row.Score.Notes {
			warn(cmd, row.Name+": "+note)
		}
		switch failure := withRemedy(row.Failure()); {
		case failure == nil:
		case s[i].InFolder && !errors.As(failure, &usageError{}):
			warn(cmd, "left out: "+failure.Error())
		default:
			err = errors.Join(err, failure)
		}
	}
	return err
}

// warnOfMixedSettings warns if the rows that have a score differ in method or parameters.
func warnOfMixedSettings(cmd *cobra.Command, rows []score.Row) {
	rows = slices.DeleteFunc(slices.Clone(rows), func(r score.Row) bool { return r.Err != nil })
	if i := slices.IndexFunc(rows, func(r score.Row) bool { return r.DiffersInSettings(rows[0]) }); i >= 0 {
		warn(cmd, fmt.Sprintf("%s and %s are pooled though they differ in method or parameters; "+
			"--params FILE.toml gives all cases the same", rows[0].Name, rows[i].Name))
	}
}
