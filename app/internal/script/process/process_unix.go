//go:build unix

package process

import (
	"cmp"
	"errors"
	"io"
	"os"
	"os/exec"
	"syscall"
)

// control is roscope's end of the pipe that the guard listens to.
type control struct{ orders *os.File }

// start starts the guard, which starts the program. wait waits for both, and tells how the program ended.
func (c *control) start(command Command, stdin, stdout *os.File) (wait func() string, err error) {
	self, errSelf := executable()
	orders, toOrders, errOrders := os.Pipe()
	fromReport, report, errReport := os.Pipe()
	defer closeAll(orders, report)
	guard := &exec.Cmd{
		Path:       self,
		Args:       append([]string{guardName, command.Folder, command.Path}, command.Args...),
		Env:        command.Env,
		Dir:        command.Folder,
		Stdin:      stdin,
		Stdout:     stdout,
		Stderr:     command.Stderr,
		ExtraFiles: []*os.File{orders, report},
		// In a session of its own, the guard is spared the signals for roscope's group, and has no terminal.
		SysProcAttr: &syscall.SysProcAttr{Setsid: true},
	}
	widen(stdin, stdout)
	if err = errors.Join(errSelf, errOrders, errReport); err == nil {
		err = guard.Start()
	}
	if err != nil {
		closeAll(toOrders, fromReport)
		return nil, err
	}
	c.orders = toOrders
	return func() string {
		ending, _ := io.ReadAll(fromReport)
		_ = guard.Wait() // its state tells the same
		closeAll(fromReport)
		return cmp.Or(string(ending), guard.ProcessState.String())
	}, nil
}

// Interrupt sends the program SIGINT, where the system has that.
func (c *control) Interrupt() {
	_, _ = c.orders.Write([]byte{0}) // fails only if it has ended
}

func (c *control) kill() { closeAll(c.orders) }
