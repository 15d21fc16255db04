package arrays

import (
	"regexp"
	"strings"
)

// A purpose is what a variable tells of signals, going by its name: alone
// ("fs") it is for any, and joined to a name ("fs_ecg", "ecgFs") for that one.
type purpose struct{ words, alone *regexp.Regexp }

// newPurpose takes the words that may be joined to a signal's name, and those
// that count only alone. They are lower case and have no underscores.
func newPurpose(words, onlyAlone string) purpose {
	return purpose{regexp.MustCompile(`^(?:` + words + `)$`), regexp.MustCompile(`^(?:` + words + `|` + onlyAlone + `)$`)}
}

var (
	rates = newPurpose(`(?:fs|sr|srate|rate|samplespersec(?:ond)?|(?:sample|sampling|samp)(?:rate|freq|frequency))(?:hz)?`,
		`fsample|fsamp|sfreq|freq|frequency|hz`)
	intervals = newPurpose(`(?:dt|(?:sample|sampling)?interval|(?:sample|sampling)(?:period|time))(?:s|sec|ms|us)?`,
		`ts|isi|deltat|tstep`)
	times = newPurpose(`(?:t|time|times|timestamps?)(?:s|sec|seconds|ms|us|ns|min)?`,
		`tm|tt|timevec|timevector|timeaxis|seconds|zeit`)
	starts = newPurpose(`start(?:s|sec)|t0`, `tstart|startingtime`)
	labels = newPurpose(`(?:channel|chan|ch|signal|sig|column|col|var|variable)?(?:labels?|names?)`,
		`channels|longname|titles?|headers?|columns`)
	units = newPurpose(`(?:channel|chan|ch|signal|sig)?units?`, `unittext`)

	// vague names may be of the compressions, and yield to others as close.
	vague = regexp.MustCompile(`^(?:rate|freq|frequency|hz|interval|ts)$`)

	// anonymous names say no more than that the array holds its group's samples.
	anonymous = regexp.MustCompile(`^(?:data|values?|samples|y)$`)

	separators = strings.NewReplacer("_", "", " ", "", "(", "", ")", "", "[", "", "]", "")
)

// plain returns a name in lower case, without separators and without the number of a cell.
func plain(name string) string {
	name, _, _ = strings.Cut(name, "{")
	return strings.ToLower(separators.Replace(name))
}

// innermost returns the plain name of the struct or group that a scope ends in.
func innermost(scope string) string {
	scope = strings.TrimRight(scope, "./")
	return plain(scope[strings.LastIndexAny(scope, "./")+1:])
}

// The lowest grades of closeness.
const unrelated, inAnotherStruct = 0, 1

// byName is the least rank that find gives a variable which names its signal.
const byName = 1 << 19

// closeness ranks how surely v serves the purpose for the signal: by a joined
// name, then by being in the same or an enclosing struct, the nearer the
// better, and last by being in another struct, such as a header.
func (p purpose) closeness(v, signal *Variable) int {
	name, own := v.plainName, signal.plainName
	encloses := strings.HasPrefix(signal.Scope, v.Scope)
	after, isPrefix := strings.CutPrefix(name, own)
	before, isSuffix := strings.CutSuffix(name, own)
	switch {
	case v == signal, p == times && v.cellNumber() != "" && signal.cellNumber() != "" && v.cellNumber() != signal.cellNumber():
		return unrelated
	case v.Of != "":
		if v.Scope == signal.Scope && v.Of == signal.Name && p.alone.MatchString(name) {
			return 4 * byName
		}
		return unrelated
	case encloses && (isPrefix && p.words.MatchString(after) || isSuffix && p.words.MatchString(before)):
		return 2 * byName
	case signal.longest && (name == own || name == signal.holder) && p.words.MatchString(v.holder):
		return byName // samplingrate.co2 is for co2 or co2.y
	case !p.alone.MatchString(name) && (p != times || !v.isTime):
		return unrelated
	case encloses:
		return 2 + len(v.Scope)
	}
	return inAnotherStruct
}

// find returns the variable that fits and serves the purpose for the signal
// most surely, and how surely. A struct with signals of its own keeps its
// variables to itself.
func (s *Set) find(p purpose, signal *Variable, fits func(*Variable) bool) (found *Variable, best int) {
	for _, v := range s.Variables {
		if !fits(v) {
			continue
		}
		c := p.closeness(v, signal)
		if c == unrelated || c == inAnotherStruct && s.hasSignals[v.Scope] {
			continue
		}
		if c *= 2; vague.MatchString(v.plainName) {
			c--
		}
		if c > best {
			found, best = v, c
		}
	}
	return found, best
}
