package wrong

import (
	"errors"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/table"
)

func csvOf(t *testing.T, of table.Table) string {
	t.Helper()
	var text strings.Builder
	casetest.Check(t, of.WriteCSV(&text))
	return strings.NewReplacer("\r", "", "\u00a0", " ").Replace(text.String())
}

func TestAStudyCountedOnPaper(t *testing.T) {
	c := cases.New(casetest.MadeSource("cpr-start 0, rosc 5, cpr-stop 10"))
	scorer := score.Scorer{ListsStretches: true}
	reasoned, mute := casetest.Detected("02002 00002"), casetest.Detected("00000 11100 20000 00222")
	reasoned.Detection.Cause = func(sec float64) string {
		if sec == 5 {
			return "dim"
		}
		return "noisy"
	}
	mute.Detection.State.RateHz = 2
	list := Of([]score.Row{
		{Name: "a", Score: casetest.Must(scorer.Score(t.Context(), c, reasoned))},
		{Name: "b", Err: errors.New("unreadable")},
		{Name: "c", Origin: "simulated", Score: casetest.Must(scorer.Score(t.Context(), c, mute))},
		{Name: "d", Score: casetest.Must(scorer.Score(t.Context(), c, casetest.Detected("00000 22220")))},
	})
	want := "case,origin,kind,from_s,to_s,duration_s,windows,cause,cause_s,other_causes,pulse_rate_per_min,true_rate_per_min\n" +
		"a,recorded,missed pulse,5,9,4,4,noisy,3,dim (1 s),,\n" +
		"c,simulated,missed pulse,5.5,8.5,3,6,no reason given,3,,,\n" +
		"c,simulated,false pulse,2.5,4,1.5,3,no reason given,1.5,,,\n" +
		"a,recorded,false pulse,1,2,1,1,noisy,1,,120,\n" +
		"a,recorded,false pulse,4,5,1,1,noisy,1,,120,\n" +
		"d,recorded,missed pulse,9,10,1,1,no reason given,1,,,\n"
	if got := csvOf(t, list.Table()); got != want {
		t.Errorf("the stretches are\n%s", got)
	}
	tally := list.ByCause()
	want = "time,cases,kind,cause\n" +
		"4 s,2,missed pulse,no reason given\n3 s,1,missed pulse,noisy\n2 s,1,false pulse,noisy\n" +
		"1.5 s,1,false pulse,no reason given\n1 s,1,missed pulse,dim\n"
	if got := csvOf(t, ReadableTally(tally)); got != want || tally[0].Percent != 50 || tally[0].Windows != 7 {
		t.Errorf("the tally is\n%s%+v", got, tally[0])
	}
	for _, line := range tally {
		if n := len(list.With(line)); n != line.Stretches {
			t.Errorf("%d stretches count towards %+v", n, line)
		}
	}
	if list[1].Case != 2 || list.Totals() != "false pulse 3.5 s, missed pulse 8 s, wrong rate 0 s" {
		t.Errorf("the second stretch is of case %d, and the totals are %s", list[1].Case, list.Totals())
	}
	if got := csvOf(t, Of(nil).Table()); strings.Count(got, "\n") != 1 {
		t.Errorf("without stretches the table is %q", got)
	}
}
