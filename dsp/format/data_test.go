package format

import (
	"context"
	"errors"
	"io/fs"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/shared"
)

// slowFiles has a function for each bzip2 or gzip recording, which take seconds to unpack.
var slowFiles sync.Map

// openOnce is Open, but reads a slow file once for all tests. They must not change it.
func openOnce(path string, options Options) (*signal.Recording, error) {
	open := func() (*signal.Recording, error) { return Open(context.Background(), path, options) }
	if options.RateHz != 0 || !slices.Contains([]string{".bz2", ".gz"}, filepath.Ext(path)) {
		return open()
	}
	once, _ := slowFiles.LoadOrStore(filepath.Clean(path), sync.OnceValues(open))
	return once.(func() (*signal.Recording, error))()
}

func TestEverySharedRecordingOpens(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: unpacking the long recordings takes seconds")
	}
	root := shared.Path(t, "data") + string(filepath.Separator)
	// The rates of the files that state none, from the folder's README.
	ratesHz := map[string]float64{"vf-ecg": 250, "treadmill": 125}
	opened := 0
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || clutter(entry.Name()) > 0 || strings.HasPrefix(entry.Name(), "Readme") {
			return err
		}
		opened++
		t.Run(strings.TrimPrefix(path, root), func(t *testing.T) {
			t.Parallel()
			rateHz := ratesHz[filepath.Base(filepath.Dir(path))]
			if strings.Contains(path, "BPMtrace") {
				rateHz = 0.5
			}
			checkOpens(t, path, rateHz)
		})
		return nil
	})
	if err != nil || opened == 0 {
		t.Fatalf("%d files found; error %v", opened, err)
	}
}

func checkOpens(t *testing.T, path string, rateHz float64) {
	t.Helper()
	r, err := openOnce(path, Options{})
	if rateHz > 0 {
		if !errors.Is(err, ErrNeedRate) {
			t.Errorf("without a rate, the error is %v", err)
		}
		r, err = openOnce(path, Options{RateHz: rateHz})
	}
	if err != nil {
		t.Fatal(err)
	}
	values := len(r.Events)
	for _, c := range r.Channels {
		values += len(c.Samples) - c.Stats().Missing
		if !(c.RateHz > 0) || math.IsNaN(c.StartSec) || c.Name == "" {
			t.Errorf("channel %q has %v Hz from %v s", c.Name, c.RateHz, c.StartSec)
		}
	}
	if values == 0 {
		t.Error("there is no sample and no event")
	}
	if isWFDB := slices.Contains(strings.Split(filepath.ToSlash(path), "/"), "icu"); isWFDB && (len(r.Warnings) > 0 || r.Channels[0].RateHz != 250) {
		t.Errorf("%v Hz, with warnings %q", r.Channels[0].RateHz, r.Warnings)
	}
}
