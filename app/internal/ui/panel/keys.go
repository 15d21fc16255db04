package panel

import (
	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/app/internal/ui/action"
)

// connectKeys leads the plain keys to their actions. Fyne itself finds those with Ctrl in the menus.
func (h *Host) connectKeys() {
	h.OnKey = h.namedKey
	h.Native.Canvas().SetOnTypedRune(h.typedRune)
}

// namedKey takes the keys that have a name. Those that type a character are left
// to typedRune, so that + and ? work on every keyboard layout.
func (h *Host) namedKey(e *fyne.KeyEvent) {
	switch {
	case e.Name == fyne.KeyEnter:
		h.Actions.Press(action.Plain(fyne.KeyReturn))
	case e.Name == fyne.KeyEscape || e.Name == fyne.KeySpace:
		h.Native.Canvas().Unfocus()
		h.Actions.Press(action.Plain(e.Name))
	case len(e.Name) > 1:
		h.Actions.Press(action.Plain(e.Name))
	}
}

func (h *Host) typedRune(r rune) { h.Actions.Press(action.KeyOfRune(r)) }

// readyForAction refuses an action behind a dialog, and has what was just typed count before one.
func (h *Host) readyForAction() bool {
	if h.Asking() {
		return false
	}
	h.CommitField()
	return true
}
