//go:build cgo

package app

import (
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/ui"
)

func view(request study.Request) error {
	leaveConsole()
	return ui.Run(version, request)
}
