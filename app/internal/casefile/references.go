package casefile

import (
	"os"
	"path/filepath"

	"github.com/roscope/roscope/app/internal/method"
)

// References returns the paths of a case file's recordings and its method, without reading any
// recording. Where one is missing, the file of that name beside the case file stands for it.
// For any other file both results are nil; for a faulty case file they are what could be read
// of it.
func References(path string) (recordings []string, m *method.Method) {
	if !IsCaseFile(path) {
		return nil, nil
	}
	d, _ := readDocument(path) // opening it will tell what is wrong
	for _, s := range d.Sources {
		recording := s.recordingPath(path)
		if _, err := os.Stat(recording); err != nil {
			recording = filepath.Join(baseFolder(path), filepath.Base(recording))
		}
		if s.Path != "" {
			recordings = append(recordings, recording)
		}
	}
	m, _, _ = d.methods()
	return recordings, m
}
