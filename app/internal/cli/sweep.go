package cli

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/study/sweep"
	"github.com/roscope/roscope/app/internal/table"
)

type sweepJSON struct {
	Method    string                 `json:"method"`
	Criterion string                 `json:"criterion"`
	Best      map[string]param.Value `json:"best"`
	Pooled    scoreJSON              `json:"pooled"`
	HeldOut   *scoreJSON             `json:"leave_one_case_out"`
	Cases     []scoreJSON            `json:"cases"`
	Settings  table.Table            `json:"settings"`
}

func sweepCommand() *cobra.Command {
	var (
		flags  studyFlags
		varied []string
	)
	cmd := &cobra.Command{
		Use:   "sweep CASE... --vary NAME=A,B,C [--vary NAME=FROM:TO:STEPS]",
		Short: "Score cases over a grid of one or two parameters, as CSV",
		Args:  fileCount(1, anyNumber),
		Long: "sweep prints the pooled score at each setting. The best has the highest mean of specificity and sensitivity;\n" +
			"it is named on standard error, beside what to expect of it on a case that had no part in choosing it.\n" +
			"A CASE is as for score. STEPS is the number of values, in equal ratios for a logarithmic parameter such as mu.",
		Example: "  roscope sweep pig7.roscope --vary ar_order=12,18,24\n" +
			"  roscope sweep animals --vary mu=0.0005:0.02:9 --vary delta_bl=-0.1:-0.01:10 --json",
		RunE: func(cmd *cobra.Command, paths []string) error {
			s, err := flags.find(cmd, paths)
			if err != nil {
				return err
			}
			axes, err := parseAxes(s.Method().Params, varied)
			if err != nil {
				return usagef("--vary: %w", err)
			}
			progress, wipe := progressBar(cmd, "sweeping")
			swept, err := sweep.Run(cmd.Context(), s, axes, progress)
			wipe()
			if err != nil {
				return withRemedy(err)
			}
			failures := reportRows(cmd, s, swept.Cases)
			warnOfMixedSettings(cmd, swept.Cases)
			warnOfEmptySettings(cmd, swept)
			err = flags.write(cmd, s, swept.Table(), func(w io.Writer) error { return writeJSON(w, describeSweep(s, swept)) })
			if !flags.asJSON {
				fmt.Fprintln(cmd.ErrOrStderr(), strings.Join(swept.Summary(), "\n"))
			}
			return errors.Join(failures, err)
		},
	}
	flags.add(cmd)
	cmd.Flags().StringArrayVar(&varied, "vary", nil,
		"a parameter's values, as `NAME=A,B,C` or NAME=FROM:TO:STEPS; repeat it for a second")
	_ = cmd.MarkFlagRequired("vary") // it fails only for an unknown flag
	return cmd
}

func parseAxes(specs param.Specs, texts []string) (axes []sweep.Axis, err error) {
	for _, text := range texts {
		axis, err := sweep.ParseAxis(specs, text)
		if err != nil {
			return nil, err
		}
		axes = append(axes, axis)
	}
	return axes, sweep.CheckAxes(axes)
}

func warnOfEmptySettings(cmd *cobra.Command, swept *sweep.Sweep) {
	var empty []sweep.Setting
	for _, setting := range swept.Settings {
		if setting.Err != nil {
			empty = append(empty, setting)
		}
	}
	if len(empty) > 0 {
		warn(cmd, fmt.Sprintf("there is no score at %d of %d settings; at %s, %v",
			len(empty), len(swept.Settings), swept.Name(empty[0]), empty[0].Err))
	}
}

func describeSweep(s study.Study, swept *sweep.Sweep) sweepJSON {
	pooled := score.Pooled(swept.Cases)
	out := sweepJSON{
		Method:    s.Method().Name,
		Criterion: swept.Criterion,
		Best:      map[string]param.Value{},
		Pooled:    scoreJSON(pooled),
		Cases:     scoresJSON(swept.Cases),
		Settings:  swept.Table(),
	}
	for _, axis := range swept.Axes {
		out.Best[axis.Spec.Name] = axis.Spec.Value(swept.Settings[swept.Best].Values[axis.Spec.Name])
	}
	if swept.HeldOut != nil {
		out.HeldOut = &scoreJSON{Name: pooled.Name, Origin: pooled.Origin, Score: *swept.HeldOut}
	}
	return out
}
