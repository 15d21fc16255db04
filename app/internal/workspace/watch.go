package workspace

import (
	"errors"
	"maps"
	"os"
	"time"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/script"
)

// lookEvery is the time between two looks at the files of a user's method. Looking, unlike the
// system's notices, works on network drives and with editors that save by renaming.
const lookEvery = 120 * time.Millisecond

// A stamp tells one state of a file from another. That of a missing file is zero.
type stamp struct {
	bytes, changedNanos int64
}

// stamps has a stamp for each of some paths.
type stamps map[string]stamp

// watch notices that the file of the case's method has been saved.
type watch struct {
	looking bool
	// loaded is the state of the files before they were last loaded, and seen that at the last look.
	loaded, seen stamps
}

// filesOf returns the files that the method at path is made of, as far as its version m tells.
func filesOf(path string, m *method.Method) []string {
	files := append([]string{path}, script.Files(m)...)
	if failure := (*script.Error)(nil); errors.As(m.Unready, &failure) && failure.Path != "" {
		files = append(files, failure.Path)
	}
	return files
}

func stampsOf(paths []string) stamps {
	all := stamps{}
	for _, path := range paths {
		all[path] = stamp{}
		if info, err := os.Stat(path); err == nil {
			all[path] = stamp{bytes: info.Size(), changedNanos: info.ModTime().UnixNano()}
		}
	}
	return all
}

// watched returns the case's method if it is a user's file that may be loaded, and else nil.
func (w *Workspace) watched() *method.Method {
	m := w.Case().Method
	if m.Path == "" || w.Case().ShowRecording || w.safety.closed || !w.mayLoad(m.Path) {
		return nil
	}
	return m
}

// keepWatching looks at the method's files until the case has a built-in method. It loads them again
// when they have changed and two looks agree, so that a file is seldom read half written.
func (w *Workspace) keepWatching() {
	state, m := &w.scripting.watch, w.watched()
	if m == nil || state.looking {
		return
	}
	state.looking = true
	files := filesOf(m.Path, m)
	time.AfterFunc(lookEvery, func() {
		now := stampsOf(files)
		w.options.Jobs.Dispatch(func() {
			state.looking = false
			isSettled := maps.Equal(now, state.seen)
			state.seen = now
			if isSettled && !maps.Equal(now, state.loaded) && m.Is(w.watched()) {
				state.loaded = now
				w.load(m.Path)
				w.notify(ProgressChanged)
			}
			w.keepWatching()
		})
	})
}
