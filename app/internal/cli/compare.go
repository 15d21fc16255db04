package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/study/compare"
	"github.com/roscope/roscope/app/internal/table"
)

// compareFlags are those of a study, and the method and parameters of the other side.
type compareFlags struct {
	studyFlags
	againstMethod, againstPreset string
	againstSets                  []string
	seed                         uint64
}

func compareCommand() *cobra.Command {
	var flags compareFlags
	cmd := &cobra.Command{
		Use:   "compare CASE... [--method NAME] [--against NAME]",
		Short: "Score two methods or settings on the same cases, with their difference, as CSV",
		Args:  fileCount(1, anyNumber),
		Long: "compare scores each case twice: as --method, --params and --set say, and as --against, --against-params\n" +
			"and --against-set say. The other side is pulse unless its flags name another method.\n" +
			"It prints both scores and their difference for each case and pooled, with a 95 % interval from resampling\n" +
			"the cases. A CASE is as for score.",
		Example: "  roscope compare animals --method mine.py\n" +
			"  roscope compare animals --method pulse-robust\n" +
			"  roscope compare animals --set mu=0.004 --against-params tuned.toml --json",
		RunE: flags.run,
	}
	flags.add(cmd)
	more := cmd.Flags()
	more.StringVar(&flags.againstMethod, "against", "", "the other side's method, a `NAME` as for --method (default pulse)")
	more.StringVar(&flags.againstPreset, "against-params", "", "read the other side's parameters from `FILE.toml`")
	more.StringArrayVar(&flags.againstSets, "against-set", nil,
		"set a parameter of the other side, as `NAME=VALUE`; repeat it for several")
	more.Uint64Var(&flags.seed, "seed", compare.DefaultSeed, "the `NUMBER` that starts the resampling")
	return cmd
}

func (f *compareFlags) run(cmd *cobra.Command, paths []string) error {
	this, err := f.find(cmd, paths)
	if err != nil {
		return err
	}
	against, err := f.findAgainst(cmd, paths)
	if err != nil {
		return err
	}
	progress, wipe := progressBar(cmd, "comparing")
	c, err := compare.Run(cmd.Context(), this, against, f.seed, progress)
	wipe()
	if err != nil {
		return withRemedy(err)
	}
	rows := make([]score.Row, len(c.Cases))
	for i, both := range c.Cases {
		rows[i] = both.Remarks()
	}
	failures := reportRows(cmd, this, rows)
	asJSON := func(w io.Writer) error { return writeJSON(w, describeComparison(c, f.seed)) }
	err = f.write(cmd, slices.Concat(this, against), c.Table(), asJSON)
	if !f.asJSON {
		fmt.Fprintln(cmd.ErrOrStderr(), c.Heading())
		err = errors.Join(err, writeAligned(cmd.ErrOrStderr(), c.Summary()))
	}
	warn(cmd, c.Cautions()...)
	return errors.Join(failures, err)
}

// findAgainst returns the study of the other side. Its flags go through the code of --method, --params and --set.
func (f *compareFlags) findAgainst(cmd *cobra.Command, paths []string) (study.Study, error) {
	other := f.studyFlags
	other.method, other.preset, other.sets = f.againstMethod, f.againstPreset, f.againstSets
	if other.method == "" && other.preset == "" {
		other.method = catalog.Default().Name // and not a case file's own, which may be the very one on this side
	}
	s, err := other.find(cmd, paths)
	if err == nil {
		return s, nil
	}
	if reason, ofSet := strings.CutPrefix(err.Error(), "--set: "); ofSet {
		return nil, usagef("--against-set: %s (--against names the other side's method)", reason)
	}
	return nil, fmt.Errorf("the other side: %w", err)
}

// comparisonJSON is what compare --json prints.
type comparisonJSON struct {
	Setting        string         `json:"setting"`
	SettingAgainst string         `json:"setting_against"`
	Cases          []comparedJSON `json:"cases"`
	Pooled         comparedJSON   `json:"pooled"`
	Seed           uint64         `json:"seed"`
	Warnings       []string       `json:"warnings"`
}

// comparedJSON is a case or the pool: each side's own score, and the differences by the figure's key.
type comparedJSON struct {
	Case        string                    `json:"case"`
	LeftOut     *string                   `json:"left_out"`
	This        scoreJSON                 `json:"this"`
	Against     scoreJSON                 `json:"against"`
	Differences map[string]differenceJSON `json:"differences"`
}

type differenceJSON struct {
	Difference table.Number `json:"difference"`
	Low        table.Number `json:"low"`
	High       table.Number `json:"high"`
	Cases      int          `json:"cases"`
}

func describeDifference(d compare.Difference) differenceJSON {
	return differenceJSON{Difference: table.Number(d.Value()), Low: table.Number(d.Low), High: table.Number(d.High), Cases: d.Cases}
}

func describeComparison(c *compare.Comparison, seed uint64) comparisonJSON {
	describe := func(both compare.Case, differences []compare.Difference) comparedJSON {
		out := comparedJSON{
			Case: both.This.Name, This: scoreJSON(both.This), Against: scoreJSON(both.Against),
			LeftOut: textOrNull(both.Err()), Differences: map[string]differenceJSON{},
		}
		for _, d := range differences {
			out.Differences[d.Figure.Key] = describeDifference(d)
		}
		return out
	}
	out := comparisonJSON{Pooled: describe(c.Pooled, c.Differences), Seed: seed, Warnings: nonNil(c.Cautions())}
	out.Setting, out.SettingAgainst = c.Sides()
	for _, both := range c.Cases {
		var differences []compare.Difference
		for _, f := range compare.Figures() {
			differences = append(differences, both.Difference(f))
		}
		out.Cases = append(out.Cases, describe(both, differences))
	}
	return out
}
