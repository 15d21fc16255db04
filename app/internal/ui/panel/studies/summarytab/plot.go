package summarytab

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/summary"
	"github.com/roscope/roscope/app/internal/ui/kit"
)

const (
	loneHint  = "Click a point to open the case there."
	groupHint = "Thin: each case. Thick: the mean, in a band of ± 1 standard deviation. n: the number of cases. " +
		"Click a thin line to open that case there."
	ungroupedHint = "To compare groups, press Groups… and give each case one."
)

// firstChoices are the measures that the plot begins with, in order of preference.
var firstChoices = []string{"cpp_mmhg", "diastolic_mmhg", "etco2_mmhg"}

// A plotView shows one measure against time.
type plotView struct {
	tabs           *Tabs
	content, tools fyne.CanvasObject
	// offered are the measures that some case has, and wanted is the key of the one that the user has chosen, or "".
	offered []summary.Measure
	wanted  string
	// rows has the row of each of the chart's points.
	rows []summary.Row

	choice  *kit.Choice
	chart   *kit.PointChart
	nothing *widget.Label
	footer  *footer
}

func newPlotView(t *Tabs) *plotView {
	v := &plotView{tabs: t, chart: t.window.NewPointChart(13), nothing: widget.NewLabel(""), footer: t.newFooter()}
	v.choice = t.window.NewChoice(nil, "", func(i int) {
		v.wanted = v.offered[i].Key
		v.show(t.figures)
		t.window.Refresh()
	})
	v.chart.Describe = v.describe
	v.chart.OnTap = func(point int) { t.open(v.rows[point], v.measure()) }
	v.tools = container.NewHBox(widget.NewLabel("Show"), kit.Sized(290, 0, v.choice))
	plot := container.NewStack(v.chart, container.NewCenter(v.nothing))
	v.content = container.NewBorder(nil, v.footer.content, nil, nil, plot)
	return v
}

// measure returns the measure that is plotted, or nil if no case has any.
func (v *plotView) measure() *summary.Measure {
	for _, key := range append([]string{v.wanted}, firstChoices...) {
		if i := slices.IndexFunc(v.offered, func(m summary.Measure) bool { return m.Key == key }); i >= 0 {
			return &v.offered[i]
		}
	}
	if len(v.offered) == 0 {
		return nil
	}
	return &v.offered[0]
}

func (v *plotView) show(made *figures) {
	s := made.summary
	v.offered = mainFirst(s.Present())
	v.choice.Options = nil
	for _, m := range v.offered {
		v.choice.Options = append(v.choice.Options, m.Title())
	}
	m := v.measure()
	kit.SetEnabled(v.choice, m != nil)
	kit.SetVisible(v.nothing, m == nil)
	if m == nil {
		v.choice.Display("")
		v.chart.SetChart(nil, nil)
		v.nothing.SetText("No case has a measure " + s.Options.Describe() + ". The warnings below say why.")
		v.footer.show(s, "")
		return
	}
	v.choice.Display(m.Title())
	v.rows = s.Rows
	v.chart.SetChart(new(s.Chart(m.Key)), pointsOf(s, s.Index(m.Key)))
	v.footer.show(s, hintOf(s))
}

// pointsOf returns a point for each row. A case's line is broken where it has no row, as in the chart.
func pointsOf(s *summary.Summary, measure int) []kit.ChartPoint {
	hues := make([]figure.Hue, len(s.Cases))
	for _, g := range s.Groups {
		for _, c := range g.Cases {
			hues[c] = g.Hue
		}
	}
	points := make([]kit.ChartPoint, len(s.Rows))
	for i, r := range s.Rows {
		joined := i > 0 && s.Rows[i-1].Slot == r.Slot-1
		points[i] = kit.ChartPoint{X: s.X(r.Slot), Y: r.Values[measure], Line: r.Case, Joined: joined, Hue: hues[r.Case]}
	}
	return points
}

func hintOf(s *summary.Summary) string {
	switch {
	case len(s.Cases) == 1:
		return loneHint
	case len(s.Groups) == 1 && s.Groups[0].Name == "":
		return groupHint + "\n" + ungroupedHint
	}
	return groupHint
}

// describe names a point's case, interval and value, and gives its group's figures there.
func (v *plotView) describe(point int) string {
	s, row, m := v.tabs.figures.summary, v.rows[point], v.measure()
	c, index := s.Cases[row.Case], s.Index(m.Key)
	value := figure.Quantity(figure.Fixed(row.Values[index], m.Decimals), m.Unit)
	text := fmt.Sprintf("%s: %s\n%s", c.Name, value, intervalText(s, row))
	g := s.Groups[slices.IndexFunc(s.Groups, func(g summary.Group) bool { return g.Name == c.Group })]
	if stat := s.Stat(g, row.Slot, index); !math.IsNaN(stat.SD) {
		return fmt.Sprintf("%s\n%s: %s ± %s, n = %d",
			text, g.Title, figure.Fixed(stat.Mean, m.Decimals), figure.Fixed(stat.SD, m.Decimals), stat.N)
	}
	return strings.TrimSpace(text + "\n" + c.Group)
}
