package cli

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/signal"
)

// warn prints warnings on standard error.
func warn(cmd *cobra.Command, warnings ...string) {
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

// writeAligned writes a table of texts for people, in columns under their names.
func writeAligned(w io.Writer, t table.Table) error {
	columns := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for row := -1; row < t.Rows(); row++ {
		cells := make([]string, len(t))
		for i, column := range t {
			cells[i] = column.Name
			if row >= 0 {
				cells[i] = strings.Join(strings.Fields(column.Texts[row]), " ")
			}
		}
		fmt.Fprintln(columns, "  "+strings.Join(cells, "\t"))
	}
	return columns.Flush()
}

// nonNil returns a copy of items that is [] in JSON, not null, if it is empty.
func nonNil[T any](items []T) []T { return append([]T{}, items...) }

// A fileWriter writes a file whole or not at all, and refuses a path that the command reads from.
type fileWriter func(path string, write func(io.Writer) error) error

// writeOutput writes to where -o says: to standard output if path is empty or "-", and else
// through toFile.
func writeOutput(cmd *cobra.Command, path string, toFile fileWriter, write func(io.Writer) error) error {
	if path == "" || path == "-" {
		return write(cmd.OutOrStdout())
	}
	return toFile(path, write)
}

// addOutputFlag adds an optional -o, for writeOutput.
func addOutputFlag(cmd *cobra.Command, path *string) {
	cmd.Flags().StringVarP(path, "output", "o", "", "write to the file `OUT`")
}

// requireOutput adds an -o that must be given. form shows the file's name in the help.
func requireOutput(cmd *cobra.Command, path *string, form string) {
	cmd.Flags().StringVarP(path, "output", "o", "", "the file to write, `"+form+"`")
	_ = cmd.MarkFlagRequired("output") // it fails only for an unknown flag
}

// originOf returns the case's origin as the commands print it, in which real data is
// "recorded".
func originOf(c *cases.Case) signal.Origin { return cmp.Or(c.Origin(), "recorded") }
