// Package studies is the panel with the two windows that work on many runs: the study of a
// folder or of the open case, and the sweep of one or two parameters. The study window is
// package frame, with a package for each of its tabs.
package studies

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/basis"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/frame"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/scoretab"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/summarytab"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/sweepwindow"
	"github.com/roscope/roscope/app/internal/ui/part/loading"
	"github.com/roscope/roscope/app/internal/workspace"
)

// Add is the panel.
func Add(h *panel.Host) {
	h.AddOpener(panel.Opener{
		Accepts: func(paths []string) bool { return kit.IsFolder(paths[0]) },
		Open:    func(request casefile.Request) { open(h, request) },
	})
	h.Actions.AddAlways(action.FileOpen, func() []action.Action {
		return []action.Action{{Label: "Open a folder as a study…", Run: func() { pickFolder(h) }}}
	})
	var ofOpenCase *frame.Window
	summarize := func() {
		if ofOpenCase == nil || ofOpenCase.Closed() {
			ofOpenCase = newWindow(h, frame.Subject{})
			ofOpenCase.Show(summarytab.TableTitle)
		}
		ofOpenCase.Native.RequestFocus()
	}
	h.Actions.Add(action.MethodInspect, func() []action.Action {
		return []action.Action{
			{Label: "Summary of this case", Run: summarize},
			{Label: "Sweep parameters…", Run: func() { sweepOpenCase(h) }},
		}
	})
}

func pickFolder(h *panel.Host) {
	h.PickFolder("Choose a folder of cases", func(folder string) { open(h, casefile.Request{Paths: []string{folder}}) })
}

func sweepOpenCase(h *panel.Host) {
	if _, scored := h.SettledScores(); scored {
		sweepwindow.Show(h, nil)
	}
}

// open shows the folder that a request names. If no case is open, the study's first is opened too.
func open(h *panel.Host, request casefile.Request) {
	if request.Trust == nil {
		request.Trust = h.Settings.Agreed.Has
	}
	folder, needsCase := request.Paths[0], h.Workspace.Case() == nil
	h.RunTask("Looking through "+filepath.Base(folder), func(ctx context.Context, _ func(float64)) func() {
		disk := basis.Look(request, nil)
		members, err := disk.Members()
		var first *cases.Case
		if err == nil && needsCase {
			first, err = firstReadable(ctx, members)
		}
		return func() {
			if h.Report("Cannot open the study", err) {
				return
			}
			if h.Workspace.Case() == nil {
				h.Workspace.Open(workspace.Loaded{Case: first, Allows: request.Allows})
				loading.OfferRecovery(h)
			}
			fromViewer := followsViewer(h, members, request)
			newWindow(h, frame.Subject{Request: request, Disk: disk, FromViewer: fromViewer}).Show(scoretab.Title)
		}
	})
}

// followsViewer reports whether a study begins with the main window's settings. It does if no
// case file gives it any of its own, unless the main window's method cannot stand for the study's.
func followsViewer(h *panel.Host, members study.Study, request casefile.Request) bool {
	if slices.ContainsFunc(members, func(m study.Member) bool { return casefile.IsCaseFile(m.Path) }) || h.Workspace.Scratch() {
		return false
	}
	if h.Workspace.Case().Method == members.Method() {
		return true
	}
	o := h.Workspace.Outcome()
	return request.Method == nil && o != nil && o.Result != nil && o.Result.Detection != nil && o.Case.Method.OneCaseOnly == nil
}

// firstReadable returns the first case that can be read, or the error of the last.
func firstReadable(ctx context.Context, members study.Study) (c *cases.Case, err error) {
	for _, member := range members {
		c, _, err = member.Open(ctx)
		if err == nil || ctx.Err() != nil {
			break
		}
	}
	return c, err
}
