package casefile

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"unicode/utf8"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/script"
	"github.com/roscope/roscope/app/internal/tomlfile"
	"github.com/roscope/roscope/app/internal/trust"
)

// A document calls a built-in method by its name, and a user's file by its path. Reading one never
// loads such a file: the case gets a stand-in, which a Request or the workspace replaces if it may.

// parameterTable is the parameters of one method in a document.
type parameterTable = map[string]tomlfile.Scalar

// savedName returns what a document calls a method.
func savedName(m *method.Method, savedPath func(path string) string) string {
	if m.Path == "" {
		return m.Name
	}
	return savedPath(m.Path)
}

// newParameterTable returns all parameters of a setting.
func newParameterTable(s cases.Setting) parameterTable {
	table := tomlfile.FormatValues(s.Method.Params, s.Values)
	for name, text := range s.Unread {
		table[name] = tomlfile.Scalar(text)
	}
	return table
}

// newParameterTables returns a table for the case's method, for each of its own, and for any other that was changed.
func newParameterTables(c *cases.Case, savedPath func(path string) string) map[string]parameterTable {
	tables := map[string]parameterTable{}
	for _, m := range c.Methods() {
		if m == c.Method || m.Path != "" || len(m.Params.Changes(c.Params[m.Name])) > 0 {
			tables[savedName(m, savedPath)] = newParameterTable(c.SettingOf(m))
		}
	}
	return tables
}

// readSetting is the inverse of savedName and newParameterTable, for a document at casePath.
func readSetting(name string, table parameterTable, casePath string) (cases.Setting, error) {
	if !script.IsFile(name) {
		m, err := catalog.Find(name)
		if err != nil {
			return cases.Setting{}, err
		}
		values, err := tomlfile.ParseValues(m.Params, table)
		return cases.Setting{Method: m, Values: values}, err
	}
	if !utf8.ValidString(name) {
		return cases.Setting{}, fmt.Errorf("the path %q is not valid UTF-8: rename that file", name)
	}
	s := cases.Setting{Method: standIn(resolveOrBeside(name, casePath)), Unread: map[string]string{}}
	for name, text := range table {
		s.Unread[name] = string(text)
	}
	return s, nil
}

func standIn(path string) *method.Method {
	if script.IsCode(path) {
		return method.StandIn(path, trust.Error{Path: path})
	}
	return method.StandIn(path, errors.New(path+" has not been read"))
}

// methods returns a case that has only the document's method, its own methods and all parameters.
func (d document) methods(casePath string) (*cases.Case, error) {
	c := &cases.Case{Params: map[string]param.Values{}}
	chosen := cmp.Or(d.Method, catalog.Default().Name)
	names := slices.Sorted(maps.Keys(d.Parameters))
	if _, listed := d.Parameters[chosen]; !listed {
		names = append(names, chosen)
	}
	for _, name := range names {
		s, err := readSetting(name, d.Parameters[name], casePath)
		_, listed := d.Parameters[name]
		switch {
		case err != nil && listed:
			return nil, fmt.Errorf("parameters.%s: %w", name, err)
		case err != nil:
			return nil, err
		case s.Method.Path == "":
			if listed {
				c.Params[name] = s.Values
			}
		case slices.ContainsFunc(c.Own, func(own cases.OwnMethod) bool { return own.Method.Name == s.Method.Name }):
			return nil, fmt.Errorf("it names %s under two paths; method and parameters must give the same one", s.Method.Name)
		default:
			c.Own = append(c.Own, cases.OwnMethod{Method: s.Method, Unread: s.Unread})
		}
		if name == chosen {
			c.Method = s.Method
		}
	}
	return c, nil
}
