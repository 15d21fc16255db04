package cli

import (
	"math"
	"strings"
	"testing"

	"github.com/roscope/roscope/testdata/shared"
)

func TestAlignDefibrillatorAndMonitor(t *testing.T) {
	var printed struct {
		OffsetSec   float64 `json:"offset_s"`
		Correlation float64
	}
	out, _ := expectExit(t, 0, "align", shared.Path(t, "data/animal-vf/LP15.tar.gz"),
		shared.Path(t, "data/animal-vf/vital_file.vit"), "--json")
	decodeInto(t, out, &printed)
	if math.Abs(printed.OffsetSec-8164.66) > 0.25 || printed.Correlation < 0.8 {
		t.Errorf("got %s", out)
	}
}

func TestAlignByNamedChannelsAndWithoutAMatch(t *testing.T) {
	animal := shared.Path(t, "data/animal-vf/excerpt.csv")
	human := shared.Path(t, "data/human-manual-cpr/excerpt.csv")
	out, _ := expectExit(t, 0, "align", animal, animal, "--channel", "abp=ABP")
	if !strings.Contains(out, "0.000 s") || !strings.Contains(out, "ABP with ABP") {
		t.Errorf("got %s", out)
	}
	out, remarks := expectExit(t, 1, "align", animal, human, "--json")
	if out != "" || !strings.Contains(remarks, "no convincing match") {
		t.Errorf("two experiments give %s%s", out, remarks)
	}
	expectExit(t, 1, "align", animal, animal, "--channel", "abp=nothing")
	expectExit(t, 2, "align", animal, animal, "--channel", "nothing=ABP")
	expectExit(t, 2, "align", animal)
}
