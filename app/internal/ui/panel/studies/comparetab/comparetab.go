// Package comparetab is the study window's tab that holds the method and settings in force against
// another, case by case.
package comparetab

import (
	"context"
	"maps"
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/preset"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/study/compare"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/basis"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/frame"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/grid"
	"github.com/roscope/roscope/app/internal/ui/part/writing"
)

// Title is the tab's title.
const Title = "Compare"

const hint = "Differences are in percentage points, or seconds. The interval comes from resampling the cases. " +
	"Click a figure to see it case by case, and a case to open it."

type tab struct {
	window  *frame.Window
	work    *frame.Work
	library preset.Library
	// against is nil until the user has chosen.
	against *opponent
	// held is the opponent of the figures in view, and heldSetting what it was when they were computed.
	held        opponent
	heldSetting cases.Setting

	// comparison is of the cases of compared, and shown is the index of the difference that is shown case by case.
	comparison *compare.Comparison
	compared   study.Study
	shown      int

	chooser              *kit.PushButton
	pooled, byCase       *grid.Grid
	chart                *kit.PointChart
	heading, caseHeading *widget.Label
	cautions             *widget.Label
}

// Add adds the tab.
func Add(w *frame.Window) {
	t := &tab{
		window:      w,
		library:     preset.Library{Folder: w.Host.Settings.PresetFolder()},
		shown:       slices.IndexFunc(compare.Figures(), compare.Sensitivity.Is),
		pooled:      grid.New(),
		byCase:      grid.New(),
		chart:       w.NewPointChart(12),
		heading:     kit.Line(""),
		caseHeading: kit.Heading(""),
		cautions:    kit.Paragraph(""),
	}
	t.work = w.NewWork(frame.Plan{Doing: "Comparing", Start: t.start, Reads: basis.Reads{Pin: true}, Outdated: t.outdated})
	t.chooser = w.DropDownButton("", t.opponentItems)
	t.cautions.Importance = widget.WarningImportance
	t.pooled.OnTap = func(row, _ int) { t.showFigure(row) }
	t.byCase.OnTap = func(row, _ int) { t.open(row) }
	t.chart.OnTap = func(point int) { t.open(t.chart.Points()[point].Line) }
	t.chart.Describe = func(point int) string {
		at := t.chart.Points()[point]
		return t.compared[at.Line].Name + ": " + compare.Signed(at.Y)
	}
	tables := container.NewVSplit(t.pooled.Table, container.NewBorder(t.caseHeading, nil, nil, nil, t.byCase.Table))
	tables.Offset = 0.58
	split := container.NewHSplit(tables, t.chart)
	split.Offset = 0.6
	below := kit.CloseLines(t.cautions, kit.Quiet(kit.Paragraph(hint)))
	w.AddTab(frame.Tab{
		Title:   Title,
		Tools:   kit.Row(container.NewHBox(widget.NewLabel("Against"), t.chooser), t.heading, nil),
		Content: container.NewBorder(nil, below, nil, nil, split),
		Work:    t.work,
		Exports: t.exports,
	})
}

func (t *tab) opponentItems() []*fyne.MenuItem {
	var items []*fyne.MenuItem
	for _, o := range opponents(t.library, t.window.Host.Workspace.Setting()) {
		items = append(items, fyne.NewMenuItem(o.label, func() {
			t.against = &o
			t.work.Compute()
		}))
	}
	return items
}

// opponent returns the other side that the user has chosen, or else the usual one.
func (t *tab) opponent(in basis.Basis) opponent {
	if t.against != nil {
		return *t.against
	}
	return usualOpponent(in)
}

func (t *tab) start(in frame.Input) frame.Task {
	against := t.opponent(in.Basis)
	kit.SetButtonText(t.chooser, " "+against.label)
	setting, err := against.setting(in.Basis)
	return func(ctx context.Context, progress func(float64)) (func(), error) {
		if err != nil {
			return nil, err
		}
		other := in.Study.With(setting.Method, setting.Values)
		comparison, err := compare.Run(ctx, in.Study, other, compare.DefaultSeed, progress)
		return func() {
			t.held, t.heldSetting = against, setting
			t.show(in, comparison)
		}, err
	}
}

// outdated returns how the other side has changed since it was compared, as when its preset is overwritten, or "".
func (t *tab) outdated() string {
	now := t.window.Basis()
	if label := t.opponent(now).label; label != t.held.label {
		return "the other side is now " + label
	}
	setting, err := t.held.setting(now)
	specs := t.heldSetting.Method.Params
	switch {
	case err != nil:
		return err.Error()
	case setting.Method != t.heldSetting.Method:
		return "there is a new version of " + setting.Method.Name
	case !maps.Equal(specs.Complete(setting.Values), specs.Complete(t.heldSetting.Values)):
		return "the other side, " + t.held.label + ", has changed"
	}
	return ""
}

func (t *tab) show(in frame.Input, c *compare.Comparison) {
	t.comparison, t.compared = c, in.Study
	t.heading.SetText(c.Heading())
	cautions := c.Cautions()
	shown := in.Setting()
	inViewer := score.Row{Method: shown.Method, Values: shown.Values}
	hasOther := func(both compare.Case) bool { return both.This.Err == nil && both.This.DiffersInSettings(inViewer) }
	if !in.FromViewer && slices.ContainsFunc(c.Cases, hasOther) {
		cautions = append(cautions, "This side is not the main window's setting. To compare that, choose it beside “Compute with”.")
	}
	if leftOut := c.LeftOut(); len(leftOut) > 0 {
		cautions = append(cautions, "Both sides leave out "+kit.Count(len(leftOut), "case")+". "+leftOut[0].Error())
	}
	t.cautions.SetText(strings.Join(cautions, "\n"))
	kit.SetVisible(t.cautions, len(cautions) > 0)
	t.showFigure(t.shown)
}

// showFigure shows the difference of that index case by case.
func (t *tab) showFigure(index int) {
	c := t.comparison
	t.shown = index
	difference := c.Differences[index]
	t.pooled.SetCells(grid.Cells{
		Texts:    c.Summary(),
		IsTotal:  func(row int) bool { return row == index },
		IsNumber: func(column int) bool { return column >= 1 && column <= 5 },
	})
	t.caseHeading.SetText("Case by case: " + difference.Figure.Label)
	t.byCase.SetCells(grid.Cells{
		Texts:    c.CaseTable(difference.Figure),
		IsNumber: func(column int) bool { return column >= 1 && column <= 3 },
	})
	var points []kit.ChartPoint
	for i, both := range c.Cases {
		if y := both.Difference(difference.Figure).Value(); !math.IsNaN(y) {
			points = append(points, kit.ChartPoint{X: float64(i + 1), Y: y, Line: i, Hue: figure.Blue})
		}
	}
	t.chart.SetChart(new(c.Chart(difference)), points)
}

func (t *tab) open(index int) { t.window.Open(t.compared[index], frame.Place{}) }

func (t *tab) exports() []frame.Export {
	return []frame.Export{
		{Label: "The comparison as CSV…", Suffix: "-comparison", Content: func(frame.Input) writing.Content {
			return writing.Table(t.comparison.Table)
		}},
		{Label: "The chart…", Suffix: "-differences", Content: func(frame.Input) writing.Content {
			c := t.comparison
			return writing.Chart(c.Chart(c.Differences[t.shown]), c.Pooled.This.Origin)
		}},
	}
}
