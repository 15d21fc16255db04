package ui

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2/widget"
	"github.com/ncruces/zenity"
)

// pickKind is what the user is to choose.
type pickKind int

const (
	pickFiles pickKind = iota
	pickFolder
	pickNew
)

// pickOpen asks for one or more existing files.
func (sh *shell) pickOpen(title string, picked func(paths []string)) {
	sh.pick(title, pickFiles, "", nil, picked)
}

// pickSave asks where to write. A name that has none of the extensions gets the first.
func (sh *shell) pickSave(title, name string, extensions []string, picked func(path string)) {
	sh.pick(title, pickNew, name+extensions[0], extensions, func(paths []string) {
		path := paths[0]
		if !slices.Contains(extensions, strings.ToLower(filepath.Ext(path))) {
			path += extensions[0]
		}
		if _, err := os.Stat(path); err != nil {
			picked(path)
			return
		}
		sh.ask("Replace "+filepath.Base(path)+"?", 440, 0, paragraph(path+" exists already."), cancelButton, button{label: "Replace", do: func() { picked(path) }})
	})
}

// pick uses the system's file dialog if there is one, and else our own. Fyne's
// cannot serve: it empties an existing file as soon as it is chosen for saving.
func (sh *shell) pick(title string, kind pickKind, name string, extensions []string, picked func([]string)) {
	start := filepath.Join(sh.settings.folder(), name)
	if name == "" {
		start += string(filepath.Separator)
	}
	done := func(paths []string) {
		sh.settings.setFolder(filepath.Dir(paths[0]))
		picked(paths)
	}
	if !sh.systemDialogs {
		sh.browse(title, kind, start, extensions, done)
		return
	}
	l := sh.newLane()
	waiting := sh.ask(title, 360, 0, widget.NewLabel("Choose in the file dialog."), button{label: "Cancel", do: l.stop})
	l.submit(func(ctx context.Context) func() {
		paths, err := systemPick(kind, zenity.Title(title), zenity.Filename(start), zenity.Context(ctx))
		return func() {
			switch waiting.close(); {
			case errors.Is(err, zenity.ErrCanceled):
			case err != nil || len(paths) == 0:
				sh.browse(title, kind, start, extensions, done)
			default:
				done(paths)
			}
		}
	})
}

func systemPick(kind pickKind, options ...zenity.Option) ([]string, error) {
	one := zenity.SelectFileSave
	switch kind {
	case pickFiles:
		return zenity.SelectFileMultiple(options...)
	case pickFolder:
		one, options = zenity.SelectFile, append(options, zenity.Directory())
	}
	path, err := one(options...)
	return []string{path}, err
}
