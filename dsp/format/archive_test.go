package format

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/shared"
)

type fileSet map[string][]byte

// sharedFiles reads the files in shared/formats that match, and puts prefix before their names.
func sharedFiles(t *testing.T, prefix, pattern string) fileSet {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(shared.Path(t, "formats"), pattern))
	files := fileSet{}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		files[prefix+filepath.Base(path)] = data
	}
	return files
}

// Writing to a buffer cannot fail, so the packers below look at no error.

func gzipped(data []byte) []byte {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	_, _ = w.Write(data)
	w.Close()
	return packed.Bytes()
}

func (s fileSet) zipped() []byte {
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for _, name := range slices.Sorted(maps.Keys(s)) {
		f, _ := w.Create(name)
		_, _ = f.Write(s[name])
	}
	w.Close()
	return packed.Bytes()
}

func (s fileSet) tarred() []byte {
	var packed bytes.Buffer
	w := tar.NewWriter(&packed)
	for _, name := range slices.Sorted(maps.Keys(s)) {
		_ = w.WriteHeader(&tar.Header{Name: name, Size: int64(len(s[name]))})
		_, _ = w.Write(s[name])
	}
	w.Close()
	return packed.Bytes()
}

// saved writes the files to a new folder and returns the path of one.
func (s fileSet) saved(t *testing.T, name string) string {
	t.Helper()
	dir := t.TempDir()
	for name, data := range s {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(dir, name)
}

// savedAlone gives data a name that tells nothing.
func savedAlone(t *testing.T, data []byte) string {
	t.Helper()
	return fileSet{"case": data}.saved(t, "case")
}

func TestPackedRecordingEqualsThePlainOne(t *testing.T) {
	for plain, pattern := range map[string]string{
		"edf/short_psg.edf":  "edf/short_psg.edf",
		"wfdb/03700181.hea":  "wfdb/03700181.*",
		"wfdb/a103l.hea":     "wfdb/a103l.*",
		"wfdb/041s/041s.hea": "wfdb/041s/*",
	} {
		t.Run(plain, func(t *testing.T) {
			want, eachPacked := mustOpen(t, shared.Path(t, "formats/"+plain)), fileSet{}
			for name, data := range sharedFiles(t, "", pattern) {
				eachPacked[name+".gz"] = gzipped(data)
			}
			for _, path := range []string{
				savedAlone(t, sharedFiles(t, "", pattern).zipped()),
				savedAlone(t, gzipped(sharedFiles(t, "./day 1/", pattern).tarred())),
				savedAlone(t, fileSet{"inner.tar": eachPacked.tarred()}.zipped()),
				eachPacked.saved(t, filepath.Base(plain)+".gz"),
			} {
				got := mustOpen(t, path)
				if assertSameRecording(t, got, want); len(got.Warnings) > 0 {
					t.Errorf("%s warns: %q", path, got.Warnings)
				}
			}
		})
	}
}

func TestArchiveNamesWhatIsNotRead(t *testing.T) {
	files := sharedFiles(t, "", "edf/[ds]*.edf")
	files["README.txt"] = []byte("1 2\n3 4\n")
	files["__MACOSX/._short_psg.edf"] = files["short_psg.edf"]
	files["broken.edf"] = append(files["short_psg.edf"][:184:184], make([]byte, 300_000)...)
	r := mustOpen(t, savedAlone(t, files.zipped()))
	assertSameRecording(t, r, mustOpen(t, shared.Path(t, "formats/edf/short_psg.edf")))
	want := []string{"broken.edf: EDF header, byte 252", "broken.edf, duplicate_channel_labels.edf, README.txt, __MACOSX/._short_psg.edf"}
	if !slices.EqualFunc(r.Warnings, want, strings.Contains) {
		t.Errorf("warnings %q, want %q", r.Warnings, want)
	}
}

func TestPhyphoxExportJoinsItsSensors(t *testing.T) {
	files, want := sharedFiles(t, "meta/", "phyphox/meta/*"), mustOpen(t, shared.Path(t, "formats/phyphox/Raw Data.csv"))
	maps.Copy(files, sharedFiles(t, "", "phyphox/*.csv"))
	files["Gyroscope.csv"] = []byte("\"Time (s)\",\"Gyroscope x (rad/s)\"\n0.5,1\n1.0,2\n1.5,3\n")
	want.Channels = append(want.Channels, signal.Channel{Name: "Gyroscope x", Unit: "rad/s", RateHz: 2, StartSec: 0.5, Samples: []float64{1, 2, 3}})
	got := mustOpen(t, savedAlone(t, files.zipped()))
	if assertSameRecording(t, got, want); !slices.Equal(got.Warnings, want.Warnings) || got.Start.IsZero() {
		t.Errorf("start %v and warnings %q, want %q", got.Start, got.Warnings, want.Warnings)
	}
}

func TestEmpaticaExportJoinsItsSensors(t *testing.T) {
	export := fileSet{
		"BVP.csv":  []byte("1710417600.00\n64.0\n1\n2\n3\n4\n5\n"),
		"HR.csv":   []byte("1710417610.00\n1.0\n72\n"),
		"tags.csv": []byte("1710417603.5\n"),
		"IBI.csv":  nil,
	}
	r, err := Open(t.Context(), savedAlone(t, export.zipped()), Options{})
	if err != nil {
		t.Fatal(err)
	}
	want := "BVP [] 64 Hz from 0: 5-0; HR [/min] 1 Hz from 10: 1-0"
	if got := outline(r); got != want || len(r.Events) != 1 || r.Events[0].TimeSec != 3.5 || len(r.Warnings) > 0 {
		t.Errorf("%s, events %v, warnings %q", got, r.Events, r.Warnings)
	}
}

func TestWorkbookIsNotUnpackedButAVitalFileIs(t *testing.T) {
	for name, want := range map[string]string{"vital/test_data_demo.vital": "VITA", "xlsx/datasets.xlsx": "PK"} {
		for _, path := range []string{shared.Path(t, "formats/"+name), savedAlone(t, sharedFiles(t, "", name).zipped())} {
			file, err := load(t.Context(), path, Options{})
			if err != nil {
				t.Fatal(err)
			}
			if file.Name != filepath.Base(name) || !bytes.HasPrefix(file.Data, []byte(want)) {
				t.Errorf("%s gives %s, which begins %.4q", path, file.Name, file.Data)
			}
		}
	}
}

func TestCutOffArchiveGivesWhatItHolds(t *testing.T) {
	files := sharedFiles(t, "", "edf/short_psg.edf")
	whole := mustOpen(t, shared.Path(t, "formats/edf/short_psg.edf")).Channels[0].Samples
	for kind, data := range map[string][]byte{
		"gz": gzipped(files["short_psg.edf"]), "zip": files.zipped(), "tar.gz": gzipped(files.tarred()),
	} {
		r := mustOpen(t, savedAlone(t, data[:len(data)*3/4]))
		got := r.Channels[0].Samples
		if len(got) < len(whole)/2 || !slices.Equal(got, whole[:len(got)]) || !strings.Contains(r.Warnings[0], "cut off") {
			t.Errorf("%s: %d of %d samples, warnings %q", kind, len(got), len(whole), r.Warnings)
		}
	}
}

func TestWhatCannotBeOpenedIsExplained(t *testing.T) {
	binary := []byte{0, 1, 2, 3, 0, 0, 0, 0x80, 7, 0, 0, 1}
	for _, c := range []struct{ path, want string }{
		{t.TempDir(), "is a folder"},
		{savedAlone(t, nil), "is empty"},
		{savedAlone(t, gzipped(nil)), "is empty"},
		{savedAlone(t, gzipped(binary)[:5]), "cut off"},
		{savedAlone(t, binary), "no format"},
		{fileSet{"100.dat": binary}.saved(t, "100.dat"), "put its .hea file beside it"},
		{savedAlone(t, fileSet{}.zipped()), "holds no file"},
		{savedAlone(t, fileSet{"a.png": binary, "readme": []byte("Hello")}.zipped()), "a.png, readme"},
		{savedAlone(t, sharedFiles(t, "", "wfdb/100.hea").zipped()), "100.hea: signal file 100.dat"},
	} {
		_, err := Open(t.Context(), c.path, Options{})
		if err == nil || !strings.HasPrefix(err.Error(), c.path+": ") || !strings.Contains(err.Error(), c.want) {
			t.Errorf("error %v, want the path and %q", err, c.want)
		}
	}
	missing := filepath.Join(t.TempDir(), "missing.edf")
	if _, err := Open(t.Context(), missing, Options{}); !errors.Is(err, fs.ErrNotExist) || strings.Count(err.Error(), missing) != 1 {
		t.Errorf("error %v", err)
	}
}

func TestUnpackingReportsProgressAndCanBeCancelled(t *testing.T) {
	files := sharedFiles(t, "", "wfdb/03700181.*")
	for _, data := range [][]byte{files.zipped(), gzipped(files.tarred())} {
		path := savedAlone(t, data)
		var seen []float64
		_, err := Open(t.Context(), path, Options{Progress: func(f float64) { seen = append(seen, f) }})
		if err != nil || len(seen) < 10 || !slices.IsSorted(seen) || seen[0] > 0.1 || seen[len(seen)-1] != 1 {
			t.Errorf("progress %.2f, error %v", seen, err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		calls := 0
		_, err = Open(ctx, path, Options{Progress: func(float64) { calls++; cancel() }})
		if !errors.Is(err, context.Canceled) || calls > 1 {
			t.Errorf("error %v after %d reports", err, calls)
		}
	}
}

func TestLoadGivesTheUnpackedFile(t *testing.T) {
	files := sharedFiles(t, "a/", "wfdb/a103l.*")
	file, err := load(t.Context(), savedAlone(t, files.zipped()), Options{RateHz: 5})
	if err != nil {
		t.Fatal(err)
	}
	beside, err := fs.ReadFile(file.Dir, "a103l.hea")
	if err != nil || !bytes.Equal(file.Data, files["a/"+file.Name]) || !bytes.Equal(beside, files["a/a103l.hea"]) || file.RateHz != 5 {
		t.Errorf("loaded %s at %v Hz; error %v", file.Name, file.RateHz, err)
	}
}
