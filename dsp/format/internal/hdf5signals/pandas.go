package hdf5signals

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/arrays"
	"github.com/roscope/roscope/dsp/format/internal/dataframe"
	"github.com/roscope/roscope/dsp/format/internal/hdf5"
)

// pandas writes a DataFrame as a group. Columns of one type form a block, which is
// a matrix with a row for each sample. In the format "fixed", each block and the
// list of its columns' names are datasets. In the format "table", the blocks are
// fields of one dataset, and the names are pickled in its attributes.

func isPandas(group node) bool {
	return slices.Contains([]string{"frame", "series", "frame_table", "series_table"}, group.attributes.text("pandas_type"))
}

func (r *reader) addPandas(group node, links []hdf5.Link) error {
	read := r.fixedColumns
	if strings.HasSuffix(group.attributes.text("pandas_type"), "_table") {
		read = r.tableColumns
	}
	columns, err := read(group, links)
	if err != nil {
		return err
	}
	return dataframe.Add(r.Set, group.inner(), columns)
}

// memberValues reads one of a group's datasets.
func (r *reader) memberValues(group node, links []hdf5.Link, name string) (hdf5.Values, attributes, error) {
	n, err := r.member(group, links, name)
	if err != nil {
		return hdf5.Values{}, nil, err
	}
	values, err := r.values(n)
	return values, n.attributes, err
}

func (r *reader) fixedColumns(group node, links []hdf5.Link) ([]dataframe.Column, error) {
	isSeries := group.attributes.text("pandas_type") == "series"
	var columns []dataframe.Column
	index, about, err := r.memberValues(group, links, map[bool]string{true: "index", false: "axis1"}[isSeries])
	switch {
	case errors.Is(err, errAbsent):
		r.Skipped = append(r.Skipped, group.inner()+"index (of several levels)")
	case err != nil:
		return nil, err
	default:
		columns = r.split(group, index, []string{plainName(about.text("name"))}, about.text("kind"), true)
	}
	if isSeries {
		values, about, err := r.memberValues(group, links, "values")
		if err != nil {
			return nil, err
		}
		name := cmp.Or(plainName(group.attributes.text("name")), "values")
		return append(columns, r.split(group, values, []string{name}, about.text("value_type"), false)...), nil
	}
	for block := range links {
		items, _, err := r.memberValues(group, links, fmt.Sprintf("block%d_items", block))
		if errors.Is(err, errAbsent) && block > 0 {
			break
		}
		if err != nil {
			return nil, err
		}
		names, err := items.Texts()
		for _, x := range items.Numbers() {
			names = append(names, fmt.Sprint(x))
		}
		values, about, damage := r.memberValues(group, links, fmt.Sprintf("block%d_values", block))
		if err := cmp.Or(err, damage); err != nil {
			return nil, err
		}
		columns = append(columns, r.split(group, values, names, about.text("value_type"), false)...)
	}
	return columns, nil
}

func (r *reader) tableColumns(group node, links []hdf5.Link) (columns []dataframe.Column, err error) {
	table, about, err := r.memberValues(group, links, "table")
	if err != nil {
		return nil, err
	}
	for _, field := range table.Type.Fields {
		values, err := table.Field(field)
		if err != nil {
			return nil, err
		}
		if values = values.Flatten(); field.Name == "index" {
			columns = append(columns, r.split(group, values, []string{""}, about.text("index_kind"), true)...)
			continue
		}
		names := pickledNames(about.text(field.Name + "_kind"))
		if len(names) == 0 {
			names = []string{field.Name}
		}
		columns = append(columns, r.split(group, values, names, about.text(field.Name+"_dtype"), false)...)
	}
	return columns, r.Admit(0)
}

// split returns the columns of a block, or none if it does not hold numbers for each of the names.
func (r *reader) split(group node, block hdf5.Values, names []string, dtype string, isIndex bool) (columns []dataframe.Column) {
	if block.Type.Class != hdf5.Number || len(block.Shape) == 0 || block.Shape[0]*len(names) != block.Count() ||
		len(names) > arrays.MaxVariables {
		for _, name := range names {
			r.Skipped = append(r.Skipped, group.inner()+cmp.Or(name, "index"))
		}
		return nil
	}
	numbers := block.Numbers()
	for k, name := range names {
		c := dataframe.Column{Name: name, IsIndex: isIndex, Numbers: make([]float64, block.Shape[0])}
		for i := range c.Numbers {
			c.Numbers[i] = numbers[i*len(names)+k]
		}
		c.SetType(dtype)
		columns = append(columns, c)
	}
	return columns
}

// plainName returns a name as it is stored, or "" for Python's pickled None.
func plainName(stored string) string {
	if stored == "N." {
		return ""
	}
	return stored
}

// pickledNames returns the texts and whole numbers of a list in pickle's protocol 0, which
// has each on a line: after V or I, and after the letter a that appends the item before.
func pickledNames(pickle string) (names []string) {
	for line := range strings.Lines(pickle) {
		line = strings.TrimPrefix(strings.TrimSuffix(line, "\n"), "a")
		if !strings.HasPrefix(line, "V") && !strings.HasPrefix(line, "I") {
			continue
		}
		name := line[1:]
		if unescaped, err := strconv.Unquote(`"` + name + `"`); err == nil {
			name = unescaped
		}
		names = append(names, name)
	}
	return names
}
