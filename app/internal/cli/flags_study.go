package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/table"
)

// studyFlags are the flags that make a study of cases and folders.
type studyFlags struct {
	caseFlags
	events []string
	asJSON bool
	output string
	// adjust, if not nil, is called on each case after the other flags have been applied.
	adjust func(*cases.Case) error
}

func (f *studyFlags) add(cmd *cobra.Command) {
	f.addFileFlags(cmd)
	f.addMethodFlags(cmd)
	flags := cmd.Flags()
	flags.Lookup("offset").Hidden = true
	flags.StringArrayVar(&f.events, "events", nil,
		"score by the marks in `FILE.csv`; give it once for all cases, or once for each")
	flags.BoolVar(&f.asJSON, "json", false, "print JSON")
	addOutputFlag(cmd, &f.output)
}

// find returns the study, in which each path is a case of its own or a folder of cases.
func (f *studyFlags) find(cmd *cobra.Command, paths []string) (study.Study, error) {
	if len(f.offsetsSec) > 0 {
		return nil, usagef("--offset has no use here, as each file is a case of its own: " +
			"put several files together in a case file")
	}
	request, err := f.request(cmd, paths)
	if err != nil {
		return nil, err
	}
	if byFlags := request.Adjust; f.adjust != nil {
		request.Adjust = func(c *cases.Case) error {
			if err := byFlags(c); err != nil {
				return err
			}
			return f.adjust(c)
		}
	}
	s, err := study.Find(paths, request)
	if err != nil {
		return nil, err
	}
	if len(f.events) > 1 && len(f.events) != len(s) {
		return nil, usagef("--events is given %d times for %d cases: give it once for all, or once for each",
			len(f.events), len(s))
	}
	if len(f.events) > 0 {
		for i := range s {
			s[i].EventsPath = f.events[i%len(f.events)]
		}
	}
	return s, nil
}

// write puts out the table as CSV or, with --json, what asJSON writes.
func (f *studyFlags) write(cmd *cobra.Command, s study.Study, t table.Table, asJSON func(io.Writer) error) error {
	write := t.WriteCSV
	if f.asJSON {
		write = asJSON
	}
	return writeOutput(cmd, f.output, s.Write, write)
}
