//go:build !cgo

package app

import (
	"errors"

	"github.com/roscope/roscope/app/internal/casefile"
)

func view(casefile.Request) error {
	return errors.New("this build has only the commands, not the viewer: see 'roscope --help'")
}
