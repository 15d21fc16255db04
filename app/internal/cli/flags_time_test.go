package cli

import (
	"math"
	"strings"
	"testing"
)

func TestATableAlsoGivesTimesFromAnEvent(t *testing.T) {
	inFolderWith(t, map[string]string{"marks.csv": "time_s,duration_s,label,rater\n2,0,bolus,\n7.5,0,bolus,\n"})
	succeed(t, "simulate", "--preset", "manikin", "--set", "length_s=15", "-o", "a.edf")
	analyze := []string{"analyze", "a.edf", "marks.csv", "--method", "depth"}
	columns := succeed(t, append(analyze, "--zero", "bolus#2")...).columns(t)
	elapsed, fromZero := columns["time_s"], columns["time_from_zero_s"]
	if len(elapsed) == 0 || len(fromZero) != len(elapsed) || math.Abs(elapsed[0]-fromZero[0]-7.5) > 1e-6 {
		t.Errorf("the times are %v, and from the second bolus %v", elapsed, fromZero)
	}
	if _, stderr := expectExit(t, 1, append(analyze, "--zero", "bolus#3")...); !strings.Contains(stderr, "the case has 2") {
		t.Errorf("a third bolus gives %q", stderr)
	}
	expectExit(t, 2, append(analyze, "--zero", "bolus", "--clock")...)
}
