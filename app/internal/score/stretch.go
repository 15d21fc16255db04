package score

import (
	"cmp"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/method"
)

// Kind is a way of being wrong.
type Kind string

// The kinds: the windows that Specificity, Sensitivity and CorrectRates count as wrong.
const (
	FalsePulse  Kind = "false pulse"
	MissedPulse Kind = "missed pulse"
	WrongRate   Kind = "wrong rate"
)

// Stretch is a run of successive windows that are wrong in one way.
type Stretch struct {
	Kind Kind
	// FromSec is the end of its first window. Each of its Windows stands for the HopSec from its end on.
	FromSec, HopSec float64
	Windows         int
	// Causes shares out the windows, the most frequent cause first and the earlier of equals.
	Causes []Cause
	// RatePerMin is the detector's pulse rate in the windows that have one, and TruePerMin
	// the reference's in those of a wrong rate in which it shows a pulse.
	RatePerMin, TruePerMin Spread
}

// Cause is the number of windows that one test decided.
type Cause struct {
	// Name is that of method.Detection.Cause, and "" if the method gives none. For a wrong rate it
	// begins with how the rate stands to the true one.
	Name    string
	Windows int
}

// DurationSec returns the time that the stretch's windows stand for.
func (s Stretch) DurationSec() float64 { return float64(s.Windows) * s.HopSec }

// ToSec returns the end of that time, which the stretch excludes.
func (s Stretch) ToSec() float64 { return s.FromSec + s.DurationSec() }

// A stretchList gathers the wrong windows of a detection into stretches. The windows of a kind must
// come in order of time. A nil list gathers nothing.
type stretchList struct {
	detection *method.Detection
	stretches []Stretch
	// The last stretch goes on if the next window is of its kind and in nextRow. causeIndex has its causes by name.
	nextRow    int
	causeIndex map[string]int
}

// addState adds a window in which the state is wrong.
func (l *stretchList) addState(kind Kind, row int) {
	if l != nil {
		l.add(kind, row, l.methodCause(row))
	}
}

// addRate adds a window whose rate is not truePerMin, which is 0 without a pulse.
func (l *stretchList) addRate(row int, truePerMin float64) {
	if l == nil {
		return
	}
	cause := rateFault(rateOf(l.detection, row), truePerMin)
	if test := l.methodCause(row); test != "" {
		cause += ": " + test
	}
	stretch := l.add(WrongRate, row, cause)
	if truePerMin > 0 {
		stretch.TruePerMin.add(truePerMin)
	}
}

func (l *stretchList) methodCause(row int) string {
	if l.detection.Cause == nil {
		return ""
	}
	return l.detection.Cause(l.detection.State.Time(row))
}

// add counts a window, and returns the stretch that it begins or prolongs.
func (l *stretchList) add(kind Kind, row int, cause string) *Stretch {
	if n := len(l.stretches); n == 0 || l.stretches[n-1].Kind != kind || row != l.nextRow {
		state := l.detection.State
		l.stretches = append(l.stretches, Stretch{Kind: kind, FromSec: state.Time(row), HopSec: 1 / state.RateHz})
		l.causeIndex = map[string]int{}
	}
	l.nextRow = row + 1
	s := &l.stretches[len(l.stretches)-1]
	s.Windows++
	if perMin := rateOf(l.detection, row); perMin > 0 {
		s.RatePerMin.add(perMin)
	}
	if _, seen := l.causeIndex[cause]; !seen {
		l.causeIndex[cause] = len(s.Causes)
		s.Causes = append(s.Causes, Cause{Name: cause})
	}
	s.Causes[l.causeIndex[cause]].Windows++
	return s
}

// inOrder returns the stretches in order of time. Nothing may be added after it.
func (l *stretchList) inOrder() []Stretch {
	if l == nil {
		return nil
	}
	for _, s := range l.stretches {
		slices.SortStableFunc(s.Causes, func(a, b Cause) int { return b.Windows - a.Windows })
	}
	slices.SortStableFunc(l.stretches, func(a, b Stretch) int { return cmp.Compare(a.FromSec, b.FromSec) })
	return l.stretches
}

// rateFault says how a wrong rate stands to the true one, which is 0 without a pulse.
func rateFault(perMin, truePerMin float64) string {
	const share = 0.1 // within which a rate is taken for a multiple of another
	isTimes := func(factor float64) bool { return math.Abs(perMin/(factor*truePerMin)-1) <= share }
	switch {
	case truePerMin == 0:
		return "no pulse in the ABP"
	case isTimes(2):
		return "twice the true rate"
	case isTimes(0.5):
		return "half the true rate"
	case perMin > truePerMin:
		return "too fast"
	}
	return "too slow"
}
