package ui

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// A browser is a file dialog: a path to type, above a list of its folder.
type browser struct {
	kind    pickKind
	path    *field
	list    *widget.List
	dialog  *modal
	lister  *lane
	folder  string
	entries []entry
}

type entry struct {
	name     string
	isFolder bool
}

func (sh *shell) browse(title string, kind pickKind, start string, extensions []string, picked func([]string)) {
	b := &browser{kind: kind, path: sh.newField(start, nil), lister: sh.newLane()}
	b.list = widget.NewList(func() int { return len(b.entries) },
		func() fyne.CanvasObject { return row(widget.NewIcon(nil), line(""), nil) }, b.showEntry)
	b.list.HideSeparators, b.list.OnSelected = true, b.selected
	up := widget.NewButtonWithIcon("", theme.MoveUpIcon(), func() { b.enter(filepath.Dir(b.folder)) })
	content := container.NewBorder(row(up, b.path, nil), nil, nil, nil, b.list)
	verb := [...]string{pickFiles: "Open", pickFolder: "Choose", pickNew: "Save"}[kind]
	if len(extensions) > 1 {
		title += " (" + strings.Join(extensions, ", ") + ")"
	}
	b.dialog = sh.ask(title, 660, 480, content, cancelButton, button{label: verb, check: b.check, do: func() { picked([]string{b.typed()}) }})
	b.dialog.focus(b.path)
	b.read(filepath.Dir(start))
}

func (b *browser) typed() string {
	path := strings.TrimSpace(b.path.Text)
	if home, err := os.UserHomeDir(); err == nil && (path == "~" || strings.HasPrefix(path, "~/")) {
		path = home + path[1:]
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(b.folder, path)
	}
	return filepath.Clean(path)
}

func (b *browser) check() error {
	path := b.typed()
	info, err := os.Stat(path)
	switch {
	case err == nil && info.IsDir() && b.kind != pickFolder:
		b.read(path)
		return errors.New("that is a folder: name a file in it")
	case err == nil && !info.IsDir() && b.kind == pickFolder:
		return errors.New("that is a file, not a folder")
	case b.kind == pickNew:
		path = filepath.Dir(path)
		_, err = os.Stat(path)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, errors.Unwrap(err))
	}
	return nil
}

func (b *browser) showEntry(i widget.ListItemID, o fyne.CanvasObject) {
	for _, part := range o.(*fyne.Container).Objects {
		switch part := part.(type) {
		case *widget.Label:
			part.SetText(b.entries[i].name)
		case *widget.Icon:
			if b.entries[i].isFolder {
				part.SetResource(theme.FolderIcon())
			} else {
				part.SetResource(theme.FileIcon())
			}
		}
	}
}

func (b *browser) selected(i widget.ListItemID) {
	if path := filepath.Join(b.folder, b.entries[i].name); b.entries[i].isFolder {
		b.enter(path)
	} else {
		b.path.SetText(path)
	}
	b.dialog.focus(b.path)
}

// enter goes to a folder, and keeps the name of a file to be written.
func (b *browser) enter(folder string) {
	if b.kind == pickNew {
		b.path.SetText(filepath.Join(folder, filepath.Base(b.typed())))
	} else {
		b.path.SetText(strings.TrimSuffix(folder, string(filepath.Separator)) + string(filepath.Separator))
	}
	b.read(folder)
}

func (b *browser) read(folder string) {
	b.folder, b.entries = folder, nil
	b.list.UnselectAll()
	b.list.Refresh()
	b.lister.submit(func(context.Context) func() {
		entries, err := listFolder(folder)
		return func() {
			if err != nil {
				b.dialog.complain(err)
			}
			if b.folder == folder {
				b.entries = entries
				b.list.ScrollToTop()
				b.list.Refresh()
			}
		}
	})
}

// listFolder returns the folders and then the files, without the hidden ones.
func listFolder(folder string) ([]entry, error) {
	found, err := os.ReadDir(folder)
	var folders, files []entry
	for _, f := range found {
		leadsOn := f.IsDir()
		if f.Type()&os.ModeSymlink != 0 {
			leadsOn = isFolder(filepath.Join(folder, f.Name()))
		}
		switch {
		case strings.HasPrefix(f.Name(), "."):
		case leadsOn:
			folders = append(folders, entry{f.Name(), true})
		default:
			files = append(files, entry{f.Name(), false})
		}
	}
	byName := func(a, b entry) int { return cmp.Compare(strings.ToLower(a.name), strings.ToLower(b.name)) }
	slices.SortFunc(folders, byName)
	slices.SortFunc(files, byName)
	return append(folders, files...), err
}
