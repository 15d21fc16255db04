package scene

import (
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/figure"
)

func TestTwinsGoByNameBeforeHue(t *testing.T) {
	pressures := func(titles string) (panes []Shown) {
		for title := range strings.FieldsSeq(titles) {
			panes = append(panes, Shown{Pane: figure.Pane{Title: title, Unit: "mmHg", Hue: figure.Rose, Layers: []figure.Layer{{}}}})
		}
		return panes
	}
	for _, test := range []struct {
		upper, lower string
		want         [][2]int
	}{
		{"Femoral Aorta", "Aorta", [][2]int{{1, 0}}},
		{"Aorta ABP", "Aorta ART", [][2]int{{0, 0}, {1, 1}}},
	} {
		if got := Twins(pressures(test.upper), pressures(test.lower)); !slices.Equal(got, test.want) {
			t.Errorf("%s above %s: the twins are %v, want %v", test.upper, test.lower, got, test.want)
		}
	}
}
