package derive

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/formula"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
)

// An editor is the open dialog.
type editor struct {
	host *panel.Host
	// channel is the one that is being changed, or cases.NewChannel.
	channel    int
	name, unit *kit.Field
	formula    *formulaField
	preview    *preview
	dialog     *kit.Dialog
}

// ask opens the dialog for a derived channel, or for a cases.NewChannel.
func ask(h *panel.Host, channel int) {
	c := h.Workspace.Case()
	title, verb, d := "Derive a channel", "Add", formula.Definition{Name: freeName(c)}
	if channel != cases.NewChannel {
		title, verb, d = fmt.Sprintf("Derived channel %d", channel+1), "Apply", c.Channels[channel].Definition()
	}
	e := &editor{host: h, channel: channel, name: h.NewField(d.Name), unit: h.NewField(d.Unit)}
	e.formula = newFormulaField(h.Window, d.Formula)
	e.preview = newPreview(h, e.unit)

	form := kit.NewForm()
	form.AddRow("Name", kit.Row(nil, e.name, container.NewHBox(widget.NewLabel("Unit"), kit.Sized(150, 0, e.unit))))
	form.AddRow("Formula", e.formula)
	lists := container.NewGridWithColumns(2, kit.Margins(0, 0, 0, 24, channelList(c, channel, e.formula)), functionList(e.formula))
	content := container.NewBorder(form.Container, kit.Sized(0, 190, lists), nil, nil, e.preview.content)

	buttons := []kit.Button{{Label: "Cancel", Do: e.preview.stop}}
	if channel != cases.NewChannel {
		buttons = append(buttons, kit.Button{Label: "Remove", Do: e.remove})
	}
	buttons = append(buttons, kit.Button{Label: verb, Check: e.check, Do: e.apply})
	e.dialog = h.Ask(title, 860, 640, content, buttons...)
	e.dialog.Focus(e.formula)

	e.name.OnChanged = func(string) { e.update() }
	e.unit.OnChanged = func(string) { e.update() }
	e.formula.OnChanged = func(string) { e.update() }
	e.update()
}

// freeName returns a name that no channel has.
func freeName(c *cases.Case) string {
	name := "Derived"
	for n := 2; len(c.MatchChannels(name)) > 0; n++ {
		name = fmt.Sprintf("Derived %d", n)
	}
	return name
}

func (e *editor) definition() formula.Definition {
	return formula.Definition{
		Name:    strings.TrimSpace(e.name.Text),
		Formula: strings.TrimSpace(e.formula.Text),
		Unit:    strings.TrimSpace(e.unit.Text),
	}
}

func (e *editor) update() {
	e.dialog.ShowError(nil)
	e.preview.show(e.channel, e.definition())
}

// check keeps the dialog open on a fault. A mistake in the formula is in view already, so it
// only takes the caret there.
func (e *editor) check() error {
	err := e.host.Workspace.Case().CheckDefinition(e.channel, e.definition())
	if mistake := (*formula.Error)(nil); errors.As(err, &mistake) {
		indent, _, _ := strings.Cut(e.formula.Text, e.definition().Formula)
		e.formula.placeCaret(len([]rune(indent + mistake.Before + mistake.At)))
		return errors.New("the formula is not yet right")
	}
	return err
}

func (e *editor) apply() {
	e.preview.stop()
	e.host.Report("The channel is not derived", e.host.Workspace.Derive(e.channel, e.definition()))
}

// remove takes the channel out. If other formulas use it, it asks first.
func (e *editor) remove() {
	e.preview.stop()
	c := e.host.Workspace.Case()
	var users []string
	for i, ch := range c.Channels {
		if i != e.channel && slices.Contains(c.Uses(i), e.channel) {
			users = append(users, ch.Name)
		}
	}
	remove := func() { e.host.Workspace.RemoveDerived(e.channel) }
	if len(users) == 0 {
		remove()
		return
	}
	text := kit.Paragraph("These are computed from it, and will have no samples until their formulas " +
		"are changed: " + strings.Join(users, ", ") + ".")
	e.host.Ask("Remove "+c.Channels[e.channel].Name+"?", 460, 0, text, kit.Cancel, kit.Button{Label: "Remove", Do: remove})
}
