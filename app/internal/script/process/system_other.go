//go:build unix && !linux

package process

import (
	"os"
	"syscall"
)

func executable() (string, error) { return os.Executable() }

func widen(...*os.File) {}

// adoptDescendants returns the program's attributes: a group of its own. These systems give orphans
// to init, so one that has left the group is out of the guard's reach.
func adoptDescendants() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }

func children() []int { return nil }
