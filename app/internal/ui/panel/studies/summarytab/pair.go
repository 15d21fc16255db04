package summarytab

import (
	"errors"
	"slices"

	"fyne.io/fyne/v2/container"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/summary"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/part/pairwindow"
)

const pairHint = "Their signals are shown one above the other, locked at the event that the times count from."

// askPair asks for two cases, and shows them one above the other. It proposes the open case, and one of another group.
func (t *Tabs) askPair() {
	in, err := t.window.Input()
	if t.window.Report("Cannot show two cases", err) {
		return
	}
	var names []string
	for _, member := range in.Study {
		names = append(names, t.nameWithGroup(member))
	}
	first := max(0, in.OpenMember())
	second := slices.IndexFunc(in.Study, func(m study.Member) bool { return t.groupOf(m) != t.groupOf(in.Study[first]) })
	if second < 0 {
		second = (first + 1) % len(names)
	}
	upper, lower := t.window.NewChoice(names, names[first], nil), t.window.NewChoice(names, names[second], nil)
	form := kit.NewForm()
	form.AddRow("Above", upper)
	form.AddRow("Below", lower)
	check := func() error {
		if t.window.Host.Asking() {
			return errors.New("answer the main window's question first")
		}
		return nil
	}
	show := func() {
		zero := t.options.choice.For(t.figures.cases).Zero
		above, below := in.Study[upper.SelectedIndex()], in.Study[lower.SelectedIndex()]
		pairwindow.Open(t.window.Host, t.asPlotted(above), t.asPlotted(below), zero)
	}
	content := container.NewVBox(form.Container, kit.Quiet(kit.Paragraph(pairHint)))
	t.window.Ask("Two cases", 460, 0, content, kit.Cancel, kit.Button{Label: "Show", Check: check, Do: show})
}

// asPlotted returns a case with the method that draws the plotted measure, while the plot is in view.
func (t *Tabs) asPlotted(member study.Member) study.Member {
	measure := t.plot.measure()
	if t.window.Tab().Title != PlotTitle || measure == nil {
		return member
	}
	m, err := catalog.Find(measure.Method)
	if err != nil { // the pulse detector, which is each case's own
		return member
	}
	return member.Edited(func(c *cases.Case) { c.ChooseMethod(m) })
}

// groupOf returns the group that a case had when it was last measured, or "".
func (t *Tabs) groupOf(member study.Member) string {
	if i := slices.IndexFunc(t.figures.cases, func(c summary.Case) bool { return c.Name == member.Name }); i >= 0 {
		return t.figures.cases[i].Group
	}
	return ""
}

func (t *Tabs) nameWithGroup(member study.Member) string {
	if group := t.groupOf(member); group != "" {
		return member.Name + " (" + group + ")"
	}
	return member.Name
}
