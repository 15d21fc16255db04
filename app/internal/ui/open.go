package ui

import (
	"context"
	"errors"
	"maps"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/lesson"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/format"
)

// start opens what the command line asks for, and then offers back any unsaved work.
func (v *viewer) start(request casefile.Request) {
	if len(request.Paths) == 1 && lesson.IsFile(request.Paths[0]) {
		v.startWithLesson(request.Paths[0])
		return
	}
	if len(request.Paths) > 0 && isFolder(request.Paths[0]) {
		v.openStudy(request)
		return
	}
	v.load(request, asRequested, func(c *cases.Case) {
		v.opened(c, request.Paths)
		v.offerRecovery()
	})
}

// An opener makes a case of a request's files.
type opener func(context.Context, casefile.Request) (*cases.Case, error)

func asRequested(ctx context.Context, r casefile.Request) (*cases.Case, error) { return r.Open(ctx) }

// load reads files with progress and cancel. Where the user can put a failure
// right, it asks and tries again. What was open stays open until take is called.
func (v *viewer) load(request casefile.Request, open opener, take func(*cases.Case)) {
	title := "Simulating a case"
	if len(request.Paths) > 0 {
		title = "Reading " + filepath.Base(request.Paths[0])
	}
	v.runTask(title, func(ctx context.Context, progress func(float64)) func() {
		attempt := request
		attempt.Options.Progress = progress
		c, err := open(ctx, attempt)
		return func() {
			var (
				missing casefile.MissingError
				file    cases.FileError
			)
			switch {
			case err == nil:
				take(c)
			case errors.As(err, &missing):
				v.askWhere(missing, func(path string) {
					request.Options.Moved = with(request.Options.Moved, missing.Path, path)
					v.load(request, open, func(c *cases.Case) {
						v.relocated = c
						take(c)
					})
				})
			case errors.As(err, &file) && slices.Contains(request.Paths, file.Path) && !casefile.IsCaseFile(file.Path):
				v.askHowToRead(file.Path, request.Options.Tables[file.Path], err, func(options format.Options) {
					request.Options.Tables = with(request.Options.Tables, file.Path, options)
					v.load(request, open, take)
				})
			default:
				v.report("Cannot open the case", err)
			}
		}
	})
}

func with[V any](m map[string]V, key string, value V) map[string]V {
	changed := map[string]V{}
	maps.Copy(changed, m)
	changed[key] = value
	return changed
}

func (v *viewer) askWhere(missing casefile.MissingError, found func(path string)) {
	name := filepath.Base(missing.Path)
	v.ask("Where is "+name+"?", 520, 0, paragraph("The case refers to "+missing.Path+", which is no longer there."), cancelButton,
		button{label: "Locate…", do: func() { v.pickOpen("Locate "+name, func(paths []string) { found(paths[0]) }) }})
}

func (v *viewer) opened(c *cases.Case, paths []string) {
	if v.show(c); len(paths) > 0 {
		v.settings.addRecent(paths)
		v.updateMenus()
	}
	if len(paths) > 1 || len(c.Method.Lacks(c.Input())) > 0 {
		v.openTab(channelsTabIndex)
	}
}

func (v *viewer) chooseFiles() { v.pickOpen("Open a recording or a case", v.open) }

// open opens files as a new case. It asks about unsaved work only once they have been read.
func (v *viewer) open(paths []string) {
	if v.c != nil && lesson.IsFile(paths[0]) {
		v.openLesson(paths[0])
		return
	}
	v.load(casefile.Request{Paths: paths}, asRequested, func(c *cases.Case) { v.leave(func() { v.opened(c, paths) }) })
}

func (v *viewer) openSimulated(s *method.Simulator) {
	v.load(casefile.Request{}, func(ctx context.Context, _ casefile.Request) (*cases.Case, error) { return cases.Demo(ctx, s.Name) }, func(c *cases.Case) {
		if i := slices.IndexFunc(catalog.All(), func(m *method.Method) bool { return m.Simulator == s.Name }); i >= 0 {
			c.Method = catalog.All()[i]
		}
		v.leave(func() { v.show(c) })
	})
}

func (v *viewer) chooseFilesToAdd() { v.pickOpen("Add a file to the case", v.add) }

func (v *viewer) add(paths []string) {
	base := v.c
	v.load(casefile.Request{Paths: paths}, func(ctx context.Context, r casefile.Request) (*cases.Case, error) {
		return casefile.Extend(ctx, base, r.Paths, r.Options)
	}, func(extended *cases.Case) {
		v.marking.selected = -1
		v.edit("Add file", "", func(c *cases.Case) { *c = *extended })
		v.openTab(channelsTabIndex)
	})
}

// dropped opens a folder as a study. Files replace a simulated case; with a
// recording open the user may mean either to replace it or to add to it.
func (v *viewer) dropped(_ fyne.Position, uris []fyne.URI) {
	var paths []string
	for _, uri := range uris {
		paths = append(paths, filepath.FromSlash(uri.Path()))
	}
	if len(paths) == 0 || len(v.modals) > 0 {
		return
	}
	switch {
	case isFolder(paths[0]):
		v.openStudy(casefile.Request{Paths: paths})
	case v.c == nil || v.c.Sources[0].Simulator != nil || casefile.IsCaseFile(paths[0]) || lesson.IsFile(paths[0]):
		v.open(paths)
	default:
		v.ask(filepath.Base(paths[0]), 480, 0, paragraph("Is it from the same experiment as "+v.c.Title()+"?"), cancelButton,
			button{label: "Add to this case", do: func() { v.add(paths) }}, button{label: "Open by itself", do: func() { v.open(paths) }})
	}
}
