package widgets

import (
	"math"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"
)

// rig is a stack of three panes on 1000 s, of which 100 to 200 s are in view.
type rig struct {
	*Stack
	window fyne.Window
}

func newRig(t *testing.T) rig {
	t.Helper()
	test.NewTempApp(t)
	timeline := NewTimeline()
	timeline.SetSpan(Interval{0, 1000})
	timeline.SetView(Interval{100, 200})
	r := rig{Stack: NewStack(timeline)}
	r.SetPanes(slices.Repeat([]Pane{{Title: "x", Weight: 1, Shiftable: true, Layers: []Layer{{Trace: NewTrace([]float64{0, 1, 0}, 0, 0.002)}}}}, 3))
	r.SetMarkers([]Marker{{Interval: Interval{120, 140}, Label: "an interval"}})
	r.window = test.NewTempWindow(t, r.Stack)
	r.window.SetPadded(false)
	r.window.Resize(fyne.NewSize(1200, 644))
	return r
}

func (r rig) at(sec float64, y float32) fyne.Position { return fyne.NewPos(r.renderer.xOf(sec), y) }

func (r rig) drag(from, to fyne.Position, modifier fyne.KeyModifier) {
	r.MouseDown(&desktop.MouseEvent{Modifier: modifier})
	half := fyne.NewDelta((to.X-from.X)/2, (to.Y-from.Y)/2)
	r.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: from.Add(half)}, Dragged: half})
	r.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: to}, Dragged: half})
	r.DragEnd()
}

func near(a, b Interval) bool { return math.Abs(a.From-b.From) < 0.01 && math.Abs(a.To-b.To) < 0.01 }

func TestGesturesInTime(t *testing.T) {
	r := newRig(t)
	timeline := r.timeline
	if r.drag(r.at(170, 100), r.at(130, 100), fyne.KeyModifierShift); !near(timeline.Selection(), Interval{130, 170}) {
		t.Errorf("selected %v", timeline.Selection())
	}
	if r.drag(r.at(110, 640), r.at(190, 640), 0); math.Abs(timeline.Cursor()-190) > 0.01 {
		t.Errorf("scrubbed to %g", timeline.Cursor())
	}
	var moved Interval
	r.OnMarkerMoved = func(_ int, to Interval) { moved = to }
	if r.drag(r.at(140, 10), r.at(155, 10), 0); !near(moved, Interval{120, 155}) {
		t.Errorf("the marker became %v", moved)
	}
	var shift float64
	r.OnShifted = func(_ int, sec float64) { shift = sec }
	if r.drag(r.at(150, 100), r.at(143, 100), fyne.KeyModifierShortcutDefault); math.Abs(shift+7) > 0.01 {
		t.Errorf("shifted by %g", shift)
	}
	if r.drag(r.at(180, 100), r.at(150, 100), 0); !near(timeline.View(), Interval{130, 230}) {
		t.Errorf("panned to %v", timeline.View())
	}
	// However hard the wheel is spun, a step is two notches, about the pointer.
	r.Scrolled(&fyne.ScrollEvent{PointEvent: fyne.PointEvent{Position: r.at(155, 100)}, Scrolled: fyne.NewDelta(0, 31250)})
	if !near(timeline.View(), Interval{139, 203}) {
		t.Errorf("zoomed to %v", timeline.View())
	}
	timeline.Back()
	if timeline.Back(); !near(timeline.View(), Interval{100, 200}) {
		t.Errorf("two steps back is %v", timeline.View())
	}
	if timeline.Zoom(1e9, 150); timeline.View() != timeline.Span() {
		t.Errorf("zoomed out to %v", timeline.View())
	}
}

func TestGesturesOnPanes(t *testing.T) {
	r := newRig(t)
	var weights []float64
	r.OnResized = func(w []float64) { weights = w }
	edge := r.renderer.edges[1]
	if r.drag(r.at(150, edge), r.at(150, edge+100), 0); len(weights) != 3 || math.Abs(weights[0]-1.5) > 0.02 || math.Abs(weights[1]-0.5) > 0.02 {
		t.Errorf("weights %v", weights)
	}
	var move [2]int
	r.OnMoved = func(pane, to int) { move = [2]int{pane, to} }
	if r.drag(fyne.NewPos(20, 600), fyne.NewPos(20, 60), 0); move != [2]int{2, 0} {
		t.Errorf("moved %v", move)
	}
	low, high := r.Range(0)
	axis := fyne.PointEvent{Position: fyne.NewPos(r.renderer.look.gutter()-10, 100)}
	r.Scrolled(&fyne.ScrollEvent{PointEvent: axis, Scrolled: fyne.NewDelta(0, -wheelNotch)})
	if l, h := r.Range(0); math.Abs((h-l)/(high-low)-wheelFactor) > 1e-9 {
		t.Errorf("the range went from %g–%g to %g–%g", low, high, l, h)
	}
	r.Tapped(&axis)
	r.Tapped(&axis)
	if l, h := r.Range(0); l != low || h != high {
		t.Errorf("a double click left the range at %g–%g", l, h)
	}
}

func TestTheCursorRedrawsNoPane(t *testing.T) {
	r := newRig(t)
	stale := func() bool { return slices.ContainsFunc(r.renderer.plots, func(p *plot) bool { return p.stale }) }
	r.window.Canvas().Capture()
	r.timeline.SetCursor(150)
	r.timeline.Select(110, 120)
	r.SetShade(Interval{145, 150})
	if r.SetPanes(r.panes); stale() {
		t.Error("a pane must be drawn again after the cursor moved")
	}
	if r.timeline.Pan(1); !stale() {
		t.Error("no pane is drawn again after a pan")
	}
}

func TestSliderGivesRoundValuesAndPassesKeysOn(t *testing.T) {
	test.NewTempApp(t)
	s := NewSlider(SliderRange{Min: 2e-5, Max: 0.2, Default: 0.01, Log: true})
	window := test.NewTempWindow(t, s)
	window.Resize(fyne.NewSize(300, 40))
	var (
		values []float64
		passed fyne.KeyName
	)
	s.OnChanged = func(v float64) { values = append(values, v) }
	window.Canvas().SetOnTypedKey(func(e *fyne.KeyEvent) { passed = e.Name })
	s.SetValue(0.1)
	test.TapAt(s, fyne.NewPos(s.Size().Width/2, 5))
	s.TypedKey(&fyne.KeyEvent{Name: fyne.KeyRight})
	s.TypedKey(&fyne.KeyEvent{Name: fyne.KeySpace})
	s.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(-50, 5)}})
	if want := []float64{0.002, 0.0022, 2e-5}; !slices.Equal(values, want) || passed != fyne.KeySpace {
		t.Errorf("values %v, want %v; passed on %q", values, want, passed)
	}
	if got := (SliderRange{Min: -0.12, Max: -0.001}).at(0.756); got != -0.03 {
		t.Errorf("an even slider gave %v", got)
	}
}

func TestAPaneSaysWhereItsSignalIs(t *testing.T) {
	r := newRig(t)
	r.SetPanes([]Pane{{Layers: []Layer{{Trace: NewTrace(make([]float64, 100), 300, 1)}}}})
	for view, want := range map[Interval]string{{100, 200}: "This begins later in the case.", {250, 350}: "", {500, 600}: "This ends earlier in the case."} {
		r.timeline.SetView(view)
		if got, hasAxis := r.panes[0].beyond(view), len(r.renderer.plots[0].gridValues) > 0; got != want || hasAxis != (want == "") {
			t.Errorf("in %v the pane says %q, want %q; it has an axis: %v", view, got, want, hasAxis)
		}
	}
	for _, layer := range []Layer{{Kind: Bars, Times: []float64{300}, Values: []float64{1}}, {Trace: NewTrace(nil, 300, 1)}} {
		if got := (Pane{Layers: []Layer{layer}}).beyond(Interval{100, 200}); got != "" {
			t.Errorf("a pane of %+v says %q", layer, got)
		}
	}
}
