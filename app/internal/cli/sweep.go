package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/report"
	"github.com/roscope/roscope/app/internal/safefile"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/study/sweep"
	"github.com/roscope/roscope/app/internal/table"
)

// sweepJSON is what sweep --json prints.
type sweepJSON struct {
	Method    string                 `json:"method"`
	Criterion string                 `json:"criterion"`
	Best      map[string]param.Value `json:"best"`
	Pooled    scoreJSON              `json:"pooled"`
	HeldOut   *scoreJSON             `json:"leave_one_case_out"`
	Cases     []scoreJSON            `json:"cases"`
	Settings  table.Table            `json:"settings"`
	// Present is nil if the cases differ in the varied parameters.
	Present       map[string]param.Value `json:"present"`
	PresentPooled scoreJSON              `json:"present_pooled"`
	Gain          differenceJSON         `json:"gain"`
	HeldOutGain   differenceJSON         `json:"leave_one_case_out_gain"`
	Warnings      []string               `json:"warnings"`
}

// sweepFlags are those of a study, and the grid, the criterion and the figure.
type sweepFlags struct {
	studyFlags
	varied     []string
	bestBy     string
	minima     []string
	figurePath string
}

func sweepCommand() *cobra.Command {
	var flags sweepFlags
	cmd := &cobra.Command{
		Use:   "sweep CASE... --vary NAME=A,B,C [--vary NAME=FROM:TO:STEPS]",
		Short: "Score cases over a grid of one or two parameters, as CSV",
		Args:  fileCount(1, anyNumber),
		Long: "sweep prints the pooled score at each setting. The best has the highest mean of specificity and sensitivity,\n" +
			"unless --best-by and --at-least say otherwise. It is named on standard error, beside the present setting and\n" +
			"what to expect on a case that had no part in choosing it, with a warning if it may mislead.\n" +
			"A CASE is as for score. STEPS is the number of values, in equal ratios for a logarithmic parameter such as mu.",
		Example: "  roscope sweep pig7.roscope --vary ar_order=12,18,24\n" +
			"  roscope sweep animals --vary delta_bl=-0.1:-0.01:10 --best-by sensitivity --at-least specificity=95\n" +
			"  roscope sweep animals --vary delta_bl=-0.1:-0.01:10 --figure curve.pdf\n" +
			"  roscope sweep animals --vary mu=0.0005:0.02:9 --vary delta_bl=-0.1:-0.01:10 --json",
		RunE: flags.run,
	}
	flags.add(cmd)
	more := cmd.Flags()
	more.StringArrayVar(&flags.varied, "vary", nil,
		"a parameter's values, as `NAME=A,B,C` or NAME=FROM:TO:STEPS; repeat it for a second")
	more.StringVar(&flags.bestBy, "best-by", sweep.DefaultCriterion().Figure.Key,
		"the `FIGURE` that the best setting maximises: mean, sensitivity, specificity, rates, or the key of another percentage")
	more.StringArrayVar(&flags.minima, "at-least", nil,
		"choose only among settings with at least `FIGURE=PERCENT`, as in specificity=95; repeat it for several")
	more.StringVar(&flags.figurePath, "figure", "", "draw sensitivity against specificity into `OUT.pdf|svg|png`")
	_ = cmd.MarkFlagRequired("vary") // it fails only for an unknown flag
	return cmd
}

func (f *sweepFlags) run(cmd *cobra.Command, paths []string) error {
	criterion, err := f.criterion()
	if err = cmp.Or(err, f.checkFigurePath()); err != nil {
		return err
	}
	s, err := f.find(cmd, paths)
	if err != nil {
		return err
	}
	m, err := s.LoadMethod(cmd.Context())
	if err != nil {
		return err
	}
	axes, err := parseAxes(m.Params, f.varied)
	if err != nil {
		return usagef("--vary: %w", err)
	}
	progress, wipe := progressBar(cmd, "sweeping")
	swept, err := sweep.Run(cmd.Context(), s, axes, criterion, progress)
	wipe()
	if err != nil {
		return withRemedy(err)
	}
	failures := reportRows(cmd, s, swept.Cases)
	warnOfMixedSettings(cmd, swept.Cases)
	warnOfEmptySettings(cmd, swept)
	err = f.write(cmd, s, swept.Table(), func(w io.Writer) error { return writeJSON(w, describeSweep(s, swept)) })
	if !f.asJSON {
		fmt.Fprintln(cmd.ErrOrStderr(), strings.Join(swept.Summary(), "\n"))
	}
	warn(cmd, swept.Cautions()...)
	return errors.Join(failures, err, f.writeFigure(s, swept))
}

func (f *sweepFlags) criterion() (by sweep.Criterion, err error) {
	if by.Figure, err = sweep.FindFigure(f.bestBy); err != nil {
		return by, usagef("--best-by: %w", err)
	}
	for _, text := range f.minima {
		least, err := sweep.ParseMinimum(text)
		if err != nil {
			return by, usagef("--at-least: %w", err)
		}
		by.AtLeast = append(by.AtLeast, least)
	}
	return by, nil
}

// checkFigurePath refuses a name for the figure before the sweep has taken its time.
func (f *sweepFlags) checkFigurePath() error {
	if f.figurePath == "" {
		return nil
	}
	if _, err := report.FormatOf(f.figurePath); err != nil {
		return usagef("--figure: %w", err)
	}
	if filepath.Clean(f.figurePath) == filepath.Clean(f.output) || safefile.Same(f.figurePath, f.output) {
		return usagef("--figure and -o both name %s", f.output)
	}
	return nil
}

// writeFigure writes the curve, if --figure asks for it.
func (f *sweepFlags) writeFigure(s study.Study, swept *sweep.Sweep) error {
	if f.figurePath == "" {
		return nil
	}
	curve := swept.Curve()
	if len(curve.Series) == 0 {
		return fmt.Errorf("%s is not written: the curve needs marks that give both a specificity and a sensitivity", f.figurePath)
	}
	format, _ := report.FormatOf(f.figurePath) // it has been checked
	return s.Write(f.figurePath, func(w io.Writer) error {
		return report.WriteChart(w, format, curve, score.Pooled(swept.Cases).Origin)
	})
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
	literals := func(setting sweep.Setting) map[string]param.Value {
		if setting.Values == nil {
			return nil
		}
		values := map[string]param.Value{}
		for _, axis := range swept.Axes {
			values[axis.Spec.Name] = axis.Spec.Value(setting.Values[axis.Spec.Name])
		}
		return values
	}
	out := sweepJSON{
		Method:        s.Method().Name,
		Criterion:     swept.CriterionName(),
		Best:          literals(swept.Settings[swept.Best]),
		Pooled:        scoreJSON(pooled),
		Cases:         scoresJSON(swept.Cases),
		Settings:      swept.Table(),
		Present:       literals(swept.Present),
		PresentPooled: scoreJSON{Name: pooled.Name, Origin: pooled.Origin, Score: swept.Present.Score, Err: swept.Present.Err},
		Gain:          describeDifference(swept.Gain),
		HeldOutGain:   describeDifference(swept.HeldOutGain),
		Warnings:      nonNil(swept.Cautions()),
	}
	if swept.HeldOut != nil {
		out.HeldOut = &scoreJSON{Name: pooled.Name, Origin: pooled.Origin, Score: *swept.HeldOut}
	}
	return out
}
