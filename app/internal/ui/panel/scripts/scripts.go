// Package scripts is the panel for the user's own methods: scripts, and files of finished results.
// It chooses one, asks before a script that a case names is run, and shows how a run has failed.
package scripts

import (
	"path/filepath"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/script"
	"github.com/roscope/roscope/app/internal/script/results"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/part/loading"
	"github.com/roscope/roscope/app/internal/workspace"
)

type scripts struct {
	host      *panel.Host
	workspace *workspace.Workspace
	output    outputWindow
}

// Add is the panel.
func Add(h *panel.Host) {
	s := &scripts{host: h, workspace: h.Workspace, output: outputWindow{host: h}}
	addBanner(s)
	h.AddOpener(panel.Opener{Accepts: s.accepts, Open: s.open})
	h.Actions.Add(action.MethodChoose, func() []action.Action {
		return []action.Action{{ID: action.ChooseScript, Label: "Your own script or results…", Run: s.pick}}
	})
	h.Actions.Add(action.MethodTune, s.actions)
}

func (s *scripts) actions() []action.Action {
	m, agreed := s.workspace.Case().Method, s.host.Settings.Agreed
	remove := action.Action{Label: "Take " + m.Name + " out of the case", Run: func() {
		s.workspace.Edit("Take out "+m.Name, (*cases.Case).RemoveOwn)
	}}
	switch {
	case m.Path == "":
		return nil
	case !script.IsCode(m.Path):
		return []action.Action{remove}
	}
	return []action.Action{action.Submenu("Script", []action.Action{
		{Label: "Show what the script prints", Run: s.output.show},
		{Label: "Stop the script", Run: s.workspace.Stop},
		{Label: "Run the script again", Run: s.workspace.RunAgain},
		remove,
		action.Separator,
		{Label: "Ask again before any script runs", Run: func() {
			if !s.host.Report("The agreements remain", agreed.Clear()) {
				s.host.Announce("From the next start on, a case's script runs only after asking")
			}
		}},
	})}
}

func (s *scripts) pick() {
	s.host.PickFiles("Choose a script (.py, .m) or finished results (.csv)", func(paths []string) {
		if len(paths) > 1 || !script.IsFile(paths[0]) {
			s.host.Tell("This is no method", "Choose one Python script (.py), Octave script (.m) or table of results (.csv).")
			return
		}
		s.use(paths[0])
	})
}

func (s *scripts) use(path string) {
	s.workspace.UseScript(path)
	s.host.ShowTab(panel.TuneTab)
}

// accepts takes a script only if it comes alone, so that none runs because it lay among recordings.
// Results need a case that they could belong to.
func (s *scripts) accepts(paths []string) bool {
	if len(paths) > 1 || !script.IsFile(paths[0]) || kit.IsFolder(paths[0]) {
		return false
	}
	return script.IsCode(paths[0]) || s.workspace.Case() != nil && results.Recognize(paths[0])
}

func (s *scripts) open(request casefile.Request) {
	path := request.Paths[0]
	switch {
	case !script.IsCode(path):
		s.askAboutResults(path)
	case s.workspace.Case() != nil:
		s.use(path)
	default:
		loading.Load(s.host, nil, casefile.Request{}.OpenWith, func(demo workspace.Loaded) {
			s.workspace.Open(demo)
			s.use(path)
		})
	}
}

func (s *scripts) askAboutResults(path string) {
	asRecording := casefile.Request{Paths: []string{path}}.OpenWith
	text := "This table looks like a detector's results. Are they for " + s.workspace.Case().Title() + "?"
	s.host.Ask(filepath.Base(path), 480, 0, kit.Paragraph(text),
		kit.Cancel,
		kit.Button{Label: "Open by itself", Do: func() { loading.Replace(s.host, []string{path}, asRecording) }},
		kit.Button{Label: "Use as the method", Do: func() { s.use(path) }})
}
