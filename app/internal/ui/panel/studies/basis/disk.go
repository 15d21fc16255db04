package basis

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/fileset"
	"github.com/roscope/roscope/app/internal/safefile"
	"github.com/roscope/roscope/app/internal/study"
)

// A file of up to maxSummedBytes is known by its content, and a larger one by its size and time.
const maxSummedBytes = 64 << 10

// Disk is a folder's cases, and the state of the files that they are read from, at one moment.
type Disk struct {
	members study.Study
	err     error
	// stamps is by absolute path, and lacks the files that do not exist.
	stamps map[string]stamp
}

type stamp struct {
	bytes, modifiedNs int64
	sum               uint32
}

// Look lists the folder that a request names first, without reading any recording. Any goroutine
// may call it. The files at the paths in leftOut are no cases, whatever they hold.
func Look(request casefile.Request, leftOut []string) *Disk {
	d := &Disk{stamps: map[string]stamp{}}
	if _, err := os.Stat(request.Paths[0]); errors.Is(err, fs.ErrNotExist) {
		d.err = fmt.Errorf("the folder %s is no longer there", request.Paths[0])
		return d
	}
	d.members, d.err = study.Find(request.Paths, request)
	d.members = slices.DeleteFunc(d.members, func(m study.Member) bool {
		return slices.Contains(leftOut, safefile.Absolute(m.Path))
	})
	var files []string
	for _, m := range d.members {
		d.note(m.EventsPath)
		d.note(m.GroupSheet())
		files = append(files, m.Files()...)
	}
	for _, path := range withParts(files) {
		d.note(path)
	}
	return d
}

// withParts returns some files and those that are read with them, such as a WFDB record's signals.
func withParts(files []string) []string {
	mainFiles := map[string]map[string]string{} // by folder
	paths := slices.Clone(files)
	for _, file := range files {
		folder, name := filepath.Split(file)
		if mainFiles[folder] == nil {
			mainFiles[folder] = fileset.MainFiles(folder, namesIn(folder))
		}
		for part, main := range mainFiles[folder] {
			if main == mainFiles[folder][name] {
				paths = append(paths, filepath.Join(folder, part))
			}
		}
	}
	return paths
}

func namesIn(folder string) (names []string) {
	entries, _ := os.ReadDir(filepath.Clean(folder)) // reading the case will tell what is wrong
	for _, entry := range entries {
		if !fileset.CannotBeRecording(entry.Name()) {
			names = append(names, entry.Name())
		}
	}
	return names
}

func (d *Disk) note(path string) {
	info, err := os.Stat(path)
	path = safefile.Absolute(path)
	if _, noted := d.stamps[path]; noted || err != nil || !info.Mode().IsRegular() {
		return
	}
	d.stamps[path] = stamp{bytes: info.Size(), modifiedNs: info.ModTime().UnixNano()}
	if info.Size() <= maxSummedBytes {
		if content, err := os.ReadFile(path); err == nil {
			d.stamps[path] = stamp{bytes: info.Size(), sum: crc32.ChecksumIEEE(content)}
		}
	}
}

// Members returns the cases with their own settings, or why the folder has none.
func (d *Disk) Members() (study.Study, error) { return d.members, d.err }

func (d *Disk) indexOf(path string) int {
	if path == "" {
		return -1
	}
	path = safefile.Absolute(path)
	return slices.IndexFunc(d.members, func(m study.Member) bool { return safefile.Absolute(m.Path) == path })
}

// ChangeSince names a file that is new, changed or gone, and counts the others. It returns "" if there is none.
func (d *Disk) ChangeSince(old *Disk) string {
	if d == old {
		return ""
	}
	var changes []string
	for _, path := range slices.Sorted(maps.Keys(d.stamps)) {
		if before, existed := old.stamps[path]; !existed {
			changes = append(changes, filepath.Base(path)+" is new")
		} else if before != d.stamps[path] {
			changes = append(changes, filepath.Base(path)+" has changed on disk")
		}
	}
	for _, path := range slices.Sorted(maps.Keys(old.stamps)) {
		if _, exists := d.stamps[path]; !exists {
			changes = append(changes, filepath.Base(path)+" is gone")
		}
	}
	switch {
	case len(changes) > 1:
		return fmt.Sprintf("%s, and %d files differ in all", changes[0], len(changes))
	case len(changes) == 1:
		return changes[0]
	case !slices.EqualFunc(d.members, old.members, func(a, b study.Member) bool { return a.Path == b.Path }):
		return "the folder's list of cases has changed"
	}
	return ""
}
