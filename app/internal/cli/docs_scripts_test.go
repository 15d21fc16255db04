package cli

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/script"
	"github.com/roscope/roscope/app/internal/script/scripttest"
	"github.com/roscope/roscope/examples"
)

// scriptsPage begins in an empty folder, and its blocks build on one another.
var scriptsPage = filepath.Join("..", "..", "..", "docs", "scripts.md")

// The page is followed from top to bottom. A block that begins with a file's name in a comment is saved under that name.
func TestThePageOnScriptsCanBeFollowed(t *testing.T) {
	scripttest.NeedPython(t)
	scripttest.NeedOctave(t)
	page := string(casetest.Must(os.ReadFile(scriptsPage)))
	for _, name := range []string{"minimal.py", "octave/periodic.m"} {
		if !strings.Contains(page, string(casetest.Must(examples.Files.ReadFile(name)))) {
			t.Errorf("the page does not show examples/%s as it is", name)
		}
	}
	inFolderWith(t, nil)
	t.Cleanup(script.StopAll)
	printed := map[string]string{}
	for _, block := range regexp.MustCompile("(?s)```([a-z]+)\n(.*?)```").FindAllStringSubmatch(page, -1) {
		language, code := block[1], block[2]
		switch name := regexp.MustCompile(`^[#%] (\w+\.\w+)\n`).FindStringSubmatch(code); {
		case name != nil:
			putFile(t, name[1], code)
		case language == "python":
			inNotebook(t, "-c", code)
		case language == "csv":
			putFile(t, "table.csv", code)
			rates := succeed(t, "analyze", "pigs/pig1.edf", "--method", "table.csv").columns(t)["pulse_rate_per_min"]
			if rates[1] != 118.5 {
				t.Errorf("the table's rates are %v", rates)
			}
		default:
			for line := range strings.Lines(code) {
				printed[strings.TrimSpace(line)] = followCommand(t, shellWords(line))
			}
		}
	}
	scores := string(casetest.Must(os.ReadFile("scores.csv")))
	if strings.Count(scores, "\n") != 5 || printed["roscope score pigs --method mine.csv"] != scores {
		t.Errorf("the script's scores are\n%s\nand those of its table\n%s", scores, printed["roscope score pigs --method mine.csv"])
	}
}

// followCommand carries out a line of the page, and returns what it prints.
func followCommand(t *testing.T, words []string) string {
	t.Helper()
	if words[0] == "mkdir" {
		casetest.Check(t, os.Mkdir(words[1], 0o700))
		return ""
	}
	got := succeed(t, words[1:]...)
	if strings.Contains(got.stderr, "left out") || slices.Contains(words, "--method") && got.stdout == "" && got.viewed == nil &&
		!slices.Contains(words, "-o") {
		t.Errorf("%q prints nothing, or leaves out a case: %s", words, got.stderr)
	}
	return got.stdout
}
