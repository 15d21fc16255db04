package process

import (
	"os"
	"os/exec"
	"sync"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

// control has the function that closes the program's job object.
type control struct{ kill func() }

// start starts the program in a job object. wait waits for it, and tells how it ended.
func (c *control) start(command Command, stdin, stdout *os.File) (wait func() string, err error) {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return nil, err
	}
	c.kill = sync.OnceFunc(func() { _ = windows.CloseHandle(job) })
	program := &exec.Cmd{
		Path:        command.Path,
		Args:        append([]string{command.Path}, command.Args...),
		Env:         command.Env,
		Dir:         command.Folder,
		Stdin:       stdin,
		Stdout:      stdout,
		Stderr:      command.Stderr,
		SysProcAttr: &syscall.SysProcAttr{CreationFlags: windows.CREATE_NO_WINDOW},
	}
	if err := program.Start(); err != nil {
		c.kill()
		return nil, err
	}
	wait = func() string {
		_ = program.Wait() // its state tells the same
		c.kill()
		return program.ProcessState.String()
	}
	if err := confine(job, program.Process.Pid); err != nil {
		_ = program.Process.Kill()
		wait()
		return nil, err
	}
	return wait, nil
}

// confine puts a process in a job, and makes all in the job end when its handle is closed.
func confine(job windows.Handle, pid int) error {
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	_, err := windows.SetInformationJobObject(job, windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)))
	if err != nil {
		return err
	}
	process, err := windows.OpenProcess(windows.PROCESS_SET_QUOTA|windows.PROCESS_TERMINATE, false, uint32(pid))
	if err != nil {
		return err
	}
	defer windows.CloseHandle(process)
	return windows.AssignProcessToJobObject(job, process)
}

// Interrupt does nothing: Windows has no signal for a program without a console.
func (c *control) Interrupt() {}
