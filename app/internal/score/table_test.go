package score

import (
	"errors"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/dsp/signal"
)

func TestPoolGivesTheLastRowOfTableI(t *testing.T) {
	var scores []Score
	delays := []float64{25, 46, 96, 69, 69, -16, 3}
	correct := []int{57, 77, 22, 71, 63, 89, 49}
	total := []int{79, 100, 101, 94, 98, 93, 59}
	for i, sec := range delays {
		scores = append(scores, Score{Sensitivity: Count{Correct: correct[i], Total: total[i]}})
		scores[i].Delay.add(sec)
	}
	p := Pool([]Score{{}, Pool(scores[:3]), Pool(scores[3:])})
	if p.Sensitivity != (Count{Correct: 428, Total: 624}) ||
		p.Delay.Text(0, "s") != "42 ± 40 s" ||
		!casetest.Near(p.Delay.SD(), stat.StdDev(delays, nil), 1e-9) {
		t.Errorf("the pool is %v", p.Lines())
	}
}

func TestScoreTableNamesOriginsAndFailures(t *testing.T) {
	rows := []Row{
		{Name: "=a", Origin: signal.Simulated, Score: Score{Specificity: Count{Correct: 1, Total: 2}}},
		{Name: "b", Score: Score{Specificity: Count{Correct: 2, Total: 2}}},
		{Name: "c", Err: errors.New("unreadable")},
	}
	var csv strings.Builder
	if err := errors.Join(Table(rows).WriteCSV(&csv), ReadableTable(rows).WriteCSV(&csv)); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"case,origin,specificity,", "\n'=a,simulated,50,1,2,,0,0,", "\nb,recorded,100,", "\nc,,,,", ",,unreadable\n",
		"\npooled,partly simulated,75,3,4,", "\npooled,partly simulated,75.0 % (3/4),–,",
	} {
		if !strings.Contains(csv.String(), want) {
			t.Errorf("%q is not in\n%s", want, &csv)
		}
	}
}
