//go:build unix

package recovery

import (
	"os"

	"golang.org/x/sys/unix"
)

// tryLock locks a file until it is closed or the process dies, or fails at once.
func tryLock(file *os.File, exclusive bool) error {
	how := unix.LOCK_SH
	if exclusive {
		how = unix.LOCK_EX
	}
	return unix.Flock(int(file.Fd()), how|unix.LOCK_NB)
}
