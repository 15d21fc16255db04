package cli

import (
	"cmp"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/study"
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
			return flags.scoreThen(cmd, paths, func(s scoredStudy) error {
				return flags.write(cmd, s.members, score.Table(s.rows), func(w io.Writer) error { return writeJSON(w, s.json()) })
			})
		},
	}
	flags.add(cmd)
	return cmd
}

// A scoredStudy has a row for each of its members, of which at least one has a score.
type scoredStudy struct {
	members study.Study
	rows    []score.Row
	pooled  score.Row
}

func (s scoredStudy) json() studyJSON {
	return studyJSON{Cases: scoresJSON(s.rows), Pooled: scoreJSON(s.pooled)}
}

// scoreThen scores the study and prints its warnings. If any case has a score it calls output, to whose
// error it adds the failures of the cases that were named.
func (f *studyFlags) scoreThen(cmd *cobra.Command, paths []string, output func(scoredStudy) error) error {
	s, err := f.find(cmd, paths)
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
	return errors.Join(failures, output(scoredStudy{members: s, rows: rows, pooled: pooled}))
}
