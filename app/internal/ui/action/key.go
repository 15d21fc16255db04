package action

import (
	"runtime"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
)

// Key is a key with its modifiers. The zero value is no key.
type Key struct {
	name     fyne.KeyName
	modifier fyne.KeyModifier
}

// Plain returns a key that is pressed alone. A character is given in upper case, as "F" or "?".
func Plain(name fyne.KeyName) Key { return Key{name: name} }

// KeyOfRune returns the plain key that a typed character stands for.
func KeyOfRune(r rune) Key {
	if r == '=' { // + without Shift
		r = '+'
	}
	return Plain(fyne.KeyName(unicode.ToUpper(r)))
}

// Ctrl returns a key that is pressed with Ctrl, which on macOS is Cmd.
func Ctrl(name fyne.KeyName) Key { return Key{name: name, modifier: fyne.KeyModifierShortcutDefault} }

// CtrlShift returns a key that is pressed with Ctrl and Shift.
func CtrlShift(name fyne.KeyName) Key {
	return Key{name: name, modifier: fyne.KeyModifierShortcutDefault | fyne.KeyModifierShift}
}

// CtrlName returns what the Ctrl key is called on this system.
func CtrlName() string {
	if runtime.GOOS == "darwin" {
		return "Cmd"
	}
	return "Ctrl"
}

var keyNames = map[fyne.KeyName]string{
	fyne.KeyPageUp:    "PgUp",
	fyne.KeyPageDown:  "PgDn",
	fyne.KeyBackspace: "Backspace",
	fyne.KeyEscape:    "Esc",
	fyne.KeyReturn:    "Enter",
	"-":               "−",
}

// String returns the key as it is printed on a keyboard, as in "Ctrl+Shift+S", or "" for no key.
func (k Key) String() string {
	text := string(k.name)
	if name, special := keyNames[k.name]; special {
		text = name
	}
	if k.modifier&fyne.KeyModifierShift != 0 {
		text = "Shift+" + text
	}
	if k.modifier&fyne.KeyModifierShortcutDefault != 0 {
		text = CtrlName() + "+" + text
	}
	return text
}

// shortcut returns the key as Fyne's menus want it, or nil.
func (k Key) shortcut() fyne.Shortcut {
	switch k {
	case Key{}:
		return nil
	case Ctrl(fyne.KeyZ): // Fyne reports this one under a type of its own
		return &fyne.ShortcutUndo{}
	}
	return &desktop.CustomShortcut{KeyName: k.name, Modifier: k.modifier}
}
