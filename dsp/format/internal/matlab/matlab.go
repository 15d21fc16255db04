// Package matlab reads MAT-files of versions 4 to 7. It flattens a file into a
// list of variables, and package arrays tells which of them are signals.
package matlab

import (
	"context"
	"errors"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/arrays"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
)

// longestTextBytes is the size up to which a text may be names or comments.
const longestTextBytes = 1 << 20

// workspace is what a file holds.
type workspace struct {
	*arrays.Set
	allowance source.Allowance
}

// Detect reports whether f is a MAT-file of any version.
func Detect(f *source.File) bool {
	_, version := header5(f.Data)
	_, isVersion4 := header4(f.Data)
	return version == version5 || version == version73 || isVersion4
}

// Read returns the signals among the file's variables.
func Read(ctx context.Context, f *source.File) (*signal.Recording, error) {
	w := &workspace{Set: arrays.New(f), allowance: source.Allowance{Limit: source.MaxUnpackedBytes(len(f.Data))}}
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
	if err != nil && (ctx.Err() != nil || errors.Is(err, source.ErrTooLarge) || len(w.Variables) == 0) {
		return nil, err
	}
	if err != nil {
		w.Warn("%v; what comes before is read", err)
	}
	return w.Signals("only real vectors and matrices are read, also in structs and cells " +
		"(convert a table with table2struct(t, 'ToScalar', true))")
}

// addText adds a matrix of characters, of which each row is one text.
func (w *workspace) addText(v arrays.Variable, characters []rune) {
	v.Rows = max(1, min(v.Rows, len(characters)))
	for row := range v.Rows {
		var text []rune
		for i := row; i < len(characters); i += v.Rows {
			text = append(text, characters[i])
		}
		v.Texts = append(v.Texts, strings.Trim(string(text), " \x00"))
	}
	w.Variables = append(w.Variables, &v)
}

func asRunes(codes []float64) []rune {
	runes := make([]rune, len(codes))
	for i, code := range codes {
		runes[i] = rune(code)
	}
	return runes
}
