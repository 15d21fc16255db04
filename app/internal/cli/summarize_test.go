package cli

import (
	"archive/zip"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/testdata/shared"
)

// namedRows reads CSV as a map from column to text for each row.
func namedRows(t *testing.T, text string) (all []map[string]string) {
	t.Helper()
	rows := casetest.Must(csv.NewReader(strings.NewReader(text)).ReadAll())
	for _, row := range rows[1:] {
		named := map[string]string{}
		for i, cell := range row {
			named[rows[0][i]] = cell
		}
		all = append(all, named)
	}
	return all
}

func simulatePig(t *testing.T, path string, seed int, sets ...string) {
	t.Helper()
	args := []string{"simulate", "-o", path, "--seed", strconv.Itoa(seed)}
	for _, set := range append([]string{"baseline_s=5", "hands_off_s=5", "cpr_s=40", "cycle_s=15", "rosc=false"}, sets...) {
		args = append(args, "--set", set)
	}
	succeed(t, args...)
}

// twelvePigs makes the folder pigs. The drug raises the pressure after a minute. Each animal has its own
// time of cpr-start, and two of each group end within two minutes of it.
func twelvePigs(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	casetest.Check(t, os.Mkdir("pigs", 0o700))
	groups := "case,group,weight_kg\n"
	for i := range 12 {
		name, group := fmt.Sprintf("pig%02d.edf", i+1), []string{"control", "drug"}[i%2]
		simulatePig(t, "pigs/"+name, i+1, fmt.Sprint("baseline_s=", 5+3*i), fmt.Sprint("cpr_s=", []int{150, 150, 95}[i%3]),
			fmt.Sprint("vasopressor_mmhg=", 15*(i%2)), "vasopressor_delay_s=60")
		groups += fmt.Sprintf("%s,%s,%d\n", name, group, 30+i)
	}
	putFile(t, "pigs/groups.csv", groups)
}

func TestTwelveAnimalsGiveTheTableAndTheFigure(t *testing.T) {
	twelvePigs(t)
	table := succeed(t, "summarize", "pigs", "--zero", "cpr-start").stdout
	if !strings.HasPrefix(table, "case,group,from_s,to_s,") {
		t.Fatalf("the table begins %.100q", table)
	}
	values := map[string][]float64{} // by group, from_s and measure
	for _, row := range namedRows(t, table) {
		if row["origin"] != "simulated" || row["diastole"] != "end" || row["weight_kg"] == "" || row["notes"] != "" {
			t.Fatalf("a row is %v", row)
		}
		for _, key := range []string{"diastolic_mmhg", "cpp_mmhg", "etco2_mmhg"} {
			if v, err := strconv.ParseFloat(row[key], 64); err == nil {
				at := row["group"] + " " + row["from_s"] + " " + key
				values[at] = append(values[at], v)
			}
		}
	}
	// Mean and SD by their definitions, from the rows.
	meanSD := func(at string) (mean, sd float64) {
		n := float64(len(values[at]))
		for _, v := range values[at] {
			mean += v / n
		}
		for _, v := range values[at] {
			sd += (v - mean) * (v - mean) / (n - 1)
		}
		return mean, math.Sqrt(sd)
	}
	compared := 0
	for _, row := range namedRows(t, succeed(t, "summarize", "pigs", "--zero", "cpr-start", "--groups").stdout) {
		for _, key := range []string{"diastolic_mmhg", "cpp_mmhg", "etco2_mmhg"} {
			at := row["group"] + " " + row["from_s"] + " " + key
			if row["from_s"] == "-60" {
				continue // some have no breath before the CPR
			}
			mean, sd := meanSD(at)
			gotMean := casetest.Must(strconv.ParseFloat(row[key+"_mean"], 64))
			gotSD := casetest.Must(strconv.ParseFloat(row[key+"_sd"], 64))
			wantN := map[string]string{"0": "6", "60": "6", "120": "4"}[row["from_s"]]
			if math.Abs(gotMean-mean)+math.Abs(gotSD-sd) > 1e-8 || row[key+"_n"] != wantN {
				t.Errorf("%s is %g ± %g (%s), want %g ± %g (%s)", at, gotMean, gotSD, row[key+"_n"], mean, sd, wantN)
			}
			compared++
		}
	}
	rise := func(group string) float64 {
		before, _ := meanSD(group + " 0 cpp_mmhg")
		after, _ := meanSD(group + " 120 cpp_mmhg")
		return after - before
	}
	if compared != 18 || rise("drug") < 8 || math.Abs(rise("control")) > 3 {
		t.Errorf("%d figures were compared; the CPP rises by %g with the drug and by %g without",
			compared, rise("drug"), rise("control"))
	}

	succeed(t, "report", "pigs", "-o", "study.pdf")
	if _, err := exec.LookPath("pdftotext"); err != nil {
		shared.Lacking(t, "pdftotext")
	}
	front := casetest.Must(exec.CommandContext(t.Context(), "pdftotext", "-raw", "-l", "3", "study.pdf", "-").Output())
	text := strings.Join(strings.Fields(string(front)), " ")
	mean, sd := meanSD("drug 120 cpp_mmhg")
	for want, times := range map[string]int{
		"Groups, by the minute from cpr-start": 1, "control (n = 6) drug (n = 6)": 3, " 6 6 4": 6, "Simulated data": 3,
		fmt.Sprintf("%.1f ± %.1f (4)", mean, sd): 1, "drug 41": 1,
	} {
		if strings.Count(text, want) < times {
			t.Errorf("%q is not %d times in the report's summary: %s", want, times, text)
		}
	}
}

func TestSummarizeGoesOnAfterACaseThatFails(t *testing.T) {
	inFolderWith(t, map[string]string{"bad.edf": "junk", "b.events.csv": "time_s,duration_s,label\n20,10,drug\n"})
	simulatePig(t, "a.edf", 1)
	simulatePig(t, "b.edf", 2)
	stdout, stderr := expectExit(t, 1, "summarize", "a.edf", "bad.edf", "b.edf", "--zero", "drug", "--every", "30")
	var got []string
	for _, row := range namedRows(t, stdout) {
		got = append(got, fmt.Sprint(row["case"], " ", row["from_s"], " ", row["notes"] != "", " ", row["diastolic_mmhg"] != ""))
	}
	want := []string{"a.edf  true false", "bad.edf  true false", "b.edf -30 false true", "b.edf 0 false true", "b.edf 30 false true"}
	if !slices.Equal(got, want) || !strings.Contains(stderr, `a.edf: it has no event "drug"`) {
		t.Errorf("the rows are %q, and it says %s", got, stderr)
	}
	c := succeed(t, "summarize", ".", "--by", "mark")
	if strings.Count(c.stderr, "left out: ") != 2 || !strings.Contains(c.stdout, ",20,30,") {
		t.Errorf("the folder gives %s%s", c.stdout, c.stderr)
	}
	expectExit(t, 1, "summarize", ".", "--zero", "nothing", "-o", "none.csv")
	if _, err := os.Stat("none.csv"); err == nil {
		t.Error("a table without a figure was written")
	}
	expectExit(t, 1, "summarize", "b.edf", "-o", "b.events.csv")
	for _, flags := range []string{
		"--every 0", "--every -5", "--every NaN", "--by week", "--by cycle --every 30", "--set diastole=early", "--set nothing=1",
		"--json -o a.xlsx", "-o a.xls",
	} {
		expectExit(t, 2, append([]string{"summarize", "a.edf"}, strings.Fields(flags)...)...)
	}
	expectExit(t, 2, "report", "a.edf", "--every", "0", "-o", "a.pdf")
	expectExit(t, 2, "report", "a.edf", "--set", "nothing=1", "-o", "a.pdf")
}

func TestSummarizeAsJSON(t *testing.T) {
	t.Chdir(t.TempDir())
	simulatePig(t, "a.edf", 1)
	got := decoded[struct {
		By   string `json:"intervals_by"`
		Rows []struct {
			Interval, Diastole string
			FromSec            float64 `json:"from_s"`
		}
		Groups []struct {
			N int `json:"cpp_mmhg_n"`
		}
		Cases []struct{ Methods []struct{ Method string } }
	}](t, succeed(t, "summarize", "a.edf", "--by", "cycle", "--zero", "shock", "--set", "diastole=mean", "--json"))
	if got.By != "cycle" || len(got.Rows) != 2 || len(got.Groups) != 2 || got.Groups[1].N != 1 || len(got.Cases[0].Methods) != 4 {
		t.Fatalf("got %+v", got)
	}
	first, second := got.Rows[0], got.Rows[1]
	if first.FromSec != -45 || second.FromSec != 0 || second.Interval != "cycle 2" || first.Diastole != "mean" {
		t.Errorf("the rows are %+v", got.Rows)
	}
}

func TestAWorkbookHasNumbersAndNoFormula(t *testing.T) {
	inFolderWith(t, map[string]string{"groups.csv": "case,group,weight_kg,tag\na.edf,=1+1,31.5,007\n"})
	simulatePig(t, "a.edf", 1)
	// Each is written twice, as a summary in the folder must not become one of its cases.
	for _, output := range slices.Repeat([]string{"out.xlsx", "out.csv", "out.json"}, 2) {
		if c := succeed(t, "summarize", ".", "--every", "10", "-o", output); strings.Contains(c.stderr, "out.") {
			t.Errorf("writing %s says %s", output, c.stderr)
		}
	}
	book := casetest.Must(zip.OpenReader("out.xlsx"))
	defer book.Close()
	part := func(name string) string { return string(casetest.Must(io.ReadAll(casetest.Must(book.Open(name))))) }
	row := namedRows(t, string(casetest.Must(os.ReadFile("out.csv"))))[2]
	for name, wants := range map[string][]string{
		"xl/workbook.xml":          {`name="Cases"`, `name="Groups"`, `name="Definitions"`},
		"xl/worksheets/sheet1.xml": {">=1+1</t>", ">007</t>", "><v>31.5</v>", "><v>" + row["cpp_mmhg"] + "</v>"},
		"xl/worksheets/sheet2.xml": {">cpp_mmhg_sd</t>", "><v>" + row["cpp_mmhg"] + "</v>"},
		"xl/worksheets/sheet3.xml": {">every 10 s</t>", ">simulated</t>", "diastole=end", "pause_s=1.5"},
	} {
		for _, want := range wants {
			if text := part(name); !strings.Contains(text, want) || strings.Contains(text, "<f>") || strings.Contains(text, "NaN") {
				t.Errorf("%s lacks %s, or has a formula or a NaN", name, want)
			}
		}
	}
	if row["group"] != "'=1+1" {
		t.Errorf("in CSV the group is %s", row["group"])
	}
}

func TestCompletionOfSummarize(t *testing.T) {
	for flag, wants := range map[string][]string{
		"--set": {"diastole=", "mu=", "hemodynamics.bridge_gaps_s="}, "--by": {"cycle"}, "--zero": {"cpr-start"},
	} {
		offered := succeed(t, "__complete", "summarize", flag, "").stdout
		for _, want := range wants {
			if !strings.Contains("\n"+offered, "\n"+want) {
				t.Errorf("%s does not offer %s", flag, want)
			}
		}
	}
}
