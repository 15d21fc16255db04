package param

import (
	"slices"
	"strings"
	"testing"
)

type settings struct {
	gain   float64
	order  int
	mode   int
	invert bool
}

func declared() (Specs, func(Values) settings) {
	return Declare(settings{gain: 0.5, order: 4}, func(s *settings) []Field {
		return []Field{
			Float(&s.gain, Spec{Name: "gain", Min: -1, Max: 1}),
			Int(&s.order, Spec{Name: "order", Min: 1, Max: 9}),
			Choice(&s.mode, Spec{Name: "mode"}, "slow", "fast"),
			Bool(&s.invert, Spec{Name: "invert"}),
		}
	})
}

func TestAssignmentsReachTheStruct(t *testing.T) {
	specs, build := declared()
	values, err := specs.Assign(nil, "gain = −0,25", "mode=Fast", "invert=yes", "order=4")
	if err != nil {
		t.Fatal(err)
	}
	if got, want := build(values), (settings{gain: -0.25, order: 4, mode: 1, invert: true}); got != want {
		t.Errorf("built %+v, want %+v", got, want)
	}
	if got, want := specs.Changes(values), []string{"gain=-0.25", "mode=fast", "invert=true"}; !slices.Equal(got, want) {
		t.Errorf("changes = %q, want %q", got, want)
	}
	if got := build(nil); got != (settings{gain: 0.5, order: 4}) {
		t.Errorf("building changed the defaults to %+v", got)
	}
}

func TestBadValuesNameTheirCause(t *testing.T) {
	specs, _ := declared()
	for assignment, want := range map[string]string{
		"gain=2":    "gain is 2, and must be from -1 to 1",
		"gain=NaN":  `gain: "NaN" is not a number`,
		"order=2.5": "whole number",
		"mode=1":    "one of slow, fast",
		"gian=1":    `no parameter "gian"`,
		"gain":      "NAME=VALUE",
	} {
		if _, err := specs.Assign(nil, assignment); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: error %v, want %q in it", assignment, err, want)
		}
	}
}
