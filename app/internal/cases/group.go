package cases

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Field is a fact about a case, such as the animal's weight. Its value is text, as the user typed it.
type Field struct{ Name, Value string }

// FieldIndex returns the place of the field with that name, in any capitals, or −1.
func FieldIndex(fields []Field, name string) int {
	return slices.IndexFunc(fields, func(f Field) bool { return strings.EqualFold(f.Name, name) })
}

// CheckFields fails if a field has no name, has that of another, or would be taken for the case's name or group.
func CheckFields(fields []Field) error {
	seen := map[string]bool{}
	for _, f := range fields {
		name := strings.ToLower(strings.TrimSpace(f.Name))
		switch {
		case name == "" && f.Value == "":
			return errors.New("a field has no name")
		case name == "":
			return fmt.Errorf("the field with the value %q has no name", f.Value)
		case name == "group" || name == "case":
			return fmt.Errorf("a field cannot be named %q: a study's table has that column already", f.Name)
		case seen[name]:
			return fmt.Errorf("two fields are named %q", f.Name)
		}
		seen[name] = true
	}
	return nil
}
