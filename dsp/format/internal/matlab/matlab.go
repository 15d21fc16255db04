// Package matlab reads MAT-files of versions 4 to 7. The format has arrays and
// no notion of a signal, so reading has two steps: the file is flattened into a
// list of variables, and their names and sizes then tell which are signals,
// rates, times, labels and units.
package matlab

import (
	"cmp"
	"context"
	"errors"
	"math"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/format/internal/stitch"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	// longestSetting is the length up to which a vector may well be no signal.
	longestSetting = 16
	// longestTextBytes is the size up to which a text may be names or comments.
	longestTextBytes = 1 << 20
	mostVariables    = 100_000
)

// variable is an array of numbers or a list of texts.
type variable struct {
	// scope is the struct that has it as a field, such as "rec(2).", or empty.
	scope, name string
	// plainName is the name in lower case and without separators.
	plainName string
	// numbers has rows × columns values, column after column.
	rows, columns int
	numbers       []float64
	texts         []string
	// wide is set if each row is a channel, and cut if the file ends within it.
	wide, cut bool
	// used is set once it has served as something other than a signal.
	used bool
}

func (v *variable) path() string { return v.scope + v.name }

// workspace is what a file holds.
type workspace struct {
	*stitch.Builder
	variables []*variable
	// hasSignals tells which scopes have an array longer than longestSetting.
	hasSignals map[string]bool
	// foreign names what is neither real numbers nor text.
	foreign []string
	// values counts the numbers read, and copied those taken from LabChart's data.
	values, copied int
	allowance      source.Allowance
}

// Detect reports whether f is a MAT-file of any version.
func Detect(f *source.File) bool {
	_, version := header5(f.Data)
	_, isVersion4 := header4(f.Data)
	return version == version5 || version == version73 || isVersion4
}

// Read returns the signals among the file's variables.
func Read(ctx context.Context, f *source.File) (*signal.Recording, error) {
	w := &workspace{Builder: stitch.New(f), allowance: source.Allowance{Limit: source.MaxUnpackedBytes(len(f.Data))}}
	var err error
	switch order, version := header5(f.Data); version {
	case version73:
		return nil, errors.New("this is a MATLAB v7.3 file (HDF5), which roscope does not read; " +
			"load it in MATLAB and write it again with save('name.mat', '-v7')")
	case version5:
		err = w.read5(ctx, f, order)
	default:
		err = w.read4(ctx, f)
	}
	if err != nil && (ctx.Err() != nil || errors.Is(err, source.ErrTooLarge) || len(w.variables) == 0) {
		return nil, err
	}
	if err != nil {
		w.Warn("%v; what comes before is read", err)
	}
	if w.isLabChart() {
		err = w.addLabChart()
	} else {
		err = w.addSignals(f.RateHz)
	}
	if err != nil {
		return nil, err
	}
	w.warnOfUnused()
	return &w.Recording, nil
}

func (w *workspace) warnOfUnused() {
	var unused []string
	for _, v := range w.variables {
		if !v.used {
			unused = append(unused, v.path())
		}
	}
	w.WarnOf("variables that are no signals are left out", unused)
	w.WarnOf("only real vectors and matrices are read, also in structs and cells "+
		"(convert a table with table2struct(t, 'ToScalar', true)); left out", w.foreign)
	if len(w.Channels) == 0 {
		w.Warn("the file holds no signal")
	}
}

// admit refuses so many more numbers if they are past a limit.
func (w *workspace) admit(numbers int) error {
	if len(w.variables)+len(w.foreign) > mostVariables {
		return source.TooLarge("it has more than %d variables, fields and cells, which is the limit", mostVariables)
	}
	return cmp.Or(source.CheckSamples(float64(w.values+numbers)), source.AffordSamples(float64(numbers)))
}

// addNumbers adds an array. Of one that is cut off, the rest is missing.
func (w *workspace) addNumbers(v variable) error {
	if w.values += len(v.numbers); len(v.numbers) > 0 {
		v.wide, v.cut = v.columns > v.rows, len(v.numbers)/v.rows < v.columns
		v.fillUp()
		w.variables = append(w.variables, &v)
	}
	return source.CheckSamples(float64(w.values))
}

// fillUp gives a cut-off array the size of the columns that it has begun.
func (v *variable) fillUp() {
	v.rows = min(v.rows, len(v.numbers))
	v.columns = min(v.columns, (len(v.numbers)+v.rows-1)/v.rows)
	for len(v.numbers) < v.rows*v.columns {
		v.numbers = append(v.numbers, math.NaN())
	}
	v.numbers = v.numbers[:v.rows*v.columns]
}

// addText adds a matrix of characters, of which each row is one text.
func (w *workspace) addText(v variable, characters []rune) {
	v.rows = max(1, min(v.rows, len(characters)))
	for row := range v.rows {
		var text []rune
		for i := row; i < len(characters); i += v.rows {
			text = append(text, characters[i])
		}
		v.texts = append(v.texts, strings.Trim(string(text), " \x00"))
	}
	w.variables = append(w.variables, &v)
}

func asRunes(codes []float64) []rune {
	runes := make([]rune, len(codes))
	for i, code := range codes {
		runes[i] = rune(code)
	}
	return runes
}
