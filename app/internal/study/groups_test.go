package study

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/study/groupsheet"
)

// folderWith returns a folder with tiny recordings of those names.
func folderWith(t *testing.T, recordings ...string) string {
	t.Helper()
	folder := t.TempDir()
	for _, name := range recordings {
		casetest.WriteFile(t, folder, name, "time_s,ABP\n0,1\n0.01,2\n0.02,1\n")
	}
	return folder
}

// groupsOf returns each case's name, group and fields, and all warnings, a line each.
func groupsOf(t *testing.T, paths ...string) (groups, warnings string) {
	t.Helper()
	for _, m := range casetest.Must(Find(paths, casefile.Request{})) {
		c, own, err := m.Open(t.Context())
		casetest.Check(t, err)
		groups += fmt.Sprintf("%s=%s%v ", m.Name, c.Group, c.Fields)
		for _, warning := range own {
			warnings += warning + "\n"
		}
	}
	return strings.TrimSpace(groups), warnings
}

func TestASheetIsReadAsSpreadsheetsSaveIt(t *testing.T) {
	const want = "007.csv=Kühlung[{kg 31,5}] Pig.2.csv=control[{outcome ROSC; died}] pig1.csv=control[]"
	const commas = "case,group,kg,outcome\npig1,control,,\nPig.2,control,,ROSC; died\n007.csv,Kühlung,\"31,5\"\n"
	const semicolons = "Case;GROUP;kg;outcome;\r\nPIG1.CSV; control ;;;\r\n" +
		"pig.2;Control;;\"ROSC; died\";\r\n;;;;\r\n7;Kühlung;31,5;;\r\n"
	utf16 := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder()
	for name, sheet := range map[string]string{
		"commas":         commas,
		"Excel in UTF-8": "\uFEFF" + semicolons,
		"Windows-1252":   strings.ReplaceAll(semicolons, "ü", "\xfc"),
		"a line above":   "sep=;\r\n" + semicolons,
		"old Mac":        strings.ReplaceAll(commas, "\n", "\r"),
		"UTF-16, tabs": casetest.Must(utf16.String(
			"kg\tgroup\tcase\toutcome\n\tcontrol\tdata\\pig1.csv\n\tcontrol\tPig.2\tROSC; died\n31,5\tKühlung\t007\n")),
	} {
		folder := folderWith(t, "pig1.csv", "Pig.2.csv", "007.csv")
		casetest.WriteFile(t, folder, "Groups.CSV", sheet)
		if got, warnings := groupsOf(t, folder); got != want || warnings != "" {
			t.Errorf("%s gives %s and the warnings %q", name, got, warnings)
		}
	}
}

func TestWhatOfASheetIsNotUsedIsSaidOnce(t *testing.T) {
	for _, test := range []struct{ sheet, want, warning string }{
		{"case,group\na,x\nc,y\n", "x[]", `row 3 is for "c", and the folder has no such case`},
		{"case,group\na,x\nA,y\n", "x[]", "rows 2 and 3 are both for a.csv, and differ"},
		{"case,group\na,x\na.csv,y\n", "y[]", `row 2, for "a", is not used`},
		{"case,group\na,x\n,y\n", "x[]", "row 3 names no case"},
		{"case,group,kg\na,x,31,5\n", "x[{kg 31}]", `column 4 is left out, with "5" in row 2`},
		{"case,group,kg,KG\na,x,1,2\n", "x[{kg 1}]", "column 4 is left out"},
		{"case,arm\na,x\n", "[{arm x}]", `no column "group"`},
		{"animal,group\na,x\n", "[]", `groups.csv is not used: no column has the heading "case"`},
		{"", "[]", "groups.csv is not used"},
	} {
		folder := folderWith(t, "a.csv", "b.csv")
		casetest.WriteFile(t, folder, "groups.csv", test.sheet)
		got, warnings := groupsOf(t, folder)
		if got != "a.csv="+test.want+" b.csv=[]" || !strings.Contains(warnings, test.warning) || strings.Count(warnings, "\n") != 1 {
			t.Errorf("%q gives %s and the warnings %q", test.sheet, got, warnings)
		}
	}
	folder := folderWith(t, "a.csv", "groups.xlsx")
	if got, warnings := groupsOf(t, folder); got != "a.csv=[]" || !strings.Contains(warnings, "save it as groups.csv") {
		t.Errorf("a workbook gives %s and the warnings %q", got, warnings)
	}
}

func TestACaseFileIsFoundByItsRecordingAndKeepsItsOwn(t *testing.T) {
	folder := folderWith(t, "a.csv")
	c := casetest.Must(casefile.Open(t.Context(), []string{filepath.Join(folder, "a.csv")}, casefile.OpenOptions{}))
	c.Group, c.Fields = "drug", []cases.Field{{Name: "KG", Value: "31.5"}}
	casetest.Check(t, casefile.Save(c, filepath.Join(folder, "reviewed.roscope")))
	casetest.WriteFile(t, folder, "groups.csv", "case;group;kg;sex\na.csv;control;31,5;f\n")
	got, warnings := groupsOf(t, folder)
	const conflict = `groups.csv: row 2 gives reviewed.roscope the group "control", ` +
		`but the case itself has "drug", which is used` + "\n"
	if got != "reviewed.roscope=drug[{kg 31.5} {sex f}]" || warnings != conflict {
		t.Errorf("got %s and the warnings %q", got, warnings)
	}
}

func TestNamedFilesUseTheSheetBesideThem(t *testing.T) {
	folder := folderWith(t, "a.csv", "b.csv")
	sheet := casetest.WriteFile(t, folder, "groups.csv", "case,group\na,x\nb,y\n")
	if got, warnings := groupsOf(t, filepath.Join(folder, "b.csv"), sheet); got != "b.csv=y[]" || warnings != "" {
		t.Errorf("got %s and the warnings %q", got, warnings)
	}
	s := casetest.Must(Find([]string{folder}, casefile.Request{}))
	casetest.WantError(t, s.Write(sheet, func(io.Writer) error { return nil }), "is read from it")
}

func TestNotingAGroupKeepsTheRestOfTheSheet(t *testing.T) {
	folder := folderWith(t, "a.csv", "b.csv", "c.csv")
	path := casetest.WriteFile(t, folder, "groups.csv", "Case;Group;kg\r\na;K\xfchlung;-1,5\r\nb;old;2\r\n")
	b := groupsheet.Entry{Files: []string{"b.csv"}, Cells: []cases.Field{{Name: "group", Value: "new"}}}
	c := groupsheet.Entry{Files: []string{"c.csv"}}
	c.Cells = []cases.Field{{Name: "group", Value: "=1+1"}, {Name: "note", Value: `a;"b"`}}
	casetest.Must(groupsheet.Note(folder, b, c))
	const want = "\uFEFFCase;Group;kg;note\na;Kühlung;\"-1,5\";\nb;new;2;\nc.csv;'=1+1;;\"a;\"\"b\"\"\"\n"
	if text := string(casetest.Must(os.ReadFile(path))); text != want {
		t.Errorf("the sheet is %q, want %q", text, want)
	}
	if got, _ := groupsOf(t, folder); got != `a.csv=Kühlung[{kg -1,5}] b.csv=new[{kg 2}] c.csv==1+1[{note a;"b"}]` {
		t.Errorf("it is read as %s", got)
	}
	casetest.WriteFile(t, folder, "groups.csv", "something else\n")
	_, err := groupsheet.Note(folder, b)
	casetest.WantError(t, err, "cannot add to")
}
