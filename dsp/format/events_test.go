package format

import (
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/dsp/signal"
)

func TestEventsFile(t *testing.T) {
	want := []signal.Event{{TimeSec: 10.5, DurationSec: 58, Label: "exclude", Rater: "A, B"}, {TimeSec: 1234.25, Label: "=bolus"}}
	const plain = "time_s,duration_s,label,rater\n10.5,58,exclude,\"A, B\"\n1234.25,0,'=bolus,\n"
	var written strings.Builder
	if err := WriteEvents(&written, want); err != nil || written.String() != plain {
		t.Errorf("wrote %q, %v", written.String(), err)
	}
	for _, content := range []string{
		plain,
		"\ufefftime_s;duration_s;label;rater\r\n10,5;58;exclude;A, B\r\n1.234,25;;=bolus;\r\n;;;\r\n",
		"Pig 7\n\nLabel\tRater\tTime_s\tDuration_s\nexclude\tA, B\t10.5\t58\n=bolus\t\t1,234.25",
		"onset (s),end (s),description,annotator\n10.5,68.5,exclude,\"A, B\"\n1234.25,,=bolus,\n",
		"time,duration,label,rater\n00:10.5,00:58,exclude,\"A, B\"\n20:34.25,,=bolus,\n",
	} {
		path := tableFile(t, content)
		if got, _, err := ReadEvents(t.Context(), path); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q: %+v, %v", content, got, err)
		}
		if r, err := Open(t.Context(), path, Options{}); err != nil || !slices.Equal(r.Events, want) || len(r.Channels) > 0 {
			t.Errorf("%q opens as %+v, %v", content, r, err)
		}
	}
}

func TestEventsFileFaults(t *testing.T) {
	const header = "time_s,duration_s,label,rater\n"
	for content, want := range map[string]string{
		header + "1,0,shock,\nsoon,0,rosc,\n":   `row 3: column "time_s" holds "soon"`,
		header + "soon,0,rosc,\n1,0,shock,\n":   `row 2: column "time_s" holds "soon"`,
		header + "1,0,shock,\n,,rosc,\n":        "row 3: column \"time_s\" is empty",
		header + "1,-2,shock,\n":                "row 2: the event lasts -2 s",
		"label,weight\nshock,3\nrosc,1\n":       "no column holds the times",
		"Time [s],PPG\n0,1\n0.004,2\n0.008,1\n": "samples, not events",
	} {
		if _, _, err := ReadEvents(t.Context(), tableFile(t, content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %s", content, err, want)
		}
	}
}
