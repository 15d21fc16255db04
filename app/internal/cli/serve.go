package cli

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/script/host"
	"github.com/roscope/roscope/app/internal/script/notebook"
)

// serveCommand is what the Python module starts in a notebook. It never loads a script.
func serveCommand() *cobra.Command {
	var flags caseFlags
	cmd := &cobra.Command{
		Use:    "serve [FILE...]",
		Short:  "Answer the Python module's questions about a case, on standard input and output",
		Hidden: true,
		RunE: func(cmd *cobra.Command, paths []string) error {
			if len(paths) == 0 {
				return notebook.Serve(cmd.Context(), cmd.InOrStdin(), cmd.OutOrStdout(), nil)
			}
			request, err := flags.request(cmd, paths)
			if err != nil {
				return err
			}
			open := func(ctx context.Context) (notebook.Case, error) {
				c, err := request.Open(ctx)
				if err != nil {
					return notebook.Case{}, err
				}
				return servedCase(c), nil
			}
			return notebook.Serve(cmd.Context(), cmd.InOrStdin(), cmd.OutOrStdout(), open)
		},
	}
	flags.addFileFlags(cmd)
	return cmd
}

// servedCase returns a case on which a built-in method runs as it does in analyze.
func servedCase(c *cases.Case) notebook.Case {
	served := host.Case{
		Input:    c.Input(),
		Events:   c.PlainEvents(),
		Defaults: func(m *method.Method) param.Values { return c.Params[m.Name] },
	}
	for i, channel := range c.Channels {
		if channel.IsDerived() && len(channel.Roles) == 0 && channel.Mistake() == nil {
			served.Others = append(served.Others, c.Signal(i))
		}
	}
	return notebook.Case{Case: served, Origin: string(originOf(c)), Warnings: slices.Concat(c.Warnings(), c.AlignmentWarnings())}
}
