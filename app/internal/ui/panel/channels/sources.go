package channels

import (
	"context"
	"fmt"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/part/loading"
	"github.com/roscope/roscope/app/internal/workspace"
	"github.com/roscope/roscope/dsp/format"
)

var (
	offsetSpec = param.Spec{Name: "the offset", Unit: "s", Min: -1e10, Max: 1e10}
	driftSpec  = param.Spec{Name: "the drift", Unit: "ppm", Min: -1e5, Max: 1e5}
)

// A source is one file of the case, by its place among the case's sources.
type source struct {
	host  *panel.Host
	index int
}

func (s source) get() cases.Source { return s.host.Workspace.Case().Sources[s.index] }

// card shows the file's name and menu and, unless it is the first, its clock.
func (s source) card() fyne.CanvasObject {
	more := s.host.MenuButton("", s.actions)
	more.Icon = theme.MoreHorizontalIcon()
	more.Importance = widget.LowImportance
	name := kit.Bold(kit.Line(fmt.Sprintf("File %d: %s", s.index+1, s.get().Name())))
	card := container.NewVBox(kit.Row(nil, name, more))
	if s.index == 0 {
		return card
	}
	clock := s.get().Clock
	offsetSec := workspace.RoundTime(clock.OffsetSec)
	offset := s.clockField(offsetSpec, offsetSec, func(k *cases.Clock, sec float64) { k.OffsetSec = sec })
	drift := s.clockField(driftSpec, math.Round(10*clock.DriftPPM)/10, func(k *cases.Clock, ppm float64) { k.DriftPPM = ppm })
	align := kit.MainButton("Align", s.host.Actions.Guard(func() { loading.Align(s.host, []int{s.index}) }))
	right := container.NewHBox(kit.Sized(84, 0, titled("Drift (ppm)", drift)), kit.Sized(68, 0, titled("", align)))
	card.Add(kit.Row(nil, titled("Offset (s)", offset), right))
	return card
}

func titled(title string, o fyne.CanvasObject) fyne.CanvasObject {
	return kit.CloseLines(kit.Quiet(kit.Line(title)), o)
}

// clockField returns the field for one number of the clock, which set changes.
func (s source) clockField(spec param.Spec, shown float64, set func(*cases.Clock, float64)) *kit.Field {
	file := s.get()
	return s.host.NewLiveField(kit.Plain(shown, 10), func(text string) {
		value, err := spec.Parse(text)
		if !s.host.Report("Clock of "+file.Name(), err) {
			clock := file.Clock
			set(&clock, value)
			s.host.Workspace.SetClock(s.index, clock)
		}
	})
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
