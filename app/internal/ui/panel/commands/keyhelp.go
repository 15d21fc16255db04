package commands

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
)

var mouseHelp = []struct{ gesture, meaning string }{
	{"Click a pane", "Place the cursor"},
	{"Drag a pane, Shift+wheel", "Pan"},
	{"Wheel", "Zoom about the pointer"},
	{"Drag the time axis or overview", "Scrub"},
	{"Shift+drag", "Select and measure"},
	{"Wheel or drag on a pane's axis", "Scale it"},
	{"Double-click a pane's axis", "Scale it automatically"},
	{"Drag a pane's title or edge", "Move or resize it"},
	{"Right-click a pane", "Its menu"},
	{"Drag or double-click an event", "Move or edit it"},
	{action.CtrlName() + "+drag an added channel", "Shift its file in time"},
	{"Tab, then arrow keys", "Move a slider"},
}

// columnOfMenu spreads the menus evenly. Those not named here follow the mouse in column 0.
var columnOfMenu = map[string]int{"View": 1, "Method": 1, "Learn": 1, "Help": 1, "Go": 2, "Events": 2}

// showKeys lists the mouse's gestures, and every action that has a key under the title of its menu.
func showKeys(h *panel.Host) {
	columns := [3]*fyne.Container{kit.CloseLines(helpTitle("Mouse")), kit.CloseLines(), kit.CloseLines()}
	for _, help := range mouseHelp {
		columns[0].Add(helpLine(help.gesture, 222, help.meaning))
	}
	var lastMenu string
	for path, a := range h.Actions.All() {
		if a.Key == (action.Key{}) {
			continue
		}
		menu := path[0]
		column := columns[columnOfMenu[menu]]
		if menu != lastMenu {
			lastMenu = menu
			column.Add(helpTitle(menu))
		}
		column.Add(helpLine(a.Key.String(), 96, a.Label))
	}
	content := kit.Row(kit.Sized(410, 0, columns[0]), container.NewGridWithColumns(2, columns[1], columns[2]), nil)
	h.Ask("Keys and mouse", 1100, 690, container.NewVScroll(content), kit.Close)
	kit.Relayout(content) // wrapped text has now found its height
}

func helpTitle(text string) fyne.CanvasObject { return kit.Quiet(kit.Heading(strings.ToUpper(text))) }

func helpLine(keys string, keysWidth float32, meaning string) fyne.CanvasObject {
	return kit.Row(kit.Sized(keysWidth, 0, kit.Bold(kit.Line(keys))), kit.Paragraph(strings.TrimSuffix(meaning, "…")), nil)
}
