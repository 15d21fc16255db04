package learn

import (
	"context"
	"io"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/lesson"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/part/loading"
	"github.com/roscope/roscope/app/internal/ui/part/writing"
	"github.com/roscope/roscope/app/internal/workspace"
)

// A lessonFile is a lesson that the user has opened.
type lessonFile struct {
	lesson *lesson.Lesson
	path   string
}

// lessons returns the built-in lessons and then the opened ones.
func (k *course) lessons() []*lesson.Lesson {
	builtIn, _ := lesson.BuiltIn() // a test reads them all
	all := slices.Clone(builtIn)
	for _, file := range k.files {
		all = append(all, file.lesson)
	}
	return all
}

func (k *course) openAction() action.Action {
	return action.Action{ID: action.OpenLesson, Label: "Open a lesson…", Run: func() {
		k.host.PickFiles("Open a lesson", func(paths []string) { k.openFile(paths[0]) })
	}}
}

// copyActions returns an action for each lesson that saves a copy of it, with a suffix to each label.
func (k *course) copyActions(suffix string) []action.Action {
	var actions []action.Action
	for i, l := range k.lessons() {
		actions = append(actions, action.Action{Label: lessonName(i, l) + suffix, Run: func() { k.saveCopy(l) }})
	}
	return actions
}

// acceptsFiles leaves a command line that names more than a lesson to fail as a case does.
func (k *course) acceptsFiles(paths []string) bool {
	return lesson.IsFile(paths[0]) && (len(paths) == 1 || k.host.Workspace.Case() != nil)
}

// openRequested opens a lesson file. If no case is open, it first opens the default one to come back to.
func (k *course) openRequested(request casefile.Request) {
	path := request.Paths[0]
	if k.host.Workspace.Case() != nil {
		k.openFile(path)
		return
	}
	demo := func(ctx context.Context, _ casefile.OpenOptions) (*cases.Case, error) {
		return casefile.Request{}.Open(ctx)
	}
	loading.Load(k.host, nil, demo, func(loaded workspace.Loaded) {
		k.host.Workspace.Open(loaded)
		k.openFile(path)
	})
}

// openFile reads a lesson file and starts it. One that is being followed stays at
// its step, so that its author sees an edit at once.
func (k *course) openFile(path string) {
	l, err := lesson.Read(path)
	if k.host.Report("Cannot open the lesson", err) {
		return
	}
	at := 0
	if i := slices.IndexFunc(k.files, func(f lessonFile) bool { return f.path == path }); i >= 0 {
		if k.files[i].lesson == k.lesson {
			at = min(k.at, len(l.Steps)-1)
		}
		k.files[i].lesson = l
	} else {
		k.files = append(k.files, lessonFile{lesson: l, path: path})
	}
	k.host.Actions.Refresh()
	k.goTo(l, at)
}

func (k *course) saveCopy(l *lesson.Lesson) {
	h, own := k.host, k.host.Workspace.OwnCase()
	content := writing.Bytes(lesson.Extension, func(w io.Writer) error {
		_, err := w.Write(l.Content)
		return err
	})
	store := casefile.Writer(own)
	name := strings.TrimSuffix(l.Name, lesson.Extension)
	writing.Ask(h.Window, "Save a copy of the lesson", name, content, store, func(path string) {
		h.Announce("Wrote " + path + ": edit it as text, then open it")
	})
}
