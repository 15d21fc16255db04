// Package files is the panel that opens, adds and saves files, and quits. It also
// has the welcome page, which the window shows while no case is open.
package files

import (
	"context"
	"fmt"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/part/loading"
	"github.com/roscope/roscope/app/internal/ui/part/saving"
	"github.com/roscope/roscope/app/internal/workspace"
)

type files struct{ host *panel.Host }

// Add is the panel.
func Add(h *panel.Host) {
	f := files{host: h}
	h.Place(panel.Welcome, f.welcomePage())
	h.Native.SetCloseIntercept(f.quit)
	h.Native.SetOnDropped(func(_ fyne.Position, uris []fyne.URI) { f.dropped(uris) })

	h.Actions.AddAlways(action.Simulators, f.simulatorActions)
	h.Actions.AddAlways(action.FileOpen, func() []action.Action {
		return []action.Action{
			{ID: action.Open, Label: "Open…", Key: action.Ctrl(fyne.KeyO), Run: f.pickAndOpen},
			action.Submenu("Open recent", f.recentActions()),
			action.Submenu("Open a simulated case", h.Actions.In(action.Simulators)),
		}
	})
	h.Actions.Add(action.FileOpen, func() []action.Action {
		return []action.Action{
			{ID: action.AddFile, Label: "Add a file to the case…", Key: action.CtrlShift(fyne.KeyO), Run: f.pickAndAdd},
		}
	})
	h.Actions.Add(action.FileSave, func() []action.Action {
		return []action.Action{
			{ID: action.Save, Label: "Save", Key: action.Ctrl(fyne.KeyS), Run: func() { saving.Save(h) }},
			{Label: "Save as…", Key: action.CtrlShift(fyne.KeyS), Run: func() { saving.SaveAs(h) }},
		}
	})
	h.Actions.AddAlways(action.FileQuit, func() []action.Action {
		return []action.Action{{ID: action.Quit, Label: "Quit", Key: action.Ctrl(fyne.KeyQ), Run: f.quit}}
	})
}

func (f files) welcomePage() fyne.CanvasObject {
	const hint = "Or drop files here: EDF, WFDB, CSV, Excel, MATLAB, LabChart, TDMS, Vital, ZOLL or LIFEPAK."
	open := kit.MainButton("  Open a recording…  ", f.pickAndOpen)
	demo := kit.NewPushButton("  Show a simulated case  ", func() { f.openSimulated(catalog.Simulators()[0]) })
	return container.NewCenter(container.NewVBox(
		kit.Sized(96, 96, widget.NewIcon(f.host.App.Icon())),
		container.NewCenter(container.NewHBox(open, demo)),
		container.NewCenter(kit.Quiet(widget.NewLabel(hint))),
	))
}

func (f files) recentActions() []action.Action {
	var actions []action.Action
	for _, paths := range f.host.Settings.Recent() {
		label := filepath.Join(filepath.Base(filepath.Dir(paths[0])), filepath.Base(paths[0]))
		if len(paths) > 1 {
			label += fmt.Sprintf(" and %d more", len(paths)-1)
		}
		actions = append(actions, action.Action{Label: label, Run: func() { loading.Open(f.host, paths) }})
	}
	return actions
}

func (f files) simulatorActions() []action.Action {
	var actions []action.Action
	for _, s := range catalog.Simulators() {
		actions = append(actions, action.Action{Label: s.Title, Run: func() { f.openSimulated(s) }})
	}
	return actions
}

// openSimulated opens a simulator's case, with the first method that it is meant to show.
func (f files) openSimulated(s *method.Simulator) {
	loading.Replace(f.host, nil, func(ctx context.Context, _ casefile.OpenOptions) (*cases.Case, error) {
		c, err := cases.Demo(ctx, s.Name)
		if err != nil {
			return nil, err
		}
		for _, m := range catalog.All() {
			if m.Simulator == s.Name {
				c.Method = m
				break
			}
		}
		return c, nil
	})
}

func (f files) pickAndOpen() {
	f.host.PickFiles("Open a recording or a case", func(paths []string) { loading.Open(f.host, paths) })
}

func (f files) pickAndAdd() { f.host.PickFiles("Add a file to the case", f.add) }

func (f files) add(paths []string) {
	base := f.host.Workspace.Case()
	extend := func(ctx context.Context, options casefile.OpenOptions) (*cases.Case, error) {
		return casefile.Extend(ctx, base, paths, options)
	}
	loading.Load(f.host, paths, extend, func(extended workspace.Loaded) {
		f.host.Workspace.AddFiles(extended.Case)
		f.host.ShowTab(panel.ChannelsTab)
		loading.OfferAlignment(f.host, len(base.Sources))
	})
}

// dropped opens files. If they and the open case are both recordings, the user
// may mean to add them instead, and is asked.
func (f files) dropped(uris []fyne.URI) {
	var paths []string
	for _, uri := range uris {
		paths = append(paths, filepath.FromSlash(uri.Path()))
	}
	if len(paths) == 0 || f.host.Asking() {
		return
	}
	c := f.host.Workspace.Case()
	_, special := f.host.OpenerFor(paths)
	if special || casefile.IsCaseFile(paths[0]) || c == nil || c.Sources[0].Simulator != nil {
		loading.Open(f.host, paths)
		return
	}
	f.host.Ask(filepath.Base(paths[0]), 480, 0, kit.Paragraph("Is it from the same experiment as "+c.Title()+"?"),
		kit.Cancel,
		kit.Button{Label: "Add to this case", Do: func() { f.add(paths) }},
		kit.Button{Label: "Open by itself", Do: func() { loading.Open(f.host, paths) }})
}

func (f files) quit() {
	h := f.host
	h.DismissDialogs() // a second click on the window's cross must not stack up questions
	h.Native.Canvas().Unfocus()
	saving.BeforeLeaving(h, func() {
		if !h.Native.FullScreen() {
			h.Settings.SetWindowSize(h.Native.Canvas().Size())
		}
		h.Workspace.Close(h.Native.Close)
	})
}
