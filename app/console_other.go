//go:build cgo && !windows

package app

// leaveConsole has nothing to do: only Windows opens a console for a program.
func leaveConsole() {}
