//go:build linux && cgo

package app

import (
	"bufio"
	"bytes"
	"fmt"
	"image"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/roscope/roscope/testdata/shared"
)

var binDir string

func TestMain(m *testing.M) {
	var err error
	if binDir, err = os.MkdirTemp("", "roscope-test"); err != nil {
		panic(err)
	}
	status := m.Run()
	os.RemoveAll(binDir)
	os.Exit(status)
}

// program builds the real program, once.
var program = sync.OnceValues(func() (string, error) {
	path := filepath.Join(binDir, "roscope")
	if output, err := exec.Command("go", "build", "-o", path, "..").CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w\n%s", err, output)
	}
	return path, nil
})

// A desktop is an X server of its own, with a folder for files and settings.
type desktop struct {
	tb            testing.TB
	dir           string
	env           []string
	width, height int
	viewer        *exec.Cmd
}

func newDesktop(tb testing.TB, width, height int) *desktop {
	tb.Helper()
	for _, tool := range []string{"Xvfb", "xdotool", "import"} {
		if _, err := exec.LookPath(tool); err != nil {
			shared.Lacking(tb, tool)
		}
	}
	d := &desktop{tb: tb, dir: tb.TempDir(), width: width, height: height}
	screen := fmt.Sprintf("%dx%dx24", width, height)
	server := exec.Command("Xvfb", "-displayfd", "1", "-noreset", "-fbdir", d.dir, "-nolisten", "tcp", "-screen", "0", screen)
	pipe, err := server.StdoutPipe()
	d.must(err)
	d.must(server.Start())
	tb.Cleanup(func() {
		d.kill()
		_ = server.Process.Signal(os.Interrupt) // it may be gone already
		_ = server.Wait()
	})
	number, err := bufio.NewReader(pipe).ReadString('\n')
	d.must(err)
	// Without a PATH the viewer finds no system file dialog, and uses its own.
	d.env = []string{"DISPLAY=:" + strings.TrimSpace(number), "HOME=" + d.dir, "LANG=C.UTF-8", "FYNE_SCALE=1", "PATH=" + d.dir}
	return d
}

func (d *desktop) must(err error) {
	d.tb.Helper()
	if err != nil {
		d.tb.Fatal(err)
	}
}

func (d *desktop) command(name string, args ...string) *exec.Cmd {
	d.tb.Helper()
	if name == "roscope" {
		var err error
		name, err = program()
		d.must(err)
	}
	cmd := exec.Command(name, args...)
	cmd.Dir, cmd.Env, cmd.Stderr = d.dir, d.env, os.Stderr
	return cmd
}

func (d *desktop) run(name string, args ...string) string {
	d.tb.Helper()
	output, err := d.command(name, args...).Output()
	d.must(err)
	return string(output)
}

// do runs xdotool's commands.
func (d *desktop) do(format string, args ...any) {
	d.tb.Helper()
	d.run("xdotool", strings.Fields(fmt.Sprintf(format, args...))...)
}

// launch starts the viewer, and makes its window fill the screen.
func (d *desktop) launch(args ...string) {
	d.tb.Helper()
	d.viewer = d.command("roscope", args...)
	d.must(d.viewer.Start())
	d.fillScreen("roscope")
}

func (d *desktop) fillScreen(title string) {
	d.tb.Helper()
	id := d.awaitTitle(title)
	d.do("windowmove %s 0 0 windowsize %[1]s %d %d windowfocus %[1]s mousemove 0 %[3]d", id, d.width, d.height)
}

func (d *desktop) kill() {
	if d.viewer != nil {
		_ = d.viewer.Process.Kill() // it may be gone already
		_ = d.viewer.Wait()
	}
}

func (d *desktop) await(what string, holds func() bool) {
	d.tb.Helper()
	d.awaitEvery(100*time.Millisecond, what, holds)
}

func (d *desktop) awaitEvery(interval time.Duration, what string, holds func() bool) {
	d.tb.Helper()
	for deadline := time.Now().Add(90 * time.Second); !holds(); time.Sleep(interval) {
		if time.Now().After(deadline) {
			path := filepath.Join(os.TempDir(), "roscope-"+strings.ReplaceAll(d.tb.Name(), "/", "-")+".png")
			d.run("import", "-window", "root", path)
			d.tb.Fatalf("waited in vain for %s; the screen is in %s", what, path)
		}
	}
}

// awaitTitle returns the window whose title matches a pattern.
func (d *desktop) awaitTitle(pattern string) (id string) {
	d.tb.Helper()
	d.await("a window called "+pattern, func() bool {
		output, _ := d.command("xdotool", "search", "--onlyvisible", "--name", pattern).Output() // it fails if there is none yet
		id, _, _ = strings.Cut(string(output), "\n")
		return id != ""
	})
	return id
}

func (d *desktop) picture(area image.Rectangle) string {
	d.tb.Helper()
	crop := fmt.Sprintf("%dx%d+%d+%d", area.Dx(), area.Dy(), area.Min.X, area.Min.Y)
	return d.run("import", "-silent", "-window", "root", "-crop", crop, "-strip", "png24:-")
}

// still returns the picture of an area once it has stopped changing.
func (d *desktop) still(area image.Rectangle) (picture string) {
	d.tb.Helper()
	same := 0
	d.await("the picture to rest", func() bool {
		last := picture
		if picture, same = d.picture(area), same+1; picture != last {
			same = 0
		}
		return same >= 3
	})
	return picture
}

// changes checks that some commands of xdotool change an area.
func (d *desktop) changes(what string, area image.Rectangle, format string, args ...any) {
	d.tb.Helper()
	before := d.still(area)
	d.do(format, args...)
	d.await(what+" to change the picture", func() bool { return d.picture(area) != before })
}

// colours counts the colours in an area; a drawn spectrogram has hundreds.
func (d *desktop) colours(area image.Rectangle) int {
	d.tb.Helper()
	img, err := png.Decode(bytes.NewReader([]byte(d.picture(area))))
	d.must(err)
	seen := map[[3]uint32]bool{}
	for i := range area.Dx() * area.Dy() {
		r, g, b, _ := img.At(i%area.Dx(), i/area.Dx()).RGBA()
		seen[[3]uint32{r, g, b}] = true
	}
	return len(seen)
}

// typePath fills in the file dialog that some keys open.
func (d *desktop) typePath(keys, name string) {
	d.tb.Helper()
	middle := image.Rect(400, 200, 900, 500)
	d.changes("the file dialog", middle, "key %s", keys)
	d.still(middle)
	d.do("key ctrl+a type --delay 20 %s", filepath.Join(d.dir, name))
	d.do("key Return")
}
