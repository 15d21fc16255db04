package cli

import (
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/casefile"
)

// A call is what one command line gave.
type call struct {
	status         int
	stdout, stderr string
	viewed         *casefile.Request
}

func invoke(t *testing.T, args ...string) call {
	t.Helper()
	var (
		c              call
		stdout, stderr strings.Builder
	)
	c.status = Program{Version: "test", Stdout: &stdout, Stderr: &stderr, View: func(r casefile.Request) error {
		c.viewed = &r
		return nil
	}}.Run(t.Context(), args)
	c.stdout, c.stderr = stdout.String(), stderr.String()
	return c
}

// shellWords splits a command line at its spaces, but for those in a word in single quotes.
func shellWords(line string) (words []string) {
	for _, word := range regexp.MustCompile(`'[^']*'|\S+`).FindAllString(line, -1) {
		words = append(words, strings.Trim(word, "'"))
	}
	return words
}

func succeed(t *testing.T, args ...string) call {
	t.Helper()
	c := invoke(t, args...)
	if c.status != 0 {
		t.Fatalf("roscope %s: status %d, %s", strings.Join(args, " "), c.status, c.stderr)
	}
	return c
}

// columns reads the CSV on standard output, with NaN for an empty cell.
func (c call) columns(t *testing.T) map[string][]float64 {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(c.stdout)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	columns := map[string][]float64{}
	for _, row := range rows[1:] {
		for i, cell := range row {
			value := math.NaN()
			if cell != "" {
				value, err = strconv.ParseFloat(cell, 64)
				if err != nil || math.IsNaN(value) {
					t.Fatalf("the cell %q is no number", cell)
				}
			}
			columns[rows[0][i]] = append(columns[rows[0][i]], value)
		}
	}
	return columns
}

func decoded[T any](t *testing.T, c call) (value T) {
	t.Helper()
	decodeInto(t, c.stdout, &value)
	return value
}

// expectExit runs a command line, which must end with that status.
func expectExit(t *testing.T, status int, args ...string) (stdout, stderr string) {
	t.Helper()
	c := invoke(t, args...)
	if c.status != status {
		t.Fatalf("%q ends with %d, want %d: %s", args, c.status, status, c.stderr)
	}
	return c.stdout, c.stderr
}

func putFile(t *testing.T, name, content string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
}

func decodeInto[T any](t *testing.T, text string, value *T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), value); err != nil {
		t.Fatalf("%v in %s", err, text)
	}
}

// inFolderWith makes a new folder with some files the working one.
func inFolderWith(t *testing.T, contents map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range contents {
		putFile(t, name, content)
	}
}
