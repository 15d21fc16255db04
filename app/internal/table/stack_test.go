package table

import (
	"strings"
	"testing"
)

func TestStackMatchesColumnsByName(t *testing.T) {
	stacked := Stack("case", []string{"a", "empty", "=b"}, []Table{
		{Numbers("x", []float64{1, 2}), {Name: "why", Texts: []string{"p", "q"}}},
		{Numbers("x", nil), {Name: "why"}},
		{Numbers("y", []float64{3}), Numbers("x", []float64{4})},
	})
	var text strings.Builder
	if err := stacked.WriteCSV(&text); err != nil || text.String() != "x,why,y,case\n1,p,,a\n2,q,,a\n4,,3,'=b\n" {
		t.Errorf("the table is\n%s%v", text.String(), err)
	}
}
