package cli

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/report"
	"github.com/roscope/roscope/app/internal/scene"
)

// plotFlags choose what a figure shows.
type plotFlags struct {
	caseFlags
	part      rangeFlags
	versus    versusFlags
	paneNames []string
}

func plotCommand() *cobra.Command {
	var (
		flags   plotFlags
		path    string
		options report.FigureOptions
	)
	cmd := &cobra.Command{
		Use:   "plot FILE... -o OUT.pdf|svg|png",
		Short: "Draw the panes of a case as a figure for a paper",
		Args:  fileCount(1, anyNumber),
		Example: "  roscope plot pig7.edf --from 1870 --to 1960 -o rosc.pdf\n" +
			"  roscope plot pig7.roscope --zero shock --pane ECG --pane ABP+CVP --width 85 -o shock.pdf\n" +
			"  roscope plot pig7.roscope --method cpr-quality -o quality.png\n" +
			"  roscope plot pig7.edf --versus pig8.edf --zero shock --from -20 --to 70 --pane ABP -o both.pdf",
		RunE: func(cmd *cobra.Command, paths []string) error {
			format, err := report.FormatOf(path)
			if err = cmp.Or(err, options.Check()); err != nil {
				return usageError{error: err}
			}
			makeView := flags.view
			if flags.versus.path != "" {
				makeView = flags.pairView
			} else if flags.versus.zero != "" || cmd.Flags().Changed("versus") {
				return usagef("--versus must name the lower case's file")
			}
			view, of, err := makeView(cmd, paths)
			if err != nil {
				return err
			}
			view.Options = options
			return casefile.WriteOfAll(of, path, func(w io.Writer) error { return report.WriteView(cmd.Context(), w, format, view) })
		},
	}
	flags.addFileFlags(cmd)
	flags.addMethodFlags(cmd)
	flags.time.add(cmd)
	cmd.Flags().Lookup("clock").Usage = "label the axis with the time of day"
	cmd.Flags().Lookup("zero").Usage = "count the axis from the first event with that `LABEL`, or with LABEL#2 from the second"
	flags.part.add(cmd)
	flags.versus.add(cmd)
	addFigureFlags(cmd, &options)
	cmd.Flags().StringArrayVar(&flags.paneNames, "pane", nil,
		"draw the pane or channel of that `NAME`, or with NAME+CHANNEL a channel over it; repeat it for each pane")
	requireOutput(cmd, &path, "OUT.pdf|svg|png")
	return cmd
}

// view returns the figure of one case, and that case.
func (f *plotFlags) view(cmd *cobra.Command, paths []string) (view report.View, of []*cases.Case, err error) {
	c, err := f.open(cmd, paths)
	if err != nil {
		return view, nil, err
	}
	from, to, err := f.part.span(cmd, c)
	if err != nil {
		return view, nil, err
	}
	panes, err := f.panes(cmd, c)
	if err != nil {
		return view, nil, err
	}
	view = report.WholeView(c, panes)
	view.FromSec, view.ToSec = max(from, view.FromSec), min(to, view.ToSec)
	return view, []*cases.Case{c}, nil
}

// panes runs a case's method and returns the panes to draw. Unless a method was asked for, a
// case that it cannot run on is drawn as its channels.
func (f *plotFlags) panes(cmd *cobra.Command, c *cases.Case) (panes []scene.Shown, err error) {
	var result *method.Result
	c.ShowRecording = c.ShowRecording && !f.namesMethodOrParams()
	if f.namesMethodOrParams() || c.CanRun(c.Method) && !c.ShowRecording {
		if result, err = runMethod(cmd, c); err != nil {
			return nil, err
		}
	}
	return panesToPlot(cmd, c, result, f.paneNames)
}

func addFigureFlags(cmd *cobra.Command, o *report.FigureOptions) {
	flags := cmd.Flags()
	flags.Float64Var(&o.WidthMM, "width", report.DefaultWidthMM, "the figure's width in `MM`; one column of a journal is about 85")
	flags.Float64Var(&o.HeightMM, "height", 0, "the figure's height in `MM` (default: as the panes need)")
	flags.StringVar(&o.Title, "title", "", "write that `TEXT` above the figure")
	flags.BoolVar(&o.Hints, "hints", false, "write the panes' notes, as the window does")
	flags.BoolVar(&o.FileNames, "file-names", false, "name the recordings under the figure")
	flags.BoolVar(&o.Chatter, "chatter", false, "also draw a device's prompts and other events without a known meaning")
}

// panesToPlot returns the case's panes or, if there are names, makes those its layout and returns them.
// It warns of each that has nothing to draw.
func panesToPlot(cmd *cobra.Command, c *cases.Case, result *method.Result, names []string) ([]scene.Shown, error) {
	panes := scene.PanesOf(cmd.Context(), c, result)
	if len(names) > 0 {
		layout, err := choosePanes(c, result, panes, names)
		if err != nil {
			return nil, err
		}
		c.SetLayout(layout)
		panes = scene.PanesOf(cmd.Context(), c, result)
		for place, name := range names {
			i := slices.IndexFunc(panes, func(p scene.Shown) bool { return p.Place == place })
			if i < 0 {
				warn(cmd, fmt.Sprintf("--pane %s is left out: it has nothing to draw, or another pane shows the same", name))
			} else if len(layout[place].Overlay) > 0 && !panes[i].TakesOverlay() {
				return nil, fmt.Errorf("--pane %s: %q is no trace, so no channel can be laid over it", name, panes[i].Name())
			}
		}
	}
	for _, pane := range panes {
		if report.IsEmpty(pane) {
			warn(cmd, strings.TrimSpace(fmt.Sprintf("the pane %q has nothing to draw. %s", pane.Name(), pane.Note)))
		}
	}
	return panes, nil
}
