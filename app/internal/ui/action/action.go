// Package action is the one table of all that the user can ask for. The menus,
// the keys, the key help and the command search are all made from it, so none
// of them can lack what another has.
package action

import "strconv"

// Action is one thing that the user can ask for, or a submenu of such things.
// It describes one moment: the table asks for it anew when things have changed.
type Action struct {
	// ID is needed only if another panel runs the action, or if it stands in two menus.
	ID    ID
	Label string
	// Key is the zero Key if the action has none.
	Key               Key
	Checked, Disabled bool
	// Run must read the case and the result when it is called, and not keep those
	// of the time when it was listed: a slider's move does not list the actions again.
	Run func()
	// Items are the actions of a submenu, which has no Run.
	Items []Action
}

// Separator draws a line between the items of a menu.
var Separator = Action{}

// IsSeparator reports whether it is no action but a line.
func (a Action) IsSeparator() bool { return a.Label == "" && a.Run == nil && a.Items == nil }

// Submenu returns an action that opens a further menu. It is disabled if that is empty.
func Submenu(label string, items []Action) Action {
	return Action{Label: label, Items: items, Disabled: len(items) == 0}
}

// ID names an action for the panels that do not own it.
type ID string

// The actions that are run from another panel, or that stand in two menus.
const (
	Open          ID = "open"
	OpenLesson    ID = "open-lesson"
	AddFile       ID = "add-file"
	Derive        ID = "derive"
	Save          ID = "save"
	Quit          ID = "quit"
	ExportEvents  ID = "export-events"
	CopyCommand   ID = "copy-command"
	ChooseScript  ID = "choose-script"
	EditEvent     ID = "edit-event"
	PreviousEvent ID = "previous-event"
	NextEvent     ID = "next-event"
	NextWrong     ID = "next-wrong"
	WholeScore    ID = "whole-score"
	Enlarge       ID = "enlarge"
)

// EditDerived names the action that opens the formula of the case's channel of that index.
func EditDerived(channel int) ID { return ID("edit-derived-" + strconv.Itoa(channel)) }
