package ui

import (
	"slices"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
	"github.com/roscope/roscope/app/internal/workspace"
	"github.com/roscope/roscope/widgets"
)

// BenchmarkSlider times a slider's move on an hour until the panes that it changes
// are drawn, in a window of 1920×1080 that shows CPR. It gives the median.
func BenchmarkSlider(b *testing.B) {
	hour := casetest.Simulated(b, "automated", param.Values{"post_rosc_s": 1585})
	for _, slider := range []struct {
		name   string
		values [2]float64
	}{
		{"mu", [2]float64{0.003, 0.002}},
		{"harmonics", [2]float64{8, 9}},
		{"ar_order", [2]float64{19, 18}},
		{"delta_bl", [2]float64{-0.02, -0.03}},
	} {
		b.Run(slider.name, func(b *testing.B) { benchmarkSlider(b, hour, slider.name, slider.values) })
	}
}

func benchmarkSlider(b *testing.B, c *cases.Case, name string, values [2]float64) {
	b.Helper()
	u := paneltest.New(b, panels...)
	u.Native.Resize(fyne.NewSize(1920, 1080))
	u.Workspace.Open(workspace.Loaded{Case: c})
	u.Settle()
	rasters := paneltest.Find[*canvas.Raster](paneltest.Find[*widgets.Stack](u.Native.Content())[0])
	if len(rasters) < len(u.PaneNames()) {
		b.Fatalf("%d pictures for %d panes", len(rasters), len(u.PaneNames()))
	}
	spec := casetest.Must(c.Method.Params.Find(name))
	var timesMS []float64
	for i := 0; b.Loop(); i++ {
		began := time.Now()
		u.Workspace.SetParam(spec, values[i%2])
		u.Until(u.Workspace.UpToDate)
		for _, r := range rasters {
			r.Generator(int(r.Size().Width), int(r.Size().Height))
		}
		timesMS = append(timesMS, 1000*time.Since(began).Seconds())
	}
	slices.Sort(timesMS)
	b.ReportMetric(timesMS[len(timesMS)/2], "ms")
}
