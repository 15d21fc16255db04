package tune

import (
	"strings"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
)

// A chooser has a button for each method, and under one that cannot run what it needs.
type chooser struct {
	*container.Scroll
	rows []chooserRow
}

type chooserRow struct {
	method *method.Method
	button *kit.PushButton
	needs  *widget.Label
}

func newChooser(h *panel.Host) *chooser {
	c := &chooser{}
	column := container.NewVBox(kit.Quiet(kit.Paragraph("This is the recording as it was made. Choose a method to run on it.")))
	for _, m := range catalog.All() {
		r := chooserRow{method: m, needs: kit.Quiet(kit.Paragraph(""))}
		r.button = kit.NewPushButton(" "+m.Title, h.Actions.Guard(func() { h.Workspace.SetMethod(m) }))
		r.button.Alignment = widget.ButtonAlignLeading
		c.rows = append(c.rows, r)
		column.Add(r.button)
		column.Add(r.needs)
	}
	column.Add(kit.FlatButton("Your own script or results…", h.Actions.Runner(action.ChooseScript)))
	c.Scroll = kit.Scrolling(column)
	return c
}

func (c *chooser) update(of *cases.Case) {
	input := of.Input()
	for _, r := range c.rows {
		lacking := lacks(r.method, input)
		kit.SetEnabled(r.button, lacking == "")
		kit.SetVisible(r.needs, lacking != "")
		kit.SetText(r.needs, "needs a channel with the role "+lacking)
	}
}

// lacks returns the needs of a method that an input does not meet, or "".
func lacks(m *method.Method, input method.Input) string {
	var lacking []string
	for _, need := range m.Lacks(input) {
		lacking = append(lacking, need.String())
	}
	return strings.Join(lacking, "; ")
}
