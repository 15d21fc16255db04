// Package ui is the window. One viewer holds the open case; each panel has its
// own file, reads the viewer, and changes the case only through viewer.edit.
// Whatever takes time runs in a lane, off the UI thread.
package ui

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"
	"github.com/ncruces/zenity"

	"github.com/roscope/roscope/app/internal/casefile"
	_ "github.com/roscope/roscope/app/internal/ui/locale" // see there
	"github.com/roscope/roscope/assets"
)

// ID is the application's ID, as in FyneApp.toml.
const ID = "io.github.roscope.roscope"

// Run shows the viewer with the case that request asks for, until it is closed.
func Run(version string, request casefile.Request) (err error) {
	if runtime.GOOS != "windows" && runtime.GOOS != "darwin" && os.Getenv("DISPLAY") == "" {
		return noDisplay("DISPLAY is not set")
	}
	// Fyne panics if the display cannot be reached.
	defer func() {
		if cause := recover(); cause != nil && strings.Contains(fmt.Sprint(cause), "GLFW") {
			err = noDisplay(os.Getenv("DISPLAY") + " cannot be opened")
		} else if cause != nil {
			panic(cause)
		}
	}()
	config, err := os.UserConfigDir()
	if err != nil {
		config = os.TempDir()
	}
	icon, err := assets.Files.ReadFile("icon.png")
	if err != nil {
		return err
	}
	// A plain "go build" does not read FyneApp.toml.
	app.SetMetadata(fyne.AppMetadata{
		ID: ID, Name: "roscope", Version: version, Icon: fyne.NewStaticResource("icon.png", icon), Migrations: map[string]bool{"fyneDo": true},
	})
	a := app.NewWithID(ID)
	v := newViewer(&program{
		app: a, version: version, settings: settings{a.Preferences(), filepath.Join(config, "roscope")},
		systemDialogs: zenity.IsAvailable(), dispatch: fyne.Do,
	})
	a.Lifecycle().SetOnStarted(func() { v.start(request) })
	v.window.ShowAndRun()
	return nil
}

func noDisplay(cause string) error {
	return fmt.Errorf("the viewer needs a display, and %s; the commands work without one: see 'roscope --help'", cause)
}
