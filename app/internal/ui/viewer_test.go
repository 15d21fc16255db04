package ui

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/widgets"
)

func TestWithoutAFileItShowsThePulseReturning(t *testing.T) {
	u := newUser(t, t.TempDir())
	u.start(casefile.Request{})
	u.settle()
	want := []string{"TTI", "Band-passed PPG", "Compression-free PPG", "ABP", "AR spectrogram", "Baseline change", "Indicator"}
	rosc := u.c.Events[slices.IndexFunc(u.c.Events, func(e cases.Event) bool { return e.Label == "rosc" })].TimeSec
	if view := u.timeline.View(); !slices.Equal(u.paneNames(), want) || rosc < view.From || rosc > view.To {
		t.Errorf("panes %q; view %v with ROSC at %g", u.paneNames(), view, rosc)
	}
	if u.toolbar.origin.Text != "simulated" || !strings.HasPrefix(u.toolbar.answer.Text, "Pulse detected") || !strings.HasPrefix(u.tune.inspector.sentence.Text, "Pulse at") {
		t.Errorf("it says %q, %q and %q", u.toolbar.origin.Text, u.toolbar.answer.Text, u.tune.inspector.sentence.Text)
	}
	if size := u.window.Content().MinSize(); size.Width > 1280 || size.Height > 680 {
		t.Errorf("the window needs %v", size)
	}
}

func TestADragEndsOnItsLastValueAndIsUndoneAtOnce(t *testing.T) {
	u, _ := withCase(t)
	before, mu := u.outcome.result.Detection, u.tune.params.rows["mu"]
	for x := float32(100); x <= 200; x += 5 {
		mu.slider.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(x, 5)}})
		if u.current() || !strings.Contains(u.status.text.Text, "computing") {
			t.Fatal("the old result is passed off as current")
		}
	}
	mu.slider.DragEnd()
	u.settle()
	fresh, err := u.c.Run(t.Context(), &method.Session{})
	if got := u.outcome.result.Detection; err != nil || !floats.Same(got.Clean().Samples, fresh.Detection.Clean().Samples) || floats.Same(got.State.Samples, before.State.Samples) {
		t.Errorf("at μ = %s the result is not that of a fresh run, or has not changed (%v)", mu.number.Text, err)
	}
	u.pickItem("Undo")
	if u.unsaved() || mu.number.Text != "0.002" || mu.consequence.Text != "notch 9.5 /min wide · settles in 6.0 s" {
		t.Errorf("after one undo μ is %s: %s", mu.number.Text, mu.consequence.Text)
	}
}

func TestDivergenceIsReportedAndABadValueRefused(t *testing.T) {
	u, _ := withCase(t)
	u.enter("mu", "0.2")
	if clean := u.outcome.panes[2]; !strings.Contains(u.notice.text.Text, "diverges") || len(clean.Layers) > 0 || len(u.outcome.panes[1].Layers) == 0 {
		t.Errorf("notice %q; the compression-free pane has %d layers", u.notice.text.Text, len(clean.Layers))
	}
	u.enter("harmonics", "many")
	u.expectDialog(`harmonics: "many" is not a number`)
	u.keys(fyne.KeyEscape)
	if u.enter("harmonics", "2"); !u.outcome.complete() || u.tune.params.rows["harmonics"].number.Text != "2" {
		t.Errorf("with fewer harmonics it still fails: %v", u.outcome.err)
	}
}

func TestKeysMoveTheView(t *testing.T) {
	u, _ := withCase(t)
	for _, step := range []struct {
		key  fyne.KeyName
		want widgets.Interval
	}{
		{fyne.KeyRight, widgets.Interval{From: 22.5, To: 112.5}}, {fyne.KeyPageDown, widgets.Interval{From: 112.5, To: 202.5}},
		{"+", widgets.Interval{From: 127.5, To: 187.5}}, {"f", widgets.Interval{To: 285}},
		{fyne.KeyBackspace, widgets.Interval{From: 127.5, To: 187.5}}, {fyne.KeyEnd, widgets.Interval{From: 225, To: 285}},
	} {
		if u.keys(step.key); math.Abs(u.timeline.View().From-step.want.From)+math.Abs(u.timeline.View().To-step.want.To) > 1e-9 {
			t.Fatalf("after %s the view is %v, want %v", step.key, u.timeline.View(), step.want)
		}
	}
	u.keys("g")
	u.answer(u.shell, "9:00")
	u.expectDialog("runs from 0:00 to 4:45")
	u.answer(u.shell, "1:40.5")
	u.keys(fyne.KeySpace)
	if u.advance(2); u.timeline.Cursor() < 102.5 || u.timeline.Cursor() > 110 || u.player.animation == nil {
		t.Errorf("playing on from 100.5 s, the cursor is at %g", u.timeline.Cursor())
	}
	u.keys(fyne.KeySpace, "?")
	u.expectDialog("Next wrong second")
}

func TestPanesCanBeArranged(t *testing.T) {
	u, _ := withCase(t)
	u.pickItem("Hide Band-passed PPG")
	u.pickItem("Channel 4: ECG")
	u.togglePane("artifact", true)
	u.togglePane("abp", true)
	u.settle()
	u.stack.OnMoved(2, 0)
	u.settle()
	want := []string{"ABP", "TTI", "Compression-free PPG", "AR spectrogram", "Baseline change", "ECG", "Artefact estimate STFT", "ABP STFT", "Indicator"}
	if !slices.Equal(u.paneNames(), want) {
		t.Fatalf("panes %q, want %q", u.paneNames(), want)
	}
	// During CPR the strongest line of the ABP's spectrogram is the compression rate.
	spectra := u.outcome.panes[7].Spectra
	density := make([]float64, 400)
	if spectra.NewWorker()(int(48-spectra.StartSec), density); math.Abs(float64(40+floats.MaxIdx(density[40:]))*spectra.StepPerMin-100) > 1 {
		t.Errorf("its peak is at %d /min", 40+floats.MaxIdx(density[40:]))
	}
}

func TestMarkingChangesTheScore(t *testing.T) {
	u, _ := withCase(t)
	before := u.score.live.Specificity.Total
	u.settings.setRater("B")
	u.timeline.Select(60, 80)
	u.keys("6")
	if e := u.c.Events[u.marking.selected]; e.Label != "exclude" || e.Rater != "B" || u.score.live.Specificity.Total != before-20 {
		t.Errorf("marked %+v; %d seconds count, of %d before", e, u.score.live.Specificity.Total, before)
	}
	u.keys(fyne.KeyDelete)
	u.timeline.SetCursor(200)
	if u.keys("4"); u.score.live.Specificity.Total != before || len(u.outcome.panes) != 8 || u.score.live.Returns[0].Raters != 2 {
		t.Errorf("with a second rater's ROSC: panes %q, score %+v", u.paneNames(), u.score.live)
	}
	u.timeline.SetCursor(0)
	if u.keys("n"); u.timeline.Cursor() != u.score.live.WrongSec[0] {
		t.Errorf("the next wrong second is at %g", u.timeline.Cursor())
	}
}

func TestAPinnedResultStaysAsItWas(t *testing.T) {
	u, _ := withCase(t)
	before := u.score.live
	u.keys("a")
	u.enter("ar_order", "6")
	indicator := u.outcome.panes[6].Layers
	if u.score.pinned.Sensitivity != before.Sensitivity || u.score.live.Sensitivity == before.Sensitivity || len(indicator) != 3 || len(indicator[2].TimesSec) == 0 {
		t.Errorf("sensitivity %v before, %v for A, %v live; %d layers", before.Sensitivity, u.score.pinned.Sensitivity, u.score.live.Sensitivity, len(indicator))
	}
	if u.keys("x"); u.c.Values()["ar_order"] != 18 || u.pin.values["ar_order"] != 6 {
		t.Error("the swap did not exchange the two")
	}
}

func TestEveryMethodShowsItsSimulatedCase(t *testing.T) {
	u := newUser(t, t.TempDir())
	for _, m := range catalog.All() {
		u.start(casefile.Request{Method: m})
		u.settle()
		if u.window.Canvas().Capture(); !u.outcome.complete() || len(u.outcome.panes) < 2 || len(u.modals) > 0 {
			t.Errorf("%s: panes %q, error %v, dialog %q", m.Name, u.paneNames(), u.outcome.err, dialogText(u.shell))
		}
		for _, item := range u.tune.inspector.topicItems() {
			item.Action()
			if u.settle(); len(u.modals) > 0 {
				t.Fatalf("%s, %s: %s", m.Name, item.Label, dialogText(u.shell))
			}
		}
	}
}

func TestALaneDeliversTheNewestAndSurvivesAPanic(t *testing.T) {
	u := newUser(t, t.TempDir())
	l := u.newLane()
	var delivered []int
	for n := range 4 {
		l.submit(func(ctx context.Context) func() {
			if n == 0 {
				<-ctx.Done()
			}
			return func() { delivered = append(delivered, n) }
		})
	}
	if u.settle(); !slices.Equal(delivered, []int{3}) {
		t.Errorf("delivered %v, want only the last", delivered)
	}
	l.submit(func(context.Context) func() { panic("on purpose") })
	u.settle()
	u.expectDialog("on purpose")
}

// BenchmarkSlider times a slider's move on an hour until the panes that it changes
// are drawn, in a window of 1920×1080 that shows CPR. It gives the median.
func BenchmarkSlider(b *testing.B) {
	source, err := cases.Simulate(b.Context(), catalog.Simulators()[0], map[string]float64{"post_rosc_s": 1585})
	if err != nil {
		b.Fatal(err)
	}
	for _, slider := range []struct {
		name   string
		values [2]float64
	}{{"mu", [2]float64{0.003, 0.002}}, {"harmonics", [2]float64{8, 9}}, {"ar_order", [2]float64{19, 18}}, {"delta_bl", [2]float64{-0.02, -0.03}}} {
		b.Run(slider.name, func(b *testing.B) {
			u := newUser(b, b.TempDir())
			u.window.Resize(fyne.NewSize(1920, 1080))
			u.show(cases.New(source))
			u.settle()
			var rasters []*canvas.Raster
			for _, o := range test.LaidOutObjects(u.stack) {
				if raster, is := o.(*canvas.Raster); is {
					rasters = append(rasters, raster)
				}
			}
			if len(rasters) < len(u.outcome.panes) {
				b.Fatalf("%d pictures for %d panes", len(rasters), len(u.outcome.panes))
			}
			spec, _ := u.c.Method.Params.Find(slider.name)
			var times []float64
			for i := 0; b.Loop(); i++ {
				began := time.Now()
				u.setParam(spec, slider.values[i%2])
				u.until(u.current)
				for _, r := range rasters {
					r.Generator(int(r.Size().Width), int(r.Size().Height))
				}
				times = append(times, 1000*time.Since(began).Seconds())
			}
			slices.Sort(times)
			b.ReportMetric(times[len(times)/2], "ms")
		})
	}
}
