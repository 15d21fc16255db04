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
	if err := store.Add(agreed); err != nil {
		t.Fatal(err)
	}
	if !store.Has(agreed) || store.Has(other) {
		t.Errorf("the store lists %q, and should hold for the one file", store.entries())
	}
	// Through a link of its own, a stranger's folder could feed the agreed script its own files.
	if store.Has(link) || Covers(agreed, link) {
		t.Error("a link to the script shares its agreement")
	}
	sameFolder := filepath.Join(t.TempDir(), "folder")
	throughFolder := filepath.Join(sameFolder, filepath.Base(agreed))
	if os.Symlink(folder, sameFolder) != nil || !store.Has(throughFolder) || !Covers(agreed, throughFolder) {
		t.Error("a link to the script's folder loses the agreement")
	}
	if store.Add(link) != nil || !store.Has(link) {
		t.Errorf("the store lists %q, and should hold for the link too", store.entries())
	}
	if os.Remove(link) != nil || os.Symlink(other, link) != nil {
		t.Fatal("cannot point the link elsewhere")
	}
	if store.Has(link) {
		t.Error("a link that leads elsewhere has kept the agreement")
	}
	if err := store.Clear(); err != nil || store.Has(agreed) {
		t.Errorf("after Clear (%v) the store lists %q", err, store.entries())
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
