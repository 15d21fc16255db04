// Package arrays makes signals of named arrays, for the formats that have no
// notion of a signal: MAT-files, HDF5, NumPy and Parquet. A reader flattens its
// file into a Set of variables. Their names and sizes then tell which are
// signals, and which are their rates, times, labels and units.
package arrays

import (
	"cmp"
	"fmt"
	"math"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/format/internal/stitch"
	"github.com/roscope/roscope/dsp/signal"
)

// MaxVariables is the limit on the variables of one file, skipped ones included.
const MaxVariables = 100_000

// longestSetting is the length up to which a vector may well be no signal.
const longestSetting = 16

// Variable is an array of numbers or a list of texts.
type Variable struct {
	// Scope is the struct or group that holds it, with its last separator, such
	// as "rec(2)." or "raw/". It is empty at the top of the file.
	Scope, Name string
	// Of is set for an attribute of one array, to the Name of that array, which
	// is in the same Scope. An attribute of a group is a variable in the group.
	Of string
	// Unit is the unit that the format itself gives the numbers, if any. A clock
	// time is a count of "s", "ms", "us" or "ns" since 1970.
	Unit string
	// Numbers has Rows × Columns values, column after column. Time runs along
	// the longer side, so an array stored row after row may just swap the two.
	Rows, Columns int
	Numbers       []float64
	Texts         []string

	// plainName is the name in lower case and without separators.
	plainName string
	// holder is the plain name of its innermost struct or group, and longest is
	// set if no array in a holder of that name is longer.
	holder  string
	longest bool
	// isTime is set for a vector whose name or values make it likely to be times.
	isTime bool
	// rising remembers what advances found.
	rising *bool
	// wide is set if each row is a channel, and cut if the file ends within it.
	wide, cut bool
	// used is set once it has served as a signal, or to describe one.
	used bool
}

// Path returns the variable's name with its scope.
func (v *Variable) Path() string { return v.Scope + v.Name }

// Set is the variables of one file. Its Builder takes the reader's own
// warnings, events and clock.
type Set struct {
	*stitch.Builder
	Variables []*Variable
	// Skipped names what is neither real numbers nor text.
	Skipped []string

	// userHz is the rate that the user gave, or 0.
	userHz float64
	// hasSignals tells which scopes have an array longer than longestSetting.
	hasSignals map[string]bool
	// hasClock is set if some channel's times count from 1970.
	hasClock bool
	// values counts the numbers read, and copied those taken from LabChart's data.
	values, copied int
}

// New returns an empty Set for the content of file.
func New(file *source.File) *Set { return &Set{Builder: stitch.New(file), userHz: file.RateHz} }

// Admit refuses so many more numbers if they are past a limit. Call it before
// allocating them.
func (s *Set) Admit(numbers int) error {
	if s.Overfull() {
		return source.TooLarge("it has more than %d variables, fields and cells, which is the limit", MaxVariables)
	}
	return cmp.Or(source.CheckSamples(float64(s.values+numbers)), source.AffordSamples(float64(numbers)))
}

// AddNumbers adds an array, and takes over its Numbers. Of one that has fewer
// than Rows × Columns, because the file is cut off, the rest is missing.
func (s *Set) AddNumbers(v Variable) error {
	s.values += len(v.Numbers)
	if len(v.Numbers) > 0 {
		if v.Rows < 1 || v.Columns < 1 {
			return fmt.Errorf("%s has values, and a size of %d by %d", v.Path(), v.Rows, v.Columns)
		}
		v.wide = v.Columns > v.Rows
		v.cut = len(v.Numbers)/v.Rows < v.Columns
		v.fillUp()
		s.Variables = append(s.Variables, &v)
	}
	return source.CheckSamples(float64(s.values))
}

// fillUp gives a cut-off array the size of the columns that it has begun.
func (v *Variable) fillUp() {
	v.Rows = min(v.Rows, len(v.Numbers))
	v.Columns = min(v.Columns, (len(v.Numbers)+v.Rows-1)/v.Rows)
	for len(v.Numbers) < v.Rows*v.Columns {
		v.Numbers = append(v.Numbers, math.NaN())
	}
	v.Numbers = v.Numbers[:v.Rows*v.Columns]
}

// AddTexts adds a variable that has Texts: one text, or a list of them.
func (s *Set) AddTexts(v Variable) {
	if len(v.Texts) > 0 {
		s.Variables = append(s.Variables, &v)
	}
}

// Signals returns the recording that the variables make, with a warning of all
// that is left out. whySkipped begins the warning that names the Skipped. The
// error wraps source.ErrNeedRate if nothing gives the longest array a rate.
func (s *Set) Signals(whySkipped string) (*signal.Recording, error) {
	var err error
	switch {
	case s.isLabChart():
		err = s.addLabChart()
	case len(s.named("data_block1").Numbers) > 0:
		err = s.addLabChartBlocks()
	default:
		err = cmp.Or(s.addEvents(), s.addSignals())
	}
	if err != nil {
		return nil, err
	}
	var unused []string
	for _, v := range s.Variables {
		if !v.used && v.Of == "" {
			unused = append(unused, v.Path())
		}
	}
	s.WarnOf("variables that are no signals are left out", unused)
	s.WarnOf(whySkipped+"; left out", s.Skipped)
	if len(s.Channels) == 0 {
		s.Warn("the file holds no signal")
	}
	return &s.Recording, nil
}

// Overfull reports whether the set has more than MaxVariables.
func (s *Set) Overfull() bool { return len(s.Variables)+len(s.Skipped) > MaxVariables }
