package kit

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

	"github.com/roscope/roscope/app/internal/job"
)

// A browser is our own file dialog: a path to type, above a list of its folder.
type browser struct {
	kind    pickKind
	path    *Field
	list    *widget.List
	dialog  *Dialog
	listing *job.Queue
	folder  string
	entries []folderEntry
}

type folderEntry struct {
	name     string
	isFolder bool
}

func (w *Window) browse(title string, kind pickKind, start string, extensions []string, picked func([]string)) {
	b := &browser{kind: kind, path: w.NewField(start), listing: w.NewQueue()}
	b.list = widget.NewList(
		func() int { return len(b.entries) },
		func() fyne.CanvasObject { return Row(widget.NewIcon(nil), Line(""), nil) },
		b.showEntry)
	b.list.HideSeparators = true
	b.list.OnSelected = b.selectEntry
	up := NewIconTextButton("", theme.MoveUpIcon(), func() { b.enterFolder(filepath.Dir(b.folder)) })
	if len(extensions) > 1 {
		title += " (" + strings.Join(extensions, ", ") + ")"
	}
	accept := Button{
		Label: [...]string{pickFiles: "Open", pickFolder: "Choose", pickNewFile: "Save"}[kind],
		Check: b.checkPath,
		Do:    func() { picked([]string{b.typedPath()}) },
	}
	b.dialog = w.Ask(title, 660, 480, container.NewBorder(Row(up, b.path, nil), nil, nil, nil, b.list), Cancel, accept)
	b.dialog.Focus(b.path)
	b.showFolder(filepath.Dir(start))
}

// typedPath returns the absolute path that the field means.
func (b *browser) typedPath() string {
	path := strings.TrimSpace(b.path.Text)
	if home, err := os.UserHomeDir(); err == nil && (path == "~" || strings.HasPrefix(path, "~/")) {
		path = home + path[1:]
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(b.folder, path)
	}
	return filepath.Clean(path)
}

// checkPath tells why the typed path will not do. A folder that is typed in
// place of a file is listed.
func (b *browser) checkPath() error {
	path := b.typedPath()
	info, err := os.Stat(path)
	switch {
	case err == nil && info.IsDir() && b.kind != pickFolder:
		b.showFolder(path)
		return errors.New("that is a folder: name a file in it")
	case err == nil && !info.IsDir() && b.kind == pickFolder:
		return errors.New("that is a file, not a folder")
	case b.kind == pickNewFile:
		path = filepath.Dir(path)
		_, err = os.Stat(path)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, errors.Unwrap(err))
	}
	return nil
}

func (b *browser) showEntry(i widget.ListItemID, row fyne.CanvasObject) {
	icon := theme.FileIcon()
	if b.entries[i].isFolder {
		icon = theme.FolderIcon()
	}
	for _, part := range row.(*fyne.Container).Objects {
		switch part := part.(type) {
		case *widget.Label:
			part.SetText(b.entries[i].name)
		case *widget.Icon:
			part.SetResource(icon)
		}
	}
}

func (b *browser) selectEntry(i widget.ListItemID) {
	path := filepath.Join(b.folder, b.entries[i].name)
	if b.entries[i].isFolder {
		b.enterFolder(path)
	} else {
		b.path.SetText(path)
	}
	b.dialog.Focus(b.path)
}

// enterFolder goes to a folder, and keeps the name of a file that is to be written.
func (b *browser) enterFolder(folder string) {
	const separator = string(filepath.Separator)
	if b.kind == pickNewFile {
		b.path.SetText(filepath.Join(folder, filepath.Base(b.typedPath())))
	} else {
		b.path.SetText(strings.TrimSuffix(folder, separator) + separator)
	}
	b.showFolder(folder)
}

// showFolder empties the list, and fills it once the folder has been read.
func (b *browser) showFolder(folder string) {
	b.folder = folder
	b.entries = nil
	b.list.UnselectAll()
	b.list.Refresh()
	b.listing.Submit(func(context.Context) func() {
		entries, err := listFolder(folder)
		return func() {
			if err != nil {
				b.dialog.ShowError(err)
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
func listFolder(folder string) ([]folderEntry, error) {
	found, err := os.ReadDir(folder)
	var folders, files []folderEntry
	for _, f := range found {
		entry := folderEntry{name: f.Name(), isFolder: f.IsDir()}
		if f.Type()&os.ModeSymlink != 0 {
			entry.isFolder = IsFolder(filepath.Join(folder, entry.name))
		}
		switch {
		case strings.HasPrefix(entry.name, "."):
		case entry.isFolder:
			folders = append(folders, entry)
		default:
			files = append(files, entry)
		}
	}
	byName := func(a, b folderEntry) int { return cmp.Compare(strings.ToLower(a.name), strings.ToLower(b.name)) }
	slices.SortFunc(folders, byName)
	slices.SortFunc(files, byName)
	return append(folders, files...), err
}
