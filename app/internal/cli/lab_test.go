package cli

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/fileset"
)

// labPig returns 200 s of pressures as CSV, with compressions from startSec and a diastolic pressure of 25 mmHg.
func labPig(startSec float64, venous bool) string {
	var text strings.Builder
	text.WriteString("Time [s],AoP [mmHg]" + map[bool]string{true: ",RAP [mmHg]"}[venous] + "\n")
	for i := range 200 * 50 {
		sec, push := float64(i)/50, 0.0
		if sec >= startSec {
			push = max(0, math.Sin(2*math.Pi*(sec-startSec)*100/60))
		}
		ripple := 0.2 * math.Sin(float64(i))
		fmt.Fprintf(&text, "%.2f,%.2f", sec, 25+55*push+ripple)
		if venous {
			fmt.Fprintf(&text, ",%.2f", 8+60*push-ripple)
		}
		text.WriteString("\n")
	}
	return text.String()
}

// inLab makes a folder whose marks are in events files. b has no venous line, and c no cpr-start.
func inLab(t *testing.T) {
	t.Helper()
	const head = "time_s,duration_s,label,rater\n"
	inFolderWith(t, map[string]string{
		"a.csv": labPig(30, true), "a.events.csv": head + "30,0,cpr-start,\n",
		"b.csv": labPig(70, false), "b.events.csv": head + "70,0,cpr-start,\n",
		"c.csv": labPig(30, true),
	})
}

func TestAReportCountsFromAMarkInAnEventsFile(t *testing.T) {
	inLab(t)
	for _, flags := range [][]string{{"--zero", "cpr-start"}, {"--from", "0", "--to", "120"}} {
		_, stderr := expectExit(t, 0, append([]string{"report", ".", "-o", "study.pdf"}, flags...)...)
		if strings.Count(stderr, "left out") != 1 || !strings.Contains(stderr, `c.csv: it has no event "cpr-start"`) ||
			!strings.Contains(stderr, "perfusion pressure is empty for b.csv.") {
			t.Errorf("with %s it says %s", flags, stderr)
		}
	}
	expectExit(t, 1, "report", "a.csv", "c.csv", "--zero", "cpr-start", "-o", "named.pdf")
	expectExit(t, 1, "report", ".", "--zero", "nothing", "-o", "none.pdf")
	if _, err := os.Stat("none.pdf"); err == nil {
		t.Error("a report is written from a zero that no case has")
	}
}

func TestSummarizeKeepsARangeOfTime(t *testing.T) {
	inLab(t)
	for flags, want := range map[string]string{"--from 0 --to 120": "0 60 ", "--to 0": "-120 -60 ", "--from 60": "60 120 "} {
		stdout, _ := expectExit(t, 0, strings.Fields("summarize b.csv --zero cpr-start "+flags)...)
		got := ""
		for _, row := range namedRows(t, stdout) {
			got += row["from_s"] + " "
		}
		if got != want {
			t.Errorf("with %s the rows begin at %s", flags, got)
		}
	}
	expectExit(t, 2, "summarize", "b.csv", "--from", "0", "--to", "0")
	if _, stderr := expectExit(t, 1, "summarize", "b.csv", "--from", "600"); !strings.Contains(stderr, "range 10:00 onwards") {
		t.Errorf("it says %s", stderr)
	}
}

func TestNoTableThatACommandWritesIsTakenForACase(t *testing.T) {
	t.Chdir(t.TempDir())
	short := "--set baseline_s=20 --set hands_off_s=10 --set cpr_s=30 --set cycle_s=40 --set post_rosc_s=30"
	succeed(t, strings.Fields("simulate -o pig.csv "+short)...)
	lines := []string{"score", "failures", "compare --against-set mu=0.01", "sweep --vary mu=0.001,0.002", "summarize", "analyze"}
	for _, line := range lines {
		lines = append(lines, line+" --json")
	}
	lines = append(lines, "summarize --groups")
	for _, m := range catalog.All() {
		for _, name := range m.Tables {
			if name != "compressions" && m.Name != "smi" { // which needs other channels
				lines = append(lines, "analyze --zero shock --method "+m.Name+" --table "+name)
			}
		}
	}
	for _, line := range lines {
		name := "out.csv"
		if strings.HasSuffix(line, "--json") {
			name = "out.json"
		}
		succeed(t, strings.Fields(line+" pig.csv -o "+name)...)
		text := string(casetest.Must(os.ReadFile(name)))
		putFile(t, "german.csv", strings.ReplaceAll(text, ",", ";"))
		if !fileset.IsOutput(name) || name == "out.csv" && !fileset.IsOutput("german.csv") {
			t.Errorf("%s writes what is taken for a case: %.150s", line, text)
		}
	}
	putFile(t, "manikin.csv", "time_s,rate_per_min,depth_mm\n1,100,50\n")
	if fileset.IsOutput("pig.csv") || fileset.IsOutput("manikin.csv") {
		t.Error("a recording is taken for a table of results")
	}
}
