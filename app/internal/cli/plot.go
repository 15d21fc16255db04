package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/report"
	"github.com/roscope/roscope/app/internal/scene"
)

func plotCommand() *cobra.Command {
	var (
		flags caseFlags
		part  rangeFlags
		path  string
	)
	cmd := &cobra.Command{
		Use:   "plot FILE... -o OUT.pdf|svg|png",
		Short: "Draw the panes of a case as a figure for a paper",
		Args:  fileCount(1, anyNumber),
		Example: "  roscope plot pig7.edf --from 1870 --to 1960 -o rosc.pdf\n" +
			"  roscope plot pig7.roscope --method cpr-quality -o quality.png",
		RunE: func(cmd *cobra.Command, paths []string) error {
			format, err := report.FormatOf(path)
			if err != nil {
				return usageError{error: err}
			}
			c, err := flags.open(cmd, paths)
			if err != nil {
				return err
			}
			from, to, err := part.span(cmd, c)
			if err != nil {
				return err
			}
			// Unless a method was asked for, a case that it cannot run on is drawn as its channels.
			var result *method.Result
			c.ShowRecording = c.ShowRecording && !flags.namesMethodOrParams()
			if flags.namesMethodOrParams() || c.CanRun(c.Method) && !c.ShowRecording {
				if result, err = runMethod(cmd, c); err != nil {
					return err
				}
			}
			view := report.WholeView(c, scene.PanesOf(cmd.Context(), c, result))
			view.FromSec, view.ToSec = max(from, view.FromSec), min(to, view.ToSec)
			return casefile.Write(c, path, func(w io.Writer) error { return report.WriteView(cmd.Context(), w, format, view) })
		},
	}
	flags.addFileFlags(cmd)
	flags.addMethodFlags(cmd)
	flags.time.add(cmd)
	part.add(cmd)
	requireOutput(cmd, &path, "OUT.pdf|svg|png")
	return cmd
}
