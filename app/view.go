//go:build cgo

package app

import (
	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/ui"
)

func view(request casefile.Request) error {
	leaveConsole()
	return ui.Run(version, request)
}
