package cli

import (
	"errors"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/report"
)

func reportCommand() *cobra.Command {
	var (
		flags   summaryFlags
		chatter bool
	)
	cmd := &cobra.Command{
		Use:   "report CASE... -o OUT.pdf",
		Short: "Write the report of a case or a study as PDF",
		Args:  fileCount(1, anyNumber),
		Long: "report writes each case's resuscitation, score, CPR quality, table by the minute, shocks, measurements, events,\n" +
			"parameters and warnings. If there are several cases, the groups' figure and tables come first.\n" +
			"A CASE is a recording, a case file or a folder of them. The minutes count from cpr-start if most cases have it.",
		Example: "  roscope report pig7.roscope -o pig7.pdf\n" +
			"  roscope report animals --params tuned.toml -o study.pdf\n" +
			"  roscope report animals --zero cpr-start --from 0 --to 1200 -o study.pdf\n" +
			"  roscope report animals --zero shock --every 30 --set diastole=mean -o study.pdf",
		RunE: func(cmd *cobra.Command, paths []string) error {
			if !strings.EqualFold(filepath.Ext(flags.output), ".pdf") {
				return usagef("%s: the name must end in .pdf", flags.output)
			}
			intervals, err := flags.options(cmd, flags.time.zero)
			if err != nil {
				return err
			}
			if flags.time.clock && intervals.Zero != "" {
				return usagef("--clock and --zero cannot be combined")
			}
			flags.time.zero = "" // the report looks for it, once a case has the marks of its events file
			s, err := flags.find(cmd, paths)
			if err != nil {
				return err
			}
			var (
				outcomes []report.Outcome
				failure  error
			)
			progress, wipe := progressBar(cmd, "reporting")
			options := report.Options{
				Version: cmd.Root().Version, Progress: progress, Chatter: chatter,
				Summary: intervals, NoDefaultZero: cmd.Flags().Changed("zero"), TimesFromZero: intervals.Zero != "",
			}
			err = s.Write(flags.output, func(w io.Writer) error {
				outcomes, failure = report.Write(cmd.Context(), w, s, options)
				return failure
			})
			wipe()
			if outcomes == nil && failure != nil {
				return failure
			}
			flags.warnOfSets(cmd)
			for i, outcome := range outcomes {
				warn(cmd, outcome.Warnings...)
				if outcome.Err != nil && s[i].InFolder {
					warn(cmd, "left out: "+outcome.Err.Error())
				} else {
					err = errors.Join(err, outcome.Err)
				}
			}
			return err
		},
	}
	flags.addFileFlags(cmd)
	flags.addMethodFlags(cmd)
	flags.time.add(cmd)
	cmd.Flags().Lookup("offset").Hidden = true
	cmd.Flags().StringArrayVar(&flags.events, "events", nil, "")
	flags.addIntervalFlags(cmd)
	cmd.Flags().BoolVar(&chatter, "chatter", false, "also list a device's prompts and other events without a known meaning")
	cmd.Flags().Lookup("clock").Usage = "give times as the time of day"
	cmd.Flags().Lookup("zero").Usage = "count times and intervals from the first event with that `LABEL`, " +
		"or with LABEL#2 from the second"
	requireOutput(cmd, &flags.output, "OUT.pdf")
	return cmd
}
