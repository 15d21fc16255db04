package cli

import (
	"cmp"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/signal"
)

// analysisJSON is what analyze --json prints.
type analysisJSON struct {
	Method     string                   `json:"method"`
	Origin     signal.Origin            `json:"origin"`
	Channels   map[method.Role][]string `json:"channels"`
	Parameters map[string]param.Value   `json:"parameters"`
	Measures   map[string]table.Number  `json:"measures"`
	Warnings   []string                 `json:"warnings"`
	ComputeMS  float64                  `json:"compute_ms"`
	Rows       table.Table              `json:"rows,omitempty"`
}

func analyzeCommand() *cobra.Command {
	var (
		flags           caseFlags
		tableName, path string
		asJSON          bool
	)
	cmd := &cobra.Command{
		Use:   "analyze FILE...",
		Short: "Run a method and print one of its tables as CSV",
		Args:  fileCount(1, anyNumber),
		Example: "  roscope analyze pig7.edf -o seconds.csv\n  roscope analyze pig7.edf --table compressions\n" +
			"  roscope analyze daq.csv --channel ppg=3 --set mu=0.004 --set ar_order=22 --json",
		RunE: func(cmd *cobra.Command, paths []string) error {
			c, err := flags.open(cmd, paths)
			if err != nil {
				return err
			}
			name := cmp.Or(tableName, c.Method.Tables[0])
			if !slices.Contains(c.Method.Tables, name) {
				return usagef("%s has no table %q; it has %s", c.Method.Name, name, strings.Join(c.Method.Tables, ", "))
			}
			began := time.Now()
			result, err := runMethod(cmd, c)
			if err != nil {
				return err
			}
			took := time.Since(began)
			if !asJSON {
				return writeOutput(cmd, path, sparing(c), result.Tables[name]().WriteCSV)
			}
			s := describeAnalysis(c, result, took)
			if tableName != "" {
				s.Rows = result.Tables[name]()
			}
			return writeOutput(cmd, path, sparing(c), func(w io.Writer) error { return writeJSON(w, s) })
		},
	}
	flags.addFileFlags(cmd)
	flags.addMethodFlags(cmd)
	cmd.Flags().StringVar(&tableName, "table", "", "the table's `NAME` (default: the method's first)")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print a summary as JSON, with the rows if --table is given")
	addOutputFlag(cmd, &path)
	return cmd
}

func describeAnalysis(c *cases.Case, result *method.Result, took time.Duration) analysisJSON {
	s := analysisJSON{
		Method:     c.Method.Name,
		Origin:     originOf(c),
		Parameters: c.Method.Params.Literals(c.Values()),
		Channels:   map[method.Role][]string{},
		Measures:   map[string]table.Number{},
		Warnings:   nonNil(slices.Concat(c.Warnings(), result.Warnings)),
		ComputeMS:  float64(took.Microseconds()) / 1000,
	}
	input, _ := c.Method.WithOnlyChannel(c.Input())
	for role, channels := range input.Channels {
		for _, channel := range channels {
			s.Channels[role] = append(s.Channels[role], channel.Name)
		}
	}
	for _, measure := range result.Measures {
		s.Measures[measure.Key] = table.Number(measure.Value)
	}
	return s
}
