package process

import (
	"bufio"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/roscope/roscope/app/internal/cases/casetest"
)

// family prints the numbers of its guard, of itself, of a child, and of an orphan in a session of its own.
// Then it ignores every signal that can be ignored, and spins.
const family = `trap '' INT TERM HUP; sleep 600 & echo $PPID $$ $! $(setsid sh -c 'sleep 600 >/dev/null & echo $!'); `

func start(t *testing.T, folder, commands string) *Process {
	t.Helper()
	p, err := Start(Command{Path: "/bin/sh", Args: []string{"-c", commands}, Env: os.Environ(), Folder: folder, Stderr: os.Stderr})
	casetest.Check(t, err)
	t.Cleanup(p.Kill)
	return p
}

func firstLine(p *Process) string {
	line, _ := bufio.NewReader(p.Stdout).ReadString('\n')
	return strings.TrimSpace(line)
}

// countAlive returns how many of the processes in a line of numbers are running.
func countAlive(pids string) (count int) {
	for pid := range strings.FieldsSeq(pids) {
		if stat, err := os.ReadFile("/proc/" + pid + "/stat"); err == nil && !strings.Contains(string(stat), ") Z ") {
			count++
		}
	}
	return count
}

func wantGone(t *testing.T, pids, folder string) {
	t.Helper()
	if _, err := os.Stat(folder); len(strings.Fields(pids)) != 4 || countAlive(pids) > 0 || err == nil {
		t.Errorf("of the processes %q, %d are left; the folder gives %v", pids, countAlive(pids), err)
	}
}

func TestNothingOutlivesAKilledRoscope(t *testing.T) {
	if folder := os.Getenv(casetest.ChildVariable); folder != "" {
		p := start(t, folder, family+"while :; do :; done")
		fmt.Println(firstLine(p))
		<-p.Done()
		return
	}
	folder := t.TempDir()
	lines, kill := casetest.StartChild(t, folder)
	lines.Scan()
	pids := lines.Text()
	if countAlive(pids) != 4 {
		t.Errorf("of the processes %q, %d are running", pids, countAlive(pids))
	}
	kill()
	for deadline := time.Now().Add(20 * time.Second); countAlive(pids) > 0 && time.Now().Before(deadline); {
		time.Sleep(5 * time.Millisecond)
	}
	wantGone(t, pids, folder)
}

func TestChildrenEndWithTheProgram(t *testing.T) {
	for last, want := range map[string]string{"exit 3": "exit status 3", "sleep 600": "signal: killed"} {
		folder := t.TempDir()
		p := start(t, folder, family+last)
		pids := firstLine(p)
		if last != "exit 3" {
			p.Kill()
		}
		if got := p.Ending(); got != want {
			t.Errorf("the ending is %q, want %q", got, want)
		}
		wantGone(t, pids, folder)
	}
}

func TestAnInterruptReachesTheProgram(t *testing.T) {
	p := start(t, t.TempDir(), "trap 'exit 5' INT; echo ready; while :; do sleep 0.01; done")
	firstLine(p)
	p.Interrupt()
	if got := p.Ending(); got != "exit status 5" {
		t.Errorf("the ending is %q", got)
	}
}
