// Package matlab reads MAT-files of versions 4 to 7.3, and writes version 5. It flattens a file into a
// list of variables, and package arrays tells which of them are signals.
package matlab

import (
	"context"
	"errors"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/roscope/roscope/dsp/format/internal/arrays"
	"github.com/roscope/roscope/dsp/format/internal/bundle"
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
		err = w.read73(ctx, f)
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
	if err := bundle.Restore(w.Set, structStyle); err != nil {
		return nil, err
	}
	if w.isCapnoBase() {
		return &w.Recording, w.addCapnoBase()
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
		v.Texts = append(v.Texts, strings.Trim(joinSurrogates(text), " \x00"))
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

// joinSurrogates returns a text in which each pair of UTF-16 has become its one character.
func joinSurrogates(codes []rune) string {
	var text strings.Builder
	for i := 0; i < len(codes); i++ {
		r := codes[i]
		if i+1 < len(codes) && utf16.DecodeRune(r, codes[i+1]) != unicode.ReplacementChar {
			r = utf16.DecodeRune(r, codes[i+1])
			i++
		}
		text.WriteRune(r)
	}
	return text.String()
}
