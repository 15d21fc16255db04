package widgets

import (
	"slices"
	"testing"
)

func TestAnImportantMarkerIsLabelledAmongAnyNumberOfOthers(t *testing.T) {
	r := newRig(t)
	var markers []Marker
	for sec := 100.0; sec < 200; sec += 0.25 {
		markers = append(markers, Marker{Interval: Interval{sec, sec}, Label: "a prompt of the device"})
	}
	const shock = 201
	labelled := func() bool {
		r.SetMarkers(slices.Clone(markers))
		return slices.ContainsFunc(r.renderer.grips, func(g grip) bool { return g.marker == shock })
	}
	if labelled() {
		t.Fatal("control: the marker has room for its label without a priority")
	}
	if markers[shock].Priority = 1; !labelled() {
		t.Error("the marker with the highest priority has no label")
	}
}
