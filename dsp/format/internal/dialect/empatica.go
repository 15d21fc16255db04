package dialect

import (
	"fmt"
	"math"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/roscope/roscope/dsp/format/internal/heading"
	"github.com/roscope/roscope/dsp/format/internal/timeaxis"
	"github.com/roscope/roscope/internal/cell"
)

// Empatica's E4 writes a file for each sensor, and only the file's name tells
// which. The first row is the start, in seconds since 1970 or as a date, and the
// second the rate. IBI.csv has the start and then a row for each beat. tags.csv
// has the moments at which the button was pressed.

// empaticaSensors has the columns of each file, by a word in its name.
var empaticaSensors = map[string][]Column{
	"bvp":  {{Name: "BVP"}},
	"eda":  {{Name: "EDA", Unit: "µS"}},
	"temp": {{Name: "TEMP", Unit: "°C"}},
	"hr":   {{Name: "HR", Unit: "/min"}},
	"acc": {
		{Name: "ACC X", Unit: "g", Factor: 1.0 / 64}, {Name: "ACC Y", Unit: "g", Factor: 1.0 / 64},
		{Name: "ACC Z", Unit: "g", Factor: 1.0 / 64},
	},
}

// empatica returns nil for another text.
func empatica(text []byte, head []string, fileName string) *Table {
	const fastestHz = 1024
	var numbers []int // of the lines that are not blank
	for i, line := range head {
		if strings.Trim(line, ",;") != "" && !strings.HasPrefix(line, "sep=") {
			numbers = append(numbers, i+1)
		}
	}
	if len(numbers) == 0 {
		return nil
	}
	separator := separatorOf(head[numbers[0]-1], ',')
	starts := split(head[numbers[0]-1], separator)
	if len(starts) == 0 || len(starts) > 3 {
		return nil
	}
	t := &Table{Text: text, Separator: separator, FirstDataRow: numbers[0], Start: momentOf(starts[0])}
	words := heading.Words(strings.TrimSuffix(path.Base(fileName), path.Ext(fileName)))
	switch {
	case t.Start.IsZero():
		return nil
	case len(starts) == 2 && starts[1] == "IBI":
		t.FirstDataRow, t.EventLabel = numbers[0]+1, "beat"
		t.Columns = []Column{{Name: "Time", Unit: "s"}, {Name: "IBI", Unit: "s", Signal: true}}
		return t
	case len(starts) == 1 && slices.Contains(words, "tags"):
		t.EventLabel, t.Columns = "tag", []Column{{Name: "Time", Unit: "s"}}
		return t
	case len(numbers) < 3:
		return nil
	}
	rates := split(head[numbers[1]-1], separator)
	if len(rates) != len(starts) || len(slices.Compact(starts)) > 1 || len(slices.Compact(slices.Clone(rates))) > 1 {
		return nil
	}
	t.FirstDataRow, t.Untimed, t.RateHz = numbers[2], true, cell.AnyNumber([]byte(rates[0]))
	if !(t.RateHz >= 1 && t.RateHz <= fastestHz) || t.RateHz != math.Round(t.RateHz) {
		return nil
	}
	t.nameSensor(words, len(rates))
	return t
}

// nameSensor names the columns by the file's name or, if it was renamed, by the
// rate that only one sensor has.
func (t *Table) nameSensor(words []string, width int) {
	byRate := map[float64]string{64: "bvp", 32: "acc", 1: "hr"}[t.RateHz]
	for i, word := range append(words, byRate) {
		if len(empaticaSensors[word]) != width {
			continue
		}
		for _, c := range empaticaSensors[word] {
			c.Signal = true
			t.Columns = append(t.Columns, c)
		}
		if i == len(words) {
			t.Warnings = append(t.Warnings,
				fmt.Sprintf("the file was taken for an Empatica E4's %s.csv, by its rate", strings.ToUpper(word)))
		}
		return
	}
}

// momentOf reads seconds since 1970 or a date with a time. It returns the zero Time for anything else.
func momentOf(text string) time.Time {
	if sec := cell.AnyNumber([]byte(text)); timeaxis.IsEpoch(sec) {
		return cell.Clock{}.Time(sec)
	}
	if !strings.Contains(text, ":") {
		return time.Time{}
	}
	return clockOf(text)
}
