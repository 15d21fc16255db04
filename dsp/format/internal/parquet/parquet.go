// Package parquet reads the columns of numbers and times in an Apache Parquet
// file, as pandas, Polars, R and Spark write it.
//
// The file's structures, its delta encoding and its compressions are decoded by
// parquet-go's subpackages and the compression libraries. The loop over pages is
// here, because parquet-go's own reader takes as much memory as a damaged page
// asks for, and slows the program's start by importing Protocol Buffers.
package parquet

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go/format"

	"github.com/roscope/roscope/dsp/format/internal/arrays"
	"github.com/roscope/roscope/dsp/format/internal/dataframe"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
)

const magic, encryptedMagic = "PAR1", "PARE"

// Detect reports whether f is a Parquet file. A table whose first name is PAR1 is not.
func Detect(f *source.File) bool {
	hasMagic := bytes.HasPrefix(f.Data, []byte(magic)) || bytes.HasPrefix(f.Data, []byte(encryptedMagic))
	return hasMagic && !source.IsText(f.Data[:min(len(f.Data), 256)])
}

// Read returns the signals among the columns. A column that is damaged, or is
// neither numbers nor times, costs a warning.
func Read(ctx context.Context, f *source.File) (recording *signal.Recording, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			recording, err = nil, fmt.Errorf("it is damaged: the Parquet library failed with %v", cause)
		}
	}()
	footer, err := readFooter(f.Data)
	if err != nil {
		return nil, err
	}
	leaves, err := leavesOf(footer.Schema)
	if err != nil {
		return nil, err
	}
	set := arrays.New(f)
	r := &pageReader{data: f.Data, allowance: source.Allowance{Limit: len(f.Data) + source.MaxUnpackedBytes(len(f.Data))}}
	columns, err := r.readColumns(ctx, f, set, footer.RowGroups, leaves)
	if err != nil {
		return nil, err
	}
	const whySkipped = "only columns of numbers or times are read"
	if len(columns) == 0 {
		set.WarnOf(whySkipped+"; left out", set.Skipped)
		causes := append([]string{"this Parquet file has no numbers that can be read"}, set.Warnings...)
		return nil, errors.New(strings.Join(causes, "; "))
	}
	settings := map[string]string{}
	for _, pair := range footer.KeyValueMetadata {
		settings[pair.Key] = pair.Value
	}
	applyPandasNotes(columns, settings["pandas"])
	if err := cmp.Or(dataframe.Add(set, "", columns), addSettings(set, settings)); err != nil {
		return nil, err
	}
	return set.Signals(whySkipped)
}

func readFooter(data []byte) (*format.FileMetaData, error) {
	const mostBytes = 64 << 20
	switch {
	case bytes.HasSuffix(data, []byte(encryptedMagic)):
		return nil, errors.New("this Parquet file is encrypted; write it again without encryption")
	case len(data) < 12 || !bytes.HasSuffix(data, []byte(magic)):
		return nil, fmt.Errorf("it ends at byte %d without the footer that lists its columns, so it is cut off or was not closed", len(data))
	}
	end := len(data) - 8
	size := int(binary.LittleEndian.Uint32(data[end:]))
	if size > min(end, mostBytes) {
		return nil, fmt.Errorf("at byte %d it states a footer of %d bytes", end, size)
	}
	footer := &format.FileMetaData{}
	if _, err := decodeThrift(data[end-size:end], footer); err != nil {
		return nil, fmt.Errorf("its footer, at byte %d, is damaged: %w", end-size, err)
	}
	return footer, nil
}

// readColumns returns each leaf that holds numbers or times, with a value for every row.
func (r *pageReader) readColumns(
	ctx context.Context, f *source.File, set *arrays.Set, groups []format.RowGroup, leaves []leaf,
) (columns []dataframe.Column, err error) {
	rows := 0.0
	for i, group := range groups {
		if group.NumRows < 0 || len(group.Columns) != len(leaves) {
			return nil, fmt.Errorf("row group %d states %d rows of %d columns, and the file has %d columns",
				i+1, group.NumRows, len(group.Columns), len(leaves))
		}
		rows += float64(group.NumRows)
	}
	for k, l := range leaves {
		if l.toNumber == nil {
			set.Skipped = append(set.Skipped, l.name)
			continue
		}
		total := rows * float64(len(columns)+1)
		if err := cmp.Or(source.CheckSamples(total), source.CheckFilled(total, len(f.Data)), source.AffordSamples(rows)); err != nil {
			return nil, err
		}
		r.step = func(done int) error { return f.Step(ctx, (float64(k)+float64(done)/max(1, rows))/float64(len(leaves))) }
		numbers, damage := r.readColumn(groups, k, l, int(rows))
		switch {
		case errors.Is(damage, source.ErrTooLarge) || ctx.Err() != nil:
			return nil, cmp.Or(ctx.Err(), damage)
		case errors.Is(damage, errNoTimes):
			set.Skipped = append(set.Skipped, l.name)
		case slices.ContainsFunc(numbers, func(x float64) bool { return !math.IsNaN(x) }):
			if damage != nil {
				set.Warn("%s: some values are missing, because %v", l.name, damage)
			}
			columns = append(columns, dataframe.Column{Name: l.name, Numbers: numbers, Kind: l.kind, Unit: l.unit})
		default:
			set.Warn("%s is left out: %v", l.name, cmp.Or(damage, errors.New("it has no value")))
		}
	}
	return columns, nil
}

// applyPandasNotes marks the index and the durations, which Parquet itself stores as plain integers.
func applyPandasNotes(columns []dataframe.Column, text string) {
	var notes struct {
		Index   []json.RawMessage `json:"index_columns"`
		Columns []struct {
			Field string `json:"field_name"`
			Type  string `json:"numpy_type"`
		}
	}
	_ = json.Unmarshal([]byte(text), &notes) // without them, the columns go by their names
	types := map[string]string{}
	for _, note := range notes.Columns {
		types[note.Field] = note.Type
	}
	for i := range columns {
		c := &columns[i]
		if strings.HasPrefix(types[c.Name], "timedelta") && c.Kind == dataframe.Plain {
			c.SetType(types[c.Name])
		}
		c.IsIndex = slices.ContainsFunc(notes.Index, func(name json.RawMessage) bool { return string(name) == `"`+c.Name+`"` })
		if strings.HasPrefix(c.Name, "__index_level_") {
			c.Name, c.IsIndex = "", true
		}
	}
}

// addSettings adds the file's metadata that are numbers, such as fs, also from a DataFrame's attrs.
func addSettings(set *arrays.Set, settings map[string]string) error {
	var attrs map[string]json.RawMessage
	_ = json.Unmarshal([]byte(settings["PANDAS_ATTRS"]), &attrs) // most files have none
	for name, value := range attrs {
		settings[name] = string(value)
	}
	for _, name := range slices.Sorted(maps.Keys(settings)) {
		if x := source.Number(settings[name]); !math.IsNaN(x) {
			v := arrays.Variable{Name: name, Rows: 1, Columns: 1, Numbers: []float64{x}}
			if err := cmp.Or(set.Admit(1), set.AddNumbers(v)); err != nil {
				return err
			}
		}
	}
	return nil
}
