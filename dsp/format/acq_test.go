package format

import (
	"testing"

	"github.com/roscope/roscope/dsp/signal"
)

func TestExpectedAcqKnowledge(t *testing.T) {
	for _, name := range []string{"iso_8859_1", "r35_test", "physio-3.8.1", "physio-3.8.1-c", "physio-5.0.1", "physio-5.0.1-c"} {
		checkExpected(t, "acq/"+name+".acq")
	}
	checkExpected(t, "acq/r42_test.acq", because("the usual reader counts samples, of 1 ms", func(want *expectedFile, _ *signal.Recording) {
		for i := range want.FirstAnnotations {
			want.FirstAnnotations[i].TimeSec /= 1000
		}
	}))
}
