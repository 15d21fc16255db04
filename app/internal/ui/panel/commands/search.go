package commands

import (
	"errors"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
)

// rowsByKey is how far a key moves the highlight.
var rowsByKey = map[fyne.KeyName]int{fyne.KeyUp: -1, fyne.KeyDown: 1, fyne.KeyPageUp: -10, fyne.KeyPageDown: 10}

// A search is a dialog with a field above the actions that match what is typed.
// The arrow keys move the highlight, and Enter or a click runs an action.
type search struct {
	host    *panel.Host
	dialog  *kit.Dialog
	query   *kit.Field
	list    *widget.List
	nothing *widget.Label
	rows    map[fyne.CanvasObject]*searchRow
	matches []action.Match
	// highlighted counts in matches. The list's own selection is not used for it,
	// because the list does not report a click on the row that is selected.
	highlighted int
}

type searchRow struct {
	highlight        *canvas.Rectangle
	label, path, key *widget.Label
}

func showSearch(h *panel.Host) {
	s := &search{host: h, query: h.NewField(""), rows: map[fyne.CanvasObject]*searchRow{}}
	s.query.PlaceHolder = "Type a few letters of any menu item, such as “exp fig”"
	s.query.OnChanged = s.find
	s.query.TakeKey = s.takeKey
	s.list = widget.NewList(func() int { return len(s.matches) }, s.newRow, s.showRow)
	s.list.HideSeparators = true
	s.list.OnSelected = s.clicked
	s.nothing = kit.Quiet(widget.NewLabel("No menu item has those words."))

	content := container.NewBorder(s.query, nil, nil, nil, container.NewStack(s.list, container.NewCenter(s.nothing)))
	s.dialog = h.Ask("Search the menus", 680, 460, content, kit.Cancel, kit.Button{Label: "Run", Check: s.check, Do: s.run})
	s.find("")
	s.dialog.Focus(s.query)
}

func (s *search) find(query string) {
	s.matches = slices.DeleteFunc(s.host.Actions.Search(query), func(m action.Match) bool { return m.ID == searchID })
	kit.SetVisible(s.nothing, len(s.matches) == 0)
	s.highlight(0)
}

func (s *search) highlight(row int) {
	s.highlighted = max(0, min(row, len(s.matches)-1))
	s.list.ScrollTo(s.highlighted)
	s.dialog.ShowError(nil) // which redraws the list too
}

func (s *search) takeKey(e *fyne.KeyEvent) bool {
	rows, moves := rowsByKey[e.Name]
	if moves {
		s.highlight(s.highlighted + rows)
	}
	return moves
}

func (s *search) clicked(row widget.ListItemID) {
	s.list.UnselectAll()
	s.highlight(row)
	s.dialog.Focus(s.query) // in case the dialog stays open
	s.dialog.Confirm()
}

func (s *search) check() error {
	switch {
	case len(s.matches) == 0:
		return errors.New("there is nothing to run: type other words")
	case s.matches[s.highlighted].Disabled:
		return errors.New("that cannot be done at the moment")
	}
	return nil
}

func (s *search) run() { s.host.Actions.Guard(s.matches[s.highlighted].Run)() }

func (s *search) newRow() fyne.CanvasObject {
	r := &searchRow{highlight: kit.Patch(), label: kit.Line(""), path: kit.Quiet(kit.Line("")), key: kit.Quiet(kit.Line(""))}
	r.key.Alignment = fyne.TextAlignTrailing
	where := container.NewHBox(kit.Sized(240, 0, r.path), kit.Sized(100, 0, r.key), kit.Gap(4, 0)) // clear of the scroll bar
	o := container.NewStack(r.highlight, kit.Row(nil, r.label, where))
	s.rows[o] = r
	return o
}

func (s *search) showRow(row widget.ListItemID, o fyne.CanvasObject) {
	r, m := s.rows[o], s.matches[row]
	label := m.Label
	if m.Checked {
		label += "  ✓"
	}
	r.label.Importance = widget.MediumImportance
	if m.Disabled {
		r.label.Importance = widget.LowImportance
	}
	r.label.SetText(label)
	kit.SetText(r.path, strings.Join(m.Path, " › "))
	kit.SetText(r.key, m.Key.String())
	kit.SetFill(r.highlight, kit.Tint(figure.Blue, 0.3))
	kit.SetVisible(r.highlight, row == s.highlighted)
}
