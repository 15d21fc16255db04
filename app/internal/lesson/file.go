package lesson

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/BurntSushi/toml"

	"github.com/roscope/roscope/app/internal/tomlfile"
	"github.com/roscope/roscope/assets"
)

// Extension ends the name of a lesson file.
const Extension = ".lesson"

const (
	formatName = "roscope lesson"
	version    = 1

	maxBytes   = 256 << 10
	maxSteps   = 50
	maxItems   = 12   // of a step's panes, sliders or checks
	maxLetters = 4000 // of each text
	maxDepth   = 200  // of open braces, or dots in a line
)

// A document is a lesson as its file holds it. Its setting holds for every step
// that does not say otherwise.
type document struct {
	Format  string `toml:"format"`
	Version int    `toml:"version"`
	Title   string `toml:"title"`
	Summary string `toml:"summary"`
	Minutes int    `toml:"minutes"`
	setting
	Steps []stepEntry `toml:"step"`
}

// BuiltIn returns the lessons that come with the program, in their order.
var BuiltIn = sync.OnceValues(func() ([]*Lesson, error) {
	names, err := fs.Glob(assets.Files, "lessons/*"+Extension)
	if err != nil {
		return nil, err
	}
	lessons := make([]*Lesson, len(names))
	for i, name := range names {
		content, err := assets.Files.ReadFile(name)
		if err == nil {
			lessons[i], err = parse(content, "")
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		lessons[i].Name = path.Base(name)
	}
	return lessons, nil
})

// IsFile reports whether a file is named as a lesson.
func IsFile(name string) bool { return strings.EqualFold(filepath.Ext(name), Extension) }

// Read reads a lesson file. Its errors name the file, and the line or the step.
func Read(name string) (*Lesson, error) {
	info, err := os.Stat(name)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s: %w", name, errNoLesson)
	}
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	content, err := io.ReadAll(io.LimitReader(file, maxBytes+1))
	if err != nil {
		return nil, err
	}
	l, err := parse(content, filepath.Dir(name))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	l.Name = filepath.Base(name)
	return l, nil
}

var (
	errNoLesson = errors.New(`this is no lesson: it lacks the line format = "` + formatName + `"`)
	formatLine  = tomlfile.FormatLine(formatName)
)

// parse reads a lesson whose recordings are looked for from folder.
func parse(content []byte, folder string) (*Lesson, error) {
	d, err := decode(content)
	if err != nil {
		return nil, err
	}
	switch {
	case strings.TrimSpace(d.Title) == "":
		return nil, errors.New("it has no title")
	case max(len(d.Title), len(d.Summary)) > maxLetters:
		return nil, fmt.Errorf("its title or summary is longer than %d letters", maxLetters)
	case len(d.Steps) == 0 || len(d.Steps) > maxSteps:
		return nil, fmt.Errorf("it has %d of [[step]], and must have from 1 to %d", len(d.Steps), maxSteps)
	}
	l := &Lesson{Title: prose(d.Title), Summary: prose(d.Summary), Minutes: max(0, d.Minutes), Content: content}
	for i, entry := range d.Steps {
		entry.setting = entry.withDefaults(d.setting)
		step, err := entry.step(folder)
		if err != nil {
			return nil, fmt.Errorf("step %d: %w", i+1, err)
		}
		l.Steps = append(l.Steps, step)
	}
	return l, nil
}

// decode parses a lesson file of this program's version, and refuses a key that it does not know.
func decode(content []byte) (d document, err error) {
	// The version comes first, as a newer file may not even parse.
	switch digits, stated := tomlfile.StatedVersion(content); {
	case !formatLine.Match(content):
		return d, errNoLesson
	case len(content) > maxBytes:
		return d, fmt.Errorf("it is larger than the %d kB that a lesson may have", maxBytes>>10)
	case !stated:
		return d, fmt.Errorf("it lacks the line version = %d", version)
	case digits != strconv.Itoa(version):
		return d, fmt.Errorf("it is of format version %s, and this roscope reads version %d", digits, version)
	}
	if err := tomlfile.CheckSmall(content, maxDepth); err != nil {
		return d, err
	}
	unknown, err := tomlfile.Decode(content, &d)
	if err != nil {
		return d, err
	}
	if len(unknown) > 0 {
		return d, fmt.Errorf("%sthe key %s is unknown", lineOf(string(content), unknown[0]), unknown[0])
	}
	return d, nil
}

// lineOf returns "line N: " if just one line can be that of a key, and else "".
func lineOf(content string, key toml.Key) string {
	name := regexp.QuoteMeta(strings.ToValidUTF8(key[len(key)-1], ""))
	pattern, err := regexp.Compile(`(?m)(^|[{,])[ \t]*` + name + `[ \t]*=|^[ \t]*\[+([\w.]+\.)?` + name + `\]`)
	if err != nil {
		return ""
	}
	if found := pattern.FindAllStringIndex(content, 2); len(found) == 1 {
		return fmt.Sprintf("line %d: ", 1+strings.Count(content[:found[0][0]], "\n"))
	}
	return ""
}

var blankLine = regexp.MustCompile(`\n\s*\n`)

// prose joins the lines of each paragraph, and leaves one line break between paragraphs.
func prose(text string) string {
	paragraphs := blankLine.Split(strings.TrimSpace(text), -1)
	for i, p := range paragraphs {
		paragraphs[i] = strings.Join(strings.Fields(p), " ")
	}
	return strings.Join(paragraphs, "\n")
}
