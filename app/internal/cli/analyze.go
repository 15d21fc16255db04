package cli

import (
	"cmp"
	"context"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/scene"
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

// analyzeFlags are the flags of analyze.
type analyzeFlags struct {
	studyFlags
	tableName      string
	each, measures bool
}

func analyzeCommand() *cobra.Command {
	var flags analyzeFlags
	cmd := &cobra.Command{
		Use:   "analyze FILE...",
		Short: "Run a method and print one of its tables as CSV",
		Args:  fileCount(1, anyNumber),
		Example: "  roscope analyze pig7.edf -o seconds.csv\n  roscope analyze pig7.edf --table compressions\n" +
			"  roscope analyze daq.csv --channel ppg=3 --set mu=0.004 --set ar_order=22 --json\n" +
			"  roscope analyze animals --each --method cpr-quality --measures",
		RunE: func(cmd *cobra.Command, paths []string) error {
			if flags.measures && flags.tableName != "" {
				return usagef("--measures and --table each choose what is printed: give one of them")
			}
			if flags.each {
				return flags.analyzeEach(cmd, paths)
			}
			return flags.analyzeJoined(cmd, paths)
		},
	}
	flags.addFileFlags(cmd)
	flags.addMethodFlags(cmd)
	flags.time.add(cmd)
	cmd.Flags().StringVar(&flags.tableName, "table", "", "the table's `NAME` (default: the method's first)")
	cmd.Flags().BoolVar(&flags.measures, "measures", false, "print the measures that sum up the run as one row, in place of a table")
	cmd.Flags().BoolVar(&flags.each, "each", false,
		"analyse each file, or each case in a folder, by itself; the last column, case, names it")
	cmd.Flags().BoolVar(&flags.asJSON, "json", false, "print a summary as JSON, with the rows if --table is given")
	addOutputFlag(cmd, &flags.output)
	return cmd
}

// analyzeJoined analyses the files as one case.
func (f *analyzeFlags) analyzeJoined(cmd *cobra.Command, paths []string) error {
	c, err := f.open(cmd, paths)
	if err != nil {
		return err
	}
	s, warnings, err := f.analyze(cmd.Context(), c)
	if err != nil {
		return err
	}
	warn(cmd, warnings...)
	if f.asJSON {
		return writeOutput(cmd, f.output, casefile.Writer(c), func(w io.Writer) error { return writeJSON(w, s) })
	}
	return writeOutput(cmd, f.output, casefile.Writer(c), s.Rows.WriteCSV)
}

// analyze runs the case's method, and returns the summary with the rows that are to be printed, and the run's warnings.
func (f *analyzeFlags) analyze(ctx context.Context, c *cases.Case) (analysisJSON, []string, error) {
	if c.Method.Path == "" { // a script's tables are known only after the run
		if _, err := f.chooseTable(c.Method, nil); err != nil {
			return analysisJSON{}, nil, err
		}
	}
	began := time.Now()
	result, err := c.Run(ctx, &method.Session{})
	if err != nil {
		return analysisJSON{}, nil, describeFailure(c, err)
	}
	s := describeAnalysis(c, result, time.Since(began))
	switch {
	case f.asJSON && f.tableName == "":
	case f.measures:
		for _, measure := range result.Measures {
			s.Rows = append(s.Rows, table.Numbers(measure.Key, []float64{measure.Value}))
		}
	default:
		name, err := f.chooseTable(c.Method, result)
		if err != nil {
			return analysisJSON{}, nil, err
		}
		s.Rows = scene.WithTimebase(c, result.Tables[name]())
	}
	return s, slices.Concat(result.Warnings, unusedWarnings(c, result)), nil
}

// chooseTable returns the name of the table to print, of a result or, for nil, of those that m declares.
func (f *analyzeFlags) chooseTable(m *method.Method, result *method.Result) (string, error) {
	names := m.TablesOf(result)
	if len(names) == 0 {
		return "", usagef("%s gives no table; --measures prints its measures, and 'roscope plot' its panes", m.Name)
	}
	name := cmp.Or(f.tableName, names[0])
	if !slices.Contains(names, name) {
		return "", usagef("%s has no table %q; it has %s", m.Name, name, strings.Join(names, ", "))
	}
	return name, nil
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
