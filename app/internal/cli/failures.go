package cli

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/study/wrong"
	"github.com/roscope/roscope/app/internal/table"
)

// failuresJSON is what failures --json prints.
type failuresJSON struct {
	Stretches table.Table `json:"stretches"`
	Causes    table.Table `json:"causes"`
	studyJSON
}

func failuresCommand() *cobra.Command {
	var (
		flags   studyFlags
		byCause bool
	)
	cmd := &cobra.Command{
		Use:   "failures CASE...",
		Short: "List where a pulse detector is wrong, longest first and with the cause, as CSV",
		Args:  fileCount(1, anyNumber),
		Long: "failures prints each stretch in which the detector has a false pulse, misses the pulse or gives a wrong rate,\n" +
			"with the test that decided it. These are the very seconds that score counts as wrong. A CASE is as for score.",
		Example: "  roscope failures animals\n" +
			"  roscope failures animals --method pulse-robust --by-cause",
		RunE: func(cmd *cobra.Command, paths []string) error {
			return flags.scoreThen(cmd, paths, func(s scoredStudy) error {
				list := wrong.Of(s.rows)
				tally := list.ByCause()
				out := failuresJSON{Stretches: list.Table(), Causes: wrong.TallyTable(tally, s.pooled.Data()), studyJSON: s.json()}
				printed := out.Stretches
				if byCause {
					printed = out.Causes
				}
				err := flags.write(cmd, s.members, printed, func(w io.Writer) error { return writeJSON(w, out) })
				if !flags.asJSON && !byCause {
					err = errors.Join(err, tellCauses(cmd.ErrOrStderr(), list, tally, s.pooled))
				}
				return err
			})
		},
	}
	flags.add(cmd)
	cmd.Flags().BoolVar(&byCause, "by-cause", false, "print the tally by cause in place of the stretches")
	return cmd
}

// tellCauses writes the wrong time and its chief causes for people.
func tellCauses(w io.Writer, list wrong.List, tally []wrong.Tally, pooled score.Row) error {
	const most = 8
	fmt.Fprintf(w, "Wrong (data: %s): %s\n", pooled.Data(), list.Totals())
	if len(tally) == 0 {
		return nil
	}
	err := writeAligned(w, wrong.ReadableTally(tally[:min(most, len(tally))]))
	if len(tally) > most {
		fmt.Fprintf(w, "--by-cause prints all %d causes.\n", len(tally))
	}
	return err
}
