package loading

import (
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/dsp/format"
)

// An option is one value of a guess, with its name.
type option[T comparable] struct {
	value T
	name  string
}

var (
	timeUnits = named(format.Seconds, format.Milliseconds, format.Microseconds, format.Nanoseconds,
		format.Minutes, format.Hours, format.Days, format.SampleNumber)
	separators = []option[string]{
		{",", "comma"}, {";", "semicolon"}, {"\t", "tab"}, {" ", "spaces"}, {"|", "bar"}, {"\n", "one column"},
	}
	decimalMarks = []option[string]{{".", "point"}, {",", "comma"}}
	encodings    = named("utf-8", "utf-16le", "utf-16be", "windows-1252", "windows-1250", "windows-1251",
		"macintosh", "shift_jis", "gbk", "euc-kr")
)

// named returns options that are called as their values.
func named[T ~string](values ...T) []option[T] {
	var options []option[T]
	for _, value := range values {
		options = append(options, option[T]{value, string(value)})
	}
	return options
}

// numbered returns the options 1 to n.
func numbered(n int) []option[int] {
	var options []option[int]
	for i := 1; i <= n; i++ {
		options = append(options, option[int]{i, strconv.Itoa(i)})
	}
	return options
}

func noneOrNumbered(n int) []option[int] {
	return append([]option[int]{{format.None, "none"}}, numbered(n)...)
}

func (p *preview) showGuesses() {
	chosen, guessed := &p.options.Table, p.top.Layout
	rows, columns := p.size()
	all := []fyne.CanvasObject{
		guess(p, "Row of names", &chosen.HeaderRow, guessed.HeaderRow, noneOrNumbered(rows)),
		guess(p, "Row of units", &chosen.UnitRow, guessed.UnitRow, noneOrNumbered(rows)),
		guess(p, "First row of data", &chosen.FirstDataRow, guessed.FirstDataRow, numbered(rows)),
		guess(p, "Time column", &chosen.TimeColumn, guessed.TimeColumn, noneOrNumbered(columns)),
		guess(p, "Time is in", &chosen.TimeUnit, guessed.TimeUnit, timeUnits),
	}
	if len(p.top.Sheets) > 0 {
		all = append(all, guess(p, "Sheet", &chosen.Sheet, "", named(p.top.Sheets...)))
	} else {
		all = append(all,
			guess(p, "Separator", &chosen.Separator, guessed.Separator, separators),
			guess(p, "Decimal mark", &chosen.DecimalMark, guessed.DecimalMark, decimalMarks),
			guess(p, "Encoding", &chosen.Encoding, guessed.Encoding, encodings))
	}
	kit.Fill(p.guesses, all...)
}

// guess returns the list that sets *chosen. Its first entry is the zero value,
// which leaves the choice to the reader, and names what the reader has guessed.
func guess[T comparable](p *preview, label string, chosen *T, guessed T, options []option[T]) fyne.CanvasObject {
	var automatic T
	values, names := []T{automatic}, []string{"auto"}
	selected := 0
	for _, o := range options {
		values = append(values, o.value)
		names = append(names, o.name)
		if *chosen == o.value {
			selected = len(names) - 1
		} else if *chosen == automatic && guessed == o.value {
			names[0] = "auto: " + o.name
		}
	}
	list := p.window.NewChoice(names, names[selected], func(i int) {
		*chosen = values[i]
		p.reread()
	})
	return kit.CloseLines(kit.Quiet(kit.Line(label)), kit.Sized(0, 34, container.NewCenter(kit.Sized(164, 0, list))))
}
