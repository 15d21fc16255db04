package study

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestWorkOfAKilledProcessIsOfferedAndThatOfALiveOneIsNot(t *testing.T) {
	edited := func() *Case {
		c := open(t, filepath.Join(version1, "case.roscope"))
		c.ImportEvents(events("rosc 1 C"))
		return c
	}
	if folder := os.Getenv(childVariable); folder != "" {
		recovery := &Recovery{Folder: folder}
		check(t, recovery.Keep(edited()))
		fmt.Println("kept")
		time.Sleep(time.Minute)
		check(t, recovery.Clear())
	}
	folder := filepath.Join(t.TempDir(), "store")
	own, next := &Recovery{Folder: folder}, &Recovery{Folder: folder}
	if left := must(next.Leftovers()); len(left) != 0 {
		t.Fatalf("a store that is not there has %v", left)
	}
	check(t, own.Keep(edited()))
	lines, kill := startChild(t, folder)
	lines.Scan()
	if left := must(next.Leftovers()); len(left) != 0 || len(must(os.ReadDir(folder))) != 2 {
		t.Errorf("the work of running windows is offered, or not kept: %v", left)
	}
	kill()
	left, want := must(next.Leftovers()), edited()
	if len(left) != 1 || left[0].Title != "case.roscope" {
		t.Fatalf("the leftovers are %v", left)
	}
	want.Sources[0].Path, want.Sources[1].Path, want.Path = absolute(want.Sources[0].Path), absolute(want.Sources[1].Path), absolute(want.Path)
	t.Chdir(t.TempDir())
	if c := must(left[0].Open(t.Context(), OpenOptions{})); !c.SameWork(want) || c.Path != want.Path || c.View != want.View {
		t.Errorf("the work came back as %+v", c)
	}
	check(t, left[0].Discard())
	check(t, own.Clear())
	check(t, own.Clear())
	if rest := must(os.ReadDir(folder)); len(rest) != 0 {
		t.Errorf("the store still has %v", rest)
	}
}

func TestDamagedLeftoverIsListedAndExplained(t *testing.T) {
	recovery := &Recovery{Folder: t.TempDir()}
	slot := filepath.Join(recovery.Folder, slotPrefix+"1")
	check(t, os.Mkdir(slot, 0o700))
	writeFile(t, slot, workName, "format = 'roscope case'\nversion = 9")
	left := must(recovery.Leftovers())
	if len(left) != 1 {
		t.Fatalf("the leftovers are %v", left)
	}
	_, err := left[0].Open(t.Context(), OpenOptions{})
	wantError(t, err, "version 9")
}
