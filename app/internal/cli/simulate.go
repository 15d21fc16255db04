package cli

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/study/groupsheet"
)

func simulateCommand() *cobra.Command {
	var (
		preset, path string
		seed         int
		sets         []string
		presets      []string
		labels       groupFlags
	)
	for _, s := range catalog.Simulators() {
		presets = append(presets, s.Name)
	}
	cmd := &cobra.Command{
		Use:   "simulate -o OUT.edf|csv|mat|npz|roscope",
		Short: "Write a simulated case, with its truth as events",
		Args:  cobra.NoArgs,
		Example: "  roscope simulate -o pig.edf\n" +
			"  roscope simulate --preset manual --seed 7 --set pulse_rate_per_min=90 -o manual.csv\n" +
			"  roscope simulate --seed 8 --set vasopressor_mmhg=15 --group drug --field weight_kg=31 -o pig8.roscope",
		RunE: func(cmd *cobra.Command, _ []string) error {
			simulator, err := catalog.FindSimulator(preset)
			if err != nil {
				return usageError{error: err}
			}
			if cmd.Flags().Changed("seed") {
				sets = append(sets, "seed="+strconv.Itoa(seed))
			}
			values, err := simulator.Params.Assign(nil, sets...)
			if err != nil {
				return usageError{error: err}
			}
			fields, err := labels.parseFields()
			if err = cmp.Or(err, checkSimulateOutput(path)); err != nil {
				return usageError{error: err}
			}
			source, err := cases.Simulate(cmd.Context(), simulator, values)
			if err != nil {
				return err
			}
			c := cases.New(source)
			c.Group, c.Fields = strings.TrimSpace(labels.group), fields
			return writeSimulated(cmd, c, path)
		},
	}
	cmd.Flags().StringVar(&preset, "preset", presets[0], "`NAME` of the case: "+strings.Join(presets, ", "))
	cmd.Flags().IntVar(&seed, "seed", 1, "`N` chooses the subject and all that is random")
	cmd.Flags().StringArrayVar(&sets, "set", nil, "set a parameter, as `NAME=VALUE`; repeat it for several")
	labels.add(cmd)
	requireOutput(cmd, &path, "OUT.edf|csv|mat|npz|roscope")
	usage := cmd.HelpFunc()
	cmd.SetHelpFunc(func(cmd *cobra.Command, args []string) {
		usage(cmd, args)
		if simulator, err := catalog.FindSimulator(preset); err == nil {
			fmt.Fprintf(cmd.OutOrStdout(), "\nParameters of the preset %s:\n%s", preset, paramsText(simulator.Params))
		}
	})
	return cmd
}

func isCaseFileName(path string) bool {
	return strings.EqualFold(filepath.Ext(path), casefile.Extension)
}

// checkSimulateOutput refuses a name of no known kind, and a case file that holds work on recordings.
func checkSimulateOutput(path string) error {
	if isCaseFileName(path) {
		if recordings, _ := casefile.References(path); len(recordings) > 0 {
			return fmt.Errorf("cannot write %s: it is the case file of %s", path, filepath.Base(recordings[0]))
		}
		return nil
	}
	if groupsheet.IsSheet(path) {
		return fmt.Errorf("cannot write %s: that name is kept for the sheet of a folder's groups", path)
	}
	if _, err := casefile.RecordingKind(path); err != nil {
		return fmt.Errorf("%w, or in %s for a case file", err, casefile.Extension)
	}
	return nil
}

// writeSimulated writes a case file or a recording. A recording cannot hold a group or fields, so they
// go into the groups.csv beside it.
func writeSimulated(cmd *cobra.Command, c *cases.Case, path string) error {
	if isCaseFileName(path) {
		return casefile.Save(c, path)
	}
	warnings, err := casefile.Export(c, path, c.Sources[0].Recording)
	warn(cmd, warnings...)
	if err != nil || c.Group == "" && len(c.Fields) == 0 {
		return err
	}
	entry := groupsheet.Entry{Files: []string{path}, Cells: c.Fields}
	if c.Group != "" {
		entry.Cells = append([]cases.Field{{Name: groupsheet.GroupColumn, Value: c.Group}}, c.Fields...)
	}
	sheet, err := groupsheet.Note(filepath.Dir(path), entry)
	if err == nil {
		fmt.Fprintf(cmd.ErrOrStderr(), "The group and fields of %s are in %s.\n", filepath.Base(path), sheet)
	}
	return err
}

// groupFlags give a case its group and fields.
type groupFlags struct {
	group  string
	fields []string
}

func (f *groupFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.group, "group", "",
		"put the case in the group of that `NAME`; for a recording, that is noted in the groups.csv beside it")
	cmd.Flags().StringArrayVar(&f.fields, "field", nil, "give the case a field, as `NAME=VALUE`; repeat it for several")
}

func (f *groupFlags) parseFields() (fields []cases.Field, err error) {
	for _, text := range f.fields {
		name, value, found := strings.Cut(text, "=")
		if !found {
			return nil, fmt.Errorf("--field %s: write it as NAME=VALUE", text)
		}
		fields = append(fields, cases.Field{Name: strings.TrimSpace(name), Value: strings.TrimSpace(value)})
	}
	if err := cases.CheckFields(fields); err != nil {
		return nil, fmt.Errorf("--field: %w", err)
	}
	return fields, nil
}
