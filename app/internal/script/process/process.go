// Package process runs a program so that neither it nor anything that it starts outlives
// roscope, however roscope ends. No shell is involved.
//
// On Unix the program is the child of a guard: a second copy of roscope's executable, which
// waits for a pipe from roscope to close and then kills all below it. On Windows the program
// is in a job object, which the system ends when roscope's handle of it closes.
package process

import (
	"errors"
	"os"
)

// Command is a program to run.
type Command struct {
	// Path is absolute. Args do not include it.
	Path      string
	Args, Env []string
	// Folder is the working folder. It is removed, with all in it, when the program has ended.
	Folder string
	Stderr *os.File
}

// Process is a running program.
type Process struct {
	// Stdin and Stdout are pipes to and from the program. Kill closes them.
	Stdin, Stdout *os.File
	control
	done   chan struct{}
	ending string
}

// Start starts a program. The caller must call Kill in the end, even if the program has ended by itself.
func Start(c Command) (*Process, error) {
	stdin, toStdin, errIn := os.Pipe()
	fromStdout, stdout, errOut := os.Pipe()
	defer closeAll(stdin, stdout)
	p := &Process{Stdin: toStdin, Stdout: fromStdout, done: make(chan struct{})}
	var wait func() string
	err := errors.Join(errIn, errOut)
	if err == nil {
		wait, err = p.start(c, stdin, stdout)
	}
	if err != nil {
		closeAll(toStdin, fromStdout)
		return nil, errors.Join(err, os.RemoveAll(c.Folder))
	}
	go func() {
		p.ending = wait()
		_ = os.RemoveAll(c.Folder) // it is a temporary one
		close(p.done)
	}()
	return p, nil
}

// Done is closed when the program and all that it started have ended.
func (p *Process) Done() <-chan struct{} { return p.done }

// Ending waits for the end, and tells it as in "exit status 3" or "signal: segmentation fault".
func (p *Process) Ending() string {
	<-p.done
	return p.ending
}

// Kill ends the program and all that it started, and waits for that. It may be called more than once.
func (p *Process) Kill() {
	p.kill()
	<-p.done
	closeAll(p.Stdin, p.Stdout)
}

// closeAll closes ends of pipes, which may be nil or closed.
func closeAll(files ...*os.File) {
	for _, f := range files {
		_ = f.Close()
	}
}
