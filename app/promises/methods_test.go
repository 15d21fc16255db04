package promises

import (
	"encoding/json"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// This file is the part of a survey that asks about methods and simulators.

const (
	shortProtocol = " --set baseline_s=5 --set hands_off_s=5 --set cpr_s=30 --set cycle_s=50 --set post_rosc_s=10"
	resuscitation = "--preset manual" + shortProtocol
)

// examples has, for each released method, the arguments of simulate for a short case on which all its tables and panes show.
// The listings were made on these cases, so add to them and change none.
var examples = map[string]string{
	"pulse":        resuscitation,
	"pulse-robust": resuscitation,
	"cpr-quality":  resuscitation,
	"ecg-artifact": "--preset vf-under-cpr --set cpr_s=20",
	"ecg-quality":  "--preset uneven-cpr --set cpr_s=20",
	"motion":       "--preset walking --set rest_s=10 --set walk_s=20",
	"smi":          "--preset laser --set duration_s=10",
	"depth":        "--preset manikin --set length_s=15",
}

// simulated returns the path of the recording that simulate writes with some arguments.
func (s *survey) simulated(args string) string {
	path := filepath.Join(s.folder, fmt.Sprintf("%08x.edf", crc32.ChecksumIEEE([]byte(args))))
	if _, err := os.Stat(path); err != nil {
		s.output(slices.Concat([]string{"simulate", "-o", path}, strings.Fields(args))...)
	}
	return path
}

// methodInfo is the part of what "methods --json" prints that a survey reads.
type methodInfo struct {
	Name       string
	Tables     []string
	Parameters []struct {
		Name, Unit string
		Min, Max   float64
		Integer    bool
		Choices    []string
	}
}

func (s *survey) methods() []methodInfo {
	var all []methodInfo
	if err := json.Unmarshal([]byte(s.output("methods", "--json")), &all); err != nil {
		s.t.Errorf("roscope methods --json: %v", err)
	}
	return all
}

func (s *survey) addMethod(m methodInfo, paneIDs []string) {
	if examples[m.Name] == "" {
		s.t.Fatalf("the method %s needs an entry in examples", m.Name)
	}
	recording := s.simulated(examples[m.Name])
	for _, p := range m.Parameters {
		if p.Choices != nil {
			s.add("parameter", p.Name, choicesText(p.Choices))
		} else {
			s.add("parameter", p.Name, valueRange{p.Integer, p.Min, p.Max, p.Unit}.String())
		}
	}
	s.addPanes(m.Name, recording, paneIDs)
	s.add("default", "table", m.Tables[0])
	for _, table := range m.Tables {
		s.addTable(table, "analyze", recording, "--method", m.Name, "--table", table)
	}
	s.addKeys("analyze", recording, "--method", m.Name, "--table", m.Tables[0])
}

// onePaneCase is a case file of a method, a recording and a pane ID. Its two marks make the pane of the raters show.
const onePaneCase = `format = "roscope case"
version = 1
method = %[1]q
source = [{ path = %[2]q }]
event = [{ time_s = 1, label = "rosc", rater = "A" }, { time_s = 2, label = "rosc", rater = "B" }]
layout.%[1]s = [{ id = %[3]q }]
`

// addPanes adds those of some pane IDs for which plot draws something else than for an unknown ID.
func (s *survey) addPanes(method, recording string, ids []string) {
	casePath := filepath.Join(s.folder, "pane.roscope")
	figurePath := filepath.Join(s.folder, "pane.svg")
	plot := func(id string) string {
		writeFile(s.t, casePath, fmt.Sprintf(onePaneCase, method, filepath.Base(recording), id))
		if s.run("plot", casePath, "--from", "3", "--to", "4", "-o", figurePath).status != 0 {
			return ""
		}
		return readFile(s.t, figurePath)
	}
	unknown := plot("no-such-pane")
	for _, id := range ids {
		if drawn := plot(id); drawn != "" && drawn != strings.ReplaceAll(unknown, "no-such-pane", id) {
			s.add("pane", id, "")
		}
	}
}

// parameterLine matches a row of the parameters in the help of simulate: the name and, after the default, the range.
var parameterLine = regexp.MustCompile(`(?m)^(\w+)  +\S+  +(.+?)  `)

func (s *survey) addSimulatorParameters(simulator string) {
	_, table, _ := strings.Cut(s.output("simulate", "--preset", simulator, "--help"), "meaning\n")
	for _, match := range parameterLine.FindAllStringSubmatch(table, -1) {
		name, allowed := match[1], match[2]
		r, isRange := parseRange("number from " + allowed)
		if !isRange {
			s.add("parameter", name, choicesText(strings.Split(allowed, ", ")))
			continue
		}
		// The values are checked first, and then the output's name ends the command.
		fraction := fmt.Sprintf("%s=%g", name, r.low+0.5)
		refusal := s.run("simulate", "--preset", simulator, "--set", fraction, "-o", "no.format").stderr
		r.integer = strings.Contains(refusal, "whole number")
		s.add("parameter", name, r.String())
	}
}
