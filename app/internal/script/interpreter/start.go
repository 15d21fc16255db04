package interpreter

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/roscope/roscope/app/internal/safefile"
	"github.com/roscope/roscope/app/internal/script/process"
	"github.com/roscope/roscope/app/internal/script/wire"
)

// greetingLimit is how long a program may take to start.
const greetingLimit = time.Minute

// greeted has, by the list of programs that were tried, the one that greeted.
var greeted = struct {
	sync.Mutex
	among map[string]string
}{among: map[string]string{}}

// start starts the first of the language's programs whose helper greets.
func (it *interpreter) start() error {
	programs, err := it.language.Find(it.path)
	if err != nil {
		return err
	}
	key := strings.Join(programs, "\n")
	greeted.Lock()
	known := greeted.among[key]
	greeted.Unlock()
	order := slices.Clone(programs)
	if i := slices.Index(order, known); i > 0 {
		order = slices.Insert(slices.Delete(order, i, i+1), 0, known)
	}
	var reasons []string
	for _, program := range order {
		err := it.startProgram(program)
		if err == nil {
			greeted.Lock()
			defer greeted.Unlock()
			greeted.among[key] = program
			return nil
		}
		it.close()
		if it.life.Err() != nil {
			return context.Cause(it.life)
		}
		reasons = append(reasons, fmt.Sprintf("%s: %v", program, err))
	}
	message := fmt.Sprintf("%s cannot be started (%s).", it.language.Name, strings.Join(reasons, "; "))
	if it.language.Advice != nil {
		message += " " + it.language.Advice(programs)
	}
	return errors.New(message)
}

// startProgram unpacks the helper, starts a program, and waits for its greeting.
func (it *interpreter) startProgram(program string) (err error) {
	if it.output, err = newOutput(it.path, it.stop); err != nil {
		return err
	}
	folder, err := it.language.unpack()
	if err != nil {
		return fmt.Errorf("roscope's helper cannot be unpacked: %w", err)
	}
	command := process.Command{Path: program, Env: append(os.Environ(), it.language.Env...), Folder: folder, Stderr: it.output.pipe}
	if it.language.Args != nil {
		command.Args = it.language.Args(folder)
	}
	if it.process, err = process.Start(command); err != nil {
		return err
	}
	context.AfterFunc(it.life, it.process.Kill)
	overdue := time.AfterFunc(greetingLimit, it.process.Kill)
	it.reader = wire.NewReader(it.process.Stdout, it.output)
	hello, err := it.receive()
	switch {
	case !overdue.Stop():
		return fmt.Errorf("it has not greeted within %.0f s", greetingLimit.Seconds())
	case errors.Is(err, errEnded):
		recent, _ := it.output.settle()
		return errors.New(strings.TrimSuffix(it.process.Ending()+", "+lastLine(recent), ", "))
	case err != nil:
		return err
	case hello.Type == wire.TypeError:
		return errors.New(hello.Text)
	case hello.Type != wire.TypeHello || hello.Protocol != wire.Protocol:
		return fmt.Errorf("its first message is no %s of protocol %d", wire.TypeHello, wire.Protocol)
	}
	it.isInterruptible = hello.Interruptible
	return nil
}

// unpack returns a new folder that only the user can enter, with the helper in it.
func (l *Language) unpack() (string, error) {
	folder, err := os.MkdirTemp("", "roscope-script-")
	if cache, errCache := os.UserCacheDir(); err != nil && errCache == nil && os.MkdirAll(cache, 0o700) == nil {
		folder, err = os.MkdirTemp(cache, "roscope-script-")
	}
	if err != nil {
		return "", err
	}
	folder = safefile.Absolute(folder)
	if l.Helper != nil {
		if err := os.CopyFS(folder, l.Helper); err != nil {
			return "", errors.Join(err, os.RemoveAll(folder))
		}
	}
	return folder, nil
}

func lastLine(text string) string {
	const maxBytes = 200
	text = strings.TrimSpace(text)
	text = text[strings.LastIndexByte(text, '\n')+1:]
	return strings.ToValidUTF8(text[:min(len(text), maxBytes)], "")
}
