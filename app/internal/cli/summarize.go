package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/summary"
)

type summarizeFlags struct {
	summaryFlags
	zero     string
	ofGroups bool
}

func summarizeCommand() *cobra.Command {
	var flags summarizeFlags
	cmd := &cobra.Command{
		Use:   "summarize CASE...",
		Short: "Print compressions, pressures, breaths and pulse for each case and minute",
		Args:  fileCount(1, anyNumber),
		Long: "summarize prints a row for each case and interval: compression rate, depth and fraction, the pressures,\n" +
			"ventilation rate and EtCO2, the share of seconds with a pulse, and how much of the interval was usable.\n" +
			"What a case lacks is empty. A CASE is a recording, a case file or a folder of them. Each method runs with\n" +
			"the parameters that the case saved for it. The pulse detector is the case's method if that is one, else pulse.\n" +
			"-o OUT.xlsx writes a workbook that also has the groups' means, and the definitions and settings.",
		Example: "  roscope summarize pig7.edf\n" +
			"  roscope summarize animals --zero cpr-start -o minutes.xlsx\n" +
			"  roscope summarize animals --zero cpr-start --every 30 --groups\n" +
			"  roscope summarize animals --by cycle --set diastole=mean --json",
		RunE: flags.run,
	}
	flags.add(cmd)
	cmd.Flags().StringVar(&flags.zero, "zero", "",
		"count the intervals from the first event with that `LABEL`, or with LABEL#2 from the second")
	cmd.Flags().BoolVar(&flags.ofGroups, "groups", false, "print each group's mean, SD and n in place of the cases' rows")
	cmd.Flags().Lookup("output").Usage = "write to the file `OUT`: a workbook if its name ends in .xlsx, else what would be printed"
	flags.addIntervalFlags(cmd)
	return cmd
}

func (f *summarizeFlags) run(cmd *cobra.Command, paths []string) error {
	options, err := f.options(cmd, f.zero)
	if err = cmp.Or(err, f.checkOutput()); err != nil {
		return err
	}
	s, err := f.find(cmd, paths)
	if err != nil {
		return err
	}
	progress, wipe := progressBar(cmd, "measuring")
	all, err := summary.Read(cmd.Context(), s, progress)
	wipe()
	if err != nil {
		return err
	}
	for _, c := range all {
		if errors.As(c.Err, &usageError{}) {
			return c.Err
		}
	}
	summed, err := summary.New(all, options)
	if err != nil {
		return err
	}
	f.warnOfSets(cmd)
	failures := reportCases(cmd, s, summed)
	if len(summed.Rows) == 0 {
		return cmp.Or(failures, errors.New("no case could be summarized"))
	}
	return errors.Join(failures, writeOutput(cmd, f.output, s.Write, f.writer(summed, cmd.Root().Version)))
}

func (f *summarizeFlags) extension() string { return strings.ToLower(filepath.Ext(f.output)) }

// checkOutput refuses a name that promises another kind of file than would be written.
func (f *summarizeFlags) checkOutput() error {
	switch f.extension() {
	case ".xlsx":
		if f.asJSON {
			return usagef("--json and -o %s cannot be combined", f.output)
		}
	case ".xls", ".xlsm", ".ods", ".pdf":
		return usagef("%s: summarize writes .csv, .xlsx or, with --json, .json; 'roscope report' writes a PDF", f.output)
	}
	return nil
}

// writer returns what writes the summary in the form that the flags ask for.
func (f *summarizeFlags) writer(s *summary.Summary, version string) func(io.Writer) error {
	switch {
	case f.extension() == ".xlsx":
		return func(w io.Writer) error { return s.WriteWorkbook(w, version) }
	case f.asJSON || f.extension() == ".json":
		return func(w io.Writer) error { return writeJSON(w, newSummaryJSON(s)) }
	case f.ofGroups:
		return s.GroupTable().WriteCSV
	}
	return s.Table().WriteCSV
}

// reportCases prints a summary's warnings. It returns the failures of the cases that were named on the
// command line, and of their scripts. The failure of a case that was only found in a folder is a warning.
func reportCases(cmd *cobra.Command, s study.Study, summed *summary.Summary) (err error) {
	for i, c := range summed.Cases {
		warn(cmd, c.Warnings...)
		if c.Err != nil && s[i].InFolder {
			warn(cmd, "left out: "+withRemedy(c.Failure()).Error())
		} else if c.Err != nil {
			err = errors.Join(err, withRemedy(c.Failure()))
		}
		for _, r := range c.Runs {
			if c.Err == nil && !s[i].InFolder && r.Method.Path != "" && r.Err != nil {
				err = errors.Join(err, fmt.Errorf("%s: %w", c.Name, r.Err))
			}
		}
	}
	warn(cmd, summed.Warnings()...)
	return err
}
