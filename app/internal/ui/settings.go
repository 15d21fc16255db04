package ui

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
)

const maxRecent = 10

// settings are what is remembered from one start to the next.
type settings struct {
	fyne.Preferences
	// dir holds the presets and the unsaved work.
	dir string
}

func (s settings) appearance() string        { return s.StringWithFallback("appearance", darkAppearance) }
func (s settings) setAppearance(name string) { s.SetString("appearance", name) }

func (s settings) rater() string        { return s.String("rater") }
func (s settings) setRater(name string) { s.SetString("rater", name) }

func (s settings) windowSize() fyne.Size {
	return fyne.NewSize(float32(s.IntWithFallback("width", 1280)), float32(s.IntWithFallback("height", 720)))
}

func (s settings) setWindowSize(size fyne.Size) {
	s.SetInt("width", int(size.Width))
	s.SetInt("height", int(size.Height))
}

// folder returns where the last file was chosen, or else the working folder.
func (s settings) folder() string {
	if folder := s.String("folder"); isFolder(folder) {
		return folder
	}
	folder, _ := os.Getwd() // without one, the dialog starts empty
	return folder
}

func (s settings) setFolder(folder string) { s.SetString("folder", folder) }

// recent returns the sets of files that were opened, the last first.
func (s settings) recent() [][]string {
	var all [][]string
	for _, joined := range s.StringList("recent") {
		all = append(all, strings.Split(joined, "\x00"))
	}
	return all
}

func (s settings) addRecent(paths []string) {
	paths = slices.Clone(paths)
	for i, path := range paths {
		if absolute, err := filepath.Abs(path); err == nil {
			paths[i] = absolute
		}
	}
	joined := strings.Join(paths, "\x00")
	others := slices.DeleteFunc(slices.Clone(s.StringList("recent")), func(old string) bool { return old == joined })
	s.SetStringList("recent", append([]string{joined}, others[:min(len(others), maxRecent-1)]...))
	s.setFolder(filepath.Dir(paths[0]))
}
