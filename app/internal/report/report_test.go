package report

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/dsp/signal"
)

func shortCase(t *testing.T) *cases.Case {
	t.Helper()
	short := param.Values{"baseline_s": 5, "hands_off_s": 5, "cpr_s": 40, "cycle_s": 60, "post_rosc_s": 5}
	source, err := cases.Simulate(t.Context(), catalog.Simulators()[0], short)
	if err != nil {
		t.Fatal(err)
	}
	return cases.New(source)
}

// reportPages returns the text of each page, with single spaces.
func reportPages(t *testing.T, s study.Study) []string {
	t.Helper()
	var (
		file bytes.Buffer
		done []float64
	)
	options := Options{Version: "7.8.9", Progress: func(fraction float64) { done = append(done, fraction) }}
	if _, err := Write(t.Context(), &file, s, options); err != nil {
		t.Fatal(err)
	}
	if !slices.IsSorted(done) || done[len(done)-1] != 1 {
		t.Errorf("the progress is %v", done)
	}
	pages := strings.Split(strings.TrimSuffix(poppler(t, file.Bytes(), "pdftotext", "-raw", "-", "-"), "\f"), "\f")
	for i := range pages {
		pages[i] = strings.Join(strings.Fields(pages[i]), " ")
		footer := fmt.Sprintf("%s roscope 7.8.9 · %d of %d", notice, i+1, len(pages))
		if !strings.Contains(pages[i], footer) {
			t.Errorf("page %d lacks its footer", i+1)
		}
	}
	return pages
}

func TestReportOfACaseLeavesNothingOut(t *testing.T) {
	c := shortCase(t)
	c.SetValues(param.Values{"mu": 0.004})
	wanted := []string{
		"mu 0.004 (default 0.002)", "Pause threshold 1.50 s", "Longest pre-shock pause",
		"Overview", "Warnings Marks leave time out", "Time left out of the fraction", "first word", "last word",
	}
	for i := range 200 {
		c.AddEvent(cases.Event{Event: signal.Event{TimeSec: float64(i) / 2, Label: fmt.Sprintf("note %d Ω", i), Rater: "Å"}})
		wanted = append(wanted, fmt.Sprintf("note %d Ω Å", i))
	}
	c.AddEvent(cases.Event{Event: signal.Event{Label: "first word " + strings.Repeat("longer than a page ", 300) + "\nlast word"}})
	result, err := c.Run(t.Context(), &method.Session{})
	score, scoreErr := new(score.Scorer).Score(t.Context(), c, result)
	if err := errors.Join(err, scoreErr); err != nil {
		t.Fatal(err)
	}
	pages := reportPages(t, study.Of(c))
	for _, want := range append(wanted, "Specificity "+score.Specificity.String()) {
		if !strings.Contains(strings.Join(pages, " "), want) {
			t.Errorf("%q is not in the report", want)
		}
	}
	unmarked := func(page string) bool { return !strings.Contains(page, "Simulated data") }
	if i := slices.IndexFunc(pages, unmarked); i >= 0 {
		t.Errorf("page %d does not say that it is simulated", i+1)
	}
}

func TestSummaryLeadsToEachChapter(t *testing.T) {
	missing := make([]string, 20) // enough for a summary of several pages
	for i := range missing {
		missing[i] = fmt.Sprintf("missing-%d.edf", i)
	}
	s, err := study.Find(missing, casefile.Request{})
	if err != nil {
		t.Fatal(err)
	}
	var file bytes.Buffer
	if _, err := Write(t.Context(), &file, s, Options{}); err == nil || file.Len() > 0 {
		t.Errorf("with no case to read: %d bytes, %v", file.Len(), err)
	}
	s = slices.Concat(s[:3], study.Of(shortCase(t)), s[3:])
	pages := reportPages(t, s)
	first := slices.IndexFunc(pages, func(p string) bool { return strings.Contains(p, "Case report") })
	summary := strings.Join(pages[:first], " ")
	if !strings.Contains(pages[0], "Study of 21 cases") || !strings.Contains(summary, "pooled") ||
		first < 2 || !strings.Contains(pages[first], "Case report missing-0.edf") {
		t.Fatalf("the summary is %s", summary)
	}
	links := regexp.MustCompile(`(missing-\d+\.edf) (\d+) `).FindAllStringSubmatch(summary, -1)
	for _, link := range links {
		page := slices.IndexFunc(pages, func(p string) bool { return strings.Contains(p, "Case report "+link[1]) })
		if fmt.Sprint(page+1) != link[2] {
			t.Errorf("%s is on page %d, not %s", link[1], page+1, link[2])
		}
	}
	if len(links) != len(missing) {
		t.Errorf("the summary lists %d cases that are missing", len(links))
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err = Write(ctx, &file, s, Options{Progress: func(float64) { cancel() }})
	if !errors.Is(err, context.Canceled) || file.Len() > 0 {
		t.Errorf("cancelled: %d bytes, %v", file.Len(), err)
	}
}

func TestReportIsOfTheResuscitation(t *testing.T) {
	long := param.Values{"baseline_s": 200, "hands_off_s": 5, "cpr_s": 40, "cycle_s": 60, "post_rosc_s": 200}
	source, err := cases.Simulate(t.Context(), catalog.Simulators()[0], long)
	if err != nil {
		t.Fatal(err)
	}
	c := cases.New(source)
	shock := slices.IndexFunc(c.Events, func(e cases.Event) bool { return e.Label == signal.LabelShock })
	shockSec := c.Events[shock].TimeSec
	for i := range 15 {
		c.AddEvent(cases.Event{Event: signal.Event{TimeSec: shockSec + float64(i), Label: fmt.Sprint("Prompt ", i)}, Source: 0})
	}
	c.AddEvent(cases.Event{Event: signal.Event{TimeSec: shockSec + 20, Label: "adrenaline"}, Source: 0})
	c.AddEvent(cases.Event{Event: signal.Event{TimeSec: shockSec + 21, Label: "private note"}, Source: cases.ByUser})
	c.SetHidden(true, "private note")
	c.ShowRecording = true
	c.Time = cases.TimeChoice{Label: signal.LabelShock, Number: 1}
	reading := cases.Reading{Signal: "ABP", Unit: "mmHg", Min: 20.04, Mean: 41.26, Max: 90}
	c.Measurements = []cases.Measurement{
		{Label: "Before", FromSec: shockSec - 30, ToSec: shockSec - 20, Readings: []cases.Reading{reading}},
	}

	text := strings.Join(reportPages(t, study.Of(c)), " ")
	for _, want := range []string{
		"Resuscitation", "Indicator", "Times count from shock", "Shock 1 at 0:00.0", "time from shock 1 (s)",
		" 0:20.0 ", "adrenaline",
		"chatter: 15 events (15 × prompt)", "hidden in the case: 1 event (1 × private note)",
		"Before −0:30.0 10.00 ABP 20.0 41.3 90.0 mmHg",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in the report", want)
		}
	}
	if strings.Contains(text, "Prompt 2") || strings.Count(text, "private note") != 1 || !c.ShowRecording {
		t.Error("what is to be left out is in the report, or the case has changed")
	}
	_, endSec := c.Span()
	fromSec, toSec, known := reviewCase(t.Context(), "", c, nil).resuscitation()
	if !known || fromSec < 170 || fromSec > 200 || toSec < endSec-200 || toSec > endSec-150 {
		t.Errorf("the resuscitation is taken from %g to %g s of %g", fromSec, toSec, endSec)
	}
}
