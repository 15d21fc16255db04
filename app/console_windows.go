//go:build cgo

package app

import (
	"unsafe"

	"github.com/spf13/cobra"
	"golang.org/x/sys/windows"
)

// The program is a console program, so that its commands can print. A double
// click must still open the viewer, where cobra would ask for a terminal.
func init() { cobra.MousetrapHelpText = "" }

// leaveConsole closes the console if Windows opened it for this program alone.
func leaveConsole() {
	kernel := windows.NewLazySystemDLL("kernel32.dll")
	var process uint32
	if users, _, _ := kernel.NewProc("GetConsoleProcessList").Call(uintptr(unsafe.Pointer(&process)), 1); users == 1 {
		_, _, _ = kernel.NewProc("FreeConsole").Call() // at worst the console stays open
	}
}
