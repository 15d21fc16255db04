package cases_test

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/testdata/shared"
)

// stamped returns ten minutes without compressions that say when they began, unless that is "".
func stamped(start string) cases.Source {
	s := casetest.MadeSource("", casetest.Sine("Flow", "", 10, 600))
	if start != "" {
		s.Recording.Start = casetest.Must(time.Parse(time.DateTime, "2024-05-06 "+start))
	}
	return s
}

func TestAFileWithoutCompressionsIsPlacedByItsClockOrNotAtAll(t *testing.T) {
	for _, c := range []struct {
		start, how string
		offsetSec  float64
	}{
		{"10:02:00", "may be off", 120},
		{"10:00:00", "may be off", 0},
		{"08:00:30", "2 h between their clocks", 30},
		{"10:45:00", "", 0},
		{"", "", 0},
	} {
		joined := cases.New(stamped("10:00:00"))
		joined.Add(stamped(c.start))
		placed, err := joined.Place(t.Context(), []int{1})
		if c.how == "" {
			casetest.WantError(t, err, "made.edf")
			continue
		}
		if len(placed) != 1 || placed[0].Clock.OffsetSec != c.offsetSec || !strings.Contains(placed[0].How, c.how) {
			t.Errorf("starting at %s, it is placed %+v; error %v", c.start, placed, err)
		} else if placed[0].Clock == (cases.Clock{}) {
			t.Errorf("starting at %s, it still counts as unaligned", c.start)
		}
	}
}

// The ventilator's files are stamped in universal time on the monitor's clock, which is not the defibrillator's.
func TestTheAnimalsFilesFindOneClock(t *testing.T) {
	read := func(name string) cases.Source {
		return casetest.Must(cases.Read(t.Context(), shared.Path(t, "data/animal-vf/"+name), format.Options{}))
	}
	c := cases.New(read("LP15.tar.gz"))
	c.Add(read("vital_file.vit"))
	c.Add(read("capno.csv.bz2"))
	placed := casetest.Must(c.Place(t.Context(), []int{1, 2}))
	later := c.Sources[2].Recording.Start.Add(time.Hour).Sub(c.Sources[1].Recording.Start).Seconds()
	if math.Abs(placed[0].Clock.OffsetSec-8164.66) > 0.1 || math.Abs(placed[1].Clock.OffsetSec-8164.66-later) > 0.1 || later > 2 {
		t.Errorf("placed %+v; the CO2 says that it began %g s after the monitor", placed, later)
	}
}
