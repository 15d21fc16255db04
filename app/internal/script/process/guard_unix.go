//go:build unix

package process

import (
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"
)

const (
	// guardName is the guard's first argument. The folder, the program and its arguments follow.
	guardName = "script-guard"
	// Each byte on ordersFD interrupts the program, and its end kills it. reportFD takes how it ended.
	ordersFD, reportFD = 3, 4
)

// The guard takes over in init, so that every executable that can start a program can guard it too.
func init() {
	if len(os.Args) < 3 || os.Args[0] != guardName {
		return
	}
	syscall.CloseOnExec(ordersFD)
	syscall.CloseOnExec(reportFD)
	ending := guard(os.Args[2:])
	_ = os.RemoveAll(os.Args[1])
	_, _ = syscall.Write(reportFD, []byte(ending)) // roscope may be gone
	syscall.Exit(0)
}

// guard runs a program until it ends or roscope lets go, kills all that is left, and tells how it ended.
func guard(args []string) string {
	stop := make(chan os.Signal, 1)
	signal.Notify(stop, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGINT)
	attributes := &syscall.ProcAttr{Env: os.Environ(), Files: []uintptr{0, 1, 2}, Sys: adoptDescendants()}
	pid, err := syscall.ForkExec(args[0], args, attributes)
	if err != nil {
		return "it cannot be started: " + err.Error()
	}
	go func() {
		orders := os.NewFile(ordersFD, "orders")
		for {
			if _, err := orders.Read(make([]byte, 1)); err != nil {
				stop <- syscall.SIGHUP
				return
			}
			_ = syscall.Kill(pid, syscall.SIGINT)
		}
	}()
	go func() {
		<-stop
		_ = syscall.Kill(pid, syscall.SIGKILL)
	}()
	status := waitFor(pid)
	_ = syscall.Kill(-pid, syscall.SIGKILL)
	killOrphans()
	if status.Signaled() {
		return "signal: " + status.Signal().String()
	}
	return fmt.Sprintf("exit status %d", status.ExitStatus())
}

// waitFor collects children as they end, until the one with that number has.
func waitFor(pid int) syscall.WaitStatus {
	for {
		var status syscall.WaitStatus
		if ended, err := syscall.Wait4(-1, &status, 0, nil); ended == pid || errors.Is(err, syscall.ECHILD) {
			return status
		}
	}
}

// killOrphans kills the guard's children until it has none, since each leaves its own to the guard.
// It gives up on those that it may not kill.
func killOrphans() {
	for deadline := time.Now().Add(2 * time.Second); time.Now().Before(deadline); {
		ended, err := syscall.Wait4(-1, nil, syscall.WNOHANG, nil)
		if errors.Is(err, syscall.ECHILD) {
			return
		}
		if ended <= 0 {
			for _, pid := range children() {
				_ = syscall.Kill(pid, syscall.SIGKILL)
			}
			time.Sleep(time.Millisecond)
		}
	}
}
