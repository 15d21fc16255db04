package compare

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/score"
)

// sensitivities returns a pair whose sides detect that many of total windows.
func sensitivities(this, against, total int) Pair {
	return Pair{
		This:    score.Score{Sensitivity: score.Count{Correct: this, Total: total}},
		Against: score.Score{Sensitivity: score.Count{Correct: against, Total: total}},
	}
}

// With cases of one length the interval has a closed form, that of the paired t test.
func TestEqualCasesGiveThePairedTInterval(t *testing.T) {
	const t5 = 2.5706 // the 97.5 % point of Student's t with 5 degrees of freedom
	var (
		pairs       []Pair
		differences []float64
	)
	for _, counts := range [][2]int{{70, 60}, {55, 57}, {90, 71}, {30, 28}, {64, 60}, {81, 70}} {
		pairs = append(pairs, sensitivities(counts[0], counts[1], 100))
		differences = append(differences, float64(counts[0]-counts[1]))
	}
	mean, sd := stat.MeanStdDev(differences, nil)
	reach := t5 * sd / math.Sqrt(6)
	d := Sensitivity.Difference(pairs, DefaultSeed)
	if !casetest.Near(d.Value(), mean, 1e-9) || !casetest.Near(d.Low, mean-reach, 0.2) || !casetest.Near(d.High, mean+reach, 0.2) {
		t.Errorf("the difference is %g, from %g to %g; want %g ± %g", d.Value(), d.Low, d.High, mean, reach)
	}
	again, other := Sensitivity.Difference(pairs, DefaultSeed), Sensitivity.Difference(pairs, 2)
	if again.Low != d.Low || other.Low == d.Low || !casetest.Near(other.Low, d.Low, 0.3) {
		t.Errorf("the interval begins at %g, again at %g, and with another seed at %g", d.Low, again.Low, other.Low)
	}
}

// A population makes cases whose two sides differ by trueDifference points on average.
type population struct {
	name string
	// lengthSpread is the standard deviation of the logarithm of a case's length.
	lengthSpread float64
	// effect draws a case's own difference, less the true one.
	effect func(*rand.Rand) float64
}

const trueDifference = 5

func (p population) study(random *rand.Rand, cases int) []Pair {
	pairs := make([]Pair, cases)
	for i := range pairs {
		total := 20 + 200*math.Exp(p.lengthSpread*random.NormFloat64())
		against := 25 + 30*random.Float64()
		this := min(100, max(0, against+trueDifference+p.effect(random)))
		pairs[i] = sensitivities(int(math.Round(this*total/100)), int(math.Round(against*total/100)), int(math.Round(total)))
	}
	return pairs
}

var thorough = flag.Bool("thorough", false, "measure the coverage as docs/comparing.md gives it, which takes a minute")

func TestTheIntervalCoversAKnownDifference(t *testing.T) {
	studies, sizes := 200, []int{3, 6}
	if *thorough {
		studies, sizes = 2000, []int{2, 3, 6, 10, 30}
	}
	normal := func(random *rand.Rand) float64 { return 8 * random.NormFloat64() }
	skewed := func(random *rand.Rand) float64 { return 8 * (random.ExpFloat64() - 1) }
	for _, test := range []struct {
		population
		least, most float64
	}{
		{population{name: "equal lengths", effect: normal}, 91, 99},
		{population{name: "unequal lengths", lengthSpread: 0.8, effect: normal}, 91, 100},
		{population{name: "skewed", effect: skewed}, 83, 97},
	} {
		for _, cases := range sizes {
			random := rand.New(rand.NewPCG(17, uint64(cases)))
			var covered, coveredBySeconds float64
			for range studies {
				pairs := test.study(random, cases)
				d := Sensitivity.Difference(pairs, DefaultSeed)
				if d.Low <= trueDifference && trueDifference <= d.High {
					covered += 100 / float64(studies)
				}
				if math.Abs(d.Value()-trueDifference) <= reachOfIndependentSeconds(d, pairs) {
					coveredBySeconds += 100 / float64(studies)
				}
			}
			t.Logf("%s, %d cases: %.1f %%; with seconds as the unit %.1f %%", test.name, cases, covered, coveredBySeconds)
			if covered < test.least || covered > test.most || coveredBySeconds > test.least {
				t.Errorf("want %g to %g %%, and less of the control", test.least, test.most)
			}
		}
	}
}

// reachOfIndependentSeconds is the control: half of the interval that takes each window for a trial of its own.
func reachOfIndependentSeconds(d Difference, pairs []Pair) float64 {
	var windows float64
	for _, pair := range pairs {
		windows += float64(pair.This.Sensitivity.Total)
	}
	return 1.96 * math.Sqrt((d.This*(100-d.This)+d.Against*(100-d.Against))/windows)
}

func TestAnIntervalRestsOnTheCasesThatGiveTheFigure(t *testing.T) {
	arrest := func(correct int) Pair {
		return Pair{
			This:    score.Score{Specificity: score.Count{Correct: correct, Total: 100}},
			Against: score.Score{Specificity: score.Count{Correct: 90, Total: 100}},
		}
	}
	pairs := []Pair{arrest(95), arrest(96), arrest(94), arrest(95), sensitivities(70, 60, 100)}
	if d := Specificity.Difference(pairs, 1); d.Cases != 4 || !d.ExcludesZero() || d.Value() != 5 {
		t.Errorf("the specificity differs by %+v", d)
	}
	for _, f := range []Figure{Sensitivity, Mean} {
		if d := f.Difference(pairs, 1); d.Cases != 1 || d.HasInterval() || d.ExcludesZero() || !(d.Value() > 0) {
			t.Errorf("one case with a pulse gives %+v", d)
		}
	}
	if d := CorrectRates.Difference(pairs, 1); d.Cases != 0 || !math.IsNaN(d.Value()) || d.HasInterval() {
		t.Errorf("no case with rates gives %+v", d)
	}
	silentInPulse := Pair{This: pairs[0].This, Against: score.Pool([]score.Score{pairs[0].Against, pairs[4].Against})}
	if d := Mean.Difference([]Pair{silentInPulse}, 1); !math.IsNaN(d.Value()) {
		t.Errorf("a side without a sensitivity gives %+v", d)
	}
	// One long case and two glimpses are hardly more than one case.
	lopsided := []Pair{sensitivities(7000, 6000, 10000), sensitivities(8, 6, 10), sensitivities(6, 6, 10)}
	if d := Sensitivity.Difference(lopsided, 1); d.Low != -100 || d.High != 100 {
		t.Errorf("a lopsided study gives %+v", d)
	}
}
