package kit

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/app/internal/trust"
)

const (
	maxRecent = 10
	// pathSeparator joins the files of one recent case. No path can hold it.
	pathSeparator = "\x00"
)

// Settings are what is remembered from one start to the next.
type Settings struct {
	Preferences fyne.Preferences
	// Folder holds the presets and the copy of unsaved work.
	Folder string
	// Agreed has the scripts that the user always lets run.
	Agreed trust.Store
}

// Appearance returns the chosen appearance, which at first is Dark.
func (s Settings) Appearance() Appearance {
	return Appearance(s.Preferences.StringWithFallback("appearance", string(Dark)))
}

func (s Settings) setAppearance(a Appearance) { s.Preferences.SetString("appearance", string(a)) }

// Rater returns the name that the user's new marks get, or "".
func (s Settings) Rater() string { return s.Preferences.String("rater") }

// SetRater sets that name.
func (s Settings) SetRater(name string) { s.Preferences.SetString("rater", name) }

// WindowSize returns the size that the main window last had.
func (s Settings) WindowSize() fyne.Size {
	width := s.Preferences.IntWithFallback("width", 1280)
	height := s.Preferences.IntWithFallback("height", 720)
	return fyne.NewSize(float32(width), float32(height))
}

// SetWindowSize remembers that size.
func (s Settings) SetWindowSize(size fyne.Size) {
	s.Preferences.SetInt("width", int(size.Width))
	s.Preferences.SetInt("height", int(size.Height))
}

// lastFolder returns where the last file was chosen, or else the working folder.
func (s Settings) lastFolder() string {
	if folder := s.Preferences.String("folder"); IsFolder(folder) {
		return folder
	}
	folder, _ := os.Getwd() // without one, the dialog starts empty
	return folder
}

func (s Settings) setLastFolder(folder string) { s.Preferences.SetString("folder", folder) }

// Recent returns the files of each case that was opened or saved, the latest first.
func (s Settings) Recent() [][]string {
	var all [][]string
	for _, joined := range s.Preferences.StringList("recent") {
		all = append(all, strings.Split(joined, pathSeparator))
	}
	return all
}

// AddRecent puts the files of a case, of which there must be some, at the head of Recent.
func (s Settings) AddRecent(paths []string) {
	paths = slices.Clone(paths)
	for i, path := range paths {
		if absolute, err := filepath.Abs(path); err == nil {
			paths[i] = absolute
		}
	}
	joined := strings.Join(paths, pathSeparator)
	recent := []string{joined}
	for _, other := range s.Preferences.StringList("recent") {
		if other != joined && len(recent) < maxRecent {
			recent = append(recent, other)
		}
	}
	s.Preferences.SetStringList("recent", recent)
	s.setLastFolder(filepath.Dir(paths[0]))
}

// PresetFolder returns the folder of the user's library of presets.
func (s Settings) PresetFolder() string { return filepath.Join(s.Folder, "presets") }
