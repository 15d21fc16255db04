package table

import (
	"math"
	"slices"
)

// Stack returns the rows of some tables one under the other, and in a last column of that name
// the label of each row's table. Columns are matched by name, and are empty where a table lacks
// them. A name must not be that of numbers in one table and of texts in another.
func Stack(name string, labels []string, tables []Table) Table {
	var all Table
	for _, t := range tables {
		for _, column := range t {
			i := all.index(column.Name)
			if i < 0 {
				i = len(all)
				all = append(all, Column{Name: column.Name})
			}
			if column.Texts != nil {
				all[i].Texts = []string{}
			}
		}
	}
	last := Column{Name: name, Texts: []string{}}
	for k, t := range tables {
		for i := range all {
			var part Column
			if at := t.index(all[i].Name); at >= 0 {
				part = t[at]
			}
			if all[i].Texts != nil {
				all[i].Texts = appendPadded(all[i].Texts, part.Texts, t.Rows(), "")
			} else {
				all[i].Numbers = appendPadded(all[i].Numbers, part.Numbers, t.Rows(), math.NaN())
			}
		}
		last.Texts = appendPadded(last.Texts, nil, t.Rows(), labels[k])
	}
	return append(all, last)
}

func (t Table) index(name string) int {
	return slices.IndexFunc(t, func(c Column) bool { return c.Name == name })
}

// appendPadded appends n cells: the given ones, and then the filler.
func appendPadded[T any](dst, cells []T, n int, filler T) []T {
	dst = append(dst, cells...)
	for range n - len(cells) {
		dst = append(dst, filler)
	}
	return dst
}
