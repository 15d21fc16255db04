//go:build linux && cgo

package app

import (
	"image"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Where things are in a window of 1280×720 with the default panes. The part of the
// impedance lies clear of the mark of steady detection, which moves with the parameters.
var (
	ttiPane         = image.Rect(680, 86, 810, 145)
	cleanPane       = image.Rect(170, 235, 940, 298)
	spectrogramPane = image.Rect(170, 390, 940, 520)
	timeAxis        = image.Rect(170, 612, 940, 630)
	cursorTime      = image.Rect(750, 30, 815, 52)
	muSlider        = image.Pt(1119, 163)
)

func TestTheRealWindow(t *testing.T) {
	d := newDesktop(t, 1280, 720)
	d.run("roscope", "simulate",
		"--set", "baseline_s=10", "--set", "hands_off_s=10", "--set", "cpr_s=60", "--set", "post_rosc_s=30", "-o", "pig.edf")
	d.launch()
	d.awaitTitle("Automated CPR .simulated")
	d.await("the spectrogram", func() bool { return d.colours(spectrogramPane) > 100 })

	demo := d.still(ttiPane)
	d.typePath("ctrl+o", "pig.edf")
	d.awaitTitle("pig.edf")
	d.await("the file's panes", func() bool { return d.picture(ttiPane) != demo && d.colours(spectrogramPane) > 100 })

	d.changes("zooming", timeAxis, "mousemove 500 200 sleep 0.2 click 4 click 4")
	d.changes("scrubbing in the overview", ttiPane,
		"mousemove 400 650 sleep 0.2 mousedown 1 sleep 0.2 mousemove 500 650 sleep 0.2 mousemove 600 650 sleep 0.2 mouseup 1")
	d.changes("scrubbing along the axis", cursorTime,
		"mousemove 750 620 sleep 0.2 mousedown 1 sleep 0.2 mousemove 900 620 sleep 0.2 mouseup 1")

	// The button stays down: the result must follow during the drag.
	tti, spectrogram := d.still(ttiPane), d.still(spectrogramPane)
	d.changes("dragging μ", cleanPane,
		"mousemove %d %d sleep 0.2 mousedown 1 sleep 0.2 mousemove_relative 30 0 sleep 0.2 mousemove_relative 40 0", muSlider.X, muSlider.Y)
	d.await("only the panes after the LMS to change", func() bool {
		return d.picture(spectrogramPane) != spectrogram && d.picture(ttiPane) == tti
	})
	d.do("mouseup 1")

	// Killed with that work unsaved, it offers the work back at the next start.
	d.await("the safety copy", func() bool {
		copies, _ := filepath.Glob(filepath.Join(d.dir, ".config", "roscope", "unsaved", "*", "*.roscope"))
		return len(copies) > 0
	})
	d.kill()
	d.launch()
	d.awaitTitle("Automated CPR")
	d.still(spectrogramPane)
	d.do("key Return")
	d.awaitTitle("pig.edf")
	d.typePath("ctrl+s", "tuned")
	d.awaitTitle("tuned.roscope")
	saved, err := os.ReadFile(filepath.Join(d.dir, "tuned.roscope"))
	if err != nil || !strings.Contains(string(saved), "mu = 0.02") {
		t.Errorf("the drag of 70 pixels should have set μ to about 0.02; error %v, case file:\n%s", err, saved)
	}
	if d.run("roscope", "analyze", "tuned.roscope") == d.run("roscope", "analyze", "pig.edf") {
		t.Error("the result is the same as at the defaults")
	}
	d.do("key ctrl+q")
	if err := d.viewer.Wait(); err != nil {
		t.Errorf("quitting: %v", err)
	}
}

func TestWithoutADisplay(t *testing.T) {
	d := &desktop{tb: t, dir: t.TempDir(), env: []string{"LANG=C.UTF-8"}}
	for _, c := range []struct {
		env, arg, want string
		status         int
	}{{"", "methods", "", 0}, {"", "--method=pulse", "needs a display", 1}, {"DISPLAY=:65000", "--method=pulse", "display", 1}} {
		var stderr strings.Builder
		cmd := d.command("roscope", c.arg)
		cmd.Env, cmd.Stderr = append(cmd.Env, c.env), &stderr
		_ = cmd.Run() // the status is checked below
		got := stderr.String()
		rightMessage := strings.Contains(got, c.want) && (c.want != "" || got == "") && !strings.Contains(got, "goroutine")
		if cmd.ProcessState.ExitCode() != c.status || !rightMessage {
			t.Errorf("%+v: status %d, and on standard error %q", c, cmd.ProcessState.ExitCode(), got)
		}
	}
}
