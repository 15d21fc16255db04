package channels

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"fyne.io/fyne/v2/container"

	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
)

// askDescription lets the user rename a channel, give it a unit, scale it and invert it.
func askDescription(h *panel.Host, i int) {
	channel := h.Workspace.Case().Channels[i]
	name := h.NewField(channel.Name)
	unit := h.NewField(channel.Unit)
	factor := h.NewField(kit.Plain(math.Abs(channel.Scale()), 15))
	invert := h.NewCheck("Turn it upside down", nil)
	invert.Checked = channel.Scale() < 0

	form := kit.NewForm()
	form.AddRow("Name", name)
	form.AddRow("Unit", unit)
	form.AddRow("Multiply by", factor)
	form.AddRow("", invert)
	content := container.NewVBox(form.Container, kit.Quiet(kit.Paragraph("This changes the case, never the file.")))

	var scale float64
	check := func() (err error) {
		scale, err = param.ParseNumber(factor.Text)
		switch {
		case err != nil:
			return err
		case math.Abs(scale) < 1e-30 || math.Abs(scale) > 1e30:
			return errors.New("the factor must be between 1e-30 and 1e30")
		case strings.TrimSpace(name.Text) == "":
			return errors.New("a channel must have a name")
		}
		return nil
	}
	apply := func() {
		if invert.Checked {
			scale = -scale
		}
		h.Workspace.DescribeChannel(i, strings.TrimSpace(name.Text), strings.TrimSpace(unit.Text), scale)
	}
	accept := kit.Button{Label: "Apply", Check: check, Do: apply}
	h.Ask(fmt.Sprintf("Channel %d", i+1), 400, 0, content, kit.Cancel, accept).Focus(name)
}
