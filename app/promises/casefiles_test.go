package promises

import (
	"cmp"
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/testdata/shared"
)

// A correction is a deliberate difference between what a released case file says
// and the case that it opens as, because a migration mends a wrong reading.
type correction struct {
	// file is the case file's name, and why says what the release got wrong.
	file, why string
	// apply changes the file's content into what is expected.
	apply func(saved *savedCase)
}

// corrections has one entry for each; docs/promises.md shows an example.
var corrections = []correction{
	{
		file: "zoll.roscope",
		why:  "the ECG has a scale of 400 counts to the mV",
		apply: func(saved *savedCase) {
			saved.Sources[0].Channels[0].Unit = "mV"
			saved.Sources[0].Channels[4].Unit = "mV"
		},
	},
	{
		file:  "zoll.roscope",
		why:   "the impedance is in counts of an unknown size, and not in mOhm",
		apply: func(saved *savedCase) { saved.Sources[0].Channels[2].Unit = "" },
	},
	{
		file: "zoll.roscope",
		why:  "the clock of the device's events runs slow against its waves, which show the shock at 924.57 s",
		apply: func(saved *savedCase) {
			for i, e := range saved.Events {
				if e.Source == 1 {
					saved.Events[i].TimeSec *= 924.57 / 923.397
					// The lag does not grow quite evenly.
					saved.Events[i].toleranceSec = 0.03 + 0.1*e.TimeSec/1000
				}
				if e.Label == "shock" {
					saved.Events[i].toleranceSec = 0.05
				}
			}
		},
	},
	{
		file:  "zoll.roscope",
		why:   "the shock's energy was dropped",
		apply: func(saved *savedCase) { saved.setEnergies(150) },
	},
	{
		file:  "pig.roscope",
		why:   "the shocks' energies were dropped",
		apply: func(saved *savedCase) { saved.setEnergies(300, 360, 360, 360, 360) },
	},
	{
		file: "pig.roscope",
		why:  "the device's guesses at CPR passed for a rater's marks",
		apply: func(saved *savedCase) {
			for i, e := range saved.Events {
				if e.Source == 1 && (e.Label == "cpr-start" || e.Label == "cpr-stop") {
					saved.Events[i].Rater = "device"
				}
			}
		},
	},
}

// setEnergies gives the shocks their energies, in order of time.
func (saved *savedCase) setEnergies(energiesJ ...float64) {
	for i, e := range saved.Events {
		if e.Label == "shock" {
			saved.Events[i].EnergyJ, energiesJ = energiesJ[0], energiesJ[1:]
		}
	}
}

// savedCase is a case file of version 1 (docs/case-file.md), declared apart from the program's own reader.
type savedCase struct {
	Format     string
	Version    int
	Method     string
	View       savedView
	Sources    []savedSource          `toml:"source"`
	Events     []savedEvent           `toml:"event"`
	Parameters map[string]savedValues `toml:"parameters"`
	Layouts    map[string][]savedPane `toml:"layout"`
}

type savedView struct {
	FromSec   float64 `toml:"from_s"`
	ToSec     float64 `toml:"to_s"`
	CursorSec float64 `toml:"cursor_s"`
	ShowTruth bool    `toml:"show_truth"`
}

type savedSource struct {
	Path      string
	RateHz    float64        `toml:"rate_hz"`
	OffsetSec float64        `toml:"offset_s"`
	DriftPPM  float64        `toml:"drift_ppm"`
	Channels  []savedChannel `toml:"channel"`
}

type savedChannel struct {
	Name, Unit, Fingerprint string
	NewName                 string `toml:"new_name"`
	NewUnit                 string `toml:"new_unit"`
	Scale                   float64
	Roles                   []string
}

type savedEvent struct {
	TimeSec      float64 `toml:"time_s"`
	DurationSec  float64 `toml:"duration_s"`
	Label, Rater string
	DepthMM      float64 `toml:"depth_mm"`
	RatePerMin   float64 `toml:"rate_per_min"`
	// Source counts from 1, and is 0 for the user's own.
	Source  int
	EnergyJ float64 `toml:"energy_j"`
	// toleranceSec is how exactly a correction knows the time.
	toleranceSec float64
}

type savedPane struct {
	ID                   string
	Weight, Low, High    float64
	STFT, Hz, Normalised bool
	FloorDB              float64 `toml:"floor_db"`
	CeilingDB            float64 `toml:"ceiling_db"`
}

func TestCaseFilesOpenWhole(t *testing.T) {
	for _, path := range glob(t, shared.Path(t, "released"), "*.roscope") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			var saved savedCase
			if unread := decodeTOML(t, readFile(t, path), &saved).Undecoded(); len(unread) > 0 {
				t.Fatalf("savedCase lacks the keys %v", unread)
			}
			for _, fix := range corrections {
				if fix.file == filepath.Base(path) {
					t.Log("corrected:", fix.why)
					fix.apply(&saved)
				}
			}
			c, err := casefile.Open(t.Context(), []string{path}, casefile.OpenOptions{})
			if err != nil {
				t.Fatal(err)
			}
			same(t, "the method", c.Method.Name, saved.Method)
			same(t, "the view", savedView{c.View.FromSec, c.View.ToSec, c.View.CursorSec, c.ShowTruth}, saved.View)
			checkSources(t, c, saved.Sources, filepath.Dir(path))
			checkEvents(t, c, saved.Events)
			for name, values := range saved.Parameters {
				m, err := catalog.Find(name)
				if err != nil {
					t.Fatal(err)
				}
				values.check(t, m.Params, c.Params[name])
			}
			for name, panes := range saved.Layouts {
				checkLayout(t, c, name, panes)
			}
		})
	}
}

// same fails the test unless something is as the file has it.
func same[T any](t *testing.T, what string, got, saved T) {
	t.Helper()
	if !reflect.DeepEqual(got, saved) {
		t.Errorf("%s is %+v, and the file has %+v", what, got, saved)
	}
}

func checkSources(t *testing.T, c *cases.Case, sources []savedSource, folder string) {
	t.Helper()
	if len(c.Sources) != len(sources) {
		t.Fatalf("there are %d sources, and the file has %d", len(c.Sources), len(sources))
	}
	for i, saved := range sources {
		s := c.Sources[i]
		if readFile(t, s.Path) != readFile(t, filepath.Join(folder, saved.Path)) {
			t.Errorf("source %d is %s, and the file has %s", i+1, s.Path, saved.Path)
		}
		same(t, "the rate given for "+s.Name(), s.RateHz, saved.RateHz)
		same(t, "the clock of "+s.Name(), s.Clock, cases.Clock{OffsetSec: saved.OffsetSec, DriftPPM: saved.DriftPPM})
		for index, channel := range saved.Channels {
			checkChannel(t, c, i, index, channel)
		}
		checkNoChangeIsReported(t, s)
	}
}

func checkChannel(t *testing.T, c *cases.Case, source, index int, saved savedChannel) {
	t.Helper()
	i := slices.IndexFunc(c.Channels, func(ch cases.Channel) bool { return ch.Source == source && ch.Index == index })
	if i < 0 {
		t.Errorf("the channel %q is gone", saved.Name)
		return
	}
	ch := c.Channels[i]
	var roles []string
	for _, role := range ch.Roles {
		roles = append(roles, string(role))
	}
	same(t, "the name of "+ch.ChannelID(), ch.Name, cmp.Or(saved.NewName, saved.Name))
	same(t, "the unit of "+saved.Name, ch.Unit, cmp.Or(saved.NewUnit, saved.Unit))
	same(t, "the scale of "+saved.Name, ch.Scale(), cmp.Or(saved.Scale, 1))
	same(t, "the list of roles of "+saved.Name, roles, saved.Roles)
}

// checkNoChangeIsReported allows only the warnings that the recording gives without
// its case file. Any other tells of a changed fingerprint, or a lost or new channel.
func checkNoChangeIsReported(t *testing.T, s cases.Source) {
	t.Helper()
	if len(s.Recording.Warnings) == 0 {
		return
	}
	alone, err := format.Open(t.Context(), s.Path, format.Options{RateHz: s.RateHz})
	if err != nil {
		t.Fatal(err)
	}
	for _, warning := range s.Recording.Warnings {
		if !slices.Contains(alone.Warnings, warning) {
			t.Errorf("%s warns: %s", s.Name(), warning)
		}
	}
}

func checkEvents(t *testing.T, c *cases.Case, events []savedEvent) {
	t.Helper()
	// A correction of times may have changed the order.
	slices.SortStableFunc(events, func(a, b savedEvent) int { return cmp.Compare(a.TimeSec, b.TimeSec) })
	same(t, "the number of events", len(c.Events), len(events))
	for i, saved := range events[:min(len(events), len(c.Events))] {
		e := c.Events[i]
		got := savedEvent{
			e.TimeSec, e.DurationSec, e.Label, e.Rater, e.DepthMM, e.RatePerMin, e.Source + 1, e.EnergyJ, saved.toleranceSec,
		}
		const toleranceSec = 1e-6 // for the rounding in a correction
		if math.Abs(got.TimeSec-saved.TimeSec) <= toleranceSec+saved.toleranceSec {
			got.TimeSec = saved.TimeSec
		}
		if got != saved {
			t.Errorf("event %d is %+v, and the file has %+v", i+1, got, saved)
			return
		}
	}
}

// checkLayout checks that a method's panes are set up as saved, and that the case has something by each ID.
func checkLayout(t *testing.T, c *cases.Case, methodName string, panes []savedPane) {
	t.Helper()
	m, err := catalog.Find(methodName)
	if err != nil {
		t.Fatal(err)
	}
	c = c.Clone()
	c.Method = m
	var got []savedPane
	for _, p := range c.Layout() {
		got = append(got, savedPane{p.ID, p.Weight, p.Low, p.High, p.STFT, p.Hz, p.Normalised, p.FloorDB, p.CeilingDB})
		if !slices.ContainsFunc(c.Offers(nil), func(o cases.Offer) bool { return o.ID == p.ID }) {
			t.Errorf("%s has no pane %q", methodName, p.ID)
		}
	}
	same(t, "the layout of "+methodName, got, panes)
}
