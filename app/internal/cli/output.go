package cli

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/dsp/signal"
)

func warn(cmd *cobra.Command, warnings []string) {
	for _, warning := range warnings {
		fmt.Fprintf(cmd.ErrOrStderr(), "warning: %s\n", warning)
	}
}

func writeJSON[T any](w io.Writer, value T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// list keeps an empty list from being null in JSON.
func list[T any](items []T) []T { return append([]T{}, items...) }

// output writes to the file named by -o, or else to standard output.
func output(cmd *cobra.Command, c *cases.Case, path string, write func(io.Writer) error) error {
	if path == "" || path == "-" {
		return write(cmd.OutOrStdout())
	}
	return casefile.Write(c, path, write)
}

func requireOutput(cmd *cobra.Command, path *string, form string) {
	cmd.Flags().StringVarP(path, "output", "o", "", "the file to write, `"+form+"`")
	_ = cmd.MarkFlagRequired("output") // it fails only for an unknown flag
}

func origin(c *cases.Case) signal.Origin { return cmp.Or(c.Origin(), "recorded") }
