package recovery

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/safefile"
)

func TestWorkOfAKilledProcessIsOfferedAndThatOfALiveOneIsNot(t *testing.T) {
	edited := func() *cases.Case {
		c := casetest.Must(casefile.Open(t.Context(), []string{"../../../testdata/case-v1/case.roscope"}, casefile.OpenOptions{}))
		c.ImportEvents(casetest.Marks("rosc 1 C"))
		return c
	}
	if folder := os.Getenv(casetest.ChildVariable); folder != "" {
		store := &Store{Folder: folder}
		casetest.Check(t, store.Keep(edited()))
		fmt.Println("kept")
		time.Sleep(time.Minute)
		casetest.Check(t, store.Clear())
	}
	folder := filepath.Join(t.TempDir(), "store")
	own, next := &Store{Folder: folder}, &Store{Folder: folder}
	if left := casetest.Must(next.Leftovers()); len(left) != 0 {
		t.Fatalf("a store that is not there has %v", left)
	}
	casetest.Check(t, own.Keep(edited()))
	lines, kill := casetest.StartChild(t, folder)
	lines.Scan()
	if left := casetest.Must(next.Leftovers()); len(left) != 0 || len(casetest.Must(os.ReadDir(folder))) != 2 {
		t.Errorf("the work of running windows is offered, or not kept: %v", left)
	}
	kill()
	left := casetest.Must(next.Leftovers())
	want := edited()
	if len(left) != 1 || left[0].Title != "case.roscope" {
		t.Fatalf("the leftovers are %v", left)
	}
	want.Sources[0].Path = safefile.Absolute(want.Sources[0].Path)
	want.Sources[1].Path = safefile.Absolute(want.Sources[1].Path)
	want.Path = safefile.Absolute(want.Path)
	t.Chdir(t.TempDir())
	c := casetest.Must(left[0].Open(t.Context(), casefile.OpenOptions{}))
	if !c.SameWork(want) || c.Path != want.Path || c.View != want.View {
		t.Errorf("the work came back as %+v", c)
	}
	casetest.Check(t, left[0].Discard())
	casetest.Check(t, own.Clear())
	casetest.Check(t, own.Clear())
	if rest := casetest.Must(os.ReadDir(folder)); len(rest) != 0 {
		t.Errorf("the store still has %v", rest)
	}
}

func TestDamagedLeftoverIsListedAndExplained(t *testing.T) {
	store := &Store{Folder: t.TempDir()}
	slot := filepath.Join(store.Folder, slotPrefix+"1")
	casetest.Check(t, os.Mkdir(slot, 0o700))
	casetest.WriteFile(t, slot, workName, "format = 'roscope case'\nversion = 9")
	left := casetest.Must(store.Leftovers())
	if len(left) != 1 {
		t.Fatalf("the leftovers are %v", left)
	}
	_, err := left[0].Open(t.Context(), casefile.OpenOptions{})
	casetest.WantError(t, err, "version 9")
}
