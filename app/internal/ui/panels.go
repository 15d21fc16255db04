package ui

import (
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/panel/about"
	"github.com/roscope/roscope/app/internal/ui/panel/appearance"
	"github.com/roscope/roscope/app/internal/ui/panel/channels"
	"github.com/roscope/roscope/app/internal/ui/panel/commands"
	"github.com/roscope/roscope/app/internal/ui/panel/derive"
	"github.com/roscope/roscope/app/internal/ui/panel/events"
	"github.com/roscope/roscope/app/internal/ui/panel/explain"
	"github.com/roscope/roscope/app/internal/ui/panel/export"
	"github.com/roscope/roscope/app/internal/ui/panel/files"
	"github.com/roscope/roscope/app/internal/ui/panel/group"
	"github.com/roscope/roscope/app/internal/ui/panel/learn"
	"github.com/roscope/roscope/app/internal/ui/panel/measurements"
	"github.com/roscope/roscope/app/internal/ui/panel/navigate"
	"github.com/roscope/roscope/app/internal/ui/panel/notice"
	"github.com/roscope/roscope/app/internal/ui/panel/scores"
	"github.com/roscope/roscope/app/internal/ui/panel/scripts"
	"github.com/roscope/roscope/app/internal/ui/panel/shocklist"
	"github.com/roscope/roscope/app/internal/ui/panel/simulate"
	"github.com/roscope/roscope/app/internal/ui/panel/stack"
	"github.com/roscope/roscope/app/internal/ui/panel/status"
	"github.com/roscope/roscope/app/internal/ui/panel/studies"
	"github.com/roscope/roscope/app/internal/ui/panel/times"
	"github.com/roscope/roscope/app/internal/ui/panel/toolbar"
	"github.com/roscope/roscope/app/internal/ui/panel/tune"
	"github.com/roscope/roscope/app/internal/ui/panel/twocases"
	"github.com/roscope/roscope/app/internal/ui/panel/undo"
)

// panels are all that the main window is made of. Their order is that of the
// tabs, and of the items within each group of a menu.
var panels = []panel.Panel{
	files.Add,
	group.Add,
	undo.Add,
	toolbar.Add,
	navigate.Add,
	times.Add,
	stack.Add,
	status.Add,
	tune.Add,
	scripts.Add,
	channels.Add,
	derive.Add,
	events.Add,
	scores.Add,
	simulate.Add,
	studies.Add,
	explain.Add,
	learn.Add,
	export.Add,
	measurements.Add,
	shocklist.Add,
	twocases.Add,
	appearance.Add,
	commands.Add,
	notice.Add,
	about.Add,
}
