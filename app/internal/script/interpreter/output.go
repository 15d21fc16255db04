package interpreter

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"
)

const (
	// logBytes is how much of the end of a script's output is kept, and echoBytes how much of its start is echoed.
	logBytes  = 64 << 10
	echoBytes = 256 << 10
	// A script that prints more than either of these in one run is stopped.
	floodBytes = 256 << 20
	floodLines = 2_000_000
	// syncByte occurs in no UTF-8. Roscope writes it into the pipe of the output, to learn when all before it is read.
	syncByte = 0xff
)

// logs has what the scripts have printed.
var logs = struct {
	sync.Mutex
	tails  map[string]tail
	echo   io.Writer
	echoed int
}{tails: map[string]tail{}}

// A tail is the end of some output.
type tail []byte

func (t tail) with(data []byte) tail {
	t = append(t, data[max(0, len(data)-logBytes-1):]...)
	if len(t) > 2*logBytes {
		t = t[:copy(t, t[len(t)-logBytes-1:])]
	}
	return t
}

// String returns at most logBytes, after a line of dots if there was more.
func (t tail) String() string {
	text := string(t)
	if len(t) > logBytes {
		text = text[len(t)-logBytes:]
		if _, rest, _ := strings.Cut(text, "\n"); rest != "" {
			text = rest
		}
		text = "…\n" + text
	}
	return strings.ToValidUTF8(text, "?")
}

// Log returns the end of what the script at a path has printed.
func Log(path string) string {
	logs.Lock()
	defer logs.Unlock()
	return logs.tails[path].String()
}

// SetEcho has what scripts print written to w too, up to a limit. Nil ends that.
func SetEcho(w io.Writer) {
	logs.Lock()
	defer logs.Unlock()
	logs.echo, logs.echoed = w, 0
}

func appendToLog(path string, data []byte) {
	logs.Lock()
	defer logs.Unlock()
	logs.tails[path] = logs.tails[path].with(data)
	if logs.echo == nil || logs.echoed > echoBytes {
		return
	}
	_, _ = logs.echo.Write(data[:min(len(data), echoBytes-logs.echoed)]) // a script does not fail for its echo
	if logs.echoed += len(data); logs.echoed > echoBytes {
		fmt.Fprintf(logs.echo, "\n… the script has printed %d KiB, and the rest is left out.\n", echoBytes>>10)
	}
}

// output takes all that one interpreter prints.
type output struct {
	path string
	// pipe is the interpreter's standard error.
	pipe    *os.File
	synced  chan struct{}
	onFlood func(error)

	mutex sync.Mutex
	// isLogged is false until the interpreter has greeted, since one that is passed over may complain.
	isLogged bool
	// recent, bytes and lines are of the present job.
	recent       tail
	bytes, lines int
}

// newOutput returns an output that reads its pipe until that is closed.
func newOutput(path string, onFlood func(error)) (*output, error) {
	from, pipe, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	o := &output{path: path, pipe: pipe, synced: make(chan struct{}, 1), onFlood: onFlood}
	go func() {
		defer from.Close()
		_, _ = io.Copy(o, from) // it ends with the pipe
	}()
	return o, nil
}

func (o *output) Write(data []byte) (int, error) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	text := data
	if bytes.IndexByte(data, syncByte) >= 0 {
		text = bytes.ReplaceAll(data, []byte{syncByte}, nil)
		select {
		case o.synced <- struct{}{}: // whoever waits reads the output only after the mutex is free
		default:
		}
	}
	o.recent = o.recent.with(text)
	if o.isLogged && len(text) > 0 {
		appendToLog(o.path, text)
	}
	o.bytes += len(text)
	o.lines += bytes.Count(text, []byte{'\n'})
	if o.bytes > floodBytes || o.lines > floodLines {
		o.onFlood(fmt.Errorf("it was stopped for a flood of output: more than %d million lines or %d MiB in one run. "+
			"Is there a print in an endless loop?", floodLines/1_000_000, floodBytes>>20))
	}
	return len(data), nil
}

// begin starts the count for a job.
func (o *output) begin() {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	o.isLogged = true
	o.recent, o.bytes, o.lines = o.recent[:0], 0, 0
}

// settle waits until all that was printed so far is in the log. It returns the
// end of the job's output, and the length of the whole.
func (o *output) settle() (recent string, length int) {
	select {
	case <-o.synced:
	default:
	}
	if _, err := o.pipe.Write([]byte{syncByte}); err == nil {
		select {
		case <-o.synced:
		case <-time.After(time.Second):
		}
	}
	o.mutex.Lock()
	defer o.mutex.Unlock()
	return o.recent.String(), o.bytes
}
