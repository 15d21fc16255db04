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
		flags   studyFlags
		chatter bool
	)
	cmd := &cobra.Command{
		Use:   "report CASE... -o OUT.pdf",
		Short: "Write the report of a case or a study as PDF",
		Args:  fileCount(1, anyNumber),
		Long: "report writes each case's resuscitation, score, CPR quality, shocks, measurements, events, parameters\n" +
			"and warnings, after a summary if there are several. A CASE is a recording, a case file or a folder of them.",
		Example: "  roscope report pig7.roscope -o pig7.pdf\n" +
			"  roscope report animals --params tuned.toml -o study.pdf",
		RunE: func(cmd *cobra.Command, paths []string) error {
			if !strings.EqualFold(filepath.Ext(flags.output), ".pdf") {
				return usagef("%s: the name must end in .pdf", flags.output)
			}
			s, err := flags.find(cmd, paths)
			if err != nil {
				return err
			}
			var (
				outcomes []report.Outcome
				failure  error
			)
			progress, wipe := progressBar(cmd, "reporting")
			options := report.Options{Version: cmd.Root().Version, Progress: progress, Chatter: chatter}
			err = s.Write(flags.output, func(w io.Writer) error {
				outcomes, failure = report.Write(cmd.Context(), w, s, options)
				return failure
			})
			wipe()
			if outcomes == nil && failure != nil {
				return failure
			}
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
	cmd.Flags().StringArrayVar(&flags.events, "events", nil,
		"take the marks from `FILE.csv`; give it once for all cases, or once for each")
	cmd.Flags().BoolVar(&chatter, "chatter", false, "also list a device's prompts and other events without a known meaning")
	cmd.Flags().Lookup("clock").Usage = "give times as the time of day"
	cmd.Flags().Lookup("zero").Usage = "give times from the first event with that `LABEL`, or with LABEL#2 from the second"
	requireOutput(cmd, &flags.output, "OUT.pdf")
	return cmd
}
