package table

import (
	"encoding/json"
	"math"
	"strings"
	"testing"
)

func TestMissingNumbersAndUsersText(t *testing.T) {
	tenth := 0.1 // a variable, so that three of them are not exactly 0.3
	cases := Table{
		{Name: "case", Texts: []string{"=1+1", `pig "7", day 2`}},
		Numbers("time_s", []float64{3 * tenth, math.NaN()}),
	}
	var csv strings.Builder
	err := cases.WriteCSV(&csv)
	if err != nil || csv.String() != "case,time_s\n'=1+1,0.3\n\"pig \"\"7\"\", day 2\",\n" {
		t.Errorf("CSV = %q, error %v", csv.String(), err)
	}
	text, err := json.Marshal(cases)
	if err != nil || string(text) != `[{"case":"=1+1","time_s":0.3},{"case":"pig \"7\", day 2","time_s":null}]` {
		t.Errorf("JSON = %s, error %v", text, err)
	}
}
