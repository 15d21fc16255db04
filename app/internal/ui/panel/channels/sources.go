package channels

import (
	"context"
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/part/loading"
	"github.com/roscope/roscope/dsp/format"
)

// A source is one file of the case, by its place among the case's sources.
type source struct {
	host  *panel.Host
	index int
}

func (s source) get() cases.Source { return s.host.Workspace.Case().Sources[s.index] }

// card shows the file's name and menu and, unless it is the first, its clock. With several
// added files each gets one line, so that the channels keep their room.
func (s source) card() fyne.CanvasObject {
	more := s.host.MenuButton("", s.actions)
	more.Icon = theme.MoreHorizontalIcon()
	more.Importance = widget.LowImportance
	name := kit.Bold(kit.Line(fmt.Sprintf("File %d: %s", s.index+1, s.get().Name())))
	switch {
	case s.index == 0:
		return kit.Row(nil, name, more)
	case len(s.host.Workspace.Case().Sources) > 2:
		return kit.Row(nil, name, container.NewHBox(s.clockButton(), more))
	}
	return container.NewVBox(kit.Row(nil, name, more), s.clockFields())
}

func sourceMenus(h *panel.Host) []action.Action {
	var menus []action.Action
	for i, file := range h.Workspace.Case().Sources {
		menus = append(menus, action.Submenu(fmt.Sprintf("%d: %s", i+1, file.Name()), source{host: h, index: i}.actions()))
	}
	return menus
}

func (s source) actions() []action.Action {
	reread := action.Action{Label: "Table layout and rate…", Disabled: s.get().Path == "", Run: s.askHowToRead}
	if s.index == 0 {
		return []action.Action{reread}
	}
	c := s.host.Workspace.Case()
	var byClock []action.Action
	for other, file := range c.Sources {
		if p, stated := c.PlaceLike(s.index, other); stated && other != s.index {
			byClock = append(byClock, action.Action{Label: file.Name(), Run: func() { s.placeAndTell(p) }})
		}
	}
	return []action.Action{
		reread,
		{Label: "Offset and drift…", Run: s.askClock},
		{Label: "Align by the compressions", Run: s.align},
		action.Submenu("Align by the clock of", byClock),
		{Label: "Remove from the case", Run: func() { s.host.Workspace.RemoveSource(s.index) }},
	}
}

func (s source) place(clock cases.Clock) {
	s.host.Workspace.SetClock(s.index, clock)
	loading.ShowSource(s.host, s.index)
}

func (s source) placeAndTell(p cases.Placement) {
	s.place(p.Clock)
	s.host.Announce("Aligned " + p.How)
}

// align finds the clock by the compressions. It gives up if the case is edited meanwhile.
func (s source) align() {
	h, c := s.host, s.host.Workspace.Case()
	h.RunTask("Aligning "+s.get().Name(), func(ctx context.Context, _ func(float64)) func() {
		found, err := c.Align(ctx, s.index)
		return func() {
			if h.Report("Not aligned", err) || h.Workspace.Case() != c {
				return
			}
			s.place(found.Clock)
			h.Announce(fmt.Sprintf("Aligned at %s s, drift %s ppm, correlation %.2f",
				figure.Fixed(found.OffsetSec, 2), figure.Fixed(found.DriftPPM, 0), found.Correlation))
		}
	})
}

// askHowToRead lets the user correct how the file was read.
func (s source) askHowToRead() {
	file := s.get()
	s.askAndReread(file, format.Options{RateHz: file.RateHz, Table: file.Table}, nil)
}

func (s source) askAndReread(file cases.Source, last format.Options, cause error) {
	loading.AskHowToRead(s.host.Window, file.Path, last, cause, func(options format.Options) {
		s.host.RunTask("Reading "+file.Name(), func(ctx context.Context, progress func(float64)) func() {
			options.Progress = progress
			reread, err := cases.Read(ctx, file.Path, options)
			return func() {
				if err != nil {
					s.askAndReread(file, options, err)
				} else {
					s.host.Workspace.ReplaceSource(s.index, reread)
				}
			}
		})
	})
}
