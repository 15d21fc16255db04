// Package ui starts the main window, which it only puts together from its panels.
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
	"github.com/roscope/roscope/app/internal/job"
	"github.com/roscope/roscope/app/internal/trust"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/part/loading"
	"github.com/roscope/roscope/assets"
)

// ID is the application's ID, as in FyneApp.toml.
const ID = "io.github.roscope.roscope"

// Run shows the main window with the case that request asks for, until it is closed.
func Run(version string, request casefile.Request) (err error) {
	display := os.Getenv("DISPLAY")
	if runtime.GOOS != "windows" && runtime.GOOS != "darwin" && display == "" {
		return noDisplay("DISPLAY is not set")
	}
	// Fyne panics if the display cannot be reached.
	defer func() {
		if cause := recover(); cause != nil && strings.Contains(fmt.Sprint(cause), "GLFW") {
			err = noDisplay(display + " cannot be opened")
		} else if cause != nil {
			panic(cause)
		}
	}()
	program, err := newProgram(version)
	if err != nil {
		return err
	}
	host := panel.NewHost(program, panels...)
	program.App.Lifecycle().SetOnStarted(func() { loading.Start(host, request) })
	host.Native.ShowAndRun()
	return nil
}

func newProgram(version string) (*kit.Program, error) {
	config, err := os.UserConfigDir()
	if err != nil {
		config = os.TempDir()
	}
	icon, err := assets.Files.ReadFile("icon.png")
	if err != nil {
		return nil, err
	}
	// A plain "go build" does not read FyneApp.toml.
	app.SetMetadata(fyne.AppMetadata{
		ID:         ID,
		Name:       "roscope",
		Version:    version,
		Icon:       fyne.NewStaticResource("icon.png", icon),
		Migrations: map[string]bool{"fyneDo": true},
	})
	a := app.NewWithID(ID)
	return &kit.Program{
		App:           a,
		Version:       version,
		Settings:      kit.Settings{Preferences: a.Preferences(), Folder: filepath.Join(config, "roscope"), Agreed: trust.Users()},
		Jobs:          job.NewRunner(fyne.Do),
		SystemDialogs: zenity.IsAvailable(),
	}, nil
}

func noDisplay(cause string) error {
	return fmt.Errorf("the viewer needs a display, and %s; the commands work without one: see 'roscope --help'", cause)
}
