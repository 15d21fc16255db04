package casefile

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/shared"
)

// releasedCase puts the case that the first release saved on one of the shared inputs in a folder,
// beside a copy of the input named content. Each pair of edits replaces a text in the case file.
func releasedCase(t *testing.T, input, content string, edits ...string) (casePath string) {
	t.Helper()
	folder, name := t.TempDir(), strings.TrimSuffix(input, filepath.Ext(input))+Extension
	recording := casetest.WriteFile(t, folder, input, string(casetest.Must(os.ReadFile(shared.Path(t, "inputs/"+content)))))
	hourAgo := time.Now().Add(-time.Hour)
	casetest.Check(t, os.Chtimes(recording, hourAgo, hourAgo))
	text := string(casetest.Must(os.ReadFile(filepath.Join("../../../testdata/case-edition1", name))))
	for pair := range slices.Chunk(edits, 2) {
		if !strings.Contains(text, pair[0]) {
			t.Fatalf("%s lacks %q", name, pair[0])
		}
		text = strings.Replace(text, pair[0], pair[1], 1)
	}
	return casetest.WriteFile(t, folder, name, text)
}

// touch makes a file newer than its case file.
func touch(t *testing.T, path string) {
	t.Helper()
	later := time.Now().Add(time.Hour)
	casetest.Check(t, os.Chtimes(path, later, later))
}

// alarms returns the warnings that a source has because of its case file.
func alarms(t *testing.T, s cases.Source) string {
	t.Helper()
	alone := casetest.Must(format.Open(t.Context(), s.Path, format.Options{RateHz: s.RateHz}))
	return strings.Join(s.Recording.Warnings[len(alone.Warnings):], "; ")
}

func eventsOf(c *cases.Case, source int) (events []signal.Event) {
	for _, e := range c.Events {
		if e.Source == source {
			events = append(events, e.Event)
		}
	}
	return events
}

func listEvents(events []signal.Event) string {
	var lines []string
	for _, e := range events {
		if e.Label != signal.LabelCompression {
			lines = append(lines, fmt.Sprintf("%s %.3f s %g J", e.Label, e.TimeSec, e.EnergyJ))
		}
	}
	slices.Sort(lines)
	return strings.Join(lines, ", ")
}

func TestReleasedCasesOpenWholeOnCorrectedReadings(t *testing.T) {
	for _, test := range []struct {
		input string
		// channel has the role and the pane. ownSec is where the user's mark belongs, if not at 3 s.
		channel string
		ownSec  float64
		// rescaled says that the pane's range must follow the values, and unproven that the
		// first reading cannot be repeated.
		rescaled, unproven bool
		alarm              string
	}{
		{input: "tdms_groups.tdms", channel: "CPR/ABP"},
		{input: "tdms_scale_group.tdms", channel: "ABP", rescaled: true},
		{input: "tdms_scale_advanced.tdms", channel: "ABP", rescaled: true},
		{input: "tdms_scale_no_count.tdms", channel: "ABP", rescaled: true},
		{input: "biopac_millisec.txt", channel: "ECG - ECG100C"},
		{input: "opensignals_counter.txt", channel: "ECG"},
		{input: "e4_BVP.csv", channel: "BVP"},
		{input: "zero_dropouts.csv", channel: "PPG"},
		{input: "vital_packed.vital", channel: "Mon/ART"},
		{input: "zoll_1mV.json", channel: "Pads ECG", ownSec: 6, rescaled: true},
		{input: "zoll_msec_restart.json", channel: "Pads ECG", ownSec: 6, rescaled: true},
		{input: "edf_number_text.edf", channel: "ABP"},
		{input: "vitals_CprEventLog.xml"},
		{input: "compression_list.csv"},
		{input: "labchart_minutes.txt", channel: "ABP", ownSec: 435},
		{input: "labchart_simple.mat", channel: "ABP"},
		{input: "polar_clock.txt", channel: "channel 0"},
		{input: "lvm_absolute_x.lvm", channel: "ABP"},
		{input: "lvm_two_rates_No.lvm", channel: "ABP"},
		{input: "lvm_channel_clock.lvm", channel: "ABP"},
		{input: "timer.mat", channel: "hr"},
		{input: "xlsx_comma_text.xlsx", channel: "ECG"},
		{input: "comma_in_name.csv", channel: "ECG"},
		{input: "arduino_monitor_stamps.txt", channel: "Column 2"},
		{input: "serial_log_counter.txt", channel: "IR_RAW", unproven: true},
		{input: "micros_wrap.csv", channel: "ir", unproven: true},
		{input: "monitor_bursts_125hz.csv", channel: "Pleth", unproven: true, alarm: "the marks and the alignment"},
	} {
		t.Run(test.input, func(t *testing.T) {
			path := releasedCase(t, test.input, test.input)
			if !test.unproven && test.channel != "" {
				touch(t, filepath.Join(filepath.Dir(path), test.input)) // as copying the folder may
			}
			c := open(t, path)
			if got := alarms(t, c.Sources[0]); (got == "") != (test.alarm == "") || !strings.Contains(got, test.alarm) {
				t.Errorf("it warns: %q", got)
			}
			if got, want := listEvents(eventsOf(c, 0)), listEvents(c.Sources[0].Recording.Events); got != want {
				t.Errorf("the device's events are %s, want %s", got, want)
			}
			for _, own := range eventsOf(c, cases.ByUser) {
				want := cmp.Or(test.ownSec, 3)
				if !casetest.Near(own.TimeSec, want, 1e-3) || !casetest.Near(c.View.CursorSec, want, 1e-3) {
					t.Errorf("the user's mark is at %g s and the cursor at %g s, want %g s", own.TimeSec, c.View.CursorSec, want)
				}
			}
			if test.channel != "" {
				checkRoleAndPane(t, c, test.channel, test.rescaled)
			}
			casetest.Check(t, Save(c, path))
			if again := open(t, path); !again.SameWork(c) || alarms(t, again.Sources[0]) != "" {
				t.Errorf("saved and opened again, it has %v and warns %q", again.Events, again.Warnings())
			}
		})
	}
}

func checkRoleAndPane(t *testing.T, c *cases.Case, name string, rescaled bool) {
	t.Helper()
	i, pane := casetest.Must(c.FindChannel(name)), c.Layout()[0]
	if !slices.Equal(c.Holders(method.Reference), []int{i}) || pane.ID != c.Channels[i].ChannelID() {
		t.Errorf("the roles are %v, and the pane shows %s", casetest.Roles(c), pane.ID)
	}
	stats := c.Signal(i).Stats()
	if rescaled && !(casetest.Near(pane.Low, stats.Min, 1e-6) && casetest.Near(pane.High, stats.Max, 1e-6)) {
		t.Errorf("the pane reaches from %g to %g, and the channel has %+v", pane.Low, pane.High, stats)
	}
}

func TestMigrationLeavesTheUsersEditsAlone(t *testing.T) {
	const input, shock = "zoll_msec_restart.json", "[[event]]\ntime_s = 20.0\nlabel = \"shock\"\nsource = 1\n"
	for name, test := range map[string]struct {
		edits []string
		want  string
	}{
		"moved":   {[]string{"time_s = 20.0", "time_s = 21.5"}, "own 6.000 s 0 J, shock 21.500 s 0 J"},
		"renamed": {[]string{`"shock"`, `"first shock"`}, "first shock 50.000 s 150 J, own 6.000 s 0 J"},
		"deleted": {[]string{shock, ""}, "own 6.000 s 0 J"},
		"made":    {[]string{"source = 1\n", ""}, "own 6.000 s 0 J, shock 20.000 s 0 J"},
		"aligned": {
			[]string{".json\"\n", ".json\"\noffset_s = 100.0\ndrift_ppm = 1000.0\n", "time_s = 20.0", "time_s = 120.02"},
			"own 6.000 s 0 J, shock 150.050 s 150 J",
		},
	} {
		if got := listEvents(open(t, releasedCase(t, input, input, test.edits...)).PlainEvents()); got != test.want {
			t.Errorf("%s: %s, want %s", name, got, test.want)
		}
	}
}

func TestAChannelThatTheUserCalibratedIsNotScaledTwice(t *testing.T) {
	const input, roles = "zoll_1mV.json", "roles = "
	for settings, want := range map[string]string{
		"":                                   "1 mV",
		"scale = -1.0\n":                     "-1 mV",
		"scale = 0.0025\nnew_unit = 'mV'\n":  "1 mV",
		"scale = 2.5\nnew_unit = 'uV'\n":     "1000 uV",
		"new_unit = 'counts'\n":              "400 counts",
		"scale = 2.0\nnew_name = 'Double'\n": "800 ",
	} {
		c := open(t, releasedCase(t, input, input, roles, settings+roles))
		peak := slices.Index(c.Original(0).Samples, 1)
		if got := fmt.Sprintf("%.6g %s", c.Signal(0).Samples[peak], c.Signal(0).Unit); got != want {
			t.Errorf("with %q the peak is %s, want %s", settings, got, want)
		}
	}
}

func TestAReplacedFileIsStillNoticed(t *testing.T) {
	for input, other := range map[string]string{
		"zoll_msec_restart.json":  "zoll_1mV.json",
		"vital_packed.vital":      "vital_raw_packets.vital",
		"zero_dropouts.csv":       "ppg_9hz.csv",
		"tdms_scale_group.tdms":   "tdms_groups.tdms",
		"biopac_millisec.txt":     "labchart_minutes.txt",
		"opensignals_counter.txt": "biopac_millisec.txt",
		"micros_wrap.csv":         "arduino_labels.txt",
	} {
		path := releasedCase(t, input, other, "path = ", "rate_hz = 50.0\npath = ")
		touch(t, filepath.Join(filepath.Dir(path), input))
		if c := open(t, path); !strings.Contains(alarms(t, c.Sources[0]), "case was saved") {
			t.Errorf("%s in place of %s: %q", other, input, c.Warnings())
		}
	}
	// A reading that can be repeated needs no help from the files' dates.
	if c := open(t, releasedCase(t, "zero_dropouts.csv", "dicrotic_98.csv")); alarms(t, c.Sources[0]) == "" {
		t.Errorf("an older file in its place: %q", c.Warnings())
	}
}

func TestAMovedRecordingIsFoundByItsFormerReading(t *testing.T) {
	for _, input := range []string{"zoll_1mV.json", "biopac_millisec.txt"} {
		c := open(t, releasedCase(t, input, input, `path = "`, `path = "gone/`))
		if got := alarms(t, c.Sources[0]); !strings.HasPrefix(got, "it is no longer in") || strings.Contains(got, "; ") {
			t.Errorf("%s warns: %s", input, got)
		}
	}
}

func TestAnAlignedSourceStaysWhereItWasPut(t *testing.T) {
	const input = "labchart_minutes.txt"
	path := releasedCase(t, input, input, "[[source]]\n", "[[source]]\nsimulator = 'manual'\n\n[[source]]\noffset_s = 10.0\n",
		"time_s = 2.0", "time_s = 12.0", "source = 1", "source = 2")
	c := open(t, path)
	got := fmt.Sprint(c.Signal(len(c.Channels)-1).StartSec, " ", listEvents(c.PlainEvents()))
	if want := "10 own 3.000 s 0 J, shock 12.000 s 0 J"; got != want {
		t.Errorf("%s, want %s", got, want)
	}
}
