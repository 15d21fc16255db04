package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestPlotDrawsWhatItsFlagsAskFor(t *testing.T) {
	folder := t.TempDir()
	recording, out := filepath.Join(folder, "secret.edf"), filepath.Join(folder, "out.svg")
	succeed(t, "simulate", "--set", "baseline_s=5", "--set", "cpr_s=40",
		"--set", "cycle_s=60", "--set", "post_rosc_s=5", "-o", recording)
	plot := func(args ...string) string {
		succeed(t, append([]string{"plot", recording, "-o", out}, args...)...)
		svg, err := os.ReadFile(out)
		if err != nil {
			t.Fatal(err)
		}
		return string(svg)
	}
	if svg := plot(); strings.Contains(svg, "secret.edf") || !strings.Contains(svg, ">Simulated data<") {
		t.Error("a plain figure names its file, or is not marked as simulated")
	}
	svg := plot("--pane", "abp+ECG", "--pane", "cpr-quality/pauses", "--zero", "shock", "--title", "Pig 7", "--file-names", "--hints",
		"--width", "127", "--height", "50.8")
	for _, want := range []string{
		`width="360pt"`, `height="144pt"`, ">Pig 7<", ">secret.edf<",
		"right axis", ">Pauses<", ">by cpr-quality<", ">time from shock",
	} {
		if !strings.Contains(svg, want) {
			t.Errorf("the figure lacks %s", want)
		}
	}
	if strings.Contains(svg, ">Indicator<") {
		t.Error("the figure has a pane that was not named")
	}
}
