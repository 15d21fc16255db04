package casefile

import (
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
		if s.Path != "" {
			recordings = append(recordings, resolveOrBeside(string(s.Path), path))
		}
	}
	if c, err := d.methods(path); err == nil {
		m = c.Method
	}
	return recordings, m
}
