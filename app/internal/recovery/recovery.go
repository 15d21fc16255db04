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

// A window with unsaved work has a folder in the store, with the work and a file
// that it keeps locked. The system lifts the lock however the process ends.
const (
	slotPrefix = "unsaved-"
	lockName   = "lock"
	workName   = "case" + casefile.Extension
)

// Store keeps one window's unsaved work in the store at Folder, in case the
// program is killed. It is safe for concurrent use.
type Store struct {
	Folder string

	mutex sync.Mutex
	lock  *os.File // nil while nothing is kept
}

// Keep replaces what is kept by c.
func (r *Store) Keep(c *cases.Case) error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.lock != nil {
		if _, err := os.Stat(r.lock.Name()); err != nil { // something has cleaned the store
			r.lock.Close()
			r.lock = nil
		}
	}
	if r.lock == nil {
		var err error
		if r.lock, err = claimSlot(r.Folder); err != nil {
			return fmt.Errorf("cannot keep unsaved work: %w", err)
		}
	}
	snapshot, err := casefile.NewSnapshot(c)
	if err != nil {
		return fmt.Errorf("cannot keep unsaved work: %w", err)
	}
	return snapshot.Write(filepath.Join(filepath.Dir(r.lock.Name()), workName))
}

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
func (r *Store) Clear() error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.lock == nil {
		return nil
	}
	lock, slot := r.lock, filepath.Dir(r.lock.Name())
	r.lock = nil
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
func (r *Store) Leftovers() ([]Leftover, error) {
	entries, err := os.ReadDir(r.Folder)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var all []Leftover
	for _, entry := range entries {
		slot := filepath.Join(r.Folder, entry.Name())
		info, err := os.Stat(filepath.Join(slot, workName))
		if err != nil || !strings.HasPrefix(entry.Name(), slotPrefix) || held(slot) {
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

func held(slot string) bool {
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
