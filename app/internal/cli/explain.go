package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/figure"
)

func explainCommand() *cobra.Command {
	var (
		flags caseFlags
		at    string
	)
	cmd := &cobra.Command{
		Use:   "explain FILE... --at SECONDS",
		Short: "Tell why the method decided as it did at one time",
		Args:  fileCount(1, anyNumber),
		Example: "  roscope explain pig7.edf --at 1948\n" +
			"  roscope explain pig7.edf --at 32:28 --set ar_order=12",
		RunE: func(cmd *cobra.Command, paths []string) error {
			sec, err := figure.ParseClock(at)
			if err != nil {
				return usagef("--at: %w", err)
			}
			c, err := flags.open(cmd, paths)
			if err != nil {
				return err
			}
			if from, to := c.Span(); sec < from || sec > to {
				return fmt.Errorf("%s runs from %g to %g s, and --at is %g", c.Title(), from, to, sec)
			}
			result, err := runMethod(cmd, c)
			if err != nil {
				return err
			}
			if result.Explain == nil {
				return usagef("the method %s gives no explanations", c.Method.Name)
			}
			_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s (%s), %s\n%s", c.Title(), originOf(c), c.Method.Name, result.Explain(sec))
			return err
		},
	}
	flags.addFileFlags(cmd)
	flags.addMethodFlags(cmd)
	cmd.Flags().StringVar(&at, "at", "", "the time, in `SECONDS` or as m:ss")
	_ = cmd.MarkFlagRequired("at") // it fails only for an unknown flag
	return cmd
}
