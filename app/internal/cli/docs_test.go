package cli

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/testdata/shared"
)

// pages returns the text of the README and of each page of the manual, by path.
func pages(t *testing.T) map[string]string {
	t.Helper()
	texts := map[string]string{}
	for _, pattern := range []string{"README.md", "docs/*.md", "docs/*/*.md"} {
		paths, _ := filepath.Glob(filepath.Join("..", "..", "..", pattern))
		for _, path := range paths {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			texts[path] = string(text)
		}
	}
	return texts
}

// Every line of a code block that begins with "roscope" is run, unless it is a synopsis or needs a shell.
func TestTheManualsCommandsRun(t *testing.T) {
	texts := pages(t)
	delete(texts, scriptsPage) // it has a test of its own
	recordings, _ := filepath.Glob(filepath.Join(shared.Path(t, "data/animal-vf"), "*"))
	recordings = append(recordings, shared.Path(t, "data/treadmill/DATA_01_TYPE01.mat"))
	t.Chdir(t.TempDir())
	casetest.Check(t, os.Mkdir("animals", 0o700))
	for _, path := range recordings {
		casetest.Check(t, os.Symlink(path, filepath.Base(path)))
	}
	succeed(t, "simulate", "-o", "pig7.edf")
	for _, seed := range []string{"1", "2"} {
		succeed(t, "simulate", "--seed", seed,
			"--set", "baseline_s=10", "--set", "cpr_s=60", "--set", "post_rosc_s=10", "-o", "animals/"+seed+".edf")
	}
	putFile(t, "pig7.roscope", "format = \"roscope case\"\nversion = 1\n[[source]]\npath = \"animals/1.edf\"\n"+
		"[[event]]\ntime_s = 100\nlabel = \"cpr-start\"\n[[event]]\ntime_s = 160\nlabel = \"cpr-stop\"\n")
	putFile(t, "tuned.toml", "mu = 0.004\n")
	putFile(t, "marks.csv", "time_s,duration_s,label,rater\n1930,0,rosc,A\n")
	ran := 0
	for path, text := range texts {
		for _, block := range regexp.MustCompile("(?s)```[a-z]*\n(.*?)```").FindAllStringSubmatch(text, -1) {
			for line := range strings.Lines(strings.ReplaceAll(block[1], "\\\n", " ")) {
				line, _, _ = strings.Cut(line, " #")
				if words := shellWords(line); len(words) > 0 && words[0] == "roscope" && !strings.ContainsAny(line, "[|>$*") {
					if got := invoke(t, words[1:]...); got.status != 0 {
						t.Errorf("%s: %s\ngave status %d: %s", path, line, got.status, got.stderr)
					}
					ran++
				}
			}
		}
	}
	if ran < 25 {
		t.Errorf("only %d commands were found", ran)
	}
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	links := 0
	for path, text := range pages(t) {
		for _, link := range regexp.MustCompile(`\]\(([^):#]+)(#[^)]*)?\)`).FindAllStringSubmatch(text, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), link[1])); err != nil {
				t.Errorf("%s: %v", path, err)
			}
			links++
		}
	}
	if links < 25 {
		t.Errorf("only %d links were found", links)
	}
}
