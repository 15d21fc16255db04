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
	"github.com/roscope/roscope/app/internal/study/groupsheet"
)

// A file of up to maxSummedBytes is known by its content, and a larger one by its size and time.
const maxSummedBytes = 64 << 10

// Disk is a folder's cases, and the state of the files that they are read from, at one moment.
type Disk struct {
	members study.Study
	err     error
	// stamps is by absolute path, and lacks the files that do not exist.
	stamps map[string]stamp
	// files has, for each member, the paths of its stamps, other than that of groups.csv.
	files [][]string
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
	parts := partFinder{}
	for _, m := range d.members {
		d.note([]string{m.GroupSheet()})
		files := []string{m.EventsPath}
		if casefile.IsCaseFile(m.Path) {
			files = append(files, study.Study{m}.Method().Path)
		}
		for _, file := range m.Files() {
			files = append(files, parts.of(file)...)
		}
		d.files = append(d.files, d.note(files))
	}
	return d
}

// A partFinder has, by folder, the main file of each of the folder's files.
type partFinder map[string]map[string]string

// of returns a file and those that are read with it, such as a WFDB record's signals.
func (f partFinder) of(file string) []string {
	folder, name := filepath.Split(file)
	if f[folder] == nil {
		f[folder] = fileset.MainFiles(folder, namesIn(folder))
	}
	paths := []string{file}
	for part, main := range f[folder] {
		if main == f[folder][name] {
			paths = append(paths, filepath.Join(folder, part))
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

// note stamps some files, and returns the sorted absolute paths of those that exist.
func (d *Disk) note(files []string) (existing []string) {
	for _, path := range files {
		info, err := os.Stat(path)
		if err != nil || !info.Mode().IsRegular() {
			continue
		}
		path = safefile.Absolute(path)
		existing = append(existing, path)
		if _, noted := d.stamps[path]; !noted {
			d.stamps[path] = stampOf(path, info)
		}
	}
	slices.Sort(existing)
	return slices.Compact(existing)
}

func stampOf(path string, info fs.FileInfo) stamp {
	if info.Size() <= maxSummedBytes {
		if content, err := os.ReadFile(path); err == nil {
			return stamp{bytes: info.Size(), sum: crc32.ChecksumIEEE(content)}
		}
	}
	return stamp{bytes: info.Size(), modifiedNs: info.ModTime().UnixNano()}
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
func (d *Disk) ChangeSince(old *Disk, reads Reads) string {
	if d == old {
		return ""
	}
	var changes []string
	for _, path := range d.paths(reads) {
		if before, existed := old.stamps[path]; !existed {
			changes = append(changes, filepath.Base(path)+" is new")
		} else if before != d.stamps[path] {
			changes = append(changes, filepath.Base(path)+" has changed on disk")
		}
	}
	for _, path := range old.paths(reads) {
		if _, exists := d.stamps[path]; !exists {
			changes = append(changes, filepath.Base(path)+" is gone")
		}
	}
	switch {
	case len(changes) > 1:
		return fmt.Sprintf("%s, and %d files differ in all", changes[0], len(changes))
	case len(changes) == 1:
		return changes[0]
	case !d.sameMembers(old):
		return "the folder's list of cases has changed"
	}
	return ""
}

// paths returns in order those of the stamps that some figures depend on.
func (d *Disk) paths(reads Reads) []string {
	paths := slices.Sorted(maps.Keys(d.stamps))
	if reads.Groups {
		return paths
	}
	return slices.DeleteFunc(paths, groupsheet.IsSheet)
}

func (d *Disk) sameMembers(old *Disk) bool {
	return slices.EqualFunc(d.members, old.members, func(a, b study.Member) bool { return a.Path == b.Path })
}

// sameFor reports whether the folder has the same cases, and case i the same files in the same state.
func (d *Disk) sameFor(i int, old *Disk) bool {
	return d.sameMembers(old) && slices.Equal(d.files[i], old.files[i]) &&
		!slices.ContainsFunc(d.files[i], func(path string) bool { return d.stamps[path] != old.stamps[path] })
}
