package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/table"
)

// studyFlags are the flags that make a study of cases and folders.
type studyFlags struct {
	caseFlags
	events []string
	asJSON bool
	output string
}

func (f *studyFlags) add(cmd *cobra.Command) {
	f.addFileFlags(cmd)
	f.addMethodFlags(cmd)
	flags := cmd.Flags()
	flags.Lookup("offset").Hidden = true
	flags.StringArrayVar(&f.events, "events", nil, "score by the marks in `FILE.csv`; give it once for all cases, or once for each")
	flags.BoolVar(&f.asJSON, "json", false, "print JSON")
	flags.StringVarP(&f.output, "output", "o", "", "write to the file `OUT`")
}

// find returns the study, in which each path is a case of its own or a folder of cases.
func (f *studyFlags) find(cmd *cobra.Command, paths []string) (study.Study, error) {
	if len(f.offsetsSec) > 0 {
		return nil, usagef("--offset has no use here, as each file is a case of its own: put several files together in a case file")
	}
	request, err := f.request(cmd, paths)
	if err != nil {
		return nil, err
	}
	s, err := study.Find(paths, request)
	if err != nil {
		return nil, err
	}
	if len(f.events) > 1 && len(f.events) != len(s) {
		return nil, usagef("--events is given %d times for %d cases: give it once for all, or once for each", len(f.events), len(s))
	}
	for i := 0; i < len(s) && len(f.events) > 0; i++ {
		s[i].EventsPath = f.events[i%len(f.events)]
	}
	return s, nil
}

func (f *studyFlags) write(cmd *cobra.Command, s study.Study, t table.Table, asJSON func(io.Writer) error) error {
	write := t.WriteCSV
	if f.asJSON {
		write = asJSON
	}
	if f.output == "" || f.output == "-" {
		return write(cmd.OutOrStdout())
	}
	return s.Write(f.output, write)
}

// tellOf prints the rows' warnings. A case that failed is one too if it was only
// found in a folder; those that were named make the error.
func tellOf(cmd *cobra.Command, s study.Study, rows []study.Row) (err error) {
	for i, row := range rows {
		warn(cmd, row.Warnings)
		for _, note := range row.Score.Notes {
			warn(cmd, []string{row.Name + ": " + note})
		}
		switch failure := withRemedy(row.Failure()); {
		case failure == nil:
		case s[i].InFolder && !errors.As(failure, &usageError{}):
			warn(cmd, []string{"left out: " + failure.Error()})
		default:
			err = errors.Join(err, failure)
		}
	}
	return err
}

// withRemedy adds the flag that would help to a case's failure.
func withRemedy(err error) error {
	if lack := (method.LackError{}); errors.As(err, &lack) {
		return fmt.Errorf("%w; name one with --channel %s=NAME", err, lack.Need.Roles[0])
	} else if unscorable := (study.UnscorableError{}); errors.As(err, &unscorable) && unscorable.LacksMarks {
		return fmt.Errorf("%w; mark the case in the viewer, or give the marks with --events FILE.csv", err)
	}
	return err
}

func scoreCommand() *cobra.Command {
	var flags studyFlags
	cmd := &cobra.Command{
		Use: "score CASE...", Short: "Score a pulse detector against the marks of each case, as CSV", Args: files(1, 0),
		Long: "score prints Table I of Wijshoff et al. 2015, with a row for each case and a pooled one.\n" +
			"A CASE is a recording, a case file or a folder of them. It needs the marks cpr-start and cpr-stop,\n" +
			"and for a sensitivity also rosc. A recording NAME.edf takes them from NAME.events.csv if that is beside it.",
		Example: "  roscope score pig7.roscope\n  roscope score pig7.edf --events marks.csv --json\n  roscope score animals --set ar_order=22 -o table1.csv",
		RunE: func(cmd *cobra.Command, paths []string) error {
			s, err := flags.find(cmd, paths)
			if err != nil {
				return err
			}
			progress, wipe := progressBar(cmd, "scoring")
			rows, err := s.Score(cmd.Context(), progress)
			if wipe(); err != nil {
				return err
			}
			failures, pooled := tellOf(cmd, s, rows), study.Pooled(rows)
			if pooled.Err != nil {
				return cmp.Or(failures, errors.New("no case has a score"))
			}
			warnOfMixedSettings(cmd, rows)
			return errors.Join(failures, flags.write(cmd, s, study.ScoreTable(rows), func(w io.Writer) error {
				return writeJSON(w, struct {
					Cases  []scoreJSON `json:"cases"`
					Pooled scoreJSON   `json:"pooled"`
				}{scoresJSON(rows), scoreJSON(pooled)})
			}))
		},
	}
	flags.add(cmd)
	return cmd
}

func warnOfMixedSettings(cmd *cobra.Command, rows []study.Row) {
	rows = slices.DeleteFunc(slices.Clone(rows), func(r study.Row) bool { return r.Err != nil })
	if i := slices.IndexFunc(rows, func(r study.Row) bool { return r.Method != rows[0].Method || !maps.Equal(r.Values, rows[0].Values) }); i >= 0 {
		warn(cmd, []string{fmt.Sprintf("%s and %s are pooled though they differ in method or parameters; --params FILE.toml gives all cases the same", rows[0].Name, rows[i].Name)})
	}
}
