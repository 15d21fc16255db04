package casefile

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
)

func TestVersion1IsReadForGood(t *testing.T) {
	c := open(t, filepath.Join(version1, "case.roscope"))
	abp := c.Signal(c.Holders(method.ABP)[0])
	ecg := c.Signal(c.Holders(method.ECG)[0])
	for i, test := range [][2]string{
		{fmt.Sprint(c.Recording().Warnings, len(c.Sources), len(c.Channels)), "[] 2 5"},
		{fmt.Sprintf("%s %s %.1f", abp.Name, abp.Unit, abp.Samples[0]), "Aorta mmHg 96.8"},
		{fmt.Sprintf("%.4f %g %g", ecg.RateHz, ecg.StartSec, ecg.Samples[1]), "19.9960 0.25 0.841"},
		{fmt.Sprint(c.Channels[1].Roles, c.Sources[1].Table.Separator), "[tti reference];"},
		{
			fmt.Sprint(c.Events),
			"[{{0.2 0 cpr-start  0 0 0} -1} {{0.5 0 shock  0 0 0} 1} {{0.75 0.5 exclude A 0 0 0} -1} " +
				"{{1.5 0 \"μ\" \\ Ω\nΔ B 51 102 0} -1}]",
		},
		{
			fmt.Sprint(c.Method.Name, c.Method.Params.Changes(c.Values())),
			"pulse[mu=0.004 ar_order=22 ppg_kind=raw invert_ppg=true]",
		},
		{fmt.Sprint(c.Layout()), "[{clean false 1 -0.05 0.05 false 0 0 false [] []} {channel:2.1 true 2 0 0 true -40 -5 true [] []}]"},
		{fmt.Sprint(c.View, c.ShowTruth), "{0.5 1.75 1} true"},
	} {
		if test[0] != test[1] {
			t.Errorf("line %d is %s, want %s", i+1, test[0], test[1])
		}
	}
	s := open(t, filepath.Join(version1, "simulated.roscope"))
	got := s.Sources[0]
	if got.Simulator.Name != "manual" ||
		got.SimulatorValues["seed"] != 7 ||
		s.Origin() != signal.Simulated ||
		len(s.Holders(method.PPG)) != 1 {
		t.Errorf("the simulated case has %s with %v", got.Simulator.Name, got.SimulatorValues)
	}
}

func TestASimulatedCaseOfTheReleaseKeepsItsChannelsUntilMoreAreAskedFor(t *testing.T) {
	c := open(t, filepath.Join(version1, "simulated.roscope"))
	if len(c.Channels) != 5 || len(c.Warnings()) > 0 {
		t.Fatalf("it has %d channels and the warnings %q", len(c.Channels), c.Warnings())
	}
	record := func(on float64) {
		s := c.Sources[0]
		c.Replace(0, casetest.Must(cases.Simulate(t.Context(), s.Simulator, s.SimulatorValues.With("rap_and_co2", on))))
	}
	c.Channels[2].Name, c.Channels[3].Roles = "Aorta", nil
	record(1)
	if got := fmt.Sprint(c.Channels[2].Name, casetest.Roles(c)); got != "Aorta[[ppg] [tti] [abp] [] [accel] [cvp] [co2]]" {
		t.Errorf("with RAP and CO2 the name and roles are %s", got)
	}
	c.Layouts["pulse"] = []cases.Pane{{ID: c.Channels[2].ChannelID(), Overlay: []string{c.Channels[5].ChannelID()}}}
	record(0)
	if len(c.Channels) != 5 || c.Channels[2].Name != "Aorta" || len(c.Layout()[0].Overlay) > 0 {
		t.Errorf("without them again, it has the roles %v and the panes %+v", casetest.Roles(c), c.Layout())
	}
}

func TestVersion1KeepsAMixture(t *testing.T) {
	folder, _ := copyOfVersion1(t)
	path := filepath.Join(folder, "mixture.roscope")
	want := param.Values{"rate_per_min": 90, "size": 25, cases.PulseStart: 0.5, "irregularity": 3}
	c := open(t, path)
	if !reflect.DeepEqual(c.AddedPulse(), want) || c.Origin() != signal.Mixture || len(c.Recording().Warnings) > 0 {
		t.Errorf("the added pulse is %v, and the warnings %v", c.AddedPulse(), c.Recording().Warnings)
	}
	casetest.Check(t, os.WriteFile(path,
		[]byte(strings.Replace(string(casetest.Must(os.ReadFile(path))), "= 90", "= 9000", 1)), 0o600))
	_, err := Open(t.Context(), []string{path}, OpenOptions{})
	if err == nil || !strings.Contains(err.Error(), `"PPG": added_pulse: rate_per_min is 9000`) {
		t.Errorf("a rate out of range gives the error %v", err)
	}
}
