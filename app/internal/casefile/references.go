package casefile

import (
	"os"
	"path/filepath"

	"github.com/roscope/roscope/app/internal/method"
)

// References returns the recordings and the method of the file at path if it is a case file.
// Where a recording is missing, the file of that name beside the case file stands for it.
func References(path string) (recordings []string, m *method.Method) {
	if !IsCaseFile(path) {
		return nil, nil
	}
	d, _ := readDocument(path) // opening it will tell what is wrong
	for _, s := range d.Sources {
		recording := s.resolve(path)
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
