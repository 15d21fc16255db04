package cases

import (
	"slices"
	"testing"

	"github.com/roscope/roscope/dsp/signal"
)

func TestHistory(t *testing.T) {
	var h History
	c := New(Source{Recording: &signal.Recording{}})
	set := func(order float64, label, key string) {
		h.Record(c, label, key)
		c = c.Clone()
		c.SetValues(c.Values().With("ar_order", order))
	}
	walk := func(move func(*Case) (*Case, bool), want ...float64) {
		t.Helper()
		var orders []float64
		for next, moved := move(c); moved; next, moved = move(c) {
			c = next
			orders = append(orders, next.Values()["ar_order"])
		}
		if !slices.Equal(orders, want) {
			t.Errorf("the steps lead to %v, want %v", orders, want)
		}
	}
	set(20, "Drag", "slider")
	set(21, "Drag", "slider")
	h.Seal()
	set(22, "Drag again", "slider")
	set(23, "Type", "")
	set(24, "Type again", "")
	c.View.CursorSec = 7
	c.Path = "saved.roscope"
	walk(h.Undo, 23, 22, 21, 18)
	if undo, redo := h.Labels(); undo != "" || redo != "Drag" || c.View.CursorSec != 7 || c.Path != "saved.roscope" {
		t.Errorf("the labels are %q and %q, the view is %v and the path %q", undo, redo, c.View, c.Path)
	}
	walk(h.Redo, 21, 22, 23, 24)
	set(30, "Drag", "slider")
	c, _ = h.Undo(c)
	set(31, "Drag", "slider") // an undo in the middle of a drag ends its step
	walk(h.Redo)
	walk(h.Undo, 24, 23, 22, 21, 18)
}

func TestHistoryIsBounded(t *testing.T) {
	for events, want := range map[int]int{0: maxSteps, maxEventsKept / 20: 20, maxEventsKept / 5: minSteps} {
		var h History
		c := &Case{Events: make([]Event, events)}
		for range maxSteps + 5 {
			h.Record(c, "Edit", "")
		}
		if len(h.past) != want {
			t.Errorf("with %d events %d steps are kept, want %d", events, len(h.past), want)
		}
	}
}

func TestHistoryForgetsOldSimulations(t *testing.T) {
	var h History
	samples := make([]float64, maxSamplesKept/20+40) // never touched, so it takes no memory
	for i := range 40 {
		h.Record(&Case{Channels: []Channel{{samples: samples[i:][:maxSamplesKept/20]}}}, "Change", "")
	}
	if len(h.past) != 21 {
		t.Errorf("%d steps are kept, want 21", len(h.past))
	}
}
