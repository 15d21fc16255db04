package simulate_test

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/dsp/simulate"
)

func TestLaserHasTheStatedMotionAndCarrier(t *testing.T) {
	p := simulate.DefaultLaserParams()
	p.DurationSec = 4
	c, err := simulate.Laser(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "RMS displacement", stat.StdDev(c.Recording.Channels[3].Samples, nil), p.MotionUM, 0.15*p.MotionUM)
	monitor := c.Recording.Channels[0].Slice(0, 0.1)
	if carrier, beside := line(monitor, 60*40e3), line(monitor, 60*41e3); !(carrier > 100*beside) {
		t.Errorf("the line at 40 kHz is %g, and that at 41 kHz %g", carrier, beside)
	}
}

func TestLaserAndWalkNameAFieldOutOfRange(t *testing.T) {
	laser, walk := simulate.DefaultLaserParams(), simulate.DefaultWalkParams()
	laser.DurationSec, walk.WalkSec = 1e9, math.NaN()
	if _, err := simulate.Laser(t.Context(), laser); err == nil || !strings.Contains(err.Error(), "DurationSec") {
		t.Errorf("got %v", err)
	}
	if _, err := simulate.Walk(t.Context(), walk); err == nil || !strings.Contains(err.Error(), "WalkSec") {
		t.Errorf("got %v", err)
	}
}
