package cli

import (
	"cmp"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/score"
)

// studyJSON is what score --json prints.
type studyJSON struct {
	Cases  []scoreJSON `json:"cases"`
	Pooled scoreJSON   `json:"pooled"`
}

func scoreCommand() *cobra.Command {
	var flags studyFlags
	cmd := &cobra.Command{
		Use:   "score CASE...",
		Short: "Score a pulse detector against the marks of each case, as CSV",
		Args:  fileCount(1, anyNumber),
		Long: "score prints Table I of Wijshoff et al. 2015, with a row for each case and a pooled one.\n" +
			"A CASE is a recording, a case file or a folder of them. It needs the marks cpr-start and cpr-stop,\n" +
			"and for a sensitivity also rosc. A recording NAME.edf takes them from NAME.events.csv if that is beside it.",
		Example: "  roscope score pig7.roscope\n" +
			"  roscope score pig7.edf --events marks.csv --json\n" +
			"  roscope score animals --set ar_order=22 -o table1.csv",
		RunE: func(cmd *cobra.Command, paths []string) error {
			s, err := flags.find(cmd, paths)
			if err != nil {
				return err
			}
			progress, wipe := progressBar(cmd, "scoring")
			rows, err := s.Score(cmd.Context(), progress)
			wipe()
			if err != nil {
				return err
			}
			failures := reportRows(cmd, s, rows)
			pooled := score.Pooled(rows)
			if pooled.Err != nil {
				return cmp.Or(failures, errors.New("no case has a score"))
			}
			warnOfMixedSettings(cmd, rows)
			err = flags.write(cmd, s, score.Table(rows), func(w io.Writer) error {
				return writeJSON(w, studyJSON{Cases: scoresJSON(rows), Pooled: scoreJSON(pooled)})
			})
			return errors.Join(failures, err)
		},
	}
	flags.add(cmd)
	return cmd
}
