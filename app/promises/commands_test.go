package promises

import (
	"encoding/json"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// This file is the part of a survey that asks about commands, flags and roles.

const badUsageStatus = 2

var (
	// commandLine matches a command in the list of the program's help.
	commandLine = regexp.MustCompile(`(?m)^  ([a-z-]+) `)
	// flagLine matches a flag in a help text: its shorthand, its name, and the placeholder of its value.
	flagLine = regexp.MustCompile(`(?m)^  (?:(-\w), |    )(--[\w-]+)( \S+)?  `)
)

func (s *survey) commands() []string {
	_, list, _ := strings.Cut(s.output("--help"), "Available Commands:")
	var names []string
	for _, match := range commandLine.FindAllStringSubmatch(list, -1) {
		names = append(names, match[1])
	}
	return names
}

// addFlags adds the flags of a command, or of the viewer if none is given.
func (s *survey) addFlags(command ...string) {
	with := func(args ...string) []string { return slices.Concat(command, args) }
	for _, match := range flagLine.FindAllStringSubmatch(s.output(with("--help")...), -1) {
		shorthand, name, takesValue := match[1], match[2], match[3] != ""
		// A value of the wrong type is refused before the help is printed.
		accepts := func(value string) bool { return s.run(with(name+"="+value, "--help")...).status == 0 }
		switch {
		case !takesValue:
			s.add("flag", name, "switch")
		case accepts("word"):
			s.add("flag", name, "text")
		case accepts("0.5"):
			s.add("flag", name, "number")
		default:
			s.add("flag", name, "integer")
		}
		if shorthand != "" {
			s.add("shorthand", shorthand, name)
		}
		// A shell is offered a flag a second time only if its values add up.
		if takesValue && slices.Contains(s.completions(with(name+"=1", name)...), name) {
			s.add("repeatable", name, "")
		}
	}
}

// addRoles adds each role with the number of channels that --channel may give it.
func (s *survey) addRoles() {
	const mostTried = 16
	for _, assignment := range s.completions("info", "--channel", "") {
		args := []string{"info", s.missingFile()}
		channels := 0
		for ; channels < mostTried; channels++ {
			args = append(args, "--channel", assignment+strconv.Itoa(channels+1))
			if s.run(args...).status == badUsageStatus {
				break
			}
		}
		allowed := valueRange{integer: true, high: float64(channels), unit: "channels"}
		s.add("role", strings.TrimSuffix(assignment, "="), allowed.String())
	}
}

func (s *survey) addStatuses() {
	s.add("status", "of bad input", strconv.Itoa(s.run("info", s.missingFile()).status))
	s.add("status", "of bad usage", strconv.Itoa(s.run("info", "--no-such-flag").status))
}

func (s *survey) missingFile() string { return filepath.Join(s.folder, "missing.edf") }

// addCommandOutput runs a command, and adds its table and JSON keys if it has any.
// Those of analyze are listed with each method, for which plot and simulate run too.
func (s *survey) addCommandOutput(command string) {
	switch command {
	case "analyze":
		var summary struct{ Method string }
		if err := json.Unmarshal([]byte(s.output("analyze", s.simulated(resuscitation), "--json")), &summary); err != nil {
			s.t.Errorf("roscope analyze --json: %v", err)
		}
		s.add("default", "method", summary.Method)
	case "explain":
		s.output("explain", s.simulated(resuscitation), "--at", "30")
	case "convert":
		s.output("convert", s.simulated(resuscitation), "-o", filepath.Join(s.folder, "converted.csv"))
	case "report":
		s.output("report", s.simulated(resuscitation), "-o", filepath.Join(s.folder, "report.pdf"))
	case "info":
		s.addKeys("info", s.simulated(resuscitation))
	case "methods":
		s.addKeys("methods")
	case "align":
		s.addKeys("align", s.simulated(resuscitation), s.simulated(resuscitation))
	case "score":
		s.addTable("of scores", "score", s.simulated(resuscitation))
		s.addKeys("score", s.simulated(resuscitation))
	case "sweep":
		second := s.simulated(resuscitation + " --seed 2") // so that one case can be left out
		args := []string{"sweep", s.simulated(resuscitation), second, "--vary", "delta_bl=-0.05,-0.03"}
		s.addTable("of settings", args...)
		s.addKeys(args...)
	}
}
