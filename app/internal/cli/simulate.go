package cli

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
)

func simulateCommand() *cobra.Command {
	var (
		preset, path string
		seed         int
		sets         []string
		presets      []string
	)
	for _, s := range catalog.Simulators() {
		presets = append(presets, s.Name)
	}
	cmd := &cobra.Command{
		Use:   "simulate -o OUT.edf|csv|mat|npz",
		Short: "Write a simulated case, with its truth as events",
		Args:  cobra.NoArgs,
		Example: "  roscope simulate -o pig.edf\n" +
			"  roscope simulate --preset manual --seed 7 --set pulse_rate_per_min=90 -o manual.csv",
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
			if _, err := casefile.RecordingKind(path); err != nil {
				return usageError{error: err}
			}
			source, err := cases.Simulate(cmd.Context(), simulator, values)
			if err != nil {
				return err
			}
			warnings, err := casefile.Export(cases.New(source), path, source.Recording)
			warn(cmd, warnings...)
			return err
		},
	}
	cmd.Flags().StringVar(&preset, "preset", presets[0], "`NAME` of the case: "+strings.Join(presets, ", "))
	cmd.Flags().IntVar(&seed, "seed", 1, "`N` chooses the subject and all that is random")
	cmd.Flags().StringArrayVar(&sets, "set", nil, "set a parameter, as `NAME=VALUE`; repeat it for several")
	requireOutput(cmd, &path, "OUT.edf|csv|mat|npz")
	usage := cmd.HelpFunc()
	cmd.SetHelpFunc(func(cmd *cobra.Command, args []string) {
		usage(cmd, args)
		if simulator, err := catalog.FindSimulator(preset); err == nil {
			fmt.Fprintf(cmd.OutOrStdout(), "\nParameters of the preset %s:\n%s", preset, paramsText(simulator.Params))
		}
	})
	return cmd
}
