package script_test

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/script"
	"github.com/roscope/roscope/app/internal/script/scripttest"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/control"
	"github.com/roscope/roscope/testdata/shared"
)

// The examples were written on the simulated animals 1 to 4, and are tried here on others. Informedness is
// specificity + sensitivity − 100 %, which is 0 for any guess.
func TestEachExampleFindsTheSimulatedPulseAndNoneInNoise(t *testing.T) {
	const leastInformedness, mostOfAControl, leastRightRates = 30, 10, 75
	for _, name := range []string{"minimal.py", "peak_search.py", "octave/periodic.m"} {
		t.Run(name, func(t *testing.T) {
			if filepath.Ext(name) == ".m" {
				scripttest.NeedOctave(t)
			} else {
				scripttest.NeedPython(t)
			}
			m, err := script.Load(t.Context(), filepath.Join("..", "..", "..", "examples", name))
			casetest.Check(t, err)
			defer script.Stop(m.Path)
			t.Run("recorded arrest", func(t *testing.T) { checkRecordedArrest(t, m) })
			scores := map[string][]score.Score{}
			for seed := range uint64(3) {
				c := casetest.Simulated(t, "automated", casetest.ShortProtocol.With("cycle_s", 120).With("seed", float64(201+seed)))
				ppg, _ := c.Input().First(method.PPG)
				for _, given := range append(control.All(ppg, seed), control.Control{Name: "PPG", Channel: ppg}) {
					in := c.Input()
					in.Channels[method.PPG] = []signal.Channel{given.Channel}
					result, err := new(method.Session).Run(t.Context(), m, in, nil, nil)
					casetest.Check(t, err)
					if s, err := new(score.Scorer).Score(t.Context(), c, result); err == nil { // a flat line may have no state
						scores[given.Name] = append(scores[given.Name], s)
					}
				}
			}
			if len(scores["PPG"]) != 3 || len(scores) < 4 {
				t.Fatalf("the PPG has %d scores, and %d controls have any", len(scores["PPG"]), len(scores)-1)
			}
			for given, all := range scores {
				s := score.Pool(all)
				informedness, rightRates := s.Specificity.Percent()+s.Sensitivity.Percent()-100, s.CorrectRates.Percent()
				t.Logf("%s: specificity %.0f %%, sensitivity %.0f %%, right rates %.0f %%",
					given, s.Specificity.Percent(), s.Sensitivity.Percent(), rightRates)
				if given == "PPG" && !(informedness >= leastInformedness && rightRates >= leastRightRates) ||
					given != "PPG" && informedness > mostOfAControl {
					t.Errorf("%s has the informedness %.0f %%", given, informedness)
				}
			}
		})
	}
}

// checkRecordedArrest runs a method on two minutes of an animal that has no pulse.
func checkRecordedArrest(t *testing.T, m *method.Method) {
	t.Helper()
	const mostPercent = 15
	c, err := casefile.Request{Paths: []string{shared.Path(t, "data/animal-vf/excerpt.csv")}, Method: m}.Open(t.Context())
	casetest.Check(t, err)
	result := casetest.Must(c.Run(t.Context(), &method.Session{}))
	at := slices.IndexFunc(result.Measures, func(m method.Measure) bool { return m.Key == "detection_percent" })
	if percent := result.Measures[at].Value; percent <= mostPercent {
		t.Logf("a false pulse in %.0f %%", percent)
	} else {
		t.Errorf("a false pulse in %.0f %%", percent)
	}
}
