package pulserobust

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/catalog/internal/methodtest"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/shared"
)

// opened returns a shared file's channels with the roles that are guessed for them.
func opened(t *testing.T, path string) method.Input {
	t.Helper()
	recording, err := format.Open(t.Context(), shared.Path(t, path), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	in := method.Input{Channels: map[method.Role][]signal.Channel{}}
	for i, role := range method.GuessRoles(recording.Channels) {
		if role == "" {
			in.Unassigned = append(in.Unassigned, recording.Channels[i])
		} else {
			in.Channels[role] = append(in.Channels[role], recording.Channels[i])
		}
	}
	return in
}

func column(t *testing.T, r *method.Result, tableName, name string) table.Column {
	t.Helper()
	made := r.Tables[tableName]()
	i := slices.IndexFunc(made, func(c table.Column) bool { return c.Name == name })
	if i < 0 {
		t.Fatalf("%s has no column %s", tableName, name)
	}
	return made[i]
}

// The patient has wide complexes without a pulse, under about 540 compressions that RESP shows.
func TestAMonitorsRecordNeedsNoFlag(t *testing.T) {
	in := opened(t, "data/icu-cpr/b832s/121.hea")
	result := methodtest.Run(t, Method, in, nil, nil)
	methodtest.CheckMeasures(t, result, methodtest.Near("detection_percent", 0, 0), methodtest.Near("cannot_tell_s", 0, 5),
		methodtest.Near("compressions", 540, 40), methodtest.Near("organised_no_pulse_s", 292, 20))
	if status := result.Status(150); status.Text != "Organised rhythm, no pulse" || status.Hue != figure.Bad {
		t.Errorf("the status is %+v", status)
	}
	verdicts := column(t, result, "pauses", "finding").Texts
	if len(verdicts) == 0 || slices.ContainsFunc(verdicts, func(v string) bool { return !strings.HasPrefix(v, "no pulse") }) {
		t.Errorf("the pauses' verdicts are %q", verdicts)
	}
	// The control: with neither the ECG nor RESP, the compressions pass for a pulse.
	blind := methodtest.Run(t, Method, in, param.Values{"use_ecg": 0, "compressions_from": 5}, nil)
	methodtest.CheckMeasures(t, blind, methodtest.Near("detection_percent", 100, 20), methodtest.Near("compressions", 0, 0))
}

func TestAHeartbeatInRESPIsNoCompressionWhateverItsRole(t *testing.T) {
	in := opened(t, "data/icu-pulses/677.hea")
	for range 2 {
		methodtest.CheckMeasures(t, methodtest.Run(t, Method, in, nil, nil),
			methodtest.Near("compressions", 0, 0), methodtest.Near("pulse_rate_percent", 100, 1))
		in.Channels[method.TTI] = in.Unassigned[len(in.Unassigned)-1:]
	}
}

func TestAStrongSecondWaveKeepsItsRate(t *testing.T) {
	rate := methodtest.Run(t, Method, opened(t, "inputs/dicrotic_98.csv"), nil, nil).Detection.RatePerMin.Stats()
	if rate.Missing > 0 || rate.Min < 93 || rate.Max > 103 {
		t.Errorf("the rates are %+v", rate)
	}
}

func TestASecondSiteIsJudgedBesideTheFirst(t *testing.T) {
	_, in := manualCase(t)
	first := in.Channels[method.PPG][0]
	finger := first
	finger.Name, finger.Samples = "PPG finger", slices.Clone(first.Samples)
	clear(finger.Slice(150, math.Inf(1)).Samples)
	in.Unassigned = []signal.Channel{finger}
	result := methodtest.Run(t, Method, in, nil, nil)
	times, findings := column(t, result, "seconds", "time_s").Numbers, column(t, result, "seconds", "site2_finding").Texts
	if before, after := findings[slices.Index(times, 140)], findings[slices.Index(times, 170)]; before != "pulse" ||
		after != "cannot tell: dead PPG" || !(result.Detection.State.At(170) > 0) || result.Panes["site2-indicator"] == nil {
		t.Errorf("the second site has %q and then %q, where the first has state %g", before, after, result.Detection.State.At(170))
	}
	in.Channels[method.PPG] = []signal.Channel{finger}
	status := methodtest.Run(t, Method, in, nil, nil).Status(170)
	if !strings.HasPrefix(status.Text, "Cannot tell") || status.Hue != figure.Muted {
		t.Errorf("a dead PPG has the status %+v", status)
	}
}
