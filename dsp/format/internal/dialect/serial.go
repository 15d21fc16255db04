package dialect

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/heading"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/internal/cell"
)

// A microcontroller prints its samples among other lines, often with labels:
// "Red:90177,IR:120375" or "IR=120375, BPM=71.5". A terminal may put the time
// before each line. One sample may take several lines.

// isSerialLog looks at some lines from the middle of the text, where neither a
// banner nor a table's preamble is. Nearly all must have a terminal's stamp or labels.
func isSerialLog(text []byte, head []string) bool {
	const sampleBytes, sampleLines, leastLines = 16 << 10, 60, 4
	middle := text[len(text)/2:]
	if len(text) < sampleBytes/8 {
		middle = text
	}
	s, p := lineScanner(middle[:min(len(middle), sampleBytes)]), newLineParser()
	s.Next()
	lines, stamped, labelled, kinds := 0, 0, 0, map[string]bool{}
	for lines < sampleLines && s.Next() {
		if p.parse(s.Cells[0]); len(p.fields) == 0 {
			continue
		}
		lines++
		if p.stamp != nil && (p.ticks || bytes.Contains(s.Cells[0], []byte("> ")) || p.isSpaced(s.Cells[0])) {
			stamped++
		} else if p.isLabelled() {
			labelled++
			kinds[p.kind()] = true
		}
	}
	if lines < leastLines || 10*(stamped+labelled) < 8*lines || 3*len(kinds) > lines {
		return false
	}
	return stamped > labelled || !isTableHeader(head[0])
}

// isSpaced reports whether a stamp in brackets is followed by a space, and the
// rest by commas or labels. Otherwise it is the first cell of a table.
func (l *logLine) isSpaced(line []byte) bool {
	_, rest, _ := bytes.Cut(line, []byte{']'})
	return len(rest) > 0 && rest[0] != ',' && rest[0] != ';' && rest[0] != '\t' &&
		(bytes.Contains(rest, []byte{','}) || l.isLabelled())
}

// isLabelled reports whether a label is marked as one, or every number but the first has a word before it.
func (l *logLine) isLabelled() bool {
	words := 0
	for i, f := range l.fields {
		if f.marked && !bytes.Contains(f.value, []byte{':'}) && !strings.Contains(f.label, `"`) {
			return true
		}
		if f.label != "" {
			words++
		} else if i > 0 {
			words = -len(l.fields)
		}
	}
	return words >= 2 && words >= len(l.fields)-1 && l.fields[0].label != ""
}

// isTableHeader reports whether a line names a column of times beside others.
func isTableHeader(line string) bool {
	cells := strings.FieldsFunc(line, func(r rune) bool { return r == ',' || r == ';' || r == '\t' })
	return len(cells) > 1 && slices.ContainsFunc(cells, func(c string) bool {
		return !strings.ContainsAny(c, "=:") && heading.Read(strings.Trim(c, `" `), "").Time == heading.Surely
	})
}

// kind tells the lines of one print statement from those of another: by their
// first label or, without any, by how many numbers they have.
func (l *logLine) kind() string {
	for _, f := range l.fields {
		if f.label != "" {
			return f.label
		}
	}
	return "#" + strconv.Itoa(len(l.fields))
}

// key is a column of a log: a label in a kind of line, and how many numbers
// with that label or with none come before it there.
type key struct {
	kind, label string
	before      int
}

// keys returns the column of each field.
func (l *logLine) keys(keys []key) []key {
	keys = keys[:0]
	kind := l.kind()
	for i, f := range l.fields {
		k := key{kind: kind, label: f.label}
		if f.label == "" && i > 0 {
			k.label = keys[i-1].label
		}
		for _, earlier := range slices.Backward(keys[max(0, i-64):]) {
			if earlier.label == k.label {
				k.before = earlier.before + 1
				break
			}
		}
		keys = append(keys, k)
	}
	return keys
}

// logColumn is what the first pass learns of a column.
type logColumn struct {
	key
	unit         string
	count, index int
}

// serialReader rewrites a log as rows of tab-separated cells, in two passes.
type serialReader struct {
	*lineParser
	byKey   map[key]*logColumn
	columns []*logColumn
	// stamps is the heading of the first column, if the lines have stamps.
	stamps *Column
	// names are from a line of words above numbers without labels.
	names []string
}

func serialLog(ctx context.Context, text []byte) (*Table, error) {
	if err := source.Afford(2 * float64(len(text))); err != nil {
		return nil, err
	}
	r := serialReader{lineParser: newLineParser(), byKey: map[key]*logColumn{}}
	withComma := findCommaInNumber(text)
	r.keepsCommas = withComma != nil
	if err := r.findColumns(ctx, text); err != nil || len(r.columns) == 0 {
		return nil, err
	}
	t := &Table{Separator: '\t', Columns: r.headings()}
	if r.keepsCommas {
		t.Warnings = append(t.Warnings, fmt.Sprintf("a value such as %s is taken for one number, and not for a list", withComma))
	}
	return t, r.rewrite(ctx, text, t)
}

// eachLine parses each line that is not blank, and visits it with the columns of its fields.
func (r *serialReader) eachLine(ctx context.Context, text []byte, visit func(s *cell.Scanner, keys []key) error) error {
	var keys []key
	for s := lineScanner(text); s.Next(); {
		if s.StepDue(1) && ctx.Err() != nil {
			return ctx.Err()
		}
		if s.Blank() {
			continue
		}
		r.parse(s.Cells[0])
		keys = r.keys(keys)
		if err := visit(s, keys); err != nil {
			return fmt.Errorf("line %d: %w", s.Row, err)
		}
	}
	return nil
}

// findColumns keeps the labels that come often. The rest are in messages.
func (r *serialReader) findColumns(ctx context.Context, text []byte) error {
	const mostKeys = 16 * source.MaxChannels
	lines, stamped, most, ticks := 0, 0, 0, false
	err := r.eachLine(ctx, text, func(s *cell.Scanner, keys []key) error {
		if len(keys) == 0 && most < 2 {
			r.names = strings.FieldsFunc(string(r.cutStamp(s.Cells[0])),
				func(r rune) bool { return r == ',' || r == ';' || r == '\t' })
		}
		for i, k := range keys {
			c := r.byKey[k]
			if c == nil && len(r.columns) < mostKeys {
				c = &logColumn{key: k, unit: r.fields[i].unit}
				r.byKey[k], r.columns = c, append(r.columns, c)
			}
			if c != nil {
				c.count++
				most = max(most, c.count)
			}
		}
		if lines++; r.stamp != nil {
			stamped, ticks = stamped+1, r.ticks
		}
		return nil
	})
	r.columns = slices.DeleteFunc(r.columns, func(c *logColumn) bool {
		rare := c.count < max(3, most/200) || strings.HasPrefix(c.kind, "#") && c.count < most/4
		if rare {
			delete(r.byKey, c.key)
		}
		return rare
	})
	if 2*stamped > lines {
		if r.stamps = (&Column{Name: "Time"}); ticks {
			r.stamps.Unit = "ms"
		}
	}
	return cmp.Or(err, source.CheckChannels(len(r.columns)))
}

// headings names the columns and gives each its place. Remarks come last.
func (r *serialReader) headings() (headings []Column) {
	if r.stamps != nil {
		headings = append(headings, *r.stamps)
	}
	taken := map[string]int{}
	for i, c := range r.columns {
		name := c.label
		switch {
		case name == "" && len(r.names) == len(r.columns):
			name = strings.TrimSpace(r.names[i])
		case name == "" && r.stamps != nil:
			name = fmt.Sprint("Column ", i+1)
		case name != "" && (c.before > 0 || r.byKey[key{c.kind, c.label, 1}] != nil):
			name = fmt.Sprint(name, " ", c.before+1)
		}
		// In "Acceleration X: 1, Y: 2", the first word is that of all axes.
		if words := strings.Fields(c.kind); len(name) == 1 && len(words) > 1 && len(words[len(words)-1]) == 1 {
			name = c.kind[:len(c.kind)-1] + name
		}
		if taken[name]++; taken[name] > 1 && name != "" {
			name = fmt.Sprintf("%s (%s)", name, c.kind)
		}
		c.index, headings = len(headings), append(headings, Column{Name: name, Unit: c.unit})
	}
	return append(headings, Column{Name: "Comment"})
}

// rewrite makes a row of the lines up to the next one of a kind that it already has.
func (r *serialReader) rewrite(ctx context.Context, text []byte, t *Table) error {
	row, rowLine, written := make([][]byte, len(t.Columns)), 0, 0
	flush := func() {
		t.Text = append(t.Text, bytes.Repeat([]byte{'\n'}, rowLine-written-1)...)
		for _, c := range row {
			t.Text = append(append(t.Text, c...), '\t')
		}
		t.Text[len(t.Text)-1], written, rowLine = '\n', rowLine, 0
		clear(row)
	}
	var skipped cell.Tally
	err := r.eachLine(ctx, text, func(s *cell.Scanner, keys []key) error {
		switch {
		case len(keys) == 0 || slices.ContainsFunc(keys, func(k key) bool { return r.byKey[k] == nil }):
			skipped.Add(s.Row)
			if t.RateHz == 0 && t.FirstDataRow == 0 {
				t.RateHz = heading.StatedRate(string(s.Cells[0]))
			}
			return nil
		case s.Unended && r.isCutOff(row, keys):
			t.Warnings = append(t.Warnings, fmt.Sprintf("row %d is cut off and was left out", s.Row))
			return nil
		case row[r.byKey[keys[0]].index] != nil:
			flush()
		}
		if rowLine == 0 {
			rowLine, t.FirstDataRow = s.Row, cmp.Or(t.FirstDataRow, s.Row)
			if r.stamps != nil {
				row[0] = r.stamp
			}
		}
		for i, k := range keys {
			row[r.byKey[k].index] = r.fields[i].value
		}
		if r.remark != "" {
			row[len(row)-1] = cell.AppendQuoted(nil, r.remark)
		}
		return source.CheckFilled(float64(len(t.Text)/4), len(text))
	})
	if rowLine > 0 {
		flush()
	}
	if t.RateHz > 0 {
		t.Warnings = append(t.Warnings, fmt.Sprintf("the rate of %.6g Hz was taken from the text above the samples", t.RateHz))
	}
	t.Warnings = append(t.Warnings, skipped.Warnings("left out as text that is no line of samples")...)
	return err
}

// isCutOff reports whether the last value of a line is shorter than the one before it in its column.
func (r *serialReader) isCutOff(previous [][]byte, keys []key) bool {
	last := len(keys) - 1
	return len(r.fields[last].value) < len(previous[r.byKey[keys[last]].index])-1
}
