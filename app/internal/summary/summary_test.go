package summary

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/internal/spans"
)

// made returns a case of some length whose depth_mm in an interval is the time at which that begins, on its own clock.
func made(name, group string, lengthSec float64, marks string) Case {
	c := Case{Name: name, Group: group, toSec: lengthSec}
	for _, e := range casetest.Marks(marks) {
		c.events = append(c.events, cases.Event{Event: e})
	}
	c.Runs = []Run{{
		Setting: cases.Setting{Method: catalog.Quality()},
		between: func(fromSec, _ float64) map[string]float64 { return map[string]float64{"depth_mm": fromSec} },
	}}
	return c
}

func column(t *testing.T, in table.Table, name string) string {
	t.Helper()
	i := slices.IndexFunc(in, func(c table.Column) bool { return c.Name == name })
	switch {
	case i < 0:
		t.Fatalf("there is no column %s", name)
	case in[i].Texts != nil:
		return strings.Join(in[i].Texts, "|")
	}
	return strings.Trim(fmt.Sprintf("%.4g", in[i].Numbers), "[]")
}

func wantColumns(t *testing.T, in table.Table, wants map[string]string) {
	t.Helper()
	for name, want := range wants {
		if got := column(t, in, name); got != want {
			t.Errorf("%s is\n%s, want\n%s", name, got, want)
		}
	}
}

func TestIntervalsAreAlignedToEachCasesZero(t *testing.T) {
	all := []Case{
		made("a", "", 200, "cpr-start 70.1"),
		made("b", "", 130.5, "CPR_Start 10, shock 5000"), // it only grazes its fourth minute
		made("c", "", 100, "shock 10"),
	}
	s := casetest.Must(New(all, Options{Zero: "cpr-start"}))
	wantColumns(t, s.Table(), map[string]string{
		"case":     "a|a|a|a|a|b|b|b|c",
		"from_s":   "-120 -60 0 60 120 -60 0 60 NaN",
		"to_s":     "-60 0 60 120 180 0 60 120 NaN",
		"depth_mm": "-49.9 10.1 70.1 130.1 190.1 -50 10 70 NaN",
		"zero_s":   "70.1 70.1 70.1 70.1 70.1 10 10 10 NaN",
		"notes":    `||||||||it has no event "cpr-start" to count from`,
	})
	if all[2].Err != nil || len(s.Slots) != 5 || len(s.Groups[0].Cases) != 2 {
		t.Errorf("the error is %v, the slots are %v and the groups %v", all[2].Err, s.Slots, s.Groups)
	}
	wantColumns(t, casetest.Must(New(all[1:], Options{EverySec: 50})).Table(), map[string]string{"from_s": "0 50 100 0 50"})

	twice := []Case{made("a", "", 100, "shock 10, shock 40"), made("b", "", 100, "shock 10")}
	wantColumns(t, casetest.Must(New(twice, Options{Zero: "shock#2"})).Table(), map[string]string{
		"depth_mm": "-20 40 NaN", "notes": `||it has no event "shock" number 2 to count from, only 1`,
	})
}

func TestOptionsHaveLimits(t *testing.T) {
	for _, everySec := range []float64{-60, 0.5, 1e6, math.NaN(), math.Inf(1)} {
		_, err := New(nil, Options{EverySec: everySec})
		casetest.WantError(t, err, "must be from 1 to 86400 s")
	}
	s := casetest.Must(New([]Case{made("a", "", 1.7e9, ""), made("b", "", 60, "")}, Options{}))
	casetest.WantError(t, s.Cases[0].Err, "100000 is the most")
	if len(s.Rows) != 1 {
		t.Errorf("the other case has %d rows", len(s.Rows))
	}
}

func TestDefaultZeroIsAMarkThatMostHave(t *testing.T) {
	marked, unread := made("a", "", 60, "cpr-start 5, shock 9"), Case{Err: errors.New("unread")}
	for _, c := range []struct {
		other Case
		want  string
	}{
		{marked, "cpr-start"}, {unread, "cpr-start"},
		{made("b", "", 60, "shock 5"), ""}, {made("b", "", 60, "cpr-start 5 device"), ""},
	} {
		if got := DefaultZero([]Case{marked, c.other}); got != c.want {
			t.Errorf("with %v it is %q", c.other.events, got)
		}
	}
	if got := DefaultZero([]Case{marked, made("b", "", 60, "shock 5"), marked}); got != "cpr-start" {
		t.Errorf("with two of three it is %q", got)
	}
	if got := fmt.Sprint(Labels([]Case{marked, made("b", "", 60, "shock 5, shock 6")})); got != "[{shock 2} {cpr-start 1}]" {
		t.Errorf("the labels are %s", got)
	}
}

func TestCycles(t *testing.T) {
	for name, c := range map[string]struct {
		marks   string
		periods []float64 // from, to, from, to
		want    string
	}{
		"between shocks": {
			"cpr-start 10, shock 135, shock 260, cpr-stop 390", []float64{11, 130, 137, 255, 262, 385}, "10–135 135–260 260–390",
		},
		"a rhythm check":  {"Rhythm_check 135", []float64{11, 130, 137, 255}, "11–135 135–255"},
		"30:2 is one":     {"", []float64{0, 18, 24, 42, 48, 66}, "0–66"},
		"stacked shocks":  {"shock 100, shock 115, shock 130", []float64{0, 95, 133, 200}, "0–100 130–200"},
		"a new arrest":    {"shock 100, rosc 110", []float64{0, 95, 103, 200, 500, 600}, "0–100 100–200 500–600"},
		"a far shock":     {"shock 300", []float64{0, 95}, "0–95"},
		"a device guess":  {"cpr-stop 50 device, cpr-start 52 device", []float64{0, 95}, "0–95"},
		"a few strays":    {"", []float64{0, 4, 300, 400}, "300–400"},
		"through a shock": {"shock 50", []float64{0, 100}, "0–50 50–100"},
		"marks alone":     {"shock 5, cpr-start 10, shock 130, rosc 150, cpr-stop 250, shock 300", nil, "10–130 130–250"},
		"ended by rosc":   {"cpr-start 10, shock 130, shock 135, rosc 200, cpr-start 900", nil, "10–130 135–200 900–1000"},
		"no CPR":          {"shock 10, shock 100", nil, ""},
	} {
		one := made("a", "", 1000, c.marks)
		for pair := range slices.Chunk(c.periods, 2) {
			one.periods = append(one.periods, spans.Span{FromSec: pair[0], ToSec: pair[1]})
		}
		s := casetest.Must(New([]Case{one}, Options{By: ByCycle}))
		var got []string
		for _, r := range s.Rows {
			got = append(got, fmt.Sprintf("%g–%g", r.FromSec, r.ToSec))
		}
		if strings.Join(got, " ") != c.want || (s.Cases[0].Err != nil) != (c.want == "") {
			t.Errorf("%s: got %v and %v, want %s", name, got, s.Cases[0].Err, c.want)
		}
	}
}

func TestMarkedIntervalsAreMatchedByLabel(t *testing.T) {
	s := casetest.Must(New([]Case{
		made("a", "", 900, "baseline 0+60, exclude 70+5, keep 80+5, drug 100+30, shock 150, drug 200+30"),
		made("b", "", 900, "drug 300+50"),
		made("c", "", 900, "shock 10"),
	}, Options{By: ByMark}))
	wantColumns(t, s.Table(), map[string]string{"interval": "baseline|drug|drug#2|drug|", "to_s": "60 130 230 350 NaN"})
	wantColumns(t, s.GroupTable(), map[string]string{"interval": "baseline|drug|drug#2", "from_s": "0 200 200", "depth_mm_n": "1 2 1"})
	casetest.WantError(t, s.Cases[2].Err, "no marked interval")
	if names := s.Chart("depth_mm").X.Names; !slices.Equal(names, []string{"baseline", "drug", "drug#2"}) {
		t.Errorf("the axis has %q", names)
	}
}

// threeAndOne has a group whose depths in the first minute are 10, 20 and 60, and which loses a case each minute.
func threeAndOne() *Summary {
	return casetest.Must(New([]Case{
		made("a", "sham", 190, "go 10"), made("d", "", 100, "go 40"), made("b", "sham", 140, "go 20"), made("c", "sham", 120, "go 60"),
	}, Options{Zero: "go"}))
}

func TestEachCaseCountsOnceInItsGroup(t *testing.T) {
	s := threeAndOne()
	wantColumns(t, s.GroupTable(), map[string]string{
		"group":         "sham|sham|sham|sham||",
		"from_s":        "-60 0 60 120 -60 0",
		"depth_mm_mean": "-30 30 75 130 -20 40",
		"depth_mm_sd":   "26.46 26.46 7.071 NaN NaN NaN", // √700 and √50
		"depth_mm_n":    "3 3 2 1 1 1",
		"cpp_mmhg_mean": "NaN NaN NaN NaN NaN NaN",
		"cpp_mmhg_n":    "0 0 0 0 0 0",
	})
	if got := s.Warnings(); !slices.Equal(got, []string{"No group is given for d."}) {
		t.Errorf("the warnings are %q", got)
	}
}

func TestChartHasEachCaseAndEachMean(t *testing.T) {
	s := threeAndOne()
	var got []string
	var means []figure.Series
	for _, series := range s.Chart("depth_mm").Series {
		switch {
		case series.Thin:
			got = append(got, fmt.Sprint("thin ", series.Y))
		case series.Style == figure.Spread:
			got = append(got, fmt.Sprintf("spread %.0f %.0f", series.Y, series.YHigh))
		case series.Style == figure.Counts:
			got = append(got, fmt.Sprint("n ", series.Labels))
		case series.Name != "":
			got = append(got, fmt.Sprint(series.Name, series.X, series.Y))
			means = append(means, series)
		}
	}
	want := []string{
		"spread [-56 4 68 NaN] [-4 56 82 NaN]", "thin [-50 10 70 130]", "thin [-40 20 80]", "thin [0 60]",
		"spread [NaN NaN NaN NaN] [NaN NaN NaN NaN]", "thin [-20 40]",
		"sham (n = 3)[-0.5 0.5 1.5 2.5] [-30 30 75 130]", "n [3 3 2 1]",
		"no group (n = 1)[-0.5 0.5 1.5 2.5] [-20 40 NaN NaN]", "n [1 1 0 0]",
	}
	if !slices.Equal(got, want) {
		t.Fatalf("the chart has\n%s", strings.Join(got, "\n"))
	}
	if a, b := means[0], means[1]; a.Hue == b.Hue || a.Style == b.Style || a.Marker == b.Marker {
		t.Error("the groups look alike")
	}
	if len(s.Chart("cpp_mmhg").Series)+len(s.Chart("unknown").Series) > 0 {
		t.Error("a measure that no case has is drawn")
	}
}

func TestFieldsFollowTheMeasuresUnderNamesOfTheirOwn(t *testing.T) {
	a, b := made("a", "=1+1", 60, ""), made("b", "", 60, "")
	a.Fields = []cases.Field{{Name: "weight", Value: "31"}, {Name: "notes", Value: "@home"}}
	b.Fields = []cases.Field{{Name: "depth_mm", Value: "deep"}}
	var text strings.Builder
	casetest.Check(t, casetest.Must(New([]Case{a, b}, Options{})).Table().WriteCSV(&text))
	for _, want := range []string{
		"case,group,from_s,to_s,compressions,",
		",origin,diastole,pulse_detector,weight,field_notes,field_depth_mm,notes\na,'=1+1,0,60,",
		",31,'@home,,\nb,", ",,,deep,\n",
	} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("%q is not in\n%s", want, text.String())
		}
	}
}

func TestEveryMeasureHasItsOwnKeyAndADefinition(t *testing.T) {
	seen, usable := map[string]bool{}, map[string]int{}
	for _, m := range Measures() {
		if seen[m.Key] || m.Label == "" || m.Help == "" {
			t.Errorf("%s of %s is taken, or lacks a label or a definition", m.Key, m.Method)
		}
		seen[m.Key] = true
		if m.IsUsableShare() {
			usable[m.Method]++
		}
	}
	if got := fmt.Sprint(usable); got != "map[cpr-quality:1 hemodynamics:1 pulse detector:1 ventilation:1]" {
		t.Errorf("the usable shares are %s", got)
	}
}

func TestADecimalCommaMakesANumberUnlessItMayMarkThousands(t *testing.T) {
	if got := asNumbersIfPlain(table.Column{Texts: []string{"31,5", "29", "30,25"}}); fmt.Sprint(got.Numbers) != "[31.5 29 30.25]" {
		t.Errorf("the weights are %+v", got)
	}
	if got := asNumbersIfPlain(table.Column{Texts: []string{"31,5", "1,250"}}); got.Numbers != nil {
		t.Errorf("1,250 is read as %v", got.Numbers[1])
	}
}

func TestCapitalsSplitNoGroupFieldOrMark(t *testing.T) {
	a, b := made("a", "Control", 100, "cpr-start 10"), made("b", "control", 100, "cpr-start 10")
	a.Fields, b.Fields = []cases.Field{{Name: "Weight", Value: "30"}}, []cases.Field{{Name: "weight", Value: "31"}}
	b.events[0].Label = "CPR start"
	a.events[0].DurationSec, b.events[0].DurationSec = 20, 20
	all := []Case{a, b}
	s := casetest.Must(New(all, Options{Zero: "cpr-start"}))
	if len(s.Groups) != 1 || len(s.Groups[0].Cases) != 2 || all[1].Group != "control" {
		t.Errorf("the groups are %+v", s.Groups)
	}
	if names := s.FieldNames(); len(names) != 1 || s.Cases[1].Field(names[0]) != "31" {
		t.Errorf("the fields are %q", names)
	}
	if labels := Labels(all); labels[0].Cases != 2 {
		t.Errorf("both cases can count from %q, but the menu says %d", labels[0].Text, labels[0].Cases)
	}
	b.events[0].Label = "CPR-Start"
	if s := casetest.Must(New(all, Options{By: ByMark})); len(s.Slots) != 1 {
		t.Errorf("the marked intervals are %+v", s.Slots)
	}
}
