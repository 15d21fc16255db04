package report

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/dsp/signal"
)

// caseWith returns a short simulated case with only some channels and no events but these.
func caseWith(t *testing.T, channels []string, labels ...string) *cases.Case {
	t.Helper()
	r := shortCase(t).Recording()
	r.Channels = slices.DeleteFunc(r.Channels, func(c signal.Channel) bool { return !slices.Contains(channels, c.Name) })
	r.Events = slices.DeleteFunc(r.Events, func(e signal.Event) bool { return !slices.Contains(labels, e.Label) })
	return cases.New(cases.Source{Path: "pig.edf", Recording: r})
}

// frontText returns the text of a study's pages before its first chapter, and that of the rest.
func frontText(t *testing.T, all ...*cases.Case) (front, chapters string) {
	t.Helper()
	var s study.Study
	for _, c := range all {
		s = append(s, study.Of(c)...)
	}
	front, chapters, _ = strings.Cut(strings.Join(reportPages(t, s), " "), "Case report")
	return front, chapters
}

func checkText(t *testing.T, text string, wanted, unwanted []string) {
	t.Helper()
	for _, pattern := range slices.Concat(wanted, unwanted) {
		if found := regexp.MustCompile(pattern).MatchString(text); found != slices.Contains(wanted, pattern) {
			t.Errorf("%q is in the report: %t\n%.3000s", pattern, found, text)
		}
	}
}

func TestAStudyWithoutAPPGShowsWhatItHas(t *testing.T) {
	drug, sham := caseWith(t, []string{"ABP", "CO2"}, "cpr-start"), caseWith(t, []string{"ABP"}, "cpr-start")
	drug.Group, sham.Group = "drug", "sham"
	drug.Fields = []cases.Field{{Name: "weight_kg", Value: "31.5"}}
	front, chapters := frontText(t, drug, sham)
	checkText(t, front,
		[]string{
			"Simulated data", "Groups, by the minute from cpr-start", `drug \(n = 1\) sham \(n = 1\)`, `drug \(n = 1\) sham \(n = 0\)`,
			"diastole=end", "Case Page Group weight_kg", `drug 31\.5`, `0:00 to 1:00 drug \d+\.\d \(1\)`,
			"The measures of ventilation are empty for",
		},
		[]string{"Scores", "CPR quality", "CPP", "perfusion", "Compressions and pulse", "Notes"})
	checkText(t, chapters,
		[]string{
			"Group drug Fields weight_kg: 31.5", "By the minute from cpr-start", "Pressures", "End-tidal CO2",
			"Times count from cpr-start, at 0:10.0 of the recording", `−1:00 to 0:00 \d`, "Parameters of hemodynamics",
		},
		[]string{"Fraction", "CPP", "Seconds with a pulse"})
}

func TestAStudyWithoutMarksHasNoScoresAndNoZero(t *testing.T) {
	channels := []string{"PPG", "TTI"}
	front, _ := frontText(t, caseWith(t, channels), caseWith(t, channels, "cpr-start"), caseWith(t, channels))
	checkText(t, front,
		[]string{`time in the recording \(min\)`, `all cases \(n = 3\)`, "Compression fraction", "CPR quality", "by the method pulse"},
		[]string{"from cpr-start", "SeICO", "Depth", "Before a shock", "Diastolic", "Case Page Group"})
}
