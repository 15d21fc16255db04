package kit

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
	pickNewFile
)

// PickFiles asks for one or more existing files. If the user cancels, picked is not called.
func (w *Window) PickFiles(title string, picked func(paths []string)) {
	w.pick(title, pickFiles, "", nil, picked)
}

// PickFolder asks for an existing folder.
func (w *Window) PickFolder(title string, picked func(path string)) {
	w.pick(title, pickFolder, "", nil, func(paths []string) { picked(paths[0]) })
}

// PickNewFile asks where to write, and whether to replace a file that is there.
// It proposes the name with the first extension, and adds that extension to a
// name that has none of them.
func (w *Window) PickNewFile(title, name string, extensions []string, picked func(path string)) {
	w.pick(title, pickNewFile, name+extensions[0], extensions, func(paths []string) {
		path := paths[0]
		if !slices.Contains(extensions, strings.ToLower(filepath.Ext(path))) {
			path += extensions[0]
		}
		if _, err := os.Stat(path); err != nil {
			picked(path)
			return
		}
		replace := Button{Label: "Replace", Do: func() { picked(path) }}
		w.Ask("Replace "+filepath.Base(path)+"?", 440, 0, Paragraph(path+" exists already."), Cancel, replace)
	})
}

// IsFolder reports whether a path leads to a folder.
func IsFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// pick uses the system's file dialog if there is one, and else our own. Fyne's
// cannot serve: it empties an existing file as soon as it is chosen for saving.
func (w *Window) pick(title string, kind pickKind, name string, extensions []string, picked func([]string)) {
	start := filepath.Join(w.Settings.lastFolder(), name)
	if name == "" {
		start += string(filepath.Separator)
	}
	done := func(paths []string) {
		w.Settings.setLastFolder(filepath.Dir(paths[0]))
		picked(paths)
	}
	if !w.SystemDialogs {
		w.browse(title, kind, start, extensions, done)
		return
	}
	queue := w.NewQueue()
	waiting := w.Ask(title, 360, 0, widget.NewLabel("Choose in the file dialog."), Button{Label: "Cancel", Do: queue.Stop})
	queue.Submit(func(ctx context.Context) func() {
		paths, err := systemPick(kind, zenity.Title(title), zenity.Filename(start), zenity.Context(ctx))
		return func() {
			waiting.close()
			switch {
			case errors.Is(err, zenity.ErrCanceled):
			case err != nil || len(paths) == 0:
				w.browse(title, kind, start, extensions, done)
			default:
				done(paths)
			}
		}
	})
}

func systemPick(kind pickKind, options ...zenity.Option) ([]string, error) {
	switch kind {
	case pickFiles:
		return zenity.SelectFileMultiple(options...)
	case pickFolder:
		path, err := zenity.SelectFile(append(options, zenity.Directory())...)
		return []string{path}, err
	}
	path, err := zenity.SelectFileSave(options...)
	return []string{path}, err
}
