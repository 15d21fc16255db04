package ui

import (
	"errors"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/app/internal/preset"
)

func (v *viewer) library() preset.Library {
	return preset.Library{Folder: filepath.Join(v.settings.dir, "presets")}
}

func (v *viewer) presetItems() []*fyne.MenuItem {
	items := []*fyne.MenuItem{v.item("Defaults", func() { v.apply("Reset parameters", v.c.Method, nil) })}
	var deletions []*fyne.MenuItem
	for _, p := range v.tune.presets {
		if p.Method == v.c.Method {
			items = append(items, v.item(p.Name, func() { v.loadPreset(p.Path) }))
			deletions = append(deletions, v.item(p.Name+"…", func() { v.deletePreset(p) }))
		}
	}
	return append(items, separator(),
		v.item("Save as a preset…", v.savePreset), submenu("Delete", deletions), separator(),
		v.item("Read from a file…", func() { v.pickOpen("Read parameters", func(paths []string) { v.loadPreset(paths[0]) }) }),
		v.item("Write to a file…", func() {
			preset := preset.Preset{Method: v.c.Method, Values: v.c.Values()}
			v.pickSave("Write the parameters", preset.Method.Name, []string{".toml"}, func(path string) {
				if !v.report("Nothing was written", preset.Write(path)) {
					v.announce("Wrote " + path)
				}
			})
		}),
		v.item("Copy as command", v.copyCommand))
}

func (v *viewer) loadPreset(path string) {
	if p, err := preset.Read(path, v.c.Method); !v.report("Cannot read the preset", err) {
		v.apply("Load preset", p.Method, p.Values)
	}
}

func (v *viewer) rereadPresets() {
	var err error
	v.tune.presets, err = v.library().List()
	v.report("Some presets cannot be read", err)
	v.updateTab()
	v.updateMenus()
}

func (v *viewer) savePreset() {
	preset := preset.Preset{Method: v.c.Method, Values: v.c.Values()}
	warned := ""
	v.askText("Save as a preset", "It is kept in "+v.library().Folder+" as a file that --params reads.", "", "Save", func(name string) error {
		if preset.Name = strings.TrimSpace(name); preset.Name == "" {
			return errors.New("a preset must have a name")
		}
		if _, exists := v.library().Find(preset.Method, preset.Name); exists && warned != preset.Name {
			warned = preset.Name
			return errors.New("a preset has that name already: Save again to replace it")
		}
		_, err := v.library().Save(preset)
		v.rereadPresets()
		return err
	})
}

func (v *viewer) deletePreset(p preset.Saved) {
	v.ask("Delete "+p.Name+"?", 440, 0, paragraph("This deletes "+p.Path+"."), cancelButton, button{label: "Delete", check: p.Delete, do: v.rereadPresets})
}
