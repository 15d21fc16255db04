package score

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/dsp/signal"
)

// CPR that resumes within maxCheckSec, after a mark of ROSC, was only paused for
// a check. After a longer stop it treats a new arrest.
const maxCheckSec = 30

// protocolLabels are in the order in which marks at one time are taken: those that end something first.
var protocolLabels = []string{signal.LabelShock, signal.LabelROSC, signal.LabelCPRStop, signal.LabelArrest, signal.LabelCPRStart}

// Truth is what a case's marks say of the circulation (section II-I).
type Truth struct {
	// Arrest is where specificity is counted, and Pulse where sensitivity is.
	// The Excluded spans are not yet taken out of them.
	Arrest, Pulse, Excluded []Span
	// Notes tell of marks that are lacking or were passed over.
	Notes []string

	episodes []episode
}

// An episode is one arrest, with its CPR and what came of it.
type episode struct {
	// cpr begins or ends at infinity where a mark is lacking.
	cpr       spans
	shocksSec []float64
	// roscSec has the first mark of each rater, in order of time, and raters their names in lower case.
	roscSec []float64
	raters  []string
	// endSec is when the next episode begins.
	endSec float64
}

// scoringLabel returns a label as scoring reads it, so that "CPR start" is cpr-start.
func scoringLabel(label string) string {
	return strings.Map(func(r rune) rune {
		if r == ' ' || r == '_' {
			return '-'
		}
		return r
	}, strings.ToLower(strings.TrimSpace(label)))
}

// marksOf returns the events as moments, in order of time. A cpr-start that has a
// duration stands for its cpr-stop too.
func marksOf(events []signal.Event) []signal.Event {
	var marks, stops []signal.Event
	for _, e := range events {
		e.Label = scoringLabel(e.Label)
		if e.Label == signal.LabelCPRStart && e.DurationSec > 0 {
			stops = append(stops, signal.Event{TimeSec: e.TimeSec + e.DurationSec, Label: signal.LabelCPRStop})
		}
		marks = append(marks, e)
	}
	return slices.SortedStableFunc(slices.Values(append(marks, stops...)), func(a, b signal.Event) int {
		byLabel := slices.Index(protocolLabels, a.Label) - slices.Index(protocolLabels, b.Label)
		return cmp.Or(cmp.Compare(a.TimeSec, b.TimeSec), byLabel)
	})
}

// TruthOf returns what the marks of a case say. Marks that make no sense are passed over, with
// a note.
func TruthOf(c *cases.Case) Truth {
	t := Truth{episodes: []episode{{endSec: math.Inf(1)}}}
	for _, mark := range marksOf(t.chooseEvents(c.PlainEvents())) {
		t.addMark(mark)
	}
	for _, e := range t.episodes {
		arrest := e.cpr.within(math.Inf(-1), e.arrestEndSec())
		pulse := e.cpr.within(e.medianSec(), math.Inf(1))
		t.Arrest = append(t.Arrest, arrest.bounded()...)
		t.Pulse = append(t.Pulse, pulse.bounded()...)
		switch {
		case len(e.cpr) == 0:
		case math.IsInf(e.cpr[0].FromSec, 0):
			t.note("no cpr-start is marked before the cpr-stop at %s", e.cpr[0].ToSec)
		case len(e.roscSec) > 0 && len(pulse) == 0:
			t.note("ROSC at %s is not during CPR, so it gives no sensitivity", e.medianSec())
		}
		if e.underCPR() {
			t.note("no cpr-stop is marked after the cpr-start at %s", e.cpr[len(e.cpr)-1].FromSec)
		}
	}
	return t
}

// chooseEvents drops a device's guesses at CPR if a rater has marked CPR, as the two mixed would cut
// the rater's periods short. If nobody has, the guesses stay. Either is noted.
func (t *Truth) chooseEvents(events []signal.Event) []signal.Event {
	marked := slices.DeleteFunc(slices.Clone(events), signal.Event.IsGuess)
	guesses := len(events) - len(marked)
	ofCPR := func(e signal.Event) bool { return e.Is(signal.LabelCPRStart) || e.Is(signal.LabelCPRStop) }
	switch {
	case guesses == 0:
	case slices.ContainsFunc(marked, ofCPR):
		t.Notes = append(t.Notes, fmt.Sprintf("the device's %d guesses at CPR are passed over, as a rater has marked it", guesses))
		return marked
	default:
		t.Notes = append(t.Notes, "no rater has marked CPR, so the score rests on the device's guesses at it, "+
			"and takes them as pulseless unless rosc is marked: mark cpr-start and cpr-stop")
	}
	return events
}

// note adds a note, in which text has a %s for the time.
func (t *Truth) note(text string, sec float64) {
	t.Notes = append(t.Notes, fmt.Sprintf(text, figure.Clock(sec, 0)))
}

// addMark adds a mark to the last episode, or begins another with it.
func (t *Truth) addMark(mark signal.Event) {
	e := &t.episodes[len(t.episodes)-1]
	sec := mark.TimeSec
	last := len(e.cpr) - 1
	resumed := spans{{FromSec: sec, ToSec: math.Inf(1)}}
	switch mark.Label {
	case signal.LabelCPRStart:
		switch {
		case e.underCPR():
			t.note("the cpr-start at %s is passed over, as CPR is under way", sec)
		case len(e.roscSec) > 0 && (last < 0 || sec-e.cpr[last].ToSec > maxCheckSec):
			t.beginEpisode(sec, resumed)
		default:
			e.cpr = append(e.cpr, resumed...)
		}
	case signal.LabelCPRStop:
		switch {
		case e.underCPR():
			e.cpr[last].ToSec = sec
		case last < 0:
			e.cpr = spans{{FromSec: math.Inf(-1), ToSec: sec}}
		default:
			t.note("no cpr-start is marked before the cpr-stop at %s", sec)
		}
	case signal.LabelArrest:
		if len(e.roscSec) > 0 && e.underCPR() {
			e.cpr[last].ToSec = sec
			t.beginEpisode(sec, resumed)
		} else if len(e.roscSec) > 0 {
			t.beginEpisode(sec, nil)
		}
	case signal.LabelShock:
		e.shocksSec = append(e.shocksSec, sec)
	case signal.LabelROSC:
		if rater := strings.ToLower(strings.TrimSpace(mark.Rater)); rater != "" && slices.Contains(e.raters, rater) {
			t.note("the rosc at %s is passed over, as its rater has marked an earlier one", sec)
		} else {
			e.roscSec = append(e.roscSec, sec)
			e.raters = append(e.raters, rater)
		}
	case signal.LabelExclude:
		if mark.DurationSec > 0 {
			t.Excluded = append(t.Excluded, Span{FromSec: sec, ToSec: sec + mark.DurationSec})
		} else {
			t.note("the exclude at %s has no duration, and excludes nothing", sec)
		}
	}
}

// beginEpisode ends the last episode at sec, and begins the next with that CPR.
func (t *Truth) beginEpisode(sec float64, cpr spans) {
	t.episodes[len(t.episodes)-1].endSec = sec
	t.episodes = append(t.episodes, episode{cpr: cpr, endSec: math.Inf(1)})
}

// underCPR reports whether the episode's last cpr-start has no cpr-stop.
func (e episode) underCPR() bool { return len(e.cpr) > 0 && math.IsInf(e.cpr[len(e.cpr)-1].ToSec, 1) }

// medianSec returns T_C, which is infinite without ROSC.
func (e episode) medianSec() float64 {
	n := len(e.roscSec)
	if n == 0 {
		return math.Inf(1)
	}
	return (e.roscSec[(n-1)/2] + e.roscSec[n/2]) / 2
}

// lastShock returns the last shock from the start of CPR to T_C, if there is one.
func (e episode) lastShock() (sec float64, given bool) {
	for _, sec := range slices.Backward(e.shocksSec) {
		if len(e.cpr) > 0 && sec > e.cpr[0].FromSec && sec <= e.medianSec() {
			return sec, true
		}
	}
	return 0, false
}

// arrestEndSec returns the time up to which there is surely no pulse.
func (e episode) arrestEndSec() float64 {
	if len(e.roscSec) == 0 {
		return math.Inf(1)
	}
	if sec, given := e.lastShock(); given {
		return sec
	}
	return e.roscSec[0]
}

// Lack returns why the marks give nothing to score, or "" if they give something.
func (t Truth) Lack() string {
	switch {
	case len(t.Arrest)+len(t.Pulse) > 0:
		return ""
	case slices.ContainsFunc(t.episodes, func(e episode) bool { return len(e.cpr) > 0 }) && len(t.Notes) > 0:
		return strings.Join(t.Notes, "; ")
	}
	return "cpr-start and cpr-stop are not marked"
}
