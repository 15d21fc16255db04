// Package recovery keeps a copy of unsaved work on disk, and offers it back after a crash.
package recovery

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
)

// A window with unsaved work has a slot: a folder in the store with the work, and a file
// that it keeps locked. The system lifts the lock however the process ends.
const (
	slotPrefix = "unsaved-"
	lockName   = "lock"
	workName   = "case" + casefile.Extension
)

// Store keeps one window's unsaved work under Folder, in case the program is killed. Several
// windows may share the folder, each with a Store of its own. It is safe for concurrent use.
type Store struct {
	Folder string

	mutex sync.Mutex
	lock  *os.File // nil while nothing is kept
}

// Keep writes a snapshot of c in place of the one that this Store kept before.
func (s *Store) Keep(c *cases.Case) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.lock != nil {
		if _, err := os.Stat(s.lock.Name()); err != nil { // something has cleaned the store
			s.lock.Close()
			s.lock = nil
		}
	}
	if s.lock == nil {
		var err error
		if s.lock, err = claimSlot(s.Folder); err != nil {
			return fmt.Errorf("cannot keep unsaved work: %w", err)
		}
	}
	snapshot, err := casefile.NewSnapshot(c)
	if err != nil {
		return fmt.Errorf("cannot keep unsaved work: %w", err)
	}
	return snapshot.Write(filepath.Join(filepath.Dir(s.lock.Name()), workName))
}

// claimSlot makes a new slot in folder and returns its lock file, locked.
func claimSlot(folder string) (*os.File, error) {
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return nil, err
	}
	slot, err := os.MkdirTemp(folder, slotPrefix)
	if err != nil {
		return nil, err
	}
	lock, err := os.Create(filepath.Join(slot, lockName))
	if err != nil {
		return nil, err
	}
	if err := tryLock(lock, true); err != nil {
		return nil, errors.Join(err, lock.Close(), os.RemoveAll(slot))
	}
	return lock, nil
}

// Clear forgets what is kept, once it is saved or discarded.
func (s *Store) Clear() error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.lock == nil {
		return nil
	}
	lock := s.lock
	slot := filepath.Dir(lock.Name())
	s.lock = nil
	// The work goes while it is locked, so that nobody is offered it. The lock's
	// file can go only afterwards on Windows.
	_ = os.Remove(filepath.Join(slot, workName)) // RemoveAll tries again and tells
	return errors.Join(lock.Close(), os.RemoveAll(slot))
}

// Leftover is unsaved work of a window that is gone.
type Leftover struct {
	Title string
	// Path is the case file that it was opened from or last saved to, or "".
	Path string
	// Kept is when it was last written.
	Kept time.Time

	slot string
}

// Leftovers lists the work in the store that no running window holds, the newest first.
func (s *Store) Leftovers() ([]Leftover, error) {
	entries, err := os.ReadDir(s.Folder)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var all []Leftover
	for _, entry := range entries {
		slot := filepath.Join(s.Folder, entry.Name())
		info, err := os.Stat(filepath.Join(slot, workName))
		if err != nil || !strings.HasPrefix(entry.Name(), slotPrefix) || isLocked(slot) {
			continue
		}
		left := Leftover{Title: "Unsaved work", Kept: info.ModTime(), slot: slot}
		if snapshot, err := casefile.ReadSnapshot(filepath.Join(slot, workName)); err == nil { // else Open tells why
			left.Path = snapshot.CasePath()
			left.Title = snapshot.Title()
		}
		all = append(all, left)
	}
	slices.SortStableFunc(all, func(a, b Leftover) int { return b.Kept.Compare(a.Kept) })
	return all, err
}

// isLocked reports whether a running window holds the slot. In doubt it reports true.
func isLocked(slot string) bool {
	lock, err := os.Open(filepath.Join(slot, lockName))
	if err != nil {
		return !errors.Is(err, fs.ErrNotExist)
	}
	defer lock.Close()
	return tryLock(lock, false) != nil
}

// Open returns the case, with the Path that it had. The leftover stays until it
// is discarded, so Keep the case first.
func (l Leftover) Open(ctx context.Context, options casefile.OpenOptions) (*cases.Case, error) {
	kept := filepath.Join(l.slot, workName)
	snapshot, err := casefile.ReadSnapshot(kept)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", kept, err)
	}
	c, err := snapshot.Restore(ctx, cmp.Or(l.Path, kept), options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", l.Title, err)
	}
	c.Path = l.Path
	return c, nil
}

// Discard deletes the leftover.
func (l Leftover) Discard() error { return os.RemoveAll(l.slot) }
