package promises

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"testing"
)

// A program runs a command line, given without the program's name.
type program func(args ...string) answer

type answer struct {
	stdout, stderr string
	status         int
}

// programSection lists the commands, methods, simulators and roles by name.
const programSection = "program"

// A survey makes the listing of a program from its answers alone, as a user's script could.
type survey struct {
	t       *testing.T
	run     program
	folder  string // for the files that the program writes
	section string // to which add adds
	listing listing
}

// takeSurvey returns what a program offers. Only the methods in panes are run,
// and each is asked for just the pane IDs given there. A command that fails is
// an error of the test, and its entries are left out.
func takeSurvey(t *testing.T, run program, panes map[string][]string) listing {
	t.Helper()
	s := &survey{t: t, run: run, folder: t.TempDir(), section: programSection}
	commands := s.addNames("command", s.commands())
	simulators := s.addNames("simulator", s.completions("simulate", "--preset", ""))
	methods := s.methods()
	for _, m := range methods {
		s.add("method", m.Name, "")
	}
	s.addRoles()
	s.addStatuses()
	s.addFlags()
	for _, command := range commands {
		s.section = "command " + command
		s.addFlags(command)
		s.addCommandOutput(command)
	}
	for _, m := range methods {
		if ids, wanted := panes[m.Name]; wanted {
			s.section = "method " + m.Name
			s.addMethod(m, ids)
		}
	}
	for _, simulator := range simulators {
		s.section = "simulator " + simulator
		s.addSimulatorParameters(simulator)
	}
	return s.listing
}

func (s *survey) add(kind, name, value string) {
	s.listing = append(s.listing, entry{item{s.section, kind, name}, value})
}

// addNames adds an entry without a value for each name, and returns the names.
func (s *survey) addNames(kind string, names []string) []string {
	for _, name := range names {
		s.add(kind, name, "")
	}
	return names
}

// output returns what a command prints. The command must succeed.
func (s *survey) output(args ...string) string {
	got := s.run(args...)
	if got.status != 0 {
		s.t.Errorf("roscope %s ends with status %d: %s", strings.Join(args, " "), got.status, got.stderr)
	}
	return got.stdout
}

// completions returns the words that a shell is offered for the last argument.
func (s *survey) completions(args ...string) []string {
	var words []string
	for line := range strings.Lines(s.output(append([]string{"__complete"}, args...)...)) {
		word, _, _ := strings.Cut(strings.TrimSpace(line), "\t")
		if !strings.HasPrefix(word, ":") { // the last line is a directive to the shell
			words = append(words, word)
		}
	}
	return words
}

// addTable adds the columns of the CSV that a command prints.
func (s *survey) addTable(name string, args ...string) {
	if header, _, _ := strings.Cut(s.output(args...), "\n"); header != "" {
		s.add("table", name, strings.ReplaceAll(header, ",", ", "))
	}
}

// addKeys adds the keys of the JSON that a command prints with --json, each by its path as jq writes it.
func (s *survey) addKeys(args ...string) {
	types := map[string]string{}
	noteTypes(types, ".", json.RawMessage(s.output(append(args, "--json")...)))
	for _, path := range slices.Sorted(maps.Keys(types)) {
		s.add("key", path, types[path])
	}
}

// noteTypes notes the type of a JSON value at a path, and of all within it.
// The elements of a list share a path, where null gives way to any other type.
func noteTypes(types map[string]string, path string, value json.RawMessage) {
	var (
		object map[string]json.RawMessage
		list   []json.RawMessage
		kind   string
	)
	switch {
	case !json.Valid(value):
		return
	case string(value) == "null":
		kind = "null"
	case json.Unmarshal(value, new(float64)) == nil:
		kind = "number"
	case json.Unmarshal(value, new(string)) == nil:
		kind = "text"
	case json.Unmarshal(value, new(bool)) == nil:
		kind = "boolean"
	case json.Unmarshal(value, &list) == nil:
		kind = "list"
	case json.Unmarshal(value, &object) == nil:
		kind = "object"
	}
	for _, element := range list {
		noteTypes(types, path+"[]", element)
	}
	for key, member := range object {
		noteTypes(types, strings.TrimSuffix(path, ".")+"."+key, member)
	}
	kinds := strings.Split(types[path], " or ")
	if types[path] == "" || types[path] == "null" {
		types[path] = kind
	} else if kind != "null" && !slices.Contains(kinds, kind) {
		types[path] = strings.Join(slices.Sorted(slices.Values(append(kinds, kind))), " or ")
	}
}
