package casefile

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
)

func TestGroupAndFieldsAreSavedAsTheyWereTyped(t *testing.T) {
	c, path := open(t, version2), filepath.Join(t.TempDir(), "again.roscope")
	c.Group = "007"
	c.Fields = []cases.Field{{Name: "z", Value: "1.50"}, {Name: "a \"b\"", Value: "x\ny\xff"}, {Name: "empty"}}
	casetest.Check(t, Save(c, path))
	if again := open(t, path); again.Group != c.Group || !slices.Equal(again.Fields, c.Fields) {
		t.Errorf("they come back as %q and %q", again.Group, again.Fields)
	}
}

func TestFieldsWrittenByHand(t *testing.T) {
	parse := func(fields ...string) (document, error) {
		text := "format = \"roscope case\"\nversion = 2\ngroup = 2\n[[source]]\npath = \"a.edf\"\n"
		for pair := range slices.Chunk(fields, 2) {
			text += fmt.Sprintf("[[field]]\nname = %q\nvalue = %s\n", pair[0], pair[1])
		}
		return parseDocument([]byte(text))
	}
	d := casetest.Must(parse("kg", "31.5", "n", "3", "id", "12345678.0", "rosc", "true", "day", "2024-05-06", "at", "08:30:00"))
	const want = "2[{kg 31.5} {n 3} {id 12345678} {rosc true} {day 2024-05-06} {at 08:30:00}]"
	if got := fmt.Sprint(d.Group, d.fields()); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	for want, fields := range map[string][]string{
		`two fields are named "KG"`: {"kg", "1", "KG", "2"},
		`value "1" has no name`:     {" ", "1"},
		`cannot be named "Group"`:   {"Group", "1"},
		"expected a text":           {"kg", "{a = 1}"},
	} {
		_, err := parse(fields...)
		casetest.WantError(t, err, want)
	}
}
