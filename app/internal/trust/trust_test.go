package trust

import (
	"os"
	"path/filepath"
	"testing"
)

func TestAnAgreementHoldsForOneFile(t *testing.T) {
	folder := t.TempDir()
	store := Store{Folder: filepath.Join(folder, "settings")}
	agreed, other := filepath.Join(folder, "a \"b\"\nc.py"), filepath.Join(folder, "c.py")
	link := filepath.Join(folder, "link.py")
	for _, err := range []error{os.WriteFile(agreed, nil, 0o600), os.WriteFile(other, nil, 0o600), os.Symlink(agreed, link)} {
		if err != nil {
			t.Fatal(err)
		}
	}
	if store.Has(agreed) {
		t.Fatal("a new store has an agreement")
	}
	if err := store.Add(link); err != nil {
		t.Fatal(err)
	}
	if !store.Has(agreed) || !store.Has(link) || store.Has(other) {
		t.Errorf("the store lists %q, and should hold for the one file and its link", store.List())
	}
	if os.Remove(link) != nil || os.Symlink(other, link) != nil {
		t.Fatal("cannot point the link elsewhere")
	}
	if store.Has(link) {
		t.Error("a link that leads elsewhere has kept the agreement")
	}
	if err := store.Clear(); err != nil || store.Has(agreed) {
		t.Errorf("after Clear (%v) the store lists %q", err, store.List())
	}
}

func TestTheWorkingFolderIsNoStore(t *testing.T) {
	folder := t.TempDir()
	t.Chdir(folder)
	script := filepath.Join(folder, "mine.py")
	if os.WriteFile(script, nil, 0o600) != nil || (Store{Folder: folder}).Add(script) != nil {
		t.Fatal("cannot make the list")
	}
	if none := (Store{}); none.Has(script) || none.Add(script) == nil {
		t.Error("a store without a folder uses the list in the working folder")
	}
}
