package ui

import (
	"fmt"
	"runtime"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

var mouseHelp = [][2]string{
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
	{"Ctrl+drag an added channel", "Shift its file in time"},
	{"Tab, then arrow keys", "Move a slider"},
}

var keyNames = map[fyne.KeyName]string{
	fyne.KeyPageUp: "PgUp", fyne.KeyPageDown: "PgDn", fyne.KeyBackspace: "Backspace", fyne.KeyEscape: "Esc", fyne.KeyReturn: "Enter", "-": "−",
}

func keyText(s fyne.KeyboardShortcut) string {
	text := string(s.Key())
	if name, special := keyNames[s.Key()]; special {
		text = name
	}
	if s.Mod()&fyne.KeyModifierShift != 0 {
		text = "Shift+" + text
	}
	if s.Mod()&ctrl != 0 {
		text = "Ctrl+" + text
	}
	return text
}

func (v *viewer) showKeys() {
	entry := func(keys, meaning string, width float32) fyne.CanvasObject {
		if runtime.GOOS == "darwin" {
			keys = strings.ReplaceAll(keys, "Ctrl", "Cmd")
		}
		return row(sized(width, 0, bold(line(keys))), paragraph(strings.TrimSuffix(meaning, "…")), nil)
	}
	title := func(text string) fyne.CanvasObject { return quiet(heading(strings.ToUpper(text))) }
	columns := [3]*fyne.Container{closeLines(title("Mouse")), closeLines(), closeLines()}
	for _, help := range mouseHelp {
		columns[0].Add(entry(help[0], help[1], 222))
	}
	for _, menu := range v.menus.all {
		column := columns[map[string]int{"View": 1, "Method": 1, "Learn": 1, "Help": 1, "Go": 2, "Events": 2}[menu.Label]]
		titled := false
		eachItem([]*fyne.Menu{menu}, func(item *fyne.MenuItem) {
			if s, has := item.Shortcut.(fyne.KeyboardShortcut); has {
				if !titled {
					titled = true
					column.Add(title(menu.Label))
				}
				column.Add(entry(keyText(s), item.Label, 96))
			}
		})
	}
	content := row(sized(410, 0, columns[0]), container.NewGridWithColumns(2, columns[1], columns[2]), nil)
	v.ask("Keys and mouse", 1100, 690, container.NewVScroll(content), button{label: "Close"})
	relayout(content) // wrapped text has now found its height
}

func (v *viewer) aboutMethod() {
	m := v.c.Method
	v.tell(m.Title, fmt.Sprintf("%s\n\nSource: %s\n\nOn the command line it is --method %s.", m.Summary, m.Source, m.Name))
}

func (v *viewer) about() {
	text := paragraph("A signal viewer for resuscitation research.\n" + disclaimer + ". No result has been validated clinically.")
	v.ask("roscope "+v.version, 460, 0, row(sized(64, 64, widget.NewIcon(v.app.Icon())), text, nil), button{label: "Close"})
}
