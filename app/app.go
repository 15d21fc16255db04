// Package app is the roscope program: its commands and its window.
package app

import (
	"context"
	"os"

	"github.com/roscope/roscope/app/internal/cli"
	"github.com/roscope/roscope/app/internal/memory"
	"github.com/roscope/roscope/app/internal/script"
)

// version is also in FyneApp.toml; a test keeps the two equal.
const version = "0.1.0"

// Main runs the program with the arguments that follow its name, and returns
// the exit status.
func Main(args []string) int {
	memory.Adopt()
	script.SetEcho(os.Stderr)
	defer script.StopAll()
	return cli.Program{Version: version, Stdout: os.Stdout, Stderr: os.Stderr, View: view}.Run(context.Background(), args)
}
