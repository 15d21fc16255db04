package groupsheet

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/fileset"
)

// namesOf returns what a row may call a case, in lower case and the most exact first: each of its
// files with and without extensions. A number also goes without the zeros that a spreadsheet drops from its front.
func namesOf(files []string) (names []string) {
	for _, file := range files {
		name := strings.ToLower(filepath.Base(file))
		unpacked := strings.TrimSuffix(strings.TrimSuffix(name, ".gz"), ".bz2")
		stem := fileset.Stem(unpacked)
		names = append(names, name, unpacked, stem)
		if strings.Trim(stem, "0123456789") == "" {
			names = append(names, strings.TrimLeft(stem, "0"))
		}
	}
	return names
}

// key returns the row's name as namesOf would give it.
func (r row) key() string { return strings.ToLower(r.name[strings.LastIndexAny(r.name, `/\`)+1:]) }

// rowsOf returns the rows that call a case by the most exact name that any does.
func (s Sheet) rowsOf(files []string) (rows []row) {
	for _, name := range namesOf(files) {
		for _, r := range s.rows {
			if r.key() == name {
				rows = append(rows, r)
			}
		}
		if len(rows) > 0 {
			break
		}
	}
	return rows
}

// Unused returns a warning for each row that serves none of the folder's cases. Each of those is
// given by its files, as for Apply.
func (s Sheet) Unused(folder [][]string) []string {
	used, known := map[int]bool{}, map[string]bool{}
	for _, files := range folder {
		for _, r := range s.rowsOf(files) {
			used[r.line] = true
		}
		for _, name := range namesOf(files) {
			known[name] = true
		}
	}
	s.Warnings = nil
	for _, r := range s.rows {
		if !known[r.key()] {
			s.warn("row %d is for %q, and the folder has no such case", r.line, r.name)
		} else if !used[r.line] {
			s.warn("row %d, for %q, is not used: another row names that case more exactly", r.line, r.name)
		}
	}
	return s.Warnings
}

// Apply gives a case the group and the fields that its row has and it lacks. files are its case
// file, if any, and then its recordings. Where the two differ the case keeps its own, with a warning.
func (s Sheet) Apply(c *cases.Case, files []string) (warnings []string) {
	rows := s.rowsOf(files)
	if len(rows) == 0 {
		return nil
	}
	s.Warnings = nil
	r, name := rows[0], filepath.Base(files[0])
	for _, other := range rows[1:] {
		if other.group != r.group || !slices.Equal(other.fields, r.fields) {
			s.warn("rows %d and %d are both for %s, and differ. Row %d is used", r.line, other.line, name, r.line)
		}
	}
	settle := func(what, own, given string) string {
		if own == "" || strings.EqualFold(own, given) {
			return given
		}
		if given != "" && strings.ReplaceAll(own, ",", ".") != strings.ReplaceAll(given, ",", ".") {
			s.warn("row %d gives %s the %s %q, but the case itself has %q, which is used", r.line, name, what, given, own)
		}
		return own
	}
	c.Group = settle(GroupColumn, c.Group, r.group)
	c.Fields = slices.Clone(c.Fields)
	for _, f := range r.fields {
		if i := cases.FieldIndex(c.Fields, f.Name); i >= 0 {
			c.Fields[i] = cases.Field{Name: f.Name, Value: settle(f.Name, c.Fields[i].Value, f.Value)}
		} else {
			c.Fields = append(c.Fields, f)
		}
	}
	return s.Warnings
}

// Completed returns a copy of a case with what the sheet beside its file gives it, and the warnings of Apply.
func Completed(c *cases.Case) (*cases.Case, []string) {
	files := []string{c.Path}
	for _, source := range c.Sources {
		files = append(files, source.Path)
	}
	files = slices.DeleteFunc(files, func(path string) bool { return path == "" })
	c = c.Clone()
	if len(files) == 0 {
		return c, nil
	}
	return c, In(filepath.Dir(files[0])).Apply(c, files)
}
