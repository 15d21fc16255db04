package action

// Group is a place for actions: a part of a menu between two lines. Within a
// group, actions stand in the order in which their panels were added.
type Group int

// The groups of the menu bar.
const (
	FileOpen Group = iota
	FileSave
	FileQuit
	EditUndo
	EditCopy
	EditCase
	ViewRecording
	ViewZoom
	ViewSelect
	ViewTabs
	ViewWindow
	GoPlay
	GoMove
	GoFind
	PanesShow
	PanesEach
	EventsMark
	EventsEdit
	EventsFilter
	EventsFiles
	MethodChoose
	MethodTune
	MethodInspect
	LearnLessons
	LearnSteps
	LearnFiles
	Help

	// These are not in the bar by themselves. A submenu or a button shows them, through Table.In.
	Exports
	Simulators
	ZoomLengths
	TimeBases
)

// menuBar lists the menus from left to right, and their groups from the top down.
var menuBar = []struct {
	title  string
	groups []Group
}{
	{"File", []Group{FileOpen, FileSave, FileQuit}},
	{"Edit", []Group{EditUndo, EditCopy, EditCase}},
	{"View", []Group{ViewRecording, ViewZoom, ViewSelect, ViewTabs, ViewWindow}},
	{"Go", []Group{GoPlay, GoMove, GoFind}},
	{"Panes", []Group{PanesShow, PanesEach}},
	{"Events", []Group{EventsMark, EventsEdit, EventsFilter, EventsFiles}},
	{"Method", []Group{MethodChoose, MethodTune, MethodInspect}},
	{"Learn", []Group{LearnLessons, LearnSteps, LearnFiles}},
	{"Help", []Group{Help}},
}
