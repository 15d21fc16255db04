package results

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/safefile"
	"github.com/roscope/roscope/internal/cell"
)

// The columns that have a meaning.
const (
	timeColumn   = "time_s"
	stateColumn  = "state"
	rateColumn   = "pulse_rate_per_min"
	windowColumn = "window_s"
	reasonColumn = "reason"
	caseColumn   = "case"
)

var knownColumns = []string{timeColumn, stateColumn, rateColumn, windowColumn, reasonColumn, caseColumn}

// maxRowsAboveHeader is how many rows of titles and comments may stand before the header.
const maxRowsAboveHeader = 100

var notInKey = regexp.MustCompile(`[^\p{L}\p{N}]+`)

// keyOf returns a heading in lower case with its words joined by underscores. So "Time (s)",
// and the "# time_s" of numpy.savetxt, are both time_s.
func keyOf(heading string) string {
	return strings.Trim(notInKey.ReplaceAllString(strings.ToLower(heading), "_"), "_")
}

// header is the row that names the columns.
type header struct {
	// names are the headings as written, and keys those by keyOf.
	names, keys []string
	separator   byte
	// rest reads on after the header.
	rest *cell.Scanner
}

// findHeader returns the first row that names time_s, and state or pulse_rate_per_min.
func findHeader(text []byte) (header, error) {
	var withTime header
	for _, separator := range []byte{',', ';', '\t', '|', cell.Spaces} {
		for s := cell.NewScanner(text, separator); s.Row < maxRowsAboveHeader && s.Next(); {
			h := headerOf(s.Strings(), separator)
			h.rest = s
			if h.has(timeColumn) && (h.has(stateColumn) || h.has(rateColumn)) {
				return h, nil
			}
			if h.has(timeColumn) && withTime.names == nil {
				withTime = h
			}
		}
	}
	const wanted = "a table of results has the columns time_s, and state or pulse_rate_per_min or both"
	if withTime.names != nil {
		return header{}, fmt.Errorf("%s; this has %.200s", wanted, strings.Join(withTime.names, ", "))
	}
	firstLine, _, _ := strings.Cut(strings.TrimSpace(string(text[:min(len(text), 4096)])), "\n")
	if firstLine == "" {
		return header{}, errors.New("the file is empty; is a program still writing it?")
	}
	return header{}, fmt.Errorf("%s; this begins with %.80q", wanted, strings.TrimSpace(firstLine))
}

func headerOf(names []string, separator byte) header {
	if separator == cell.Spaces && len(names) > 0 && isComment(names[0]) && keyOf(names[0]) == "" {
		names = names[1:]
	}
	h := header{separator: separator}
	for _, name := range names {
		h.names = append(h.names, cell.Unguard(strings.TrimLeft(name, "# ")))
		h.keys = append(h.keys, keyOf(name))
	}
	return h
}

// spreadsheetError matches cells such as #DIV/0!, #NAME? and #N/A.
var spreadsheetError = regexp.MustCompile(`^#([\p{Lu}/0]+[!?]|N/A|NV)$`)

// isComment reports whether a row that begins with this cell is a comment.
func isComment(first string) bool {
	return strings.HasPrefix(first, "#") && !spreadsheetError.MatchString(first)
}

func (h header) has(key string) bool { return slices.Contains(h.keys, key) }

// notShown matches the keys of row numbers, as pandas and R write them, and of the other forms of
// the time that analyze adds.
var notShown = regexp.MustCompile(`^(|index|level_0|unnamed_\d+|time_clock|time_from_zero_s)$`)

// extras returns the indices of the columns that have no fixed meaning.
func (h header) extras() (indices []int) {
	for i, key := range h.keys {
		if !slices.Contains(knownColumns, key) && !notShown.MatchString(key) {
			indices = append(indices, i)
		}
	}
	return indices
}

// Recognize reports, by its first lines, whether the file at path is a table of results. A recording
// with a column named state is not: it has further columns, and as many rows a second as a waveform.
func Recognize(path string) bool {
	const headBytes = 16 << 10
	text, err := cell.Decode(safefile.Head(path, headBytes), "")
	if err != nil {
		return false
	}
	h, err := findHeader(text.Bytes)
	if err != nil {
		return false
	}
	if len(h.extras()) == 0 || h.has(caseColumn) {
		return true
	}
	at := slices.Index(h.keys, timeColumn)
	var timesSec []float64
	for h.rest.Next() && !h.rest.Unended {
		if at < len(h.rest.Cells) {
			timesSec = append(timesSec, cell.AnyNumber(h.rest.Cells[at]))
		}
	}
	steps := len(timesSec) - 1
	isWaveform := steps > 0 && timesSec[steps] > timesSec[0] && float64(steps) > method.MinWaveformHz*(timesSec[steps]-timesSec[0])
	return !isWaveform
}
