//go:build linux && cgo

package app

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/roscope/roscope/app/internal/catalog"
)

// These benchmarks run the real program, each time as a new process.

func median(x []float64) float64 { return slices.Sorted(slices.Values(x))[len(x)/2] }

func msSince(began time.Time) float64 { return 1000 * time.Since(began).Seconds() }

// anHour holds the settings that make each preset an hour long, or the laser a minute.
var anHour = map[string][]string{
	"automated":    {"post_rosc_s=1585"},
	"manual":       {"post_rosc_s=1585"},
	"vf-under-cpr": {"cpr_s=3520"},
	"uneven-cpr":   {"cpr_s=3520"},
	"walking":      {"walk_s=3480"},
	"manikin":      {"length_s=3600"},
	"laser":        {"duration_s=60"},
}

// simulated returns the path of a simulated EDF, which all benchmarks share.
func (d *desktop) simulated(preset string, settings ...string) string {
	d.tb.Helper()
	path := filepath.Join(binDir, preset+strings.Join(settings, "")+".edf")
	if _, err := os.Stat(path); err != nil {
		args := []string{"simulate", "--preset", preset, "-o", path}
		for _, setting := range settings {
			args = append(args, "--set", setting)
		}
		d.run("roscope", args...)
	}
	return path
}

func (d *desktop) hourOf(preset string) string {
	d.tb.Helper()
	if anHour[preset] == nil {
		d.tb.Fatalf("anHour has no entry for the preset %s", preset)
	}
	return d.simulated(preset, anHour[preset]...)
}

// BenchmarkAnalyze gives the median compute_ms of every method and algorithm on an hour.
func BenchmarkAnalyze(b *testing.B) {
	for _, m := range catalog.All() {
		algorithms := []string{""}
		if spec, err := m.Params.Find("algorithm"); err == nil {
			algorithms = spec.Choices
		}
		for _, algorithm := range algorithms {
			b.Run(strings.TrimSuffix(m.Name+"/"+algorithm, "/"), func(b *testing.B) {
				d := &desktop{tb: b, dir: b.TempDir()}
				args := []string{"analyze", d.hourOf(m.Simulator), "--json", "--method", m.Name}
				if algorithm != "" {
					args = append(args, "--set", "algorithm="+algorithm)
				}
				var times []float64
				for b.Loop() {
					var summary struct {
						ComputeMS float64 `json:"compute_ms"`
					}
					cmd := d.command("roscope", args...)
					cmd.Stderr = nil // the warnings are in the summary too
					output, err := cmd.Output()
					d.must(cmp.Or(err, json.Unmarshal(output, &summary)))
					times = append(times, summary.ComputeMS)
				}
				b.ReportMetric(median(times), "ms")
			})
		}
	}
}

// BenchmarkPlot reads, analyses and draws an hour.
func BenchmarkPlot(b *testing.B) {
	for _, format := range []string{"pdf", "svg", "png"} {
		b.Run(format, func(b *testing.B) {
			d := &desktop{tb: b, dir: b.TempDir()}
			path := d.hourOf("automated")
			for b.Loop() {
				d.run("roscope", "plot", path, "-o", "hour."+format)
			}
		})
	}
}

// BenchmarkDay opens and analyses 24 h of five channels, half of it CPR, and a
// tenth of that. It gives the day's time and peak memory, and their ratios to the tenth's.
func BenchmarkDay(b *testing.B) {
	for _, program := range []string{"analyze", "viewer"} {
		b.Run(program, func(b *testing.B) {
			d := newDesktop(b, 1280, 720)
			screen := d.screen()
			open := func(path string) (ms, megabytes float64) {
				began := time.Now()
				if program == "viewer" {
					d.openToSpectrogram(screen, path)
					ms = msSince(began)
					d.kill()
				} else {
					d.viewer = d.command("roscope", "analyze", path)
					d.must(d.viewer.Run())
					ms = msSince(began)
				}
				return ms, float64(d.viewer.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) * 1024 / 1e6
			}
			lasting := func(sec int) string {
				return d.simulated("automated", fmt.Sprint("cpr_s=", sec/2), fmt.Sprint("post_rosc_s=", sec/2-815),
					"rap_and_co2=false")
			}
			tenth, day := lasting(8640), lasting(86400)
			open(tenth) // OpenGL compiles its shaders at the first start
			for b.Loop() {
				tenthMS, tenthMB := open(tenth)
				dayMS, dayMB := open(day)
				b.ReportMetric(dayMS, "ms")
				b.ReportMetric(dayMB, "MB")
				b.ReportMetric(dayMS/tenthMS, "time-ratio")
				b.ReportMetric(dayMB/tenthMB, "memory-ratio")
			}
		})
	}
}
