package tune

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/preset"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
)

// maxNameLetters is how much of a preset's name the button has room for.
const maxNameLetters = 24

// presets loads and saves the parameters of the case's method, in the user's library or in a file.
type presets struct {
	host    *panel.Host
	library preset.Library
	// saved are the library's presets for one method, as they were last read.
	saved  []preset.Saved
	method *method.Method
}

func newPresets(h *panel.Host) *presets {
	return &presets{host: h, library: preset.Library{Folder: h.Settings.PresetFolder()}}
}

// list returns the library's presets for the case's method.
func (p *presets) list() []preset.Saved {
	if m := p.host.Workspace.Case().Method; m != p.method {
		p.method = m
		_ = p.read() // a bad file is told of when a preset is next saved
	}
	return p.saved
}

func (p *presets) read() error {
	all, err := p.library.List(p.method)
	p.saved = slices.DeleteFunc(all, func(saved preset.Saved) bool { return saved.Method != p.method })
	return err
}

// nameOf returns the name of the preset that a setting equals, or else how far it is from the defaults.
func (p *presets) nameOf(s cases.Setting) string {
	for _, saved := range p.list() {
		if maps.Equal(s.Method.Params.Complete(saved.Values), s.Values) {
			name := []rune(saved.Name)
			return string(name[:min(len(name), maxNameLetters)])
		}
	}
	if changes := len(s.Method.Params.Changes(s.Values)); changes > 0 {
		return "Defaults, " + kit.Count(changes, "change")
	}
	return "Defaults"
}

func (p *presets) actions() []action.Action {
	actions := []action.Action{{Label: "Defaults", Run: p.reset}}
	var deletions []action.Action
	for _, saved := range p.list() {
		actions = append(actions, action.Action{Label: saved.Name, Run: func() { p.load(saved.Path) }})
		deletions = append(deletions, action.Action{Label: saved.Name + "…", Run: func() { p.askDelete(saved) }})
	}
	return append(actions,
		action.Separator,
		action.Action{Label: "Save as a preset…", Run: p.askName},
		action.Submenu("Delete", deletions),
		action.Separator,
		action.Action{Label: "Read from a file…", Run: p.readFile},
		action.Action{Label: "Write to a file…", Run: p.writeFile})
}

// present returns the case's setting as a preset without a name.
func (p *presets) present() preset.Preset {
	s := p.host.Workspace.Setting()
	return preset.Preset{Method: s.Method, Values: s.Values}
}

func (p *presets) reset() {
	w := p.host.Workspace
	w.Apply("Reset parameters", cases.Setting{Method: w.Case().Method})
}

func (p *presets) load(path string) {
	w := p.host.Workspace
	read, err := preset.Read(path, w.Case().Method)
	if !p.host.Report("Cannot read the preset", err) {
		w.Apply("Load preset", cases.Setting{Method: read.Method, Values: read.Values})
	}
}

func (p *presets) readFile() {
	p.host.PickFiles("Read parameters", func(paths []string) { p.load(paths[0]) })
}

func (p *presets) writeFile() {
	present := p.present()
	p.host.PickNewFile("Write the parameters", present.Method.Name, []string{".toml"}, func(path string) {
		if !p.host.Report("Nothing was written", present.Write(path)) {
			p.host.Announce("Wrote " + path)
		}
	})
}

// askName saves the present setting in the library. A name that is taken must be given twice.
func (p *presets) askName() {
	present := p.present()
	var warnedOf string
	hint := "It is kept in " + p.library.Folder + " as a file that --params reads."
	p.host.AskText("Save as a preset", hint, "Save", func(name string) error {
		present.Name = strings.TrimSpace(name)
		if present.Name == "" {
			return errors.New("a preset must have a name")
		}
		if _, taken := p.library.Find(present.Method, present.Name); taken && warnedOf != present.Name {
			warnedOf = present.Name
			return errors.New("a preset has that name already: Save again to replace it")
		}
		_, err := p.library.Save(present)
		p.rereadLibrary()
		return err
	})
}

func (p *presets) askDelete(saved preset.Saved) {
	remove := kit.Button{Label: "Delete", Check: saved.Delete, Do: p.rereadLibrary}
	p.host.Ask("Delete "+saved.Name+"?", 440, 0, kit.Paragraph("This deletes "+saved.Path+"."), kit.Cancel, remove)
}

func (p *presets) rereadLibrary() {
	p.host.Report("Some presets cannot be read", p.read())
	p.host.Redraw()
}
