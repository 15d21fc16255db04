package summary

import (
	"fmt"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
)

// MethodsFor returns the methods that a summary or a report may run on a case whose own method is own. That comes first.
func MethodsFor(own *method.Method) []*method.Method {
	others := measuringMethods()
	if !own.DetectsPulse() {
		others = append(others, catalog.Default())
	}
	return append([]*method.Method{own}, slices.DeleteFunc(others, func(m *method.Method) bool { return m == own })...)
}

// Assign sets parameters of any of MethodsFor(c.Method) in a case. Each assignment is METHOD.NAME=VALUE,
// or NAME=VALUE for the case's own method if that has the parameter, and else for the one method that has.
// The warnings tell of the methods that have a parameter of that name too, and keep its value.
func Assign(c *cases.Case, assignments []string) (warnings []string, err error) {
	methods := MethodsFor(c.Method)
	for _, assignment := range assignments {
		name, value, found := strings.Cut(assignment, "=")
		if !found {
			return nil, fmt.Errorf("%q is not of the form NAME=VALUE", assignment)
		}
		name = strings.TrimSpace(name)
		owners, err := ownersOf(name, methods)
		if err != nil && c.Method.IsStandIn() {
			continue // it may be the script's, whose run will say why that could not be loaded
		}
		if err != nil {
			return nil, err
		}
		m := owners[0]
		plainName := name[strings.LastIndex(name, ".")+1:]
		values, err := m.Params.Assign(m.Params.Complete(c.Params[m.Name]), plainName+"="+value)
		if err != nil {
			return nil, err
		}
		c.Params[m.Name] = values
		if len(owners) > 1 {
			warnings = append(warnings, fmt.Sprintf("--set %s applies to %s only; the other methods have their own: %s",
				name, m.Name, fullNames(name, owners[1:])))
		}
	}
	return warnings, nil
}

// ownersOf returns the methods that NAME or METHOD.NAME may mean, the one that it does mean first.
func ownersOf(name string, methods []*method.Method) ([]*method.Method, error) {
	if dot := strings.LastIndex(name, "."); dot >= 0 {
		i := slices.IndexFunc(methods, func(m *method.Method) bool { return m.Name == name[:dot] })
		if i < 0 {
			return nil, fmt.Errorf("the method %q is not run here; these are: %s", name[:dot], fullNames("", methods))
		}
		return methods[i : i+1], nil
	}
	owners := slices.DeleteFunc(slices.Clone(methods), func(m *method.Method) bool {
		_, err := m.Params.Find(name)
		return err != nil
	})
	switch {
	case len(owners) == 0:
		return nil, fmt.Errorf("there is no parameter %q in %s; 'roscope methods NAME' lists a method's", name, fullNames("", methods))
	case len(owners) > 1 && owners[0] != methods[0]:
		return nil, fmt.Errorf("several methods have a parameter %s: name one of %s", name, fullNames(name, owners))
	}
	return owners, nil
}

// fullNames lists METHOD.NAME for each method, or just the methods if name is "".
func fullNames(name string, methods []*method.Method) string {
	var names []string
	for _, m := range methods {
		names = append(names, strings.TrimSuffix(m.Name+"."+name, "."))
	}
	return strings.Join(names, ", ")
}
